"""XML, parsed within limits."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from .nesting import MAX_DEPTH, TOO_DEEP
from .source import Source, fault


def without_declaration(text: str) -> str:
    """The declared encoding no longer holds once a file is text."""
    return re.sub(r"\A(\s*)<\?xml\s[^>]*>", r"\1", text)


def element_tree(source: Source) -> Element:
    """The root element. Tags lose their prefixes, so that a file may use any namespace or none."""
    parser, builder = expat.ParserCreate(), TreeBuilder()
    open_tags: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        open_tags.append(name.rpartition(":")[2])
        if len(open_tags) > MAX_DEPTH:
            raise fault(parser.CurrentLineNumber, TOO_DEEP)
        builder.start(open_tags[-1], attributes)

    def refuse_entity(*declaration: object) -> None:
        raise fault(
            parser.CurrentLineNumber, "entity declarations are refused, since they can grow without limit"
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: builder.end(open_tags.pop())
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(without_declaration(source.text), True)
    except expat.ExpatError as error:
        raise fault(error.lineno, f"this is not valid XML: {expat.ErrorString(error.code)}") from None
    return builder.close()
