"""A suggestion as Apertium data, for the trial and the export alike."""
