"""The options that say how a file is read, for every command that reads jobs."""

from typing import Annotated

import typer

_PANEL = "Reading (only where the file leaves it unclear)"

Columns = Annotated[
    str | None,
    typer.Option(
        "--columns",
        metavar="COLUMNS",
        help="Which column is which, by header, number or letter: source=2,mt=C,final=Revised,comment=5.",
        rich_help_panel=_PANEL,
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(
        "--encoding", metavar="NAME", help="A text file's encoding, such as windows-1250.", rich_help_panel=_PANEL
    ),
]
Sheet = Annotated[
    str | None,
    typer.Option("--sheet", metavar="SHEET", help="A workbook's sheet, by name or number.", rich_help_panel=_PANEL),
]
Skip = Annotated[
    int,
    typer.Option("--skip", metavar="N", min=0, help="Pass over a table's first N rows.", rich_help_panel=_PANEL),
]
Engine = Annotated[
    str | None,
    typer.Option(
        "--engine",
        metavar="NAME",
        help="Only the segments whose MT is from this engine, such as Apertium, in a file that names its engines.",
        rich_help_panel=_PANEL,
    ),
]
