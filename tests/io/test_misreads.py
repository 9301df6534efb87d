"""Input that could be taken for something else is read rightly, or not at all."""

import inspect
import json

import hypergraphx
import hypernetx
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse
import xgi

from contents import contents, edges
from hypercut import (
    FormatError,
    HypercutError,
    HypercutWarning,
    Hypergraph,
    as_hypergraph,
    evaluate,
    expansion,
    read,
    write,
)
from samples import both

pytestmark = pytest.mark.filterwarnings("error::hypercut.HypercutWarning")

WORDS, NUMBERS = ["ash", "box", "elm", "fir"], [1, 2, 3, 4]


def ring_text(labels, thirds=None):
    thirds = thirds or [""] * 4
    return "".join(f"{labels[i]} {labels[(i + 1) % 4]} {thirds[i]}".strip() + "\n" for i in range(4))


def ring(labels, weights=(1, 1, 1, 1)):
    return [both(labels[i], labels[(i + 1) % 4], weight=weights[i]) for i in range(4)]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("0 1 0 1\n1 0 1\n0 1 0 1\n1 0 1 0\n", "matrix"),
        ("a b friend\nb c foe\nc a friend\n", "last entries"),
        ("a -> b\nb -> c\n", "'->'"),
        ("[1, 2, 3]\n[3, 4]\n", "punctuation"),
        ("1 2 3 0.5\n3 4 1.5\n", "'0.5' looks like a weight"),
        ("a b c 2021-03-01\nc d 2021-03-02\n", "date"),
        ("a b c 4\nc d 2\n", "last entries"),
        ("1 -2 3 0\n2 3 0\n", "'-2' looks like a weight"),
        ("e1 a b c\ne2 a d\ne1 d a b\n", "first entries"),
        ("5 6 7 1600000000\n5 8 1600000060\n8 6 7 1600000120\n", "last entries"),
        ("a b c d\nb c\nc d a\nd\n", "adjacency list"),
        ("3 5 6 7\n2 7 8\n3 5 8 6\n1 3\n2 5 6\n", "count of its other entries"),
        ("my three groups\na b c d\na c\nb d c\n", "a title or a header"),
        ("3 3 010 2\n1 1 2\n1 1 1 3\n1 1 2\n", "may count the lines"),
    ],
)
def test_a_doubtful_member_list_names_the_format_that_confirms_it(load, text, doubt):
    with pytest.raises(FormatError, match=f"{doubt}.*format='members'"):
        load("a.txt", text)
    assert load("a.txt", text, format="members").num_edges == text.count("\n")


@pytest.mark.parametrize("spell", [str, "v{}".format])
@pytest.mark.parametrize("seed", range(10))
def test_a_true_member_list_reads_without_a_word(load, seed, spell):
    rng = np.random.default_rng(seed)
    rows = [list(map(spell, rng.choice(30, rng.integers(2, 7), replace=False))) for _ in range(60)]
    hypergraph = load("a.txt", "\n".join(map(" ".join, rows)))
    assert [set(map(str, members)) for members, *_ in edges(hypergraph)] == list(map(set, rows))


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.txt", "// made by hand\nstrict digraph G {\na -> b;\n}\n", "DOT"),
        ("a.txt", ".model top\n.inputs a b\n", "BLIF"),
        ("a.txt", "<NUMBER OF ZONES> 24\n~ tail head\n1 2 ;\n", "TNTP"),
        ("a.nets", "UCLA nets 1.0\nNetDegree : 2\na I\nb O\n", "Bookshelf"),
        ("a.sif", "a binds b\n", "SIF"),
        ("a.txt", "a\tpp\tb\nb\tpd\tc\td\n", "SIF"),
        ("a.txt", "1 ash\n2 box\n#\n1 2\n", "TGF"),
        ("a.xml", '<?xml version="1.0"?>\n<gexf/>', "GEXF"),
    ],
)
def test_formats_that_are_not_read_are_named(load, name, text, kind):
    with pytest.raises(FormatError, match=f"the {kind} format"):
        load(name, text, directed=False)


