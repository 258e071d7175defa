"""Additions as the XML of `.dix` and `.lrx` files, an entry a line."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from xml.sax.saxutils import escape

from pipeline.entries.additions import BilingualLine, Match, SelectionRule
from pipeline.entries.defaults import MARGIN
from pipeline.entries.lexemes import FormRow, InflectionTable, Lexeme, tag_text

_SYMBOL = re.compile(r"<([^>]+)>|([+~ ])|#([^<+]*)|([^<+~ #]+)")
_ELEMENTS = {"+": "<j/>", "~": "<a/>", " ": "<b/>"}
_TAG = re.compile(r'<s n="([^"]+)"/>')
# Up to this many forms are easier to read spelled out than through a paradigm.
_SPELLED_OUT = 2
# Heavier than a pair's own rules usually add up to.
_CONTEXT_RULE = 5.0


@dataclass
class Dix:
    """The lines that a dictionary gains."""

    pardefs: list[str] = field(default_factory=list)
    entries: list[str] = field(default_factory=list)

    @property
    def symbols(self) -> list[str]:
        return sorted({tag for line in (*self.pardefs, *self.entries) for tag in _TAG.findall(line)})

    def document(self, section: str) -> str:
        """Write the lines as a whole `.dix`. `lt-append` would replace a section of the pair's with the same name."""
        lines = [
            '<?xml version="1.0" encoding="UTF-8"?>',
            "<dictionary>",
            "  <alphabet/>",
            *wrapped("sdefs", "", sdefs(self.symbols or ["n"]), 1),
            *(wrapped("pardefs", "", self.pardefs, 1) if self.pardefs else ()),
            *wrapped("section", f' id="{section}" type="standard"', self.entries, 1),
            "</dictionary>",
        ]
        return "\n".join(lines) + "\n"


def wrapped(element: str, attributes: str, lines: Iterable[str], depth: int = 0) -> list[str]:
    indent = "  " * depth
    return [f"{indent}<{element}{attributes}>", *(f"{indent}  {line}" for line in lines), f"{indent}</{element}>"]


def sdefs(symbols: Iterable[str]) -> list[str]:
    return [f'<sdef n="{symbol}"/>' for symbol in symbols]


def monolingual(lexemes: Mapping[Lexeme, int], direction: str, *, prefix: str = "", borrow: bool = False) -> Dix:
    """Write new words as entries and paradigms. `direction` is LR for words to analyse and RL for words to generate, so
    that the pair's other way stays as it is. `borrow` uses the paradigms of the file that the lines go into.
    """
    dix, names = Dix(), dict[tuple[str, frozenset[FormRow]], str]()
    for lexeme, number in lexemes.items():
        table, opening = lexeme.table, f'<e lm={_quoted(lexeme.citation)} r="{direction}" c="lexglean {number}">'
        queue = _pair(_form(lexeme.queue), f"<g>{_form(lexeme.queue)}</g>") if lexeme.queue else ""
        is_borrowed = borrow and table.paradigm is not None
        if lexeme.key or (len(table.rows) <= _SPELLED_OUT and not is_borrowed):
            dix.entries += [f"{opening}{_row(lexeme.stem, lexeme.head, row)}{queue}</e>" for row in table.rows]
            continue
        if is_borrowed and table.paradigm:
            attributes = {"n": table.paradigm.name, **dict(table.paradigm.parameters)}
        else:
            # Basque nouns differ only in their forms with clitics, which a table's `shape` leaves out.
            if (rows := (table.lemma_ending, frozenset(table.rows))) not in names:
                names[rows] = _paradigm_name(prefix, lexeme, names.values())
                dix.pardefs += _pardef(names[rows], table)
            attributes = {"n": names[rows]}
        par = " ".join(f"{name}={_quoted(value)}" for name, value in attributes.items())
        stem = _row(lexeme.stem, lexeme.stem) if "~" in lexeme.stem else f"<i>{_form(lexeme.stem)}</i>"
        dix.entries.append(f"{opening}{stem if lexeme.stem else ''}<par {par}/>{queue}</e>")
    return dix


def bilingual(lines: Mapping[BilingualLine, int], *, source_is_right: bool = False) -> Dix:
    entries = []
    for (left, right, weight), number in lines.items():
        direction, sides = ("RL", (right, left)) if source_is_right else ("LR", (left, right))
        weighed = f' w="{weight:g}"' if weight else ""
        entries.append(f'<e r="{direction}"{weighed} c="lexglean {number}">{_pair(*map(_analysis, sides))}</e>')
    return Dix(entries=entries)


def rules(found: Mapping[SelectionRule, int]) -> list[str]:
    lines = []
    for (matches, most, precedence), number in found.items():
        # Naming the classes that may stand there would make `lrx-comp` four times slower.
        gap = f'<repeat from="0" upto="{most}"><match/></repeat>'
        body = [line for match in matches for line in (gap, _match(match))][1:]
        weight = _CONTEXT_RULE if len(matches) > 1 else precedence.weight if precedence else MARGIN
        lines += wrapped("rule", f' weight="{weight:g}" c="lexglean {number}"', body)
    return lines


def rules_document(lines: Iterable[str]) -> str:
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *wrapped("rules", "", lines)]) + "\n"


def _match(match: Match) -> str:
    select = f"><select lemma={_quoted(match.select)}/></match>" if match.select else "/>"
    options = [
        f"<match lemma={_quoted(lemma)}" + (f' tags="{tags}"' if tags else "") + ("/>" if place else select)
        for place, lemma in enumerate(match.lemmas)
        for tags in match.tags.split(" ")
    ]
    return options[0] if len(options) == 1 else f"<or>{''.join(options)}</or>"


def _paradigm_name(prefix: str, lexeme: Lexeme, taken: Iterable[str]) -> str:
    """Name a paradigm in Apertium's manner, after the first word that has it."""
    ending = lexeme.table.lemma_ending
    name = f"{prefix}{lexeme.stem}{'/' * bool(ending)}{ending}__{lexeme.pos}".replace(" ", "_")
    return name + "_2" * sum(other.startswith(name) for other in taken)


def _pardef(name: str, table: InflectionTable) -> list[str]:
    return wrapped(
        "pardef", f" n={_quoted(name)}", (f"<e>{_row('', table.lemma_ending, row)}</e>" for row in table.rows)
    )


def _row(stem: str, lemma: str, row: FormRow | None = None) -> str:
    ending, analysis = (row.ending, tag_text(row.tags) + row.clitics) if row else ("", "")
    return _pair(_form(stem + ending), _form(lemma.replace("~", "")) + _analysis(analysis))


def _pair(left: str, right: str) -> str:
    return f"<p><l>{left}</l><r>{right}</r></p>"


def _form(text: str) -> str:
    return escape(text).replace(" ", "<b/>").replace("~", "<a/>")


def _analysis(text: str) -> str:
    def element(symbol: re.Match[str]) -> str:
        tag, mark, queue, letters = symbol.groups()
        if queue is not None:
            return f"<g>{_form(queue)}</g>"
        return f"<s n={_quoted(tag)}/>" if tag else _ELEMENTS[mark] if mark else escape(letters)

    return _SYMBOL.sub(element, text)


def _quoted(text: str) -> str:
    return '"' + escape(text, {'"': "&quot;"}) + '"'
