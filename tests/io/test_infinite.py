"""Edges of infinite weight, in and out."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import hypercut
from hypercut import HypercutError, Hypergraph

WEIGHTS = [np.inf, 2, 3]
GRAPH = nx.Graph([("a", "b", {"weight": np.inf}), ("b", "c", {"weight": 2}), ("c", "d", {"weight": 3})])


@pytest.mark.parametrize("name", ["a.json", "a.csv", "a.tsv", "a.hgr"])
@pytest.mark.parametrize("weights", [WEIGHTS, [np.inf] * 3])
def test_it_is_written_and_read_back(tmp_path, recwarn, name, weights):
    hypercut.write(Hypergraph.undirected([(1, 2), (2, 3), (3, 4)], weights), tmp_path / name)
    assert hypercut.read(tmp_path / name).edge_weights.tolist() == weights
    assert ["infinite weights" in str(it.message) for it in recwarn] == [True] * (name == "a.hgr")


def test_hif_stays_valid_json(tmp_path):
    hypercut.write(Hypergraph.directed([(0, 1)], [np.inf]), tmp_path / "a.json")
    document = json.loads((tmp_path / "a.json").read_text(), parse_constant=pytest.fail)
    assert document["edges"][0]["weight"] == hypercut.read(tmp_path / "a.json", strict=True).edge_weights[0]


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("a.edges", nx.write_edgelist),
        ("a.edges", nx.write_weighted_edgelist),
        ("a.gml", nx.write_gml),
        ("a.graphml", nx.write_graphml),
        ("a.net", nx.write_pajek),
    ],
)
def test_networkx_files_keep_it(tmp_path, name, write):
    write(GRAPH, tmp_path / name)
    assert hypercut.read(tmp_path / name, directed=False).edge_weights.tolist() == WEIGHTS


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "ann bo Infinity\ncy di 2\ndi ed 3\n"),
        ("a.txt", "1 2 inf\n2 3 2\n3 4 3\n"),
        ("a.csv", "source;target;Capacity\na;b;Inf\nb;c;2,0\nc;d;3\n"),
        ("a.csv", "edge,node,weight\nx,a,inf\nx,b,inf\ny,b,2\nz,c,3\n"),
        ("a.graph", "4 3 1\n2 inf\n1 inf 3 2\n2 2 4 3\n3 3\n"),
        ("a.patoh", "1 4 3 6 2\ninf 1 2\n2 2 3\n3 3 4\n"),
        ("a.dimacs", "p max 4 3\na 1 2 inf\na 2 3 2\na 3 4 3\n"),
        ("a.mtx", "%%MatrixMarket matrix coordinate real general\n4 4 3\n1 2 inf\n2 3 2\n3 4 3\n"),
    ],
)
def test_text_formats_spell_it(load, name, text):
    assert load(name, text, directed=False).edge_weights.tolist() == WEIGHTS


def test_objects_keep_it():
    frame = pd.DataFrame({"tail": [1, 2, 3], "head": [2, 3, 4], "capacity": WEIGHTS})
    for source in (GRAPH, frame, sp.csr_array(nx.to_numpy_array(GRAPH))):
        assert hypercut.as_hypergraph(source).edge_weights.tolist() == WEIGHTS


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.edges", "1 2 1.5\n2 3 -inf\n", "line 2.*negative"),
        ("a.edges", "1 2 1.5\n2 3 1e400\n", "line 2.*largest float"),
        ("a.hgr", "1 2 10\n1 2\n1\ninf\n", "line 4.*infinite"),
        ("a.txt", "0 1 inf 2\n1 0 1 inf\ninf 1 0 1\n2 inf 1 0\n", "may mean no edge"),
        ("a.csv", "source,target,k\na,b,inf\nb,c,2\n", "may hold the edge weights"),
    ],
)
def test_it_is_refused_where_it_may_mean_something_else(load, name, text, message):
    with pytest.raises(HypercutError, match=message):
        load(name, text, directed=False)
