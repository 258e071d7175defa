"""A new default's exceptions: the company in which translators keep the word that they mostly replace."""

from collections.abc import Iterable, Sequence
from typing import Any

import orjson
from sqlalchemy import Connection, Integer, Row, bindparam, select

from extractors.occurrences import Kind
from pipeline.corpus.company import BESIDE_A_WORD, Company, KeptUses, Use, kept_beside
from pipeline.corpus.frequencies import IndexedDocument, Query
from pipeline.corpus.index import Pattern
from pipeline.corpus.vocabulary import Vocabulary, vocabularies, word_id
from pipeline.store.documents import of_pair, read_indexes
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import segments
from pipeline.store.updates import mark_reworded, update_each
from pipeline.workspace import Workspace

_MOST = 8
_FORMS_READ = 3
_SOURCE = (
    select(segments.c.source)
    .filter_by(document_id=bindparam("document"))
    .order_by(segments.c.number)
    .limit(1)
    .offset(bindparam("skipped", type_=Integer))
)


def find_exceptions(workspace: Workspace, pair: str) -> None:
    """Store the exceptions of each pending word choice, from the documents in which it would hold.

    Each is `{"of", "word", "forms", "side", "gap", "kept", "kept_in_jobs"}`. `of` is the source's key.
    """
    row, source = suggestions.c, vocabularies(pair, workspace.configs)[0]
    wanted = select(*row["id", "source_key", "subject", "patterns", "exceptions", "corpus_with_mt", "job_with_target"])
    wanted = wanted.where(row.pair == pair, row.status == "pending", row.is_listed, row.kind == Kind.WORD_CHOICE)
    is_mixed = (row.corpus_with_mt >= BESIDE_A_WORD) & (3 * row.job_with_target >= row.job_with_mt)
    with workspace.database.reading() as connection:
        rows = connection.execute(wanted.where(is_mixed, row.occurrence_count > 1, ~row.target_is_segment)).all()
        rows = [each for each in rows if each.patterns and " " not in each.source_key]
        found, spelling = _companies(connection, pair, rows, source), _Spelling(connection, pair, source)
        new = {
            each.id: _exceptions(each, companies, spelling) or None for each, companies in zip(rows, found, strict=True)
        }
        stored = connection.execute(wanted.where(row.exceptions.is_not(None)))
        old = {each.id: each.exceptions for each in stored}
    changed = {number: new.get(number) for number in {*old, *new} if old.get(number) != new.get(number)}
    with workspace.database.writing() as connection:
        pending = set(connection.scalars(select(row.id).filter_by(pair=pair, status="pending"))) & changed.keys()
        update_each(connection, {number: {"exceptions": changed[number]} for number in pending})
        mark_reworded(connection, (each for each in pending if _rules(old.get(each)) != _rules(changed[each])))


def _rules(exceptions: Sequence[dict[str, Any]] | None) -> set[tuple[str, str, int]]:
    return {(each["word"], each["side"], each["gap"]) for each in exceptions or ()}


def _companies(connection: Connection, pair: str, rows: Sequence[Row[Any]], source: Vocabulary) -> list[list[KeptUses]]:
    queries = [Query._make(map(Pattern._make, orjson.loads(row.patterns))) for row in rows]
    prepositions = [word_id(word) for word in (*source.grammar.prepositions, *source.grammar.contractions)]
    stored = (IndexedDocument.from_bytes(*each) for each in read_indexes(connection, pair))
    return kept_beside(queries, [row.subject for row in rows], stored, prepositions) if rows else []


class _Spelling:
    """Reads how the words of the index are spelt."""

    def __init__(self, connection: Connection, pair: str, source: Vocabulary) -> None:
        self._connection, self._source = connection, source
        self._documents = [each.id for each in of_pair(connection, pair)]
        self._unfit: set[tuple[int, int]] = set()

    def earlier(self, exceptions: Iterable[dict[str, Any]]) -> dict[Company, list[str]]:
        return {
            Company(word_id(self._source.entry(each["word"]).spelling.infinitive), each["side"], each["gap"]): each[
                "forms"
            ]
            for each in exceptions
        }

    def forms(self, company: Company, uses: Sequence[Use]) -> list[str]:
        """Give a word's forms in some uses. Punctuation, numbers and function words but prepositions have none."""
        if (company.word, company.gap) in self._unfit:
            return []
        places = ({"document": self._documents[use.document], "skipped": use.segment} for use in uses)
        texts = (text for place in places for text in self._connection.scalars(_SOURCE, place))
        words = (entry.spelling for text in texts for entry in self._source.entries(text))
        forms = {
            self._source.grammar.contractions.get(word.form, word.form)
            for word in words
            if word_id(word.infinitive) == company.word and word.form.isalpha() and (word.is_content or not company.gap)
        }
        if not forms:
            self._unfit.add((company.word, company.gap))
        return sorted(forms, key=lambda form: (len(form), form))


def _exceptions(row: Row[Any], companies: Sequence[KeptUses], spelling: _Spelling) -> list[dict[str, Any]]:
    """Choose the companies that explain the most kept words, each only for those that no earlier one explains."""
    found: list[dict[str, Any]] = []
    explained: set[Use] = set()
    earlier = spelling.earlier(row.exceptions or ())
    for company, uses, needed in sorted(companies, key=lambda each: (-len(each.uses), each.company)):
        if len(kept := uses - explained) < needed or len(found) == _MOST:
            continue
        if forms := earlier.get(company) or spelling.forms(company, sorted(kept)[:_FORMS_READ]):
            explained |= kept
            facts = {"of": row.source_key, "word": forms[0], "forms": forms, "side": company.side, "gap": company.gap}
            found.append(facts | {"kept": len(kept), "kept_in_jobs": sum(use.is_job for use in kept)})
    return found
