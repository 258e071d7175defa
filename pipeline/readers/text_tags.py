"""Drop the markup that a file has as text: HTML, and the numbered or lettered tags of translation tools.

A sentence's own `<`, a placeholder such as `<name>` and a tag that the sentence talks about all stay.
"""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass
from html.entities import html5

from pipeline.readers.breaks import BLOCKS, BREAK, EDGE, LONE, close_up, is_break_code, is_break_kind
from pipeline.readers.cleaning import clean
from pipeline.readers.known_labels import KnownLabels

_SUSPECT = re.compile(r"[<{}&]|##\$")
_ANGLED = re.compile(
    r"""<(?P<closing>/?)(?P<name>[A-Za-z][\w:.-]*|\d{1,5})"""
    r"""(?P<attributes>(?:\s+[\w:.-]++(?:\s*=\s*(?:\\?"[^"]*"|'[^']*'|“[^”]*”|[^\s"'<>]+?(?=/?>|\s)))?)*+)"""
    r"""\s*(?P<empty>/?)>"""
)
# What may open in one segment and close in another. Names such as <source> and <table> are placeholders as often.
_HTML = re.compile(rf"{BLOCKS}|img|wbr|a|b|i|u|em|strong|span|font|sub|sup|small|mark|cf", re.IGNORECASE)
_VOID = re.compile(r"br|hr|img|wbr", re.IGNORECASE)
# Trados and Crowdin write <1>, and OmegaT <f0> or <br1/>.
_NUMBERED = re.compile(r"[a-z]{0,4}\d{1,5}")
_NO_TEXT = re.compile(
    r"<!--.{0,2000}?-->|<(script|style)\b[^<>]*+>(?!\s)[^<]*+</\1>"
    r"|<(bpt|ept|ph)\b[^<>]*+(?<!/)>(?!\s)(?P<code>.{0,500}?)</\2>",
    re.IGNORECASE,
)
# Phrase's {1>…<1} and {b>…<b}, and memoQ's [1}…{2].
_SPAN_EDGE = re.compile(r"\{(?:\d{1,4}|[biu^_]{1,4})>|<(?:\d{1,4}|[biu^_]{1,4})\}|\[\d{1,4}\}|\{\d{1,4}\]")
_BRACED = re.compile(r"(?<![{$\\^_])\{(?:ut|ph|x|tag)?\d{1,5}/?\}")
_BRACED_SPAN = re.compile(r"\{(\w{1,8})\}(.{0,2000}?)\{/\1\}")
_BRACKETED = re.compile(r"\[\d{1,4}\]")
# Wordfast's &tA;, and memoQ's mark for a join.
_LETTERED = re.compile(r"&t(?:[A-Z0-9]\w?|[a-z]|=<[^<>]*>);|\{MQ\}")
# Phrase's mark for a join, and how MateCat writes a line break, a tab and a no-break space.
_SPACES = re.compile(r"\{j\}|##\$_(?:0A|0D|09|A0|0D0A)\$##")
_ENTITY = re.compile(r"&(?:#\d{1,7};|#[xX][0-9a-fA-F]{1,6};|([A-Za-z][A-Za-z0-9]{1,31};))")
_XML_ENTITIES = ("amp;", "lt;", "gt;")
_FOOTNOTE = re.compile(r" ?(?:\[(?:\w{1,5}\.? )?\d{1,3}\]|\[[a-z]\])+")
_MARKS = re.compile(r"(?<=\s)[\1\2]+(?:\s+[\1\2]+)*\s+")
_WORD = re.compile(r"[^\W\d_]+")
# As in "between <b> and </b>".
_CONJUNCTIONS = frozenset({"and", "or", "y", "e", "i", "o", "ou", "et", "und"})
# As in "put a <br> here".
_AFTER_ARTICLE = re.compile(r"(?<!\S)(?:an?|the|una?|el|uma?|une|le|ein) $", re.IGNORECASE)
_NEAR = 40


@dataclass
class _Tag:
    """A tag in angle brackets, with the one that closes or opens it."""

    match: re.Match[str]
    partner: "_Tag | None" = None

    @property
    def name(self) -> str:
        return self.match["name"].lower()

    @property
    def before(self) -> str:
        return self.match.string[max(self.match.start() - _NEAR, 0) : self.match.start()]

    @property
    def after(self) -> str:
        return self.match.string[self.match.end() : self.match.end() + _NEAR]


