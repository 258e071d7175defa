"""Words that the engine does not know."""

from collections.abc import Iterator

from extractors.lexical_units import lexical_unit
from extractors.occurrences import EntryType, Kind, TaggedOccurrence
from extractors.reporting import is_pinned, report
from extractors.segment import NOUNS, AlignedSegment, same_word, same_words, shared_start
from extractors.targets import LIKELY, Target, linked_phrase, mt_words, translates_content_word

_BY_ELIMINATION = 0.55
_FAINT_LINK = 0.1
_SHORTEST_COMPOUND = 9
_ROOT = 4


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each word that the engine does not know and that needs an entry, with its translation if there is one."""
    source = segment.source
    for index in sorted(segment.unknown & source.content):
        if sum(map(str.isalpha, source[index].text)) < 2:
            continue
        words = lexical_unit(segment, index)
        mt = mt_words(segment, words)
        target = linked_phrase(segment, words)
        if not is_pinned(target):
            words, target = (index,), by_elimination(segment, index)
        if target is not None and len(words) == 1:
            target = _with_other_half(segment, index, target)
        is_name = not source[index].text.islower() and not (
            source.opens_sentence(index) and source[index].pos != "PROPN" and source[index].text.istitle()
        )
        if _stands_in_final(segment, index) and (is_name or target is None):
            continue
        kept = target is not None and same_words(segment.mt, mt, segment.final, target.words)
        # A common word that the translator left alone still needs its entry: the engine can neither inflect it nor
        # move it. A name needs none, and neither does a word that some other engine got right.
        if kept and (is_name or not segment.is_edited or not same_words(source, words, segment.mt, mt)):
            continue
        entry_type = EntryType.SU if is_name and target is not None and len(target.words) > 1 else EntryType.WORD
        yield report(segment, Kind.NOT_FOUND, [entry_type], words, mt, target, is_edit=not kept)


def by_elimination(segment: AlignedSegment, index: int) -> Target | None:
    """Guess a word's translation by striking out the final's words that cannot be it.

    These are the paper's steps. If they leave no single word, a rare one with a faint link will do.
    """
    final, pos = segment.final, segment.source[index].pos
    left = [
        word
        for word in sorted(final.content)
        if (final.is_capitalised(word) or not any(same_word(final.spellings[word], s) for s in segment.mt.spellings))
        and (final[word].pos == pos or {final[word].pos, pos} <= NOUNS)
        and sum(share for other, share in segment.from_final[word].items() if other != index) < LIKELY
    ]
    rare = [word for word in left if not final.spellings[word].is_common]
    faint = (word for word, share in segment.to_final[index].items() if share >= _FAINT_LINK)
    linked = [word for word in faint if word in final.content and not final.spellings[word].is_common]
    return next((Target((words[0],), _BY_ELIMINATION) for words in (left, rare, linked) if len(words) == 1), None)


def _with_other_half(segment: AlignedSegment, index: int, target: Target) -> Target:
    """Complete a compound's translation with a word beside it that translates nothing: *lavado de manos*."""
    final, form = segment.final, segment.source.spellings[index].form
    if len(target.words) > 1:
        return target
    word = target.words[0]
    written = final.spellings[word].form
    is_long = len(form) >= _SHORTEST_COMPOUND and len(written) < len(form) and shared_start(form, written) < _ROOT
    if form.count("-") <= written.count("-") and not is_long:
        return target
    relatives = final.tree.children(word, "nmod", "amod", "compound")
    if "-" in form or final[word].relation == "compound":
        relatives.append(final[word].head)
    for other in relatives:
        run = range(min(word, other), max(word, other) + 1)
        is_joined = all(final.preposition(each) or final.is_definite_article(each) for each in run[1:-1])
        if other in final.content and is_joined and not translates_content_word(segment, other, besides=index):
            return Target(tuple(run), target.confidence)
    return target


def _stands_in_final(segment: AlignedSegment, index: int) -> bool:
    form = segment.source.spellings[index].form
    return any(form == word.form or form in word.form.split("-") for word in segment.final.spellings)
