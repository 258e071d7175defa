"""What the stages ask of a parser."""

from collections.abc import Sequence
from typing import Protocol

from extractors.trees import Tree


class Parser(Protocol):
    @property
    def signature(self) -> str:
        """Names the library, the model and their versions. Equal signatures give equal trees."""

    def parse(self, texts: Sequence[str]) -> list[Tree]:
        """One tree a text, in order. The model is loaded at the first call."""
