"""`lexglean models`: fetches the pinned spaCy models ahead of time."""

import sys
from typing import Annotated

import typer


def models(
    context: typer.Context,
    languages: Annotated[
        list[str] | None,
        typer.Argument(metavar="[LANG]...", help="Language codes. By default, every language with a pinned model."),
    ] = None,
) -> None:
    """Fetch the parsers' models now, for a machine that will later be offline, and print where each is."""
    import configs
    from pipeline.errors import EngineError
    from pipeline.parsing.models import default_model, pinned_languages

    folder = context.obj / "configs"
    failed = False
    for given in languages or pinned_languages(folder):
        language = given.lower().replace("_", "-").partition("-")[0]
        try:
            model = default_model(language, configs.language(language, folder), _note)
            if model is None:
                raise EngineError(
                    f"No spaCy model for '{language}' is installed or pinned. Install one "
                    f"(https://spacy.io/models/{language}), or an Apertium pair that reads the language."
                )
        except EngineError as error:
            _note(f"error: {error}")
            failed = True
        else:
            print(f"{language}\t{model}")
    raise typer.Exit(int(failed))


def _note(message: str) -> None:
    print(message, file=sys.stderr)


def register(app: typer.Typer) -> None:
    app.command()(models)
