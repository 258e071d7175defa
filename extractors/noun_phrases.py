"""What the two noun-phrase extractors share: when a phrase is worth an entry, and of which type."""

from collections.abc import Sequence

from extractors.occurrences import EntryType, Kind, TaggedOccurrence
from extractors.phrases import names_something
from extractors.reporting import is_pinned, report
from extractors.segment import NOUNS, AlignedSegment, Side
from extractors.targets import is_new_phrasing, is_new_wording, linked_phrase, mt_phrase


def judge(segment: AlignedSegment, kind: Kind, words: Sequence[int]) -> TaggedOccurrence | None:
    """Locate a noun phrase's translation, and report the phrase if it is worth an entry."""
    source, final = segment.source, segment.final
    is_pair = sum(index in source.content for index in words) == 2
    if segment.is_retranslated and not is_pair and not names_something(source, words):
        return None
    mt, target = mt_phrase(segment, words), linked_phrase(segment, words)
    if target is None or not is_pinned(target):
        # A long phrase seldom comes again, and without a target it would tell a coder nothing.
        was_rewritten = is_pair and was_reworded(segment, mt)
        return report(segment, kind, _entry_types(segment, kind, words, ()), words, mt, None) if was_rewritten else None
    # The paper's bound: the translation has no more nouns than the source. One more is allowed for each adjective.
    if sum(final[index].pos in NOUNS for index in target.words) > sum(index in source.content for index in words) + 1:
        return None
    is_edit = is_new_phrasing(segment, mt, target.words)
    if is_edit and not is_new_wording(segment, mt, target.words) and _is_bare_list(source, words):
        return None
    if not is_edit and not _is_compound_without_entry(segment, words, target.words):
        return None
    return report(segment, kind, _entry_types(segment, kind, words, target.words), words, mt, target, is_edit=is_edit)


def was_reworded(segment: AlignedSegment, mt: Sequence[int]) -> bool:
    """Whether the translator picked a word of the MT's phrase to remove."""
    if segment.is_retranslated:
        return False
    kept = {word.lemma for word in segment.final.spellings}
    return any(segment.mt.spellings[index].lemma not in kept for index in mt if index in segment.mt.content)


def _is_compound_without_entry(segment: AlignedSegment, words: Sequence[int], target: Sequence[int]) -> bool:
    """Whether the source or the target is a whole compound of two common nouns.

    An engine gets a compound right only when its parse is, so the paper enters it even where nothing changed.
    """
    return any(
        side.grammar.has_noun_compounds
        and len(indexes) == 2
        and not _is_fragment(side, indexes)
        and all(side[index].pos == "NOUN" and side[index].text[1:].islower() for index in indexes)
        for side, indexes in ((segment.source, words), (segment.final, target))
    )


def _is_fragment(side: Side, words: Sequence[int]) -> bool:
    """Whether the words are only part of a longer compound.

    *Item group* in *work item group* is no compound of its own.
    """
    outside = [child for index in words for child in side.tree.children(index, "compound") if child not in words]
    return bool(outside) or side[words[-1]].relation == "compound"


def _is_bare_list(side: Side, words: Sequence[int]) -> bool:
    return any(side[index].pos == "CCONJ" for index in words) and not any(map(side.preposition, words))


def _entry_types(segment: AlignedSegment, kind: Kind, words: Sequence[int], target: Sequence[int]) -> list[EntryType]:
    source, final = segment.source, segment.final
    if kind is Kind.NOUN_COMPOUND:
        is_chain = not target or sum(final[index].pos in NOUNS for index in target) > 1
        analysed = EntryType.NN1 if is_chain else EntryType.AU
    elif not any(map(source.preposition, words)):
        analysed = EntryType.AU
    else:
        analysed = EntryType.NN2 if not target or any(map(final.preposition, target)) else EntryType.NN1
    if names_something(source, words) and (not target or any(map(final.is_capitalised, target))):
        return [EntryType.SU, analysed]
    has_capital = any(source.is_capitalised(index) and not source.opens_sentence(index) for index in words)
    return [analysed, EntryType.SU] if has_capital else [analysed]
