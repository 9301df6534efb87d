"""What the data settles is read without a word. What it leaves open is refused, with a way out that works."""

import json

import hypergraphx
import hypernetx
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from contents import edges
from hypercut import FormatError, Hypergraph, InputError, as_hypergraph, evaluate, read
from samples import SAMPLES, SBML, both

pytestmark = pytest.mark.filterwarnings("error::hypercut.HypercutWarning")

ARCS, EDGES, UNWEIGHTED = {"directed": True}, {"directed": False}, {"weight": None}
MATRIX = "%%MatrixMarket matrix coordinate real "
GRAPHML = '<graphml><graph{}><node id="a"/><node id="b"/>{}</graph></graphml>'


def arc(tail, head, weight=1):
    return {tail}, {head}, weight


def hif(*pins, **fields):
    keys = ("edge", "node", "direction")
    return json.dumps({"incidences": [dict(zip(keys, pin, strict=False)) for pin in pins], **fields})


def with_product(reference, rest=""):
    text = SBML.replace("<listOfProducts>", f"<listOfProducts>{reference}")
    return text.replace("</model>", f"{rest}</model>")


def ids(value):
    return ascii(value)[:30]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.hgr", "1 2\n0 1\n", [both(0, 1)]),
        ("a.hgr", "My circuit\n1 2\n1 2\n", [both(1, 2)]),
        ("a.hgr", "3 3\n2 3\n1 3\n1 2\n", [both(2, 3), both(1, 3), both(1, 2)]),
        ("a.graph", "4 1\n2\n1\n", [both(1, 2)]),
        ("a.u", "0 4 2 5\n0 1 2\n2 3\n", [both(0, 1, 2), both(2, 3)]),
        ("a.mtx", MATRIX + "general\n2 2 2\n1 2 3\n2 1 3\n", [both(1, 2, weight=3)]),
        ("a.mtx", MATRIX + "general\n1 3 2\n1 1 2\n1 3 7\n", [both(1, 3)]),
        ("a.mtx", MATRIX + "symmetric\n3 3 2\n1 2 1\n3 2 1\n", [both(1, 2), both(2, 3)]),
        ("a.col", "p edge 2 2\ne 1 2\n", [both(1, 2)]),
        ("a.paj", "*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", [both(1, 2)]),
        ("a.net", '*Date "today"\n*Vertices 2\n1 "C:\\" ic "red"\n2 b\n*Edges\n1 2\n', [both("C:\\", "b")]),
        (
            "a.gml",
            "graph [ by me directed false node [ id 1 x -Inf ] edge [ source 1 target 1 ] ]",
            [both(1)],
        ),
        ("a.graphml", GRAPHML.format("", '<edge source="a" target="z" directed="1"/>'), [arc("a", "z")]),
        ("out.a", "% bip positive\n1 1 5\n2 1 3\n", [both(1, 2)]),
        ("a.txt", "# Directed graph\n# From To Time\n1 2 99\n", [arc(1, 2)]),
        ("a.txt", "# Directed graph\n# u v t\n1 2 99\n", [arc(1, 2)]),
        ("a.txt", "# Directed graph\n# mail over time\n1 2 99\n", [arc(1, 2, 99)]),
        ("a.txt", "# Directed graph\n9 9 3\n0 1 1\n1 2 1\n2 0 1\n", [arc(0, 1), arc(1, 2), arc(2, 0)]),
        ("a.txt", "a b c d\nb c d e\nc d e a\n", [both(*"abcd"), both(*"bcde"), both(*"cdea")]),
        ("a.txt", "x y z\na b c\nb c\nc a b d\n", [both(*"xyz"), both(*"abc"), both(*"bc"), both(*"abcd")]),
        ("a.txt", "1 2 3\n3 4\n4 5 2\n5 1\n", [both(1, 2, 3), both(3, 4), both(2, 4, 5), both(1, 5)]),
        ("a.csv", "tail,head,Weight (kg),year\na,b,2,1999\n", [arc("a", "b", 2)]),
        ("a.csv", "tail,head,nCalls,p_value,source_count\na,b,2,0.1,7\n", [arc("a", "b", 2)]),
        ("a.csv", "tail,head,zip,active\na,b,10001,1\nb,a,10002,0\n", [arc("a", "b"), arc("b", "a")]),
        ("a.csv", "tail,head,calls per day,founded\na,b,3,1999\n", [arc("a", "b", 3)]),
        ("a.csv", "tail,head,sent,kind\na,b,1600000001,undirected\n", [both("a", "b")]),
        ("a.txt", "1 2 3 4\n1 2 5\n2 3 6\n", [both(1, 2, 3, 4), both(1, 2, 5), both(2, 3, 6)]),
        ("a.csv", "tail,head\n1e+05,100000\n", [arc(100000, 100000)]),
        ("a.txt", '"tail" "head"\n"1" "a" "b"\n', [arc("a", "b")]),
        ("a.csv", "edge,node,role\nr,a,tail\nr,b,head\ns,a,\ns,b,\n", [arc("a", "b"), both("a", "b")]),
        ("a.json", hif((1, 2), **{"network-type": "directed"}), [both(2)]),
        ("a.json", hif((1, 2), edges=[{"edge": 1, "weight": None}]), [both(2)]),
        ("a.json", hif((1, 2), (1, "2"), nodes=[{"node": 2}, {"node": "2"}]), [both(2, "2")]),
        ("a.sbml", with_product('<speciesReference species="A"/>'), [(set(), {"B"}, 1)]),
        (
            "a.json",
            '{"directed": true, "multigraph": true, "attrs": null, "nodes": [{"id": 0, "data": null}], '
            '"links": [{"source": 0, "target": 0, "id": 0, "data": {"weight": "9"}}]}',
            [arc(0, 0, 9)],
        ),
    ],
    ids=ids,
)
def test_what_the_file_settles(load, name, text, expected):
    assert edges(load(name, text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("root 1 2.5\n1 2 1\n2 1 3\n", [arc("root", "1", 2.5), arc("1", "2"), arc("2", "1", 3)]),
        (
            "YA1C,YB2C\nYC3W,YD4C\nYD4C,YC3W\n",
            [arc("YA1C", "YB2C"), arc("YC3W", "YD4C"), arc("YD4C", "YC3W")],
        ),
        ("caller,callee\nP1,P2\nP2,P1\n", [arc("P1", "P2"), arc("P2", "P1")]),
        ("0 1 1\n0 2 2\n0 3 3\n", [arc(0, 1), arc(0, 2, 2), arc(0, 3, 3)]),
        (",0,1\n0,5,6\n1,6,7\n", [arc(5, 6), arc(6, 7)]),
        ('"","V1","V2","V3"\n"1",5,6,2\n', [arc(5, 6, 2)]),
        ('"V1" "V2"\n"1" 5 6\n"2" 6 7\n', [arc(5, 6), arc(6, 7)]),
        (",a,b,\n,b,c,\n", [arc("a", "b"), arc("b", "c")]),
        ("protein1 protein2 fusion combined_score\npa pb 5 900\n", [arc("pa", "pb", 900)]),
        ("Wu, Xi\tLi, Bo\n", [arc("Wu, Xi", "Li, Bo")]),
    ],
    ids=ids,
)
def test_what_an_edge_list_settles(load, text, expected):
    assert edges(load("a.txt", text, directed=True)) == expected


