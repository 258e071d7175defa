"""The columns of a suggestion's row that follow from its wording, for a run and for a coder's edit alike."""

from collections.abc import Mapping, Sequence
from typing import Any

import orjson

from extractors.occurrences import TaggedOccurrence
from pipeline.corpus.vocabulary import Vocabulary
from pipeline.queue.traits import changes, query, traits
from pipeline.queue.word_forms import form_traits
from pipeline.store import wording


def wording_columns(cited: TaggedOccurrence, segment: str) -> dict[str, Any]:
    """Give the columns that a coder reads and decides on. With no target, the final `segment` is offered."""
    return {
        "kind": cited.kind.value,
        "entry_type": cited.entry_types[0].value,
        "other_types": " ".join(cited.entry_types[1:]),
        "source": cited.source.text,
        "mt": cited.mt.text,
        "target": cited.target.text if cited.target else segment,
        "target_is_segment": cited.target is None,
        "wording": wording.dump(cited),
    }


def evidence_columns(
    parsed: TaggedOccurrence, cited: TaggedOccurrence, source: Vocabulary, target: Vocabulary, more: Sequence[str] = ()
) -> dict[str, Any]:
    """Give the columns by which a row is counted and ranked.

    `cited` is `parsed` with the lemmas that the paradigm engine gave its new words. Rivals are found by those, while
    the corpus is indexed by the word list's. `more` are traits that the words alone do not show.
    """
    return {
        "source_key": cited.source.key,
        "target_key": cited.target.key if cited.target else "",
        "changes": " ".join(changes(cited, target)),
        "patterns": orjson.dumps(query(parsed), default=tuple).decode(),
        "traits": " ".join(
            [*traits(parsed, source, target), *parsed.flaws, *form_traits(cited, source, target), *more]
        ),
    }


def with_choices(items: Sequence[Mapping[str, Any]], earlier: Sequence[Mapping[str, Any]] | None) -> list[Any]:
    """Carry the paradigms that a coder chose over to a row's new `paradigms`, by form or else by lemma."""
    chosen = [item for item in earlier or () if item.get("chosen")]
    by_form = {(item["side"], item["form"]): item for item in chosen}
    by_lemma = {(item["side"], item["lemma"]): {"chosen": item["chosen"]} for item in chosen}
    return [
        by_form.get((item["side"], item["form"])) or {**item, **by_lemma.get((item["side"], item["lemma"]), {})}
        for item in items
    ]
