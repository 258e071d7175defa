"""Finding stored segments: those with a translator's comment, or with some words."""

from dataclasses import dataclass

from pydantic import BaseModel, Field
from sqlalchemy import Connection, func, or_, select

from pipeline.store.tables.texts import documents, segments


class SegmentFilter(BaseModel):
    pair: str | None = None
    text: str = Field("", max_length=200, pattern=r"^[^\x00]*$", description="In the source, the final or the comment.")
    commented: bool = Field(False, description="Only segments with a translator's comment.")
    offset: int = Field(0, ge=0, le=2**31 - 1)
    limit: int = Field(50, ge=0, le=500)


@dataclass(frozen=True)
class FoundSegment:
    document: int
    segment: int
    file: str
    pair: str
    subject: str | None
    source: str
    mt: str | None
    final: str
    comment: str | None


@dataclass(frozen=True)
class FoundSegments:
    total: int
    segments: list[FoundSegment]


def find_segments(connection: Connection, asked: SegmentFilter) -> FoundSegments:
    """Read a page of the matching segments, the newest document first."""
    segment, document = segments.c, documents.c
    about = document.id, segment.number, document.name, document.pair, document.subject
    wanted = select(*about, *segment["source", "mt", "final", "comment"]).join(documents)
    if asked.pair:
        wanted = wanted.where(document.pair == asked.pair)
    if asked.commented:
        wanted = wanted.where(segment.comment != "")
    if text := " ".join(asked.text.split()):
        # SQLite knows the case of ASCII letters only.
        spellings = {text, text.lower(), text.upper(), text.capitalize()} if not text.isascii() else {text}
        sides = segment["source", "final", "comment"]
        wanted = wanted.where(or_(*(side.icontains(each, autoescape=True) for side in sides for each in spellings)))
    total = connection.execute(select(func.count()).select_from(wanted.subquery())).scalar_one()
    page = wanted.order_by(document.id.desc(), segment.number).offset(asked.offset).limit(asked.limit)
    return FoundSegments(total, [FoundSegment(*row) for row in connection.execute(page)])