@pytest.mark.parametrize(
    ("name", "text", "message", "way_out", "expected"),
    [
        ("a.csv", "tail,head,floor\na,b,3\n", "weight='floor'", {"weight": "floor"}, [arc("a", "b", 3)]),
        ("a.csv", "tail,head,count,value\na,b,3,4\n", "'count' or 'value'", UNWEIGHTED, [arc("a", "b")]),
        ("a.csv", "tail,head,amount\na,b,$3\n", "line 2: .*weight=None", UNWEIGHTED, [arc("a", "b")]),
        ("a.csv", "tail,head,score\na,b,-3\n", "negative.*weight=None", UNWEIGHTED, [arc("a", "b")]),
        (
            "a.txt",
            "# Directed\na b 3\nb c\n",
            "line 3: .*weight='weight'",
            {"weight": "weight"},
            [arc("a", "b", 3), arc("b", "c")],
        ),
        (
            "out.a",
            "% asym weighted\n1 2 4\n",
            "ratings.*weight='weight'",
            {"weight": "weight"},
            [arc(1, 2, 4)],
        ),
        ("out.a", "% sym unweighted\n1 2 7\n", "weight=None", UNWEIGHTED, [both(1, 2)]),
        ("a.net", "*Vertices 2\n*Arcslist\n1 -2\n", "line 3: .*weight=None", UNWEIGHTED, [arc(1, 2)]),
        ("a.mtx", MATRIX + "general\n1 3 2\n1 1 -1\n1 2 1\n", "weight=None", UNWEIGHTED, [both(1, 2)]),
        ("a.mtx", MATRIX + "general\n1 3 2\n1 1 4\n1 2 4\n", "weight=None", UNWEIGHTED, [both(1, 2)]),
        ("a.hgr", "3 2\n2\n1 3\n2\n", "format='metis'", {"format": "metis"}, [both(1, 2), both(2, 3)]),
        ("a.txt", "0 1 0\n0 0 0\n0 0 1\n", "format='matrix'", {"format": "matrix"}, [arc(0, 1), arc(2, 2)]),
        (
            "a.graphml",
            GRAPHML.format("", '<edge source="a" target="b"/>'),
            "directed=",
            ARCS,
            [arc("a", "b")],
        ),
        (
            "a.graphml",
            GRAPHML.format(
                "", '<hyperedge><endpoint node="a" type="in"/><endpoint node="b" type="out"/></hyperedge>'
            ),
            "directed=True",
            ARCS,
            [arc("a", "b")],
        ),
        (
            "a.json",
            hif((1, 2), (1, 3), **{"network-type": "directed"}),
            "directed=False",
            EDGES,
            [both(2, 3)],
        ),
        (
            "a.json",
            hif((1, 2, "tail"), (1, 3, "head"), **{"network-type": "undirected"}),
            "directed=True",
            ARCS,
            [arc(2, 3)],
        ),
        (
            "a.json",
            hif(edges=[{"edge": 1, "weight": None}, {"edge": 2, "weight": 0.1}]),
            "null.*weight=None",
            UNWEIGHTED,
            [both(), both()],
        ),
        (
            "a.json",
            hif(nodes=[{"node": 1, "weight": None}, {"node": 2, "weight": 5}]),
            "node 1 .*weight=None",
            UNWEIGHTED,
            [],
        ),
    ],
    ids=ids,
)
def test_an_option_settles_what_the_file_does_not(load, name, text, message, way_out, expected):
    with pytest.raises(FormatError, match=message):
        load(name, text)
    assert edges(load(name, text, **way_out)) == expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.txt", "# Directed graph\n# Edges: 2\n1 2\n", "line 2: 2 edges are stated, but 1 follow"),
        ("a.txt", "% sym unweighted\n% 2 2 2\n1 2\n", "line 2: 2 edges are stated"),
        ("a.net", "*Vertices 2\n*Edges 3\n1 2\n", "line 2: 3 edges are stated"),
        ("a.bench", "INPUT(a)\nOUTPUT(c)\nb = NOT(a)\n", "line 2: .* cut short"),
        ("a.net", "*Vertices 1\n1 New York\n", "line 2: 'York' .* double quotes"),
        ("a.net", "*Vertices 1\n1 Part #2\n", "line 2: '#2' .* double quotes"),
        ("a.mtx", MATRIX + "symmetric\n3 3 3\n1 2 1\n2 1 1\n3 1 1\n", "line 3: .* both triangles"),
        ("a.net", "*Vertices 9\n1 a\n", "cut short"),
        ("a.csv", "tail,head\n1,2\n2,NA\n", "NA among numbers"),
        ("a.txt", "a|b\nb|c\n", "no line has two entries"),
        ("a.txt", "# Directed\n20 7 8\n40 8 9\n60 9 7\n", "a keyword or a time"),
        ("a.txt", "# Directed\na b 1\n#rust zed 2\n", "line 3: '#rust'"),
        ("a.csv", "edge,node,pin_direction\nr,a,I\n", "the direction is 'I'"),
        ("a.csv", "tail,head\n,a\n,b\n", "tails is empty"),
        ("a.csv", "a,b\ntail,head\nb,c\n", "line 1: .* move it below"),
        ("a.csv", "tail,head\n1.23457E+11,5\n", "rounded"),
        ("a.csv", "edge,node,role\nr,a,in\nr,b,out\n", "line 2: the direction is 'in'"),
        ("a.csv", "edge,node,direction\nr,a,tail\nr,b,\n", "line 3: the direction is missing"),
        ("a.json", hif((1, 2, "tail"), (1, 3)), r"incidences\[1\]: the direction is missing"),
        ("a.json", hif((1, 2), (1, "2")), "one node or two"),
        (
            "a.json",
            json.dumps(
                json.loads(SAMPLES["links.json"][0])
                | {"multigraph": False, "links": [{"source": "é", "target": "b"}] * 2}
            ),
            "edges repeat",
        ),
        ("a.sbml", "<sbml><model/></sbml>", "no reactions"),
        (
            "a.sbml",
            with_product('<speciesReference species="A"><stoichiometryMath/></speciesReference>'),
            "stoichiometry .* formula",
        ),
        (
            "a.sbml",
            with_product(
                "",
                '<listOfParameters><parameter id="p" value="0"/></listOfParameters>'
                '<listOfInitialAssignments><initialAssignment symbol="p"/></listOfInitialAssignments>',
            ).replace('id="R_r"', 'id="R_r" f:lowerFluxBound="p"'),
            "lower bound .* formula",
        ),
    ],
    ids=ids,
)
def test_what_only_an_edit_settles(load, name, text, message):
    with pytest.raises(FormatError, match=message):
        load(name, text)


