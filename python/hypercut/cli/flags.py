"""The library's advice names Python arguments. The command gives the same in flags."""

import re
from collections.abc import Sequence

from ..errors import escaped

#: The first pattern that matches is used.
_FLAGS = {
    r"hypergraph\.to_undirected\(\)\.largest_strong_component\(\)": "--undirected --largest-component",
    r"to_undirected\(\)": "--undirected",
    r"largest_strong_component\(\)": "--largest-component",
    r"simplified\(\)": "--simplify",
    r"directed=True": "--directed",
    r"directed=False": "--undirected",
    r"directed=": "--directed or --undirected",
    r"one_way(?:=True)?": "--one-way",
    r"comments=False": "--no-comments",
    r"weight=None": "--unweighted",
    r"""(format|weights?)=["'](\w+)["']""": r"--\1 \2",
    r"read\(\) or as_hypergraph\(\) weight=('[^']*')": r"--weight \1",
    r"(separators|weight)=('[^']*')": r"--\1 \2",
    r"(format|weight|tail|head|label|separators|encoding)=": r"--\1",
    r"(target|time|max)_(ratio|limit|share)": r"--\1-\2",
}
_ARGUMENT = re.compile(rf"(?<![^\s(])(?:{'|'.join(_FLAGS)})(?=[.,;:)]?(?:\s|$))")
_QUOTED = r"""(?<!\w)(?:'[^']*'|"[^"]*")(?!\w)"""


def in_flags(message: str, arguments: Sequence[str]) -> str:
    """Quoted labels and the command's own `arguments` are the user's text, and stay as they are."""
    words = (escaped(word.partition("=")[2] if word.startswith("--") else word) for word in arguments)
    typed = sorted((re.escape(word) for word in words if _ARGUMENT.search(word)), key=len, reverse=True)
    either = f"(?P<kept>{'|'.join([*typed, _QUOTED])})|{_ARGUMENT.pattern}"
    return re.sub(either, lambda found: found["kept"] or _flag(found[0]), escaped(message))


def _flag(argument: str) -> str:
    matches = ((re.fullmatch(pattern, argument), flag) for pattern, flag in _FLAGS.items())
    return next(found.expand(flag) for found, flag in matches if found)
