"""The methods of Esplà-Gomis, Sánchez-Cartagena and others (2011, 2012, 2016), as the papers give them."""
