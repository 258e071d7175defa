"""The XML parsers and their safety settings. Neither reads another file or the network."""

from collections.abc import Callable
from pathlib import Path
from xml.parsers import expat

from lxml import etree

from pipeline.errors import InputError


def parse_tree(content: bytes, path: Path) -> etree._Element:
    """Parse a user's own file whole, without its comments. Only the entities that it spells out are expanded."""
    parser = etree.XMLParser(remove_comments=True, remove_pis=True, resolve_entities="internal", no_network=True)
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: not well-formed XML: {error.msg}") from error
    for entity in root.iter(etree.Entity):
        raise InputError(f"{path}, line {entity.sourceline}: {entity.text} is not declared in the file; write it out")
    return root


def stream_parser(refuse_entity: Callable[..., None]) -> expat.XMLParserType:
    """Make a streaming parser for files from outside. It expands no entity, but calls `refuse_entity` with its name."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    return parser
