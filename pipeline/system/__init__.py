"""Files, caches and processes: what every stage needs of the machine."""