def test_konect_keeps_the_vertices_that_no_edge_meets(load):
    assert load("out.a", "% sym unweighted\n% 1 4 4\n1 3\n").vertices == range(1, 5)


def test_a_very_long_header_is_read_whole(load):
    others = ",".join(f"expression_of_gene_{number}" for number in range(6000))
    assert edges(load("a.csv", f"tail,head,{others},weight\na,b{',1' * 6000},5\n")) == [arc("a", "b", 5)]


def test_the_weights_of_nodes_are_used(tmp_path):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 5, 1: 0.5, 2: 1}, "weight")
    nx.write_graphml(graph, tmp_path / "a.graphml")
    nx.write_gml(graph, tmp_path / "a.gml")
    (tmp_path / "a.json").write_text(json.dumps(nx.node_link_data(graph)))
    for source in (graph, igraph.Graph.from_networkx(graph), *tmp_path.iterdir()):
        assert as_hypergraph(source).vertex_weights.tolist() == [5, 0.5, 1]
    graph.nodes[0]["weight"] = "70 kg"
    with pytest.raises(InputError, match="node 0 cannot weigh '70 kg'"):
        as_hypergraph(graph)
    nx.set_node_attributes(graph, "70 kg", "weight")
    assert as_hypergraph(graph).vertex_weights is None