@pytest.mark.parametrize(
    ("first", "labels"),
    [
        ("gene1 gene2", WORDS),
        ("InteractorA InteractorB", WORDS),
        ("sender receiver", WORDS),
        ("0 1", WORDS),
        ("n m", NUMBERS),
        ("4", NUMBERS),
        ("4 4", NUMBERS),
        ("4\n4", NUMBERS),
        ("4 4 4", NUMBERS),
        ("4 4", WORDS),
    ],
)
def test_a_header_or_a_line_of_sizes_is_no_edge(load, first, labels):
    assert edges(load("a.txt", f"{first}\n{ring_text(labels)}", directed=False)) == ring(labels)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("person friend\n" + ring_text(WORDS), "a header or an edge"),
        ("4 3\n3 2\n2 1\n1 0\n", "a header or an edge"),
        ("(1, 2)\n(2, 3)\n", "punctuation"),
        ("e 1 2\ne 2 3\ne 3 1\n", "keyword"),
        ("a b 1999\nb c 2001\n", "years"),
        ("1246262420 7 8\n1246262440 7 9\n", "times"),
        ("a;b\tc\nc\ta\n", "one label or several"),
        ("a,b,1\nb,,2\n", "line 2: one of the two labels is empty"),
    ],
)
def test_a_doubtful_edge_list_is_refused(load, text, message):
    with pytest.raises(FormatError, match=message):
        load("a.txt", text, directed=False)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "source,target\na,b\nb,a\n"),
        ("a.csv", "tail,head\na,b\nb,a\n"),
        ("a.col", "p edge 2 2\ne 1 2\ne 2 1\n"),
        ("a.net", "*Vertices 2\n*Edgeslist\n1 2\n2 1\n"),
        ("a.txt", "a b 0.5\nb a 0.5\n"),
        ("out.a", "% sym unweighted\n1 2\n2 1\n"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 2\n2 1\n"),
    ],
)
def test_edges_given_both_ways_count_once(load, name, text):
    assert load(name, text, directed=False).num_edges == 1


def test_labels_that_only_resemble_a_header_stay(load):
    assert load("a.txt", "n1 n2\nn3 n4\n", directed=False).num_edges == 2
    assert load("a.txt", "a b\nc d\n", directed=False).num_edges == 2
    assert load("a.txt", "9\n8 6\n", directed=False).num_edges == 2
    assert load("a.txt", "1 2 5\n2 3 4\n", directed=True).num_edges == 2


@pytest.mark.parametrize(
    "time",
    ["2021-03-0{}", "2021-03-01T10:0{}", "0{}/03/2021 10:00", "160000000{}", "160000000012{}", "2021030{}"],
)
def test_times_are_no_weights(load, time):
    text = ring_text(WORDS, [time.format(day) for day in NUMBERS])
    assert edges(load("a.txt", text, directed=False)) == ring(WORDS)
    assert edges(load("a.txt", text, directed=False, weight=None)) == ring(WORDS)
    text = ring_text(WORDS, [f"{day} {time.format(day)}" for day in NUMBERS])
    assert edges(load("a.txt", text, directed=False)) == ring(WORDS, NUMBERS)


def test_large_weights_are_weights(load):
    assert edges(load("a.txt", "a b 1000000000\n", directed=False)) == [both("a", "b", weight=1e9)]
    assert edges(load("a.txt", "a b 1600000001\n", directed=False, weight="weight"))[0][2] == 1600000001


@pytest.mark.parametrize("labels", [WORDS, NUMBERS])
@pytest.mark.parametrize(("name", "delimiter"), [("a.txt", " "), ("a.csv", ",")])
def test_one_bad_weight_is_reported_at_its_line(load, name, delimiter, labels):
    with pytest.raises(FormatError, match="line 2: expected a weight, but found 'n/a'"):
        load(name, ring_text(labels, [3, "n/a", 3, 1]).replace(" ", delimiter), directed=False)


