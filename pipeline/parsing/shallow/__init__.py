"""A parser for any language that Apertium can tag: the pair's analyser and tagger, then shallow rules."""

from pipeline.parsing.shallow.parser import open_shallow

__all__ = ["open_shallow"]
