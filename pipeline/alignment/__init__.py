"""Word alignment, source to MT to final. It stands in for the word IDs that only the paper's engine has."""
