"""`lexglean models`: shows which spaCy models will parse, and fetches any pinned copy ahead of time."""

import sys
from typing import Annotated

import typer


def models(
    context: typer.Context,
    languages: Annotated[
        list[str] | None,
        typer.Argument(metavar="[LANG]...", help="Languages or pairs. By default, all that have a pinned model."),
    ] = None,
) -> None:
    """Fetch the parsers' models now, for a machine that will later be offline, and print where each is."""
    import configs
    from pipeline.errors import EngineError
    from pipeline.parsing.models import default_model, pinned_languages

    folder = context.obj / "configs"
    failed = False
    codes = []
    for given in languages or pinned_languages(folder):
        parts = given.lower().replace("_", "-").split("-")
        codes += parts if "-".join(parts) in configs.pair_names(folder) else parts[:1]
    for language in dict.fromkeys(codes):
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
