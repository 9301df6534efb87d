"""Files that resemble an edge list or a member list, and the fine print of their specifications."""

import json

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from contents import edges
from hypercut import FormatError, as_hypergraph, read
from samples import SBML, both

pytestmark = pytest.mark.filterwarnings("error::hypercut.HypercutWarning")


def weighted(graph):
    nx.set_edge_attributes(graph, {edge: 0.5 + at for at, edge in enumerate(graph.edges)}, "weight")
    return graph


@pytest.mark.parametrize("n", [3, 4, 30])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize(("name", "delimiter"), [("a.csv", ","), ("a.txt", " "), ("a.tsv", "\t")])
def test_dense_matrices(tmp_path, name, delimiter, kind, n):
    graph, path = weighted(nx.path_graph(n, kind)), tmp_path / name
    np.savetxt(path, nx.to_numpy_array(graph), delimiter=delimiter)
    confirmed = "matrix" if n == 3 and graph.is_directed() else None
    assert edges(read(path, confirmed)) == edges(as_hypergraph(graph))
    for labelled in (graph, nx.relabel_nodes(graph, "v{}".format)):
        for options in ({}, {"index": False}, {"index_label": "id"}):
            nx.to_pandas_adjacency(labelled).to_csv(path, sep=delimiter, **options)
            assert edges(read(path)) == edges(as_hypergraph(labelled))


def test_the_rows_of_a_matrix_go_by_their_labels(load):
    assert edges(load("a.csv", ",b,a\na,2,0\nb,0,0\n")) == [({"a"}, {"b"}, 2)]


def test_a_weighted_triangle_is_no_matrix(load):
    assert load("a.txt", "1 2 3\n2 3 1\n3 1 2\n", directed=True).edge_weights.tolist() == [3, 1, 2]


def test_smat_keeps_an_isolated_vertex(load):
    text = "3 3 2\n0 1 2\n1 0 2\n"
    found = load("a.smat", text)
    assert (found.vertices, edges(found)) == (range(3), [both(0, 1, weight=2)])
    assert edges(load("a.smat", text, directed=True)) == [({0}, {1}, 2), ({1}, {0}, 2)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("data", [nx.adjacency_data, nx.node_link_data])
def test_json_means_what_it_does_to_networkx(load, data, kind):
    graph = weighted(kind([((0, 0), "b"), ("b", (0, 0)), ("b", "b"), ("b", 3)]))
    graph.add_edge(3, 4, directed=not graph.is_directed(), style={"weight": "bold"})
    assert edges(load("a.json", json.dumps(data(graph)))) == edges(as_hypergraph(graph))


@pytest.mark.parametrize(
    ("kind", "save"),
    [
        ("LGL", lambda graph, path: igraph.Graph.from_networkx(graph).write_lgl(path, None, None)),
        ("LGL", lambda graph, path: igraph.Graph.from_networkx(graph).write_lgl(path, None, "weight")),
        ("Harwell-Boeing", lambda graph, path: scipy.io.hb_write(path, nx.adjacency_matrix(graph).tocsc())),
        ("adjacency list", nx.write_adjlist),
        ("adjacency list", nx.write_multiline_adjlist),
    ],
)
def test_what_other_libraries_write_is_named(tmp_path, kind, save):
    save(weighted(nx.cycle_graph(5)), str(tmp_path / "a.txt"))
    with pytest.raises(FormatError, match=f"the {kind} format"):
        read(tmp_path / "a.txt", directed=False)


def sbml(old, new):
    assert old in SBML
    return SBML.replace(old, new)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0\n2 2\n0 000\n1 1\n1 0\n", "Scotch"),
        ("AdjacencyHypergraph\n1\n1\n1\n1\n0\n0\n0\n0\n", "Hygra"),
        ("# a\nb 4\nc 5\n", "LGL"),
        ("# Directed graph\na b\nb #rust\n", "line 3: .*comments=False"),
        ("*Edges\n1 2\n", "line 1: expected .Vertices"),
        ("1 0 1 0 0\n0 1 1 0 1\n", "from_incidence"),
        (",a,b\na,,1\nb,2,0\n", "line 2: expected the 2 entries"),
        ('{"elements": {}}', "Cytoscape"),
        ('{"directed": false, "nodes": [{}, {}], "adjacency": [[{"id": 1}], []]}', "only one of its ends"),
        ("% asym dynamic\n1 2 +1 5\n", "line 1: a 'dynamic'"),
        ("% sym positive\n1 2 0,5\n2 3 1.5\n3 4 2,5\n", "line 3: .*'1.5'"),
        ('tail,head\n"a\nb",c\nd,"e\n', "line 4: the quotes"),
        (sbml('species="B"', 'species="C"'), "unknown species 'C'"),
        (sbml('id="B"', 'id="A"'), "have the id 'A'"),
        (sbml("</model>", "<q:listOfTransitions><q:transition/></q:listOfTransitions></model>"), "logical"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_refusals(load, text, message):
    with pytest.raises(FormatError, match=message):
        load("a.txt", text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('*Vertices\n1 "&#233;"\n2 b\n*Edges 1\n1 2\n', [both("é", "b")]),
        ("% sym posweighted\n% 1 2 2\n1 2 1999\n", [both(1, 2, weight=1999)]),
        (sbml('id="R_r"', 'id="R_r" f:upperFluxBound="0"'), []),
        (
            sbml(
                "</model>",
                '<listOfFluxBounds><fluxBound reaction="R_r" operation="equal" value="-2"/>'
                "</listOfFluxBounds></model>",
            ),
            [({"B"}, {"A"}, 1)],
        ),
        (
            sbml(
                "</reaction>", f"<kineticLaw><math>{'<a>' * 200}{'</a>' * 200}</math></kineticLaw></reaction>"
            ),
            [({"A"}, {"B"}, 1)],
        ),
        (SBML.replace(" id=", " name="), [({"A"}, {"B"}, 1)]),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_readings(load, text, expected):
    assert edges(load("a.txt", text)) == expected
