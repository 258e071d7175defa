"""Describing lexglean's public surface as facts, so that today's can be compared with the release's.

A fact is a line, `OWNER | WHAT`. One that begins with "needs" is a demand on the caller, and any other is an offer.
"""

import csv
import inspect
import json
import re
from enum import EnumType
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

from typer.main import get_command

import lexglean
from lexglean.cli import app
from tests.released.driving import call

RECORD = Path(__file__).with_name("stored") / "surface.txt"
# These are not in the OpenAPI description. The last is refused for its pair, which spares loading the parsers.
_UNLISTED_ROUTES = ["GET /", "GET /overview", "GET /jobs", "GET /speaker", "GET /api", "POST /api/parsers/xx-yy"]
# What every named tuple has, and a flow report's constructor from inner parts.
_NOT_PROMISED = {"count", "index", "of"}


def describe(root, coder):
    """The facts of the lexglean that is running, found out on the workspace in `root` and on its review page."""
    facts = [*_package(root), *_commands("lexglean", get_command(app)), *_outputs(root, coder), *_routes(coder)]
    return {f"{owner} | {what}" for owner, what in facts}


def breaks(released, today):
    """The offers that are gone, and the new demands of what was there already."""
    owners = {fact.partition(" | ")[0] for fact in released}
    gone = [f"gone: {fact}" for fact in released - today if " | needs " not in fact]
    new = [f"new: {fact}" for fact in today - released if " | needs " in fact and fact.partition(" | ")[0] in owners]
    return sorted(gone + new)


def _package(root):
    for name in lexglean.__all__:
        yield "import lexglean", f"has {name}"
        thing = getattr(lexglean, name)
        if not inspect.isclass(thing):
            yield from _signature(f"{name}()", thing)
        elif issubclass(thing, Exception):
            yield from ((name, f"is a {base.__name__}") for base in thing.__mro__[1:-2])
        else:
            yield from _members(name, thing)
            # Its constructor takes inner parts, and callers use `load`.
            if thing is not lexglean.Paradigms:
                yield from _signature(f"{name}()", thing)
    for name, thing in _returned(root).items():
        yield from _members(name, thing)


def _returned(root):
    """What the API gives back without exporting its class, by the way to it: the class's own name is not promised."""
    engine = lexglean.Paradigms.load(root / "es.dix", "es")
    candidate, interview = engine.guess("hisopados")[0], engine.interview("hisopados")
    return {
        "Paradigms.load()": engine,
        "Paradigms.guess()[]": candidate,
        "Paradigms.guess()[].forms[]": candidate.forms[0],
        "Paradigms.interview()": interview,
        "Paradigms.interview().question()": interview.question(),
        "Paradigms.group()[]": engine.group(["hisopados"])[0],
        "Workspace.reprocess()": lexglean.Workspace(root).reprocess(dry_run=True),
        "ExportReport.left_out[]": get_args(get_type_hints(lexglean.ExportReport)["left_out"])[0],
    }


def _members(owner, thing):
    kind = thing if inspect.isclass(thing) else type(thing)
    for name in {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}:
        if not name.startswith("_") and name not in _NOT_PROMISED:
            yield owner, f"has {name}"
            if inspect.isfunction(member := getattr(kind, name, None)) or inspect.ismethod(member):
                yield from _signature(f"{owner}.{name}()", member)


def _signature(owner, function):
    yield owner, "can be called"
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for place, each in enumerate(parameters, 1):
        if each.kind in {each.VAR_POSITIONAL, each.VAR_KEYWORD}:
            yield owner, f"takes any number of {each.kind.description} arguments"
            continue
        if each.kind != each.KEYWORD_ONLY:
            yield owner, f"takes {each.name} as argument {place}"
        if each.kind != each.POSITIONAL_ONLY:
            yield owner, f"takes {each.name}="
        if each.default is each.empty:
            yield owner, f"needs {each.name}"