def without_tags(texts: Sequence[str], known: KnownLabels, *, is_plain: bool = False) -> Sequence[str]:
    """Drop the markup from a source and its translations, which are clean. A tag is judged alike in all of them.

    In a file that `is_plain`, and so escapes nothing, `&amp;`, `&lt;` and `&gt;` are text unless there is other HTML.
    """
    if not any(map(_SUSPECT.search, texts)):
        return texts
    marked = _mark_angled(texts, known)
    has_tags = marked != list(texts)
    decoded = [_decode_entities(text, known) for text in marked]
    if not has_tags and decoded != marked:
        # With no tag in plain sight, the tags themselves may be what was escaped.
        marked = _mark_angled(decoded, known)
        names = (entity[1] for text in texts for entity in _ENTITY.finditer(text))
        if is_plain and marked == decoded and all(name in _XML_ENTITIES for name in names):
            decoded = list(texts)
        else:
            decoded = [_decode_entities(text, known) for text in marked]
    # Tools count their tags from 1. Beside a {0}, a {1} is a program's placeholder.
    has_placeholders = any("{0}" in text for text in texts)
    has_memoq_tags = any(re.search(r"\[\d+\}|\{\d+\]", text) for text in texts)
    for at, text in enumerate(decoded):
        while (inner := _BRACED_SPAN.sub(rf"{EDGE}\2{EDGE}", text)) != text:
            text = inner
        text = _SPAN_EDGE.sub(EDGE, text)
        text = _SPACES.sub(BREAK, _LETTERED.sub(LONE, text))
        text = text if has_placeholders else _BRACED.sub(LONE, text)
        decoded[at] = _BRACKETED.sub(LONE, text) if has_memoq_tags else text
    return [clean(close_up(_MARKS.sub("", _part_at_lone_tag(text)))) for text in decoded]


def without_footnotes(text: str) -> str:
    """Drop Wikipedia's footnote marks, such as `[1]`, `[a]` and `[note 2]`."""
    if "[" not in text:
        return text
    return clean(_FOOTNOTE.sub(lambda mark: " " if text[mark.end() : mark.end() + 1].isalpha() else "", text))


def _part_at_lone_tag(text: str) -> str:
    """Take a text's only tag for a break if it has a word on each side. Formatting within a word needs two."""
    if text.count(LONE) != 1:
        return text
    return re.sub(rf"(?<=[^\W\d_]{{3}}){LONE}(?=[^\W\d_]{{3}})", BREAK, text)


def _mark_angled(texts: Sequence[str], known: KnownLabels) -> list[str]:
    """Put a mark in place of each tag in angle brackets that is markup. The first text decides where it is clear."""
    marked: list[str] = []
    decided: dict[str, set[bool]] = {}
    for text in texts:
        text = _NO_TEXT.sub(lambda code: BREAK if is_break_code(code["code"] or "") else EDGE, text)
        pieces, at = [], 0
        own: dict[str, set[bool]] = {}
        for tag in _tags(text):
            verdicts = decided.get(tag.name, set())
            is_markup = next(iter(verdicts)) if len(verdicts) == 1 else _is_markup(tag, known)
            own.setdefault(tag.name, set()).add(is_markup)
            if is_markup:
                pieces += [text[at : tag.match.start()], _mark(tag)]
                at = tag.match.end()
        decided = decided if marked else own
        marked.append("".join([*pieces, text[at:]]))
    return marked


def _tags(text: str) -> list[_Tag]:
    tags: list[_Tag] = []
    unclosed: dict[str, list[_Tag]] = {}
    for match in _ANGLED.finditer(text):
        # In "a<b and c>d" the words are no attributes.
        if match["attributes"] and "=" not in match["attributes"]:
            continue
        tags.append(tag := _Tag(match))
        if not match["closing"] and not match["empty"]:
            unclosed.setdefault(tag.name, []).append(tag)
        elif match["closing"] and unclosed.get(tag.name):
            tag.partner = unclosed[tag.name].pop()
            tag.partner.partner = tag
    return tags


