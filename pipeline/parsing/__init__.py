"""From text to Universal Dependencies trees, by spaCy, Stanza or Apertium."""

from pipeline.parsing.cache import CachedParser
from pipeline.parsing.choice import open_parser
from pipeline.parsing.interface import Parser

__all__ = ["CachedParser", "Parser", "open_parser"]