def _commands(owner, command):
    yield owner, "can be run"
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        names = [f"argument {arguments.index(each) + 1}"] if each in arguments else [*each.opts, *each.secondary_opts]
        for name in names:
            yield owner, f"takes {name}{' with no value' * getattr(each, 'is_flag', False)}"
            yield from (
                (owner, f"takes {name} {choice}")
                for choice in _choices(get_type_hints(command.callback).get(each.name))
            )
            if each.multiple or each.nargs == -1:
                yield owner, f"takes {name} many times"
        if each.required:
            yield owner, f"needs {names[0]}"
    for name, inner in getattr(command, "commands", {}).items():
        yield from _commands(f"{owner} {name}", inner)


def _choices(annotation):
    if isinstance(annotation, EnumType):
        return [member.value for member in annotation]
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return [choice for inner in get_args(annotation) for choice in _choices(inner)]


def _outputs(root, coder):
    word = ["hisopados", "--dix", root / "es.dix", "--language", "es"]
    job = root / "commented.es-en.tsv"
    job.write_text("source\tmt\tfinal\tcomment\nHubo un brote.\tThere was a bud.\tThere was an outbreak.\tA term\n")
    commands = {"list": [], "status": [], "inspect": [job]}
    for command, arguments in (commands | {"paradigm guess": word, "paradigm ask": word}).items():
        printed = call(root, *command.split(), *arguments, "--format", "json", typed="y\nq\n")
        yield from ((f"lexglean {command} --format json", f"prints {key}") for key in _keys(json.loads(printed)))
    export = coder.get("/api/exports/es-en/csv")
    yield from (("GET /api/exports/{}/{}", f"sends {name}") for name in export.headers if name.startswith("lexglean"))
    for command, text in (("list", call(root, "list", "--format", "csv")), ("export", export.text.lstrip("\ufeff"))):
        for place, column in enumerate(next(csv.reader(text.splitlines())), 1):
            yield f"lexglean {command} --format csv", f"has {column} as column {place}"


def _keys(value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from _keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(inner, f"{path}[]")


def _routes(coder):
    for route in _UNLISTED_ROUTES:
        yield route, f"answers {coder.request(*route.split()).status_code}"
    description = coder.api("GET", "/openapi.json")
    models = description["components"]["schemas"]
    for path, methods in description["paths"].items():
        in_path = re.findall(r"{(\w+)}", path)
        for method, route in methods.items():
            owner = f"{method.upper()} {re.sub(r'{[^}]*}', '{}', path)}"
            for each in route.get("parameters", ()):
                name = in_path.index(each["name"]) + 1 if each["in"] == "path" else each["name"]
                yield from _schema(f"{owner} {each['in']} {name}", each["schema"], models, is_request=True)
                if each["required"]:
                    yield owner, f"needs {each['in']} {name}"
            body = route.get("requestBody", {})
            if body.get("required"):
                yield owner, "needs a body"
            for content in body.get("content", {}).values():
                yield from _schema(f"{owner} body", content["schema"], models, is_request=True)
            for status, response in route["responses"].items():
                yield owner, f"answers {status}"
                for content in response.get("content", {}).values():
                    yield from _schema(f"{owner} {status}", content["schema"], models, is_request=False)


def _schema(owner, schema, models, is_request, within=()):
    """The keys and types of a JSON schema. Of a request, also the values that it may have and the keys that it must."""
    if name := schema.get("$ref", "").rpartition("/")[2]:
        if name not in within:
            yield from _schema(owner, models[name], models, is_request, (*within, name))
        return
    # An answer that is never null any more breaks no caller.
    if "type" in schema and (is_request or schema["type"] != "null"):
        yield owner, f"may be {schema['type']}"
    if is_request:
        yield from ((owner, f"may be '{value}'") for value in schema.get("enum", ()))
        yield from ((owner, f"needs {key}") for key in schema.get("required", ()))
    parts = [("", each) for each in schema.get("anyOf", ())]
    parts += [(f".{key}", each) for key, each in schema.get("properties", {}).items()]
    parts += [("[]", each) for each in [*schema.get("prefixItems", ()), schema.get("items")] if each]
    for step, part in parts:
        yield from _schema(owner + step, part, models, is_request, within)
