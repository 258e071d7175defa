"""What suggestions did when they were tried in the engine."""