def _mark(tag: _Tag) -> str:
    if is_break_kind(tag.name) or is_break_kind(tag.name.rstrip("0123456789")):
        return BREAK
    if "type=" in tag.match[0] or "equiv-text=" in tag.match[0] or tag.name == "mq:ch":
        return BREAK if is_break_code(tag.match[0]) else LONE if tag.match["empty"] else EDGE
    return LONE if tag.match["empty"] or _VOID.fullmatch(tag.name) else EDGE


def _is_markup(tag: _Tag, known: KnownLabels) -> bool:
    if tag.partner is None:
        return _is_markup_alone(tag, known)
    return _is_span(tag.partner, tag, known) if tag.match["closing"] else _is_span(tag, tag.partner, known)


def _is_span(start: _Tag, end: _Tag, known: KnownLabels) -> bool:
    """Whether a start tag and its end tag format the text between them, and are not just named one after the other."""
    between = start.match.string[start.match.end() : end.match.start()]
    if between in ("…", "...") or (not between and _is_named(start, known)):
        return False
    if not (_stands_as_word(start.before, start.after) and _stands_as_word(end.before, end.after)):
        return True
    if not start.before:
        return not _is_named(start, known)
    is_listed = not _CONJUNCTIONS.isdisjoint(between.lower().split()[-1:])
    return not (is_listed or _is_named(start, known) or _is_named(end, known))


def _is_markup_alone(tag: _Tag, known: KnownLabels) -> bool:
    """Whether a tag that neither opens nor closes another is markup."""
    match = tag.match
    is_whole = bool(match["empty"] or _VOID.fullmatch(tag.name))
    # <A> is a type's parameter and <Header> a placeholder, but old HTML begins with <P>.
    is_html = _HTML.fullmatch(tag.name) and not (match["name"].istitle() and (tag.before or len(tag.name) > 1))
    if not (is_whole or is_html or _NUMBERED.fullmatch(match["name"]) or match["closing"] or match["attributes"]):
        return False
    if not _stands_as_word(tag.before, tag.after):
        return True
    if _is_named(tag, known):
        return False
    if is_whole or match["attributes"] or match["name"].isdigit():
        return True
    # What is left is markup only at the segment's edge, where its partner may be in the next segment.
    if match["closing"] and not _ANGLED.sub("", tag.after).strip():
        return True
    return not _ANGLED.sub("", tag.before).strip() and not tag.after.lstrip()[:1].islower()


def _stands_as_word(before: str, after: str) -> bool:
    """Whether something has a space or an opening quote before it, and a space or punctuation after it."""
    return (not before or before[-1] in " (\"'“‘«`") and (not after or after[0] in " .,;:!?)\"'”’»`")


def _is_named(tag: _Tag, known: KnownLabels) -> bool:
    """Whether the sentence talks about a tag."""
    # Nobody writes about a tool's numbered tags, and "the <1/> element" has one for a picture or a name.
    is_tools = (_NUMBERED.fullmatch(tag.name) and not _HTML.fullmatch(tag.name)) or " id=" in tag.match[0]
    is_noun = _AFTER_ARTICLE.search(tag.before) and not tag.partner and not tag.match["attributes"]
    return not is_tools and bool(is_noun or _is_talked_about(tag.before, tag.after, known))


def _is_talked_about(before: str, after: str, known: KnownLabels) -> bool:
    """Whether a tag or an entity is in quotes, or has a word such as "tag" close by in its sentence."""
    if before[-1:] + after[:1] in ('""', "''", "“”", "‘’", "«»", "``"):
        return True
    earlier = _WORD.findall(re.split(r"[.!?]\s", _ANGLED.sub("", before))[-1].lower())[-3:]
    later = _WORD.findall(after)[:1] if after[:1] == " " else []
    return not known.tag_words.isdisjoint([*earlier, *later])


def _decode_entities(text: str, known: KnownLabels) -> str:
    def character(entity: re.Match[str]) -> str:
        before, after = text[max(entity.start() - _NEAR, 0) : entity.start()], text[entity.end() : entity.end() + _NEAR]
        if (entity[1] and entity[1] not in html5) or (
            _stands_as_word(before, after) and _is_talked_about(before, after, known)
        ):
            return entity[0]
        return html.unescape(entity[0])

    return _ENTITY.sub(character, text) if "&" in text else text
