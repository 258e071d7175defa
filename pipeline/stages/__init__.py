"""The stage functions that `extract` and the flows share. `running.process` puts them in order."""
