"""Which format a file is in, going by its name and its content."""

import re
from pathlib import PurePath

from ..errors import FormatError
from .adapters.columns import is_arc_header
from .adapters.weights import is_amount, is_weight
from .formats.bench import PORT
from .formats.dimacs import PROBLEM
from .formats.edge_list import ATTRIBUTES, declared_kind
from .formats.gml import GML_START
from .formats.matrix_market import BANNER
from .formats.member_lists import partner_of
from .formats.pajek import HEADING
from .formats.table import find_header
from .guessing import kind_of_list
from .parsing.lines import leading_comments
from .parsing.source import Source, plain_name

_BY_EXTENSION = {
    ".bench": "bench",
    ".gml": "gml",
    ".graph": "metis",
    ".graphml": "graphml",
    ".hgr": "hmetis",
    ".hif": "hif",
    ".hmetis": "hmetis",
    ".json": "json",
    ".metis": "metis",
    ".mgraph": "metis",
    ".mtx": "mtx",
    ".paj": "pajek",
    ".patoh": "patoh",
    ".sbml": "sbml",
    ".smat": "smat",
}
# The formats that are known and not read, with their extensions and a line that gives each away.
_NOT_READ = {
    "DOT": ((".dot", ".gv"), r'(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|"[^"\n]*"))?\s*\{'),
    "BLIF": ((".blif",), r"\.(?:model|inputs|names)[ \t]"),
    "TNTP": ((".tntp",), r"<(?:NUMBER OF (?:ZONES|NODES|LINKS)|END OF METADATA)>"),
    "Bookshelf": (
        (),
        r"UCLA[ \t]+(?:nets|nodes|pl|wts|scl|blocks)[ \t]+\d|(?:NetDegree|RowBasedPlacement)[ \t]*:",
    ),
    "SIF": ((".sif",), None),
    "GEXF": ((".gexf",), r"<gexf\b"),
    "GDF": ((".gdf",), r"nodedef>"),
    "TGF": ((".tgf",), r"\d+ [a-z].*\n#\n\d+ \d"),
    "LEDA": ((), r"LEDA\.GRAPH"),
    "UCINET DL": ((), r"dl[\s,]+n[rc]?[ \t]*="),
    "AIGER": ((".aag", ".aig"), r"aag(?: \d+){5}"),
    "Verilog": ((), r"module\s+\w+\s*\("),
    "graph6": ((".g6", ".s6"), r">>(?:graph|sparse)6<<"),
    "adjacency list": ((".adjlist", ".multiline_adjlist"), None),
    "LGL": ((".lgl",), None),
    "Harwell-Boeing": (
        (".hb", ".rb", ".rua", ".rsa", ".rra", ".pua", ".psa"),
        r"(?:\d++[ \t]*+){4,5}\n[rcpiq][suhzr][ae](?:[ \t]+\d+){3}",
    ),
    "Scotch": ((".grf",), r"\A0[ \t]*\n\s*\d+[ \t]+\d+[ \t]*\n\s*[01][ \t]+(?:[01]{3}|0)[ \t]*\n\s*\d"),
    "Hygra": ((), r"\A(?:Weighted)?AdjacencyHypergraph\s*$"),
    "Ligra": ((), r"\A(?:Weighted)?(?:AdjacencyGraph|EdgeArray)\s*$"),
    "Tulip": ((".tlp",), r'\(tlp[ \t]+"'),
    "VNA": ((".vna",), r"\*(?:node|tie) data\b"),
    "gSpan": ((), r"t # \d+[ \t]*\nv \d"),
    "SteinLib": ((".stp",), r"33D32945 STP"),
    "TSPLIB": ((".tsp", ".atsp"), r"(?:NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION[ \t]*$"),
    "Gmsh": ((".msh",), r"\$MeshFormat"),
}
# networkx puts the time above its adjacency lists, and above no edge list.
_ADJACENCY_STAMP = re.compile(r"\A#.*\n# GMT \w{3} \w{3} .*\n#")
_LGL_LINE = re.compile(r"(#[ \t]*)?([^\s#,;]+)(?(1)|(?:[ \t]+([-+.\deE]+))?)")
_PATOH_HEADER = re.compile(r"[ \t]*[01](?:[ \t]+\d+){3,5}\s")
_SIF_RELATION = re.compile(r"(?:[^\t\n]++\t(?:pp|pd|interacts with)\t.++\n|\S++ (?:pp|pd) .++\n){2}")


