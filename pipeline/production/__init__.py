"""From decisions to production and back: the nightly engines and glossaries, and whether the entries helped."""
