"""The concepts of a termbase in TBX or in MultiTerm's XML."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from pipeline.readers import markup
from pipeline.readers.concepts import Concept
from pipeline.readers.decoding import TextFile
from pipeline.readers.inline import text_of
from pipeline.readers.known_labels import KnownLabels
from pipeline.readers.records import Notice

_STATUS = re.compile(r"status|authorization|estado|^usage$", re.IGNORECASE)


def tbx_concepts(text: TextFile, known: KnownLabels) -> Iterator[Concept | Notice]:
    """TBX of 2008 has termEntry, langSet and tig or ntig; that of 2019 has conceptEntry, langSec and termSec."""
    yield from text.notices
    for found in markup.elements(text, {"termEntry", "conceptEntry"}):
        concept = Concept(found.place)
        for section in found.element:
            for group in section if section.tag in ("langSet", "langSec") else ():
                for term in group.iter("term"):
                    concept.add(known.locale(section.get("lang", "")), text_of(term), _status(group))
        yield concept


def multiterm_concepts(text: TextFile, known: KnownLabels) -> Iterator[Concept | Notice]:
    """MultiTerm has conceptGrp, languageGrp and termGrp. memoQ exports the same."""
    yield from text.notices
    for found in markup.elements(text, {"conceptGrp"}):
        concept = Concept(found.place)
        for section in found.element.iterfind("languageGrp"):
            tags = (language.get(name) for language in section.iterfind("language") for name in ("lang", "type"))
            locale = known.locale(next(filter(None, tags), ""))
            for group in section.iterfind("termGrp"):
                concept.add(locale, text_of(group.find("term")), _status(group))
        yield concept


def _status(group: Element) -> str:
    """All that a term's notes say of its status. Phrase has a note named "forbidden", which is true or false."""
    notes = [(note.get("type", note.tag), (note.text or "").strip()) for note in group.iter()]
    flags = (kind for kind, value in notes if kind == "forbidden" and value.lower() == "true")
    return " ".join([*(value for kind, value in notes if _STATUS.search(kind)), *flags])
