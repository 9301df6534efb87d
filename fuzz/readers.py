"""Fuzz `hypercut.read`, which may raise nothing but a `HypercutError`.

    pip install atheris
    python fuzz/readers.py CORPUS_FOLDER -max_total_time=900

The folder is seeded with the tests' samples. An input is a byte that picks the file's name, a byte that
picks the options, and the file. Pass a saved input in place of the folder to run it again.
"""

import itertools
import logging
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["hypercut"]):
    import hypercut.io.reading

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from samples import SAMPLES

NAMES = [*SAMPLES, "download", "a.edges", "a.smat"]
EXTRAS = [{}, {"strict": True}, {"comments": False}, {"separators": ";"}, {"tail": "source", "label": "id"}]
OPTIONS = [
    {"directed": directed, "weight": weight, **extra}
    for directed, weight, extra in itertools.product(
        (None, True, False), (..., None, "weight", "count"), EXTRAS
    )
]
UNMARKED = [
    "4 4\n1 2\n2 3\n3 4\n4 1\n",
    "gene1,gene2,count\na,b,1\nb,c,2\n",
    ",a,b\na,0,1\nb,2,0\n",
    "3 3 2\n0 1 1\n1 0 1\n",
    '{"directed": false, "nodes": [{"id": 0}], "adjacency": [[{"id": 0}]]}',
    "a b 2021-03-01\n",
    "1 3 2 4\n1 2\n2 3\n",
]


def read_one(folder: Path, data: bytes) -> None:
    if len(data) < 2:
        return
    path = folder / NAMES[data[0] % len(NAMES)]
    path.write_bytes(data[2:])
    try:
        hypergraph = hypercut.read(path, **OPTIONS[data[1] % len(OPTIONS)])
    except hypercut.HypercutError:
        return
    for matrix in (hypergraph.tails, hypergraph.heads):
        matrix.copy().check_format()
    assert len(set(hypergraph.vertices)) == hypergraph.num_vertices
    assert len(hypergraph.edge_labels) == hypergraph.num_edges


def seed(corpus: Path) -> None:
    corpus.mkdir(exist_ok=True)
    texts = [(NAMES.index(name), text) for name, (text, _) in SAMPLES.items()]
    texts += [(NAMES.index("download"), text) for text in UNMARKED]
    for index, (name, text) in enumerate(texts):
        for options in (0, len(OPTIONS) * 2 // 3):
            (corpus / f"seed-{index}-{options}").write_bytes(bytes([name, options]) + text.encode())


if __name__ == "__main__":
    if not Path(sys.argv[1]).is_file():
        seed(Path(sys.argv[1]))
    # A header may rightly claim 100 million vertices, which would only slow the search.
    hypercut._core.MAX_VERTICES = hypercut._core.MAX_PINS = 100_000
    warnings.simplefilter("ignore")
    warnings.simplefilter("error", RuntimeWarning)
    logging.disable()
    with tempfile.TemporaryDirectory() as scratch:
        atheris.Setup(sys.argv, partial(read_one, Path(scratch)))
        atheris.Fuzz()
