"""`subject list`, `subject set` and `subject hold`, and the `--subject` of other commands."""

import json
from typing import Annotated, Literal

import typer

JobSubject = Annotated[
    str | None,
    typer.Option("--subject", metavar="NAME", help="The field or customer that the files belong to, such as health."),
]
WithSubject = Annotated[
    str | None,
    typer.Option("--subject", metavar="NAME", help="Add this subject's entries on top of the general ones."),
]
_Name = Annotated[str | None, typer.Option("--subject", metavar="NAME", help="The subject.")]


def list_subjects(
    context: typer.Context, form: Annotated[Literal["table", "json"], typer.Option("--format")] = "table"
) -> None:
    """Print each subject with its jobs, and the rows that hold only there."""
    from lexglean import Workspace
    from lexglean.terminal import counted

    found = Workspace(context.obj).subjects()
    if form == "json":
        print(json.dumps(found, default=vars, ensure_ascii=False, indent=2))
        return
    for each in found:
        texts = f"{counted(each.jobs, 'job')}, {counted(each.words, 'word')}"
        print(f"{each.subject} ({each.pair}): {texts}; {each.accepted:,} accepted, {each.recommended:,} recommended.")
    if not found:
        print("There are no subjects. A job gets one from `lexglean extract --subject NAME`.")


def set_subject(
    context: typer.Context,
    jobs: Annotated[list[str], typer.Argument(metavar="JOB...", help="Names, paths or patterns such as 'who-*'.")],
    subject: _Name = None,
    none: Annotated[bool, typer.Option("--none", help="Take their subject away.")] = False,
    pair: Annotated[str | None, typer.Option(help="Only this pair's jobs.")] = None,
) -> None:
    """Give stored jobs a subject, and propose again where each pending row holds."""
    from lexglean import Workspace
    from lexglean.terminal import counted, progress_bars

    _one_of(subject, none, "--none")
    with progress_bars() as progress:
        changed = Workspace(context.obj).set_subject(jobs, subject, pair=pair, progress=progress)
    print(f"Changed the subject of {counted(changed, 'job')}.")


def hold(
    context: typer.Context,
    ids: Annotated[list[int], typer.Argument(metavar="ID...", help="As `list` shows them.")],
    subject: _Name = None,
    everywhere: Annotated[bool, typer.Option("--everywhere", help="Make them general.")] = False,
    who: Annotated[str | None, typer.Option(help="The name for the history, if not your login name.")] = None,
) -> None:
    """Say where suggestions hold: only in one subject, or everywhere. No later run changes that."""
    from lexglean import Workspace
    from lexglean.terminal import counted

    _one_of(subject, everywhere, "--everywhere")
    changed = Workspace(context.obj).hold(*ids, subject=subject, who=who)
    print(f"Changed {counted(len(changed), 'suggestion')}.")


def _one_of(subject: str | None, is_without: bool, flag: str) -> None:
    from pipeline.errors import UsageError

    if (subject is None) != is_without:
        raise UsageError(f"Give either --subject NAME or {flag}.")


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="Fields or customers with wording of their own.", no_args_is_help=True)
    for name, command in (("list", list_subjects), ("set", set_subject), ("hold", hold)):
        group.command(name)(command)
    app.add_typer(group, name="subject")