def detect_format(source: Source) -> str:
    """A format's name, or "json" for any of the formats in JSON."""
    extension = PurePath(plain_name(source.path)).suffix
    if extension == ".hgr" and _PATOH_HEADER.match(source.text, len(leading_comments(source.text))):
        return "patoh"
    comments = leading_comments(source.text)
    start = source.text[len(comments) : len(comments) + 10_000].lstrip()
    if extension in (".graph", ".hgr", ".mtx"):  # Other programs use these extensions too.
        _refuse_known("", start)
    if extension in _BY_EXTENSION and not (extension == ".gml" and source.text.lstrip().startswith("<")):
        return _BY_EXTENSION[extension]
    if source.table.named:
        return "table"
    if partner_of(source.path):
        return "members"
    header = find_header(source)
    if header and header.line == 1 and not header.is_comment and extension in (".csv", ".tsv"):
        return "table"  # Its labels may spell the keywords of any other format.
    if BANNER.search(comments):
        return "mtx"
    if re.match(r'\{\s*["}]|\[\s*[\[{]', start):
        return "json"
    if extension == ".xml" or re.match(r"<[?!]|<(sbml|graphml)\b", start):
        if root := re.search(r"<(?:\w+:)?(sbml|graphml)\b", source.text):
            return root[1]
        _refuse_known(extension, start)
        raise FormatError("this XML is neither SBML nor GraphML")
    _refuse_known(extension, start)
    if source.comments and not declared_kind(source) and _is_lgl(source.text):
        raise _not_read("LGL")
    if _ADJACENCY_STAMP.match(comments):
        raise _not_read("adjacency list")
    if HEADING.search(start):
        return "pajek"
    if PROBLEM.search(source.text, 0, 200_000) and re.match(r"(?:.*\n){0,3}?\s*[cp]\b", start, re.IGNORECASE):
        return "dimacs"
    if GML_START.search(start):
        return "gml"
    if PORT.match(start):
        return "bench"
    # Comments name the columns of edge lists too, whose delimiter they need not share.
    if header and not declared_kind(source) and not (header.is_comment and is_arc_header(header.names)):
        return "table"
    if _SIF_RELATION.match(start) and not header:
        raise _not_read("SIF")
    if (
        extension in (".edges", ".edgelist", ".el", ".ncol")
        or header
        or declared_kind(source)
        or ATTRIBUTES.search(start)
    ):
        return "edgelist"
    return kind_of_list(source, extension)


def _is_lgl(text: str) -> bool:
    """Whether each line "# a" names a vertex, and the lines below it its neighbours and their weights."""
    if not re.match(r"\s*#", text):
        return False
    lines = [line.strip() for line in text[:100_000].split("\n")[:1000] if line.strip()]
    rows = [row for line in lines if (row := _LGL_LINE.fullmatch(line))]
    below = [row for row in rows if not row[1]]
    if len(rows) < len(lines) or not below:
        return False
    vertices, neighbours = {row[2] for row in rows if row[1]}, {row[2] for row in below}
    weights = {row[3] for row in below if row[3]}
    if not weights or (len(vertices) > 1 and not vertices.isdisjoint(neighbours)):
        return True
    # Two columns of vertices would be of one kind.
    are_whole = all(weight.isdecimal() for weight in weights)
    return all(map(is_weight, weights)) and (
        not any(map(is_amount, neighbours)) or (not are_whole and all(map(str.isdecimal, neighbours)))
    )


def _refuse_known(extension: str, start: str) -> None:
    for name, (extensions, line) in _NOT_READ.items():
        if extension in extensions or (line and re.search(rf"(?im)^[ \t]*(?:{line})", start)):
            raise _not_read(name)


def _not_read(name: str) -> FormatError:
    return FormatError(
        f"this looks like the {name} format, which hypercut does not read; convert it to GraphML or a "
        "table, or load it with another library and pass the result to as_hypergraph; format= overrules this"
    )
