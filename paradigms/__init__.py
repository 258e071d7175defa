"""The paradigm engine."""
