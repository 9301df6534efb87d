import io
import subprocess
import sys
from importlib.resources import files

import cobra
import hypergraphx
import hypernetx
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import xgi

from contents import contents, edges
from hypercut import HypercutError, Hypergraph, as_hypergraph, read, write


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_graphs(kind):
    a, b = (0, 0), (0, 1)
    graph = kind([(a, b, {"weight": 2.5}), (b, b, {})])
    graph.add_node("alone")
    hypergraph = as_hypergraph(graph)
    assert hypergraph.vertices == (a, b, "alone")
    assert edges(hypergraph) == [
        ({a}, {b}, 2.5) if graph.is_directed() else ({a, b}, {a, b}, 2.5),
        ({b}, {b}, 1),
    ]
    assert graph.edges[hypergraph.edge_labels[0]] == {"weight": 2.5}


def test_parallel_arcs_stay_apart():
    assert edges(as_hypergraph(nx.MultiDiGraph([(0, 1), (0, 1)]))) == [({0}, {1}, 1)] * 2


def test_xgi_tails_stay_tails():
    source = xgi.DiHypergraph()
    source.add_edge((["a", "b"], ["c"]), idx="r", weight=3)
    source.add_edge((["c"], ["a"]), idx="s")
    source.add_node("z", weight=5)
    hypergraph = as_hypergraph(source)
    assert edges(hypergraph) == [({"a", "b"}, {"c"}, 3), ({"c"}, {"a"}, 1)]
    assert hypergraph.edge_labels == ("r", "s")
    assert hypergraph.vertex_weights[hypergraph.vertices.index("z")] == 5


def test_xgi_undirected_kinds():
    assert edges(as_hypergraph(xgi.Hypergraph([[1, 2, 3]]))) == [({1, 2, 3}, {1, 2, 3}, 1)]
    assert as_hypergraph(xgi.SimplicialComplex([[1, 2, 3]])).num_edges == 4


def test_hif_passes_to_xgi_and_back(tmp_path):
    ours = Hypergraph.directed({"r": (["a", "b"], "c"), "s": ("c", "a")}, [1.5, 2], vertex_weights=[1, 2, 3])
    write(ours, tmp_path / "ours.json")
    theirs = xgi.read_hif(tmp_path / "ours.json")
    xgi.write_hif(theirs, tmp_path / "theirs.json")
    for back in (as_hypergraph(theirs), read(tmp_path / "theirs.json")):
        assert dict(zip(back.edge_labels, edges(back), strict=True)) == dict(
            zip("rs", edges(ours), strict=True)
        )
        assert dict(zip(back.vertices, back.vertex_weights, strict=True)) == {"a": 1, "b": 2, "c": 3}


def test_hypernetx():
    source = hypernetx.Hypergraph({"e": ["a", "b"], "f": ["b", "c"]}, edge_properties={"f": {"weight": 3}})
    assert contents(as_hypergraph(source)) == {
        "vertices": ["a", "b", "c"],
        "edges": [({"a", "b"}, {"a", "b"}, 1), ({"b", "c"}, {"b", "c"}, 3)],
        "edge_labels": ["e", "f"],
        "vertex_weights": None,
    }
    weighted = hypernetx.Hypergraph({"e": ["a", "b"]}, node_properties={"b": {"weight": 2}})
    assert as_hypergraph(weighted).vertex_weights.tolist() == [1, 2]


def test_hypergraphx():
    directed = hypergraphx.DirectedHypergraph([((1, 2), (3,)), ((3,), (1,))], weighted=True, weights=[2, 3])
    assert edges(as_hypergraph(directed)) == [({1, 2}, {3}, 2), ({3}, {1}, 3)]
    undirected = hypergraphx.Hypergraph([(1, 2, 3)], weighted=False)
    undirected.add_node(9)
    assert edges(as_hypergraph(undirected)) == [({1, 2, 3}, {1, 2, 3}, 1)]
    assert as_hypergraph(undirected).vertices == (1, 2, 3, 9)


