"""XML, parsed within limits."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from .source import Source, fault

_MAX_DEPTH = 100


def element_tree(source: Source, skipped: tuple[str, ...] = ()) -> Element:
    """The root element. Tags lose their prefixes, so that a file may use any namespace or none.

    The `skipped` elements are left out with all that they hold, however deep.
    """
    parser, builder = expat.ParserCreate(), TreeBuilder()
    open_tags: list[str] = []
    skipped_depth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal skipped_depth
        tag = name.rpartition(":")[2]
        if skipped_depth or (open_tags and tag in skipped):
            skipped_depth += 1
            return
        open_tags.append(tag)
        if len(open_tags) > _MAX_DEPTH:
            raise fault(
                parser.CurrentLineNumber, f"the nesting is deeper than the limit of {_MAX_DEPTH} levels"
            )
        builder.start(open_tags[-1], attributes)

    def end(name: str) -> None:
        nonlocal skipped_depth
        if skipped_depth:
            skipped_depth -= 1
        else:
            builder.end(open_tags.pop())

    def refuse_entity(*declaration: object) -> None:
        raise fault(
            parser.CurrentLineNumber, "entity declarations are refused, since they can grow without limit"
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    try:
        # The declared encoding no longer holds once a file is text.
        parser.Parse(re.sub(r"\A(\s*)<\?xml\s[^>]*>", r"\1", source.text), True)
    except expat.ExpatError as error:
        raise fault(error.lineno, f"this is not valid XML: {expat.ErrorString(error.code)}") from None
    return builder.close()