def test_only_attributes_that_are_named_as_amounts_weigh_edges():
    assert edges(as_hypergraph(nx.Graph([(0, 1, {"length": 9, "lanes": 2})]))) == [both(0, 1)]
    assert edges(as_hypergraph(nx.Graph([(0, 1, {"Weight": 9, "count": 2})]))) == [both(0, 1, weight=9)]
    assert edges(as_hypergraph(nx.Graph([(0, 1, {"count": 2})]), weight="weight")) == [both(0, 1)]
    with pytest.raises(InputError, match="1 edges have no 'count'"):
        as_hypergraph(nx.Graph([(0, 1, {"count": 2}), (1, 2, {})]))


def test_other_libraries_keep_their_directions_and_weights(tmp_path):
    pins = pd.DataFrame({"edge": [1, 1], "node": ["a", "b"], "direction": ["tail", "head"]})
    assert edges(as_hypergraph(hypernetx.Hypergraph(pins))) == [arc("a", "b")]
    pins.to_csv(tmp_path / "a.csv")
    assert edges(read(tmp_path / "a.csv")) == [arc("a", "b")]
    theirs = hypergraphx.Hypergraph([(1, 2)], edge_metadata=[{"weight": 5}])
    assert edges(as_hypergraph(theirs)) == [both(1, 2, weight=5)]


@pytest.mark.parametrize("gap", [None, np.nan, pd.NA, pd.NaT, 1.5e18])
def test_a_gap_or_a_rounded_id_is_no_vertex(gap):
    with pytest.raises(InputError, match="vertex"):
        Hypergraph.undirected([["a", gap]])
    with pytest.raises(InputError, match="vertex"):
        as_hypergraph(nx.Graph([("a", np.nan if gap is None or gap is pd.NA else gap)]))


def test_the_ends_in_a_view_of_edges_are_nodes():
    grid = nx.grid_2d_graph(2, 2)
    assert set(Hypergraph.directed(grid.edges).vertices) == set(grid)
    with pytest.raises(InputError, match="pass its graph"):
        as_hypergraph(grid.edges)


def test_numbers_by_vertex_are_no_side():
    with pytest.raises(InputError, match="gives them numbers"):
        evaluate(nx.path_graph(4), {0: 1, 1: 1, 2: 2, 3: 2})
