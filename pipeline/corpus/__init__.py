"""Words, and how often expressions occur in the corpus and the jobs."""