def test_one_word_above_an_edge_is_refused_at_its_line(load):
    with pytest.raises(FormatError, match="line 1: expected two labels"):
        load("a.txt", "title\na b\n", directed=True)


def test_a_spreadsheets_separator_line_is_skipped(load):
    text = "sep=;\n" + ring_text(WORDS, ["0,5", 2, 3, 4]).replace(" ", ";")
    assert edges(load("a.csv", text, directed=False)) == ring(WORDS, [0.5, 2, 3, 4])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "source,target,year,flux\na,b,2001,3\n"),
        ("a.csv", "edge,node,flux\nr,a,3\nr,b,3\n"),
        ("a.txt", "# source target flux\na b 3\n"),
        ("a.txt", "a b {'flux': np.int64(3)}\n"),
        (
            "a.gml",
            'graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] edge [ source 0 target 1 flux 3 ] ]',
        ),
        (
            "a.graphml",
            '<graphml><key id="k" attr.name="flux"/><graph><node id="a"/><node id="b"/>'
            '<edge source="a" target="b"><data key="k">3</data></edge></graph></graphml>',
        ),
        (
            "a.json",
            json.dumps(
                {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b", "flux": 3}]}
            ),
        ),
        (
            "a.json",
            json.dumps(
                {
                    "edges": [{"edge": 0, "attrs": {"flux": 3}}],
                    "incidences": [{"edge": 0, "node": n} for n in "ab"],
                }
            ),
        ),
    ],
    ids=lambda value: value[:20],
)
def test_an_amount_in_a_file_is_the_weight(load, name, text):
    assert edges(load(name, text, directed=False)) == [both("a", "b", weight=3)]
    assert edges(load(name, text, directed=False, weight=None)) == [both("a", "b")]
    assert edges(load(name, text, directed=False, weight="flux")) == [both("a", "b", weight=3)]


def test_weight_picks_a_column_under_an_unknown_header(load):
    text = "protein1 protein2 fusion score\npa pb 0 10\npb pc 7 1\n"
    assert load("a.txt", text, directed=False, weight="score").edge_weights.tolist() == [10, 1]


def with_flux():
    theirs = xgi.Hypergraph()
    theirs.add_edge(["a", "b"], flux=3)
    table = {"source": ["a"], "target": ["b"], "type": ["undirected"], "flux": [3]}
    return [
        nx.Graph([("a", "b", {"flux": 3})]),
        igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "b"]}, edge_attrs={"flux": [3]}),
        theirs,
        hypernetx.Hypergraph({"e": ["a", "b"]}, edge_properties={"e": {"flux": 3}}),
        hypergraphx.Hypergraph([("a", "b")], weighted=False, edge_metadata=[{"flux": 3}]),
        pd.DataFrame(table),
        pl.DataFrame(table),
        pl.LazyFrame(table),
    ]


@pytest.mark.parametrize("source", with_flux(), ids=lambda source: type(source).__module__)
def test_an_amount_in_an_object_is_the_weight(source):
    assert edges(as_hypergraph(source)) == [both("a", "b", weight=3)]
    assert edges(as_hypergraph(source, weight=None)) == [both("a", "b")]
    assert edges(as_hypergraph(source, weight="flux")) == [both("a", "b", weight=3)]
    with pytest.raises(HypercutError, match="weight is 'flow'"):
        as_hypergraph(source, weight="flow")


def test_weights_can_be_dropped_from_anything():
    weighted = Hypergraph.undirected([[0, 1]], [5])
    for source in (weighted, scipy.sparse.csr_array([[0, -5], [-5, 0]])):
        assert edges(as_hypergraph(source, weight=None)) == [both(0, 1)]
    with pytest.raises(HypercutError, match="name of a column"):
        as_hypergraph(weighted, weight=[1])


