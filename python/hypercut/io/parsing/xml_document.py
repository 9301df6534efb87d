"""XML, checked before another library parses it."""

import re
from collections import Counter
from xml.parsers import expat

from .nesting import MAX_DEPTH, TOO_DEEP
from .source import Source, fault


def checked_xml(source: Source) -> tuple[str, Counter[str]]:
    """The text without its declaration, whose encoding no longer holds, and a count of each element."""
    text = re.sub(r"\A(\s*)<\?xml\s[^>]*>", r"\1", source.text)
    parser = expat.ParserCreate()
    counts: Counter[str] = Counter()
    open_elements: list[str] = []

    def start(name: str, attributes: object) -> None:
        counts[name.rpartition(":")[2]] += 1
        open_elements.append(name)
        if len(open_elements) > MAX_DEPTH:
            raise fault(parser.CurrentLineNumber, TOO_DEEP)

    def refuse_entity(*declaration: object) -> None:
        raise fault(
            parser.CurrentLineNumber, "entity declarations are refused, since they can grow without limit"
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: open_elements.pop()
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise fault(error.lineno, f"this is not valid XML: {expat.ErrorString(error.code)}") from None
    return text.lstrip(), counts