def test_reactions_run_as_their_bounds_allow(tmp_path):
    model = cobra.Model("bounds")
    a, b = cobra.Metabolite("a", compartment="c"), cobra.Metabolite("b", compartment="c")
    for name, bounds in {"on": (0, np.inf), "back": (-np.inf, 0), "both": (-1, 1), "off": (0, 0)}.items():
        reaction = cobra.Reaction(name, lower_bound=bounds[0], upper_bound=bounds[1])
        reaction.add_metabolites({a: -2, b: 1})
        model.add_reactions([reaction])
    cobra.io.save_json_model(model, tmp_path / "model.json")
    forward, backward = ({"a"}, {"b"}, 1), ({"b"}, {"a"}, 1)
    for hypergraph in (as_hypergraph(model), as_hypergraph(tmp_path / "model.json")):
        assert hypergraph.edge_labels == ("on", "back_reverse", "both", "both_reverse")
        assert edges(hypergraph) == [forward, backward, forward, backward]


def test_sbml_gives_what_cobrapy_reads():
    path = files("cobra") / "data" / "textbook.xml.gz"
    hypergraph = read(path)
    assert (hypergraph.num_vertices, hypergraph.num_edges) == (72, 141)
    assert contents(hypergraph) == contents(as_hypergraph(cobra.io.read_sbml_model(path)))


@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.lil_array])
def test_adjacency_matrices(kind):
    assert edges(as_hypergraph(kind(np.array([[0, 2], [3, 0]])))) == [({0}, {1}, 2), ({1}, {0}, 3)]
    assert edges(as_hypergraph(kind(np.array([[5, 2], [2, 0]])))) == [({0}, {0}, 5), ({0, 1}, {0, 1}, 2)]


def test_a_frame_of_collections():
    frame = pd.DataFrame(
        {"Tail": [["a", "b"], "c"], "Head": [{"c"}, None], "weight": [1.5, 2], "id": ["r", "s"]}
    )
    hypergraph = as_hypergraph(frame)
    assert edges(hypergraph) == [({"a", "b"}, {"c"}, 1.5), ({"c"}, set(), 2)]
    assert hypergraph.edge_labels == ("r", "s")


def test_a_frame_saved_by_pandas_reads_the_same(tmp_path):
    frame = pd.DataFrame({"tail": [["a", "b"], ["c"]], "head": [("c",), []], "weight": [1.5, 2]})
    frame.to_csv(tmp_path / "frame.csv")
    assert contents(read(tmp_path / "frame.csv")) == contents(as_hypergraph(frame))


def test_a_frame_whose_columns_load_as_different_types():
    hypergraph = as_hypergraph(pd.read_csv(io.StringIO("tail,head\n1;2,3\n3,1\n2,\n")))
    assert hypergraph.vertices == range(1, 4)
    assert edges(hypergraph) == [({1, 2}, {3}, 1), ({3}, {1}, 1), ({2}, set(), 1)]


def test_a_frame_of_incidences():
    frame = pd.DataFrame({"edge": [7, 7, 7], "node": ["1", "2", "3"], "direction": ["tail", "head", "both"]})
    assert edges(as_hypergraph(frame)) == [({"1", "3"}, {"2", "3"}, 1)]


def test_plain_collections():
    assert edges(as_hypergraph([{1, 2}])) == [({1, 2}, {1, 2}, 1)]
    assert edges(as_hypergraph(iter([([1], {2, 3})]))) == [({1}, {2, 3}, 1)]
    assert as_hypergraph({"e": {1, 2}}).edge_labels == ("e",)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([(0, 1)], "Hypergraph.directed.*Hypergraph.undirected"),
        ([{0, 1}, ([0], [1])], "mix"),
        (None, "NoneType"),
        (np.eye(2), "csr_array"),
        (scipy.sparse.csr_array((2, 3)), "square"),
        (scipy.sparse.csr_array(-np.eye(2)), "negative"),
        (nx.Graph([(0, 1, {"weight": "heavy"})]), r"\(0, 1\) is 'heavy'"),
        (hypergraphx.TemporalHypergraph(), "TemporalHypergraph"),
        (pd.DataFrame({"a": [1]}), "'tail' and 'head'"),
        (pd.DataFrame({"source": [1], "target": [2]}), "directed"),
        (pd.DataFrame({"tail": [1], "head": [2], "weight": [np.nan]}), "row 0: the weight is missing"),
    ],
)
def test_what_cannot_be_converted_is_named(source, message):
    with pytest.raises(HypercutError, match=message):
        as_hypergraph(source)


def test_no_optional_library_is_imported_up_front():
    script = "import sys, hypercut; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not {"networkx", "pandas", "cobra", "xgi", "matplotlib"} & set(loaded.split())