def test_polars_reads_like_pandas():
    table = {"tail": [["a", "b"], ["c"]], "head": [["c"], None], "weight": [1.5, 2.0], "id": ["r", "s"]}
    assert contents(as_hypergraph(pl.DataFrame(table))) == contents(as_hypergraph(pd.DataFrame(table)))
    assert evaluate(nx.path_graph(2), [0], pl.Series([2.0, 4.0])).sparsity == 1 / 8


def test_a_series_goes_by_label():
    backwards = as_hypergraph(nx.Graph([(2, 1), (1, 0)]))
    assert backwards._resolve_weights(pd.Series([10, 20, 30])).tolist() == [30, 20, 10]
    assert backwards.subgraph(pd.Series([True, False, False])).vertices == range(1)
    frame = pd.DataFrame({"members": [[0, 1], [1, 2]], "weight": [5, 7]}).iloc[::-1]
    assert edges(Hypergraph.undirected(frame.members, frame.weight)) == [
        both(1, 2, weight=7),
        both(0, 1, weight=5),
    ]
    with pytest.raises(HypercutError, match="not in the order of the edges"):
        Hypergraph.undirected(list(frame.members), frame.weight)
    with pytest.raises(HypercutError, match="to_numpy"):
        evaluate(nx.path_graph("ab"), "a", pd.Series([2, 4]))
    assert evaluate(nx.path_graph([1, 2]), [1], pd.Series([2, 4])).expansion == 1 / 2
    nodes = pd.DataFrame({"name": ["b", "a"], "mass": [2, 4]}).iloc[::-1]
    found = Hypergraph.undirected([{"a", "b"}], vertices=nodes.name, vertex_weights=nodes.mass)
    assert found.vertex_weights.tolist() == [4, 2]
    with pytest.raises(HypercutError, match="more than once"):
        backwards._resolve_weights(pd.Series([1, 2, 3, 4], [0, 1, 2, 2]))


@pytest.mark.parametrize("kind", [np.array, list, pd.Series, pl.Series, iter])
def test_zeros_and_ones_are_a_mask(kind):
    path = nx.path_graph(6)
    assert evaluate(path, kind([0, 0, 0, 1, 1, 1])).sparsity == 1 / 9
    assert evaluate(path, kind([False] * 3 + [True] * 3)).sparsity == 1 / 9
    assert evaluate(nx.path_graph("abcdef"), {v: int(v > "c") for v in "fedcba"}).sparsity == 1 / 9
    assert evaluate(path, kind([0, 1])).sparsity == 1 / 8
    with pytest.raises(HypercutError, match="groups == 0"):
        evaluate(path, kind([0, 0, 1, 1, 2, 2]))


def test_a_tuple_that_is_a_vertex_is_no_mask():
    assert evaluate(nx.grid_graph([1, 1, 3]), (0, 0, 0)).sparsity == 1 / 2


