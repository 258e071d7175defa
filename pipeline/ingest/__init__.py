"""From segments to stored jobs: reading files into batches, and telling repeats from new versions."""
