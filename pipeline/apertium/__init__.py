"""Apertium: its dictionaries and its engine."""