@pytest.mark.parametrize("build", [Hypergraph.directed, Hypergraph.undirected])
@pytest.mark.parametrize(
    ("source", "advice"),
    [
        (pd.DataFrame({"tail": [1], "head": [2]}), "as_hypergraph"),
        (pl.DataFrame({"tail": [1, 2], "head": [2, 3]}), "as_hypergraph"),
        (nx.grid_2d_graph(2, 2), "as_hypergraph"),
        (nx.MultiGraph([(0, 1)]).edges, "as_hypergraph"),
        (scipy.sparse.csr_array((2, 3)), "from_incidence"),
        (np.array([[0, 1, 1, 2], [1, 0, 2, 1]]), r"\(array.T\)"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_constructor_refuses_what_is_no_list_of_edges(build, source, advice):
    with pytest.raises(HypercutError, match=advice):
        build(source)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (np.array([[0, 1, 2], [1, 2, 3]]), "array.T"),
        ([[0, 1, 2], [1, 2, 0]], "array.T"),
        (nx.to_numpy_array(nx.cycle_graph(4)), "adjacency"),
        ([("a", "b", 2), ("b", "c", 1)], "edge_weights"),
    ],
)
def test_rows_that_may_not_be_members_are_refused(rows, message):
    with pytest.raises(HypercutError, match=message):
        Hypergraph.undirected(rows)
    assert Hypergraph.undirected(map(set, rows)).num_edges == len(rows)


def test_a_data_frame_is_neither_a_side_nor_weights():
    frame = pd.DataFrame([[1, 0, 1]])
    for side, weights in ((frame, None), ([0], frame)):
        with pytest.raises(HypercutError, match="one of its columns"):
            evaluate(nx.path_graph(3), side, weights)


@pytest.mark.parametrize(
    ("source", "advised", "not_advised"),
    [
        (np.zeros((2, 5)), "directed(array.T)", "directed(array)"),
        (np.zeros((5, 5)), "csr_array", "directed(array"),
        ([(0, 1, 0.5), (1, 2, 1), (2, 0, 1)], "edge_weights", "Hypergraph.directed"),
        ({0: [1, 2, 3]}, "networkx.Graph", "Hypergraph.directed"),
        (["a b", "b c"], "read", "Hypergraph."),
    ],
)
def test_advice_fits_the_shape(source, advised, not_advised):
    with pytest.raises(HypercutError) as caught:
        as_hypergraph(source)
    assert advised in str(caught.value) and not_advised not in str(caught.value)


def test_a_matrix_that_is_symmetric_but_for_rounding():
    exact = nx.to_numpy_array(nx.cycle_graph(4))
    rounded, noisy = exact.copy(), exact.copy()
    rounded[1, 0], noisy[0, 2] = np.nextafter(1, 2), 1e-17
    found = as_hypergraph(scipy.sparse.csr_array(rounded))
    assert contents(found) == contents(as_hypergraph(scipy.sparse.csr_array(exact)))
    with pytest.raises(HypercutError, match=r"symmetric but for entries of up to 1e-17.*directed=True"):
        as_hypergraph(scipy.sparse.csr_array(noisy))
    assert as_hypergraph(scipy.sparse.csr_array(noisy), directed=True).num_edges == 9


@pytest.mark.parametrize("kind", [list, np.array, scipy.sparse.csc_array, scipy.sparse.coo_matrix])
def test_incidence_matrices(kind):
    tails, heads = kind([[1, 1, 0], [0, 0, 0]]), kind([[0, 0, 1], [1, 0, 0]])
    assert edges(Hypergraph.from_incidence(tails)) == [both(0, 1), both()]
    assert edges(Hypergraph.from_incidence(tails, heads, [2, 3])) == [({0, 1}, {2}, 2), (set(), {0}, 3)]
    assert edges(Hypergraph.from_incidence(kind([[2, 1]]))) == [both(0, 1)]
    for matrices, message in [
        ((kind([[-1, 1]]),), "matrix < 0"),
        ((kind([[2, 2, 0], [0, 5, 5]]),), "edge_weights"),
        ((kind([[np.nan, 1]]),), "nan"),
        ((tails, kind([[1, 1]])), "shape"),
        (([1, 0],), "matrix"),
    ]:
        with pytest.raises(HypercutError, match=message):
            Hypergraph.from_incidence(*matrices)


def test_degrees_on_edges_of_one_member_point_to_simplified():
    part = as_hypergraph(nx.path_graph(4)).without(3)
    with pytest.warns(HypercutWarning, match=r"simplified\(\)"):
        assert expansion(part).value == 1 / 2
    assert expansion(part.simplified()).value == nx.conductance(nx.path_graph(3), [0])


@pytest.mark.parametrize(
    "function", [read, write, as_hypergraph, Hypergraph.directed, Hypergraph.from_arrays]
)
def test_signatures_are_short_enough_to_read(function):
    assert max(len(str(parameter)) for parameter in inspect.signature(function).parameters.values()) < 60
