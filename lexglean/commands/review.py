"""`review`, and the accounts that a shared page needs."""

import sys
from typing import Annotated, Literal

import typer

Name = Annotated[str, typer.Argument(metavar="NAME")]
FromInput = Annotated[bool, typer.Option("--password-stdin", help="Read the password from standard input.")]


def review(
    context: typer.Context,
    port: Annotated[int | None, typer.Option(min=0, max=65535, help="8377 unless set; 0 takes any free port.")] = None,
    host: Annotated[str | None, typer.Option(help="Loopback unless set. Any other address demands sign-in.")] = None,
    open_browser: Annotated[bool, typer.Option("--open", help="Open the page in a browser.")] = False,
) -> None:
    """Serve the review page, where coders work the queue and speakers answer questions."""
    from pipeline.workspace import Workspace
    from review_ui import serve

    serve(Workspace(context.obj), host, port, open_browser)


def add_account(
    context: typer.Context,
    name: Name,
    role: Annotated[Literal["coder", "speaker"], typer.Option(help="A speaker only answers questions.")] = "coder",
    from_input: FromInput = False,
) -> None:
    """Make an account. It asks for the password."""
    from pipeline.review import accounts
    from pipeline.workspace import Workspace

    database, password = Workspace(context.obj).database, _password(from_input)
    with database.writing() as connection:
        accounts.add(connection, name, role, password)
    print(f"{name.lower()} may now sign in as a {role}.")


def change_password(context: typer.Context, name: Name, from_input: FromInput = False) -> None:
    """Set a new password, and sign the account out everywhere."""
    from pipeline.review import accounts
    from pipeline.workspace import Workspace

    database, password = Workspace(context.obj).database, _password(from_input)
    with database.writing() as connection:
        accounts.set_password(connection, name, password)
    print(f"{name.lower()} has a new password.")


def remove_account(context: typer.Context, name: Name) -> None:
    """Remove an account. Its decisions and answers stay."""
    from pipeline.review import accounts
    from pipeline.workspace import Workspace

    with Workspace(context.obj).database.writing() as connection:
        accounts.remove(connection, name)
    print(f"{name.lower()} can no longer sign in.")


def list_accounts(context: typer.Context) -> None:
    """Print each account's name and role."""
    from pipeline.review import accounts
    from pipeline.workspace import Workspace

    with Workspace(context.obj).database.reading() as connection:
        people = accounts.read_accounts(connection)
    for person in people:
        print(f"{person.name}\t{person.role}")
    if not people:
        print("There is no account yet. `lexglean account add NAME` makes one.", file=sys.stderr)


def _password(from_input: bool) -> str:
    if from_input:
        return sys.stdin.readline().rstrip("\r\n")
    return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))


def register(app: typer.Typer) -> None:
    app.command()(review)
    group = typer.Typer(help="Who may sign in to the review page, once it is shared.", no_args_is_help=True)
    for name, command in (
        ("add", add_account),
        ("password", change_password),
        ("remove", remove_account),
        ("list", list_accounts),
    ):
        group.command(name)(command)
    app.add_typer(group, name="account")
