"""From a path to the writer of its format."""

import gzip
from collections.abc import Callable
from functools import partial
from pathlib import PurePath

from ..base.validation import brief
from ..errors import InputError
from ..hypergraph import Hypergraph
from .atomic import atomic_write
from .formats.hif import hif_text
from .formats.hmetis import hmetis_text
from .formats.table_writer import table_text
from .parsing.source import plain_name
from .paths import FilePath, as_path

_BY_EXTENSION = {".json": "hif", ".hif": "hif", ".hgr": "hmetis", ".csv": "table", ".tsv": "table"}


def write_hypergraph(hypergraph: Hypergraph, path: FilePath, format: str | None) -> None:
    target = as_path(path)
    extension = PurePath(plain_name(target)).suffix
    writers: dict[str, Callable[[Hypergraph], str]] = {
        "hif": hif_text,
        "hmetis": hmetis_text,
        "table": partial(table_text, delimiter="\t" if extension == ".tsv" else ","),
    }
    if format is None and extension not in _BY_EXTENSION:
        raise InputError(
            f"cannot tell which format to write from the name {brief(target.name)}: "
            f"end it in one of {', '.join(_BY_EXTENSION)}, or pass format="
        )
    name = _BY_EXTENSION[extension] if format is None else str(format).lower()
    if name not in writers:
        raise InputError(f"format is {brief(format)}, but only {', '.join(writers)} can be written")
    data = writers[name](hypergraph).encode()
    with atomic_write(path) as file:
        file.write(gzip.compress(data, compresslevel=6, mtime=0) if target.suffix.lower() == ".gz" else data)
