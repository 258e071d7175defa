"""Dictionary entries for machine translation, gleaned from post-edits."""
