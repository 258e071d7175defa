"""What two words say about their link by themselves, as a ratio: how much likelier than by chance."""

from collections.abc import Collection
from pathlib import Path

import numpy as np

import configs
from pipeline.alignment.grids import Floats, Grid
from pipeline.alignment.lexicon import Keys, Tally
from pipeline.corpus.vocabulary import Vocabulary

_ACROSS_CLASSES = 0.08
_COGNATE_SLOPE = 15.0
_COGNATE_FROM = 0.45
_COUNTERPART = 12.0
# Words that always occur together all predict each other. Past this ratio, syntax has to tell them apart.
_SATURATION = 2000.0
# A small corpus understates how rare its words are in the language.
_FEWEST_WORDS = 20_000


def counterparts(source: Vocabulary, target: Vocabulary, folder: Path | None) -> Tally:
    """The pair's function words that usually translate each other."""
    profile = configs.pair(f"{source.language}-{target.language}", folder)
    is_reversed = "reverse_of" in profile
    table = (configs.pair(profile["reverse_of"], folder) if is_reversed else profile).get("counterparts", {})
    pairs = {(word, other)[:: -1 if is_reversed else 1] for word, others in table.items() for other in others.split()}
    return pair_set({(source.entry(word).stem, target.entry(other).stem) for word, other in pairs})


def pair_set(stems: Collection[tuple[int, int]]) -> Tally:
    keys: Keys = np.array(sorted(source << 32 | target for source, target in stems), dtype=np.uint64)
    return Tally(keys, np.ones(len(keys), dtype=np.float32))


def resemblance(grid: Grid, known_counterparts: Tally) -> Floats:
    """Return each cell's ratio from what needs no corpus: cognates, copied words, punctuation and function words."""
    likeness = grid.likeness
    source, target = grid.source.is_content[:, :, None], grid.target.is_content[:, None, :]
    found: Floats = np.expm1(_COGNATE_SLOPE * np.maximum(likeness - _COGNATE_FROM, 0)) * (source & target)
    found += _COUNTERPART * (~source & ~target & (likeness == 1))
    listed = np.isin(grid.source.stems, known_counterparts.keys >> np.uint64(32))[:, :, None] & grid.is_cell
    found[listed] = np.maximum(found[listed], _COUNTERPART * known_counterparts.get(grid.pair_keys()[listed]))
    return found


def association(grid: Grid, links: Floats, sources: Floats, targets: Floats, words: float) -> Floats:
    """The lexicon's ratio for each cell, from counts that leave the cell's own segment out.

    It is the pair's mutual information, plus the chance that both words take a translation never seen before.
    That chance falls as a word gets common, and as the two words' frequencies draw apart.
    """
    source, target = (sources + 1.5)[:, :, None], (targets + 1.5)[:, None, :]
    expected = (source * (1 / max(words, _FEWEST_WORDS))) * target
    attested = links * links / ((links + 0.4) * expected)
    attested /= 1 + attested / _SATURATION
    novel = np.minimum(source**-0.25 * target**-0.05, source**-0.05 * target**-0.25) * 1.3
    same_class = grid.source.is_content[:, :, None] == grid.target.is_content[:, None, :]
    found: Floats = (attested + novel) * np.where(same_class, np.float32(1), np.float32(_ACROSS_CLASSES))
    return found
