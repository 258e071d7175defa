"""How much lexglean reads before it refuses. Each limit is far above real use, and docs/formats.md states them."""

MB = 1024 * 1024

FILE_BYTES = 2048 * MB
JSON_ITEM_CHARACTERS = 16_000_000
OFFICE_BYTES = 256 * MB
UNPACKED_BYTES = 8192 * MB
# Translations pack to about a tenth of their size. Small files are let off, since they can do no harm.
PACKING_RATIO = 200
PACKING_GRACE_BYTES = 16 * MB
# A compressed file is only streamed, and a dump repeats its keys in every unit.
STREAM_PACKING_RATIO = 500
ARCHIVE_MEMBERS = 100_000
ARCHIVE_DEPTH = 3
NESTING = 100
SEGMENT_CHARACTERS = 20_000
RECORD_CHARACTERS = 2_000_000
CELL_LINES = 500
PROBLEMS_KEPT = 100


def megabytes(size: int) -> str:
    return f"{size / MB:,.0f} MB"


def most_unpacked(packed: int, ceiling: int) -> int:
    """The most that a compressed file of this size may unpack to."""
    return min(ceiling, max(PACKING_GRACE_BYTES, packed * PACKING_RATIO))
