"""Each format against its specification, and against the files that other libraries write."""

import json
import re

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
import xgi

from contents import contents, edges
from hypercut import FormatError, HypercutWarning, as_hypergraph, read
from samples import SAMPLES, SBML, both

pytestmark = pytest.mark.filterwarnings("error::hypercut.HypercutWarning")

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
LABELS = ["ash", "é b", "#c", "d%", "NA", "f"]


def random_graph(kind, seed):
    rng = np.random.default_rng(seed)
    graph = kind()
    graph.add_nodes_from(rng.permutation(LABELS).tolist())
    for u, v in rng.choice(LABELS, (12, 2)).tolist():
        graph.add_edge(u, v, weight=float(rng.choice([1e-5, 0.5, 3, 1e22])))
    return graph


def unordered(hypergraph):
    return set(hypergraph.vertices), sorted((sorted(t), sorted(h), w) for t, h, w in edges(hypergraph))


def write_node_link(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph)))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("a.net", nx.write_pajek),
        ("a.json", write_node_link),
        ("a.gml", nx.write_gml),
        ("a.xml", nx.write_graphml),
    ],
)
def test_what_networkx_writes(tmp_path, name, save, kind):
    for seed in range(5):
        graph = random_graph(kind, seed)
        save(graph, tmp_path / name)
        assert unordered(read(tmp_path / name)) == unordered(as_hypergraph(graph))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["a.net", "a.gml", "a.graphml"])
def test_what_igraph_writes(tmp_path, name, kind):
    graph = nx.relabel_nodes(random_graph(kind, 0), {"é b": "e b"})
    theirs = igraph.Graph.TupleList(graph.edges(data="weight"), directed=graph.is_directed(), weights=True)
    theirs.vs["id"] = theirs.vs["name"]
    if name != "a.net":
        del theirs.vs["id"]
    theirs.write(str(tmp_path / name))
    graph.remove_nodes_from(list(nx.isolates(graph)))
    assert (
        unordered(read(tmp_path / name))
        == unordered(as_hypergraph(theirs))
        == unordered(as_hypergraph(graph))
    )


def test_a_flow_problem_that_igraph_writes(tmp_path):
    igraph.Graph([(0, 1), (2, 1)], directed=True).write_dimacs(str(tmp_path / "a"), 0, 1, [2.5, 4])
    assert edges(read(tmp_path / "a")) == [({1}, {2}, 2.5), ({3}, {2}, 4)]


@pytest.mark.parametrize("kind", KINDS)
def test_graphml_keeps_the_order_and_labels_of_networkx(tmp_path, kind):
    for seed in range(5):
        nx.write_graphml(random_graph(kind, seed), tmp_path / "a.graphml")
        text = (tmp_path / "a.graphml").read_text()
        found = re.findall(r"<edge .*?</edge>", text, re.DOTALL)
        text = re.sub(r"<edge .*?</edge>", lambda _, found=found: found.pop(), text, flags=re.DOTALL)
        (tmp_path / "a.graphml").write_text(text)
        assert contents(read(tmp_path / "a.graphml")) == contents(as_hypergraph(nx.parse_graphml(text)))


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("dtype", [np.uint32, np.int64, float])
def test_a_rectangular_matrix_has_an_edge_in_each_row(tmp_path, kind, dtype):
    scipy.io.mmwrite(tmp_path / "a.mtx", kind(np.array([[1, 1, 0, 0], [0, 0, 0, 0], [0, 1, 1, 0]], dtype)))
    hypergraph = read(tmp_path / "a.mtx")
    assert (hypergraph.vertices, edges(hypergraph)) == (range(1, 5), [both(1, 2), both(), both(2, 3)])


@pytest.mark.parametrize("matrix", [[[0, -2], [2, 0]], [[0, 1j], [-1j, 0]], [[0, -2], [-2, 0]]])
@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_array])
def test_a_matrix_of_other_values_is_read_only_without_weights(tmp_path, kind, matrix):
    scipy.io.mmwrite(tmp_path / "a.mtx", kind(matrix))
    assert edges(read(tmp_path / "a.mtx", weight=None)) == [both(1, 2)]
    with pytest.raises(FormatError, match="weight"):
        read(tmp_path / "a.mtx")


TYPED_AS = {
    "tabs": lambda text: re.sub(r' (?=[^"\n]*("[^"\n]*"[^"\n]*)*$)', "\t", text, flags=re.MULTILINE),
    "indented": lambda text: re.sub(r"(?m)^(?=.)", "   ", text),
    "padded": lambda text: text.replace("\n", " \t\n"),
    "double-spaced": lambda text: text.replace("\n", "\n\n"),
    "trailing comments": lambda text: re.sub(r"(?m)(?<=\d)$", " % note", text),
    "capitals": lambda text: re.sub(r"(?m)^(\*\w+|p \w+|[eanc]\b)", lambda word: word[0].upper(), text),
}


@pytest.mark.parametrize(
    "name",
    ["a.net", "lists.net", "matrix.net", "a.col", "a.gr", "a.max", "a.patoh", "out.groups", "rows.mtx"],
)
def test_white_space_and_comments_change_nothing(load, name):
    text, expected = SAMPLES[name]
    for form, retype in TYPED_AS.items():
        assert edges(load(name, retype(text))) == expected, form


@pytest.mark.parametrize("name", SAMPLES)
def test_no_weight_gives_every_edge_the_weight_1(load, name):
    text, expected = SAMPLES[name]
    assert edges(load(name, text, weight=None)) == [(tail, head, 1) for tail, head, _ in expected]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_weight_that_is_not_there_is_refused(load, name):
    with pytest.raises(FormatError, match="weight is 'flux'"):
        load(name, SAMPLES[name][0], weight="flux")


def graphml(body, keys=""):
    return (
        f'<graphml>{keys}<graph edgedefault="directed"><node id="a"/><node id="b"/>{body}</graph></graphml>'
    )


def node_link(nodes, *links, **fields):
    return json.dumps({"nodes": nodes, "links": [{"source": u, "target": v} for u, v in links], **fields})


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            "a.gml",
            'graph [ node [ id 0 label "1e5" ] edge [ source 0 target 0 weight 1e-05 ] ]',
            [both("1e5", weight=1e-5)],
        ),
        (
            "a.gml",
            'Creator "x" graph [ node [ id 0 ] edge [ source 0 target 0 weight 2E+3 ] ]',
            [both(0, weight=2000)],
        ),
        ("a.gml", graphml('<edge source="a" target="b"/>'), [({"a"}, {"b"}, 1)]),
        (
            "a.graphml",
            graphml(
                '<edge source="a" target="b"/>',
                '<key id="w" for="node" attr.name="weight"><default>5</default></key>',
            ),
            [({"a"}, {"b"}, 1)],
        ),
        (
            "a.graphml",
            graphml(
                '<edge source="a" target="b"><data key="k"> 1 </data></edge>',
                '<key id="k" attr.name="seen" attr.type="boolean"/>',
            ),
            [({"a"}, {"b"}, 1)],
        ),
        (
            "a.graphml",
            graphml(
                '<node id="g"><graph edgedefault="undirected">'
                '<node id="c"/><edge source="c" target="a"/></graph></node>'
            ),
            [both("a", "c")],
        ),
        (
            "a.net",
            '*Vertices 2\n*Arcs :1 "likes"\n1 2 c Red\n*Arcs\n2: 2 1 0,5 [1-3]\n',
            [({1}, {2}, 1), ({2}, {1}, 0.5)],
        ),
        ("a.net", "*Vertices 3 1\n*Matrix\n2 0\n", [both(1, 2, weight=2)]),
        ("a.net", '*Vertices 2\n2 "b"\n1 "a"\n*Edges\n*Arcs\n1 2\n', [({"a"}, {"b"}, 1)]),
        ("a.col", "p edge 2 1\ne 1 2\ne 2 1\n", [both(1, 2)]),
        ("a.col", "p col 2 1\ne 1 2 3\n", [both(1, 2, weight=3)]),
        ("a.hgr", "1 3 1 2\n1 3\n", [both(1, 3)]),
        ("a.json", node_link([{"name": "a"}, {"name": "b"}], (1, 0), directed=True), [({"b"}, {"a"}, 1)]),
        ("a.json", node_link([{"id": 1}, {"id": 0}], (1, 0), directed=True), [({1}, {0}, 1)]),
        ("a.json", node_link([{"id": [0, 1]}], ([0, 1], [0, 1]), directed=False), [both((0, 1))]),
        (
            "a.csv",
            "tail,head,type\na;b,c,undirected\nc,a,directed\n",
            [both("a", "b", "c"), ({"c"}, {"a"}, 1)],
        ),
        (
            "a.csv",
            "source,target,type,directed\na,b,pp,True\nb,c,pd,False\n",
            [({"a"}, {"b"}, 1), both("b", "c")],
        ),
        ("a.csv", "tail,head,type\na,b,binds\nb,a\n", [({"a"}, {"b"}, 1), ({"b"}, {"a"}, 1)]),
        ("a.csv", 'tail,head\n"[np.int64(1), np.int64(2)]",np.int64(3)\n', [({1, 2}, {3}, 1)]),
        ("a.csv", "tail,head\n['a' 'b'],frozenset({np.str_('np.x(')})\n", [({"a", "b"}, {"np.x("}, 1)]),
        ("a.sbml", SBML.replace('"false"', '"true"'), [({"A"}, {"B"}, 1), ({"B"}, {"A"}, 1)]),
        (
            "a.sbml",
            SBML.replace(
                "</reaction>",
                '<kineticLaw><listOfParameters><parameter id="LOWER_BOUND" value="-1"/>'
                "</listOfParameters></kineticLaw></reaction>",
            ),
            [({"A"}, {"B"}, 1), ({"B"}, {"A"}, 1)],
        ),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_what_the_specifications_allow(load, name, text, expected):
    assert edges(load(name, text)) == expected


def test_vertex_weights_of_patoh_and_dimacs(load):
    assert load("a.patoh", SAMPLES["a.patoh"][0]).vertex_weights.tolist() == [7, 8, 9]
    assert load("a.col", SAMPLES["a.col"][0]).vertex_weights.tolist() == [4, 1, 1]


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.patoh", "1 2 1 2 1 2\n1 2\n3 6 5 {}\n"), ("a.graph", "2 1 110 2\n9 3 6 2\n1 5 {} 1\n")],
)
def test_two_weights_for_each_vertex_must_be_in_proportion(load, name, text):
    assert load(name, text.format(10)).vertex_weights.tolist() == [3, 5]
    with pytest.raises(FormatError, match=r"line 1: each vertex has 2 weights.*weight=None"):
        load(name, text.format(1))
    assert load(name, text.format(1), weight=None).vertex_weights is None


def test_a_simplicial_complex_has_the_faces_that_xgi_gives_it(load, tmp_path):
    simplices = [[1, 2, 3, 4], [3, 4, 5], [1, 2]]
    incidences = [{"edge": edge, "node": node} for edge, nodes in enumerate(simplices) for node in nodes]
    ours = load("a.json", json.dumps({"network-type": "asc", "incidences": incidences}))
    xgi.write_hif(xgi.SimplicialComplex(simplices), tmp_path / "whole.json")
    assert unordered(ours) == unordered(read(tmp_path / "whole.json"))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.net", '*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2\n', "labels are missing or repeat"),
        (
            "a.gml",
            'graph [ node [ id 1 label "a" ] node [ id 2 ] edge [ source 1 target 2 ] ]',
            "are missing",
        ),
    ],
)
def test_numbers_stand_in_for_labels_that_name_no_one_vertex(load, name, text, message):
    with pytest.warns(HypercutWarning, match=message):
        assert edges(load(name, text)) == [both(1, 2)]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.net", "*Vertices 2\n*Arcs\n1 3\n", "line 3: vertex 3"),
        ("a.net", "*Vertices 2\n*Arcs\n1 2 n/a\n", "line 3: expected a weight"),
        ("a.net", "*Vertices 2\n*Arcs\n1 2 -1\n", "line 3: the weight is negative"),
        ("a.net", "*Vertices 2\n1 a\n1 b\n", "line 3: vertex 1 is listed twice"),
        ("a.net", '*Vertices 1\n1 "a b\n', "line 2: a quote"),
        ("a.net", "*Vertices 2\n*Matrix\n0 1 1\n", "line 2: .* 2 by 2"),
        ("a.net", "*Vertices 2\n*Vertices 2\n", "line 2: a second network"),
        ("a.net", "*Vertices 2\n*Events\n", "line 2: expected .Arcs"),
        ("a.net", "*Vertices 900000000000\n", "limit"),
        ("a.col", "p edge 3 3\ne 1 2\n", "line 1: the header promises 3 edges"),
        ("a.col", "p edge 3 1\na 1 2\n", "line 2: .* starts with 'e'"),
        ("a.col", "p edge 2 0\nn 1 2\nn 1 3\n", "line 2: .* another weight"),
        ("a.cnf", "p cnf 2 1\n1 -2 0\n", "'cnf' is not read"),
        ("a.patoh", "1 3 1 3\n1 2\n", "promises 3 pins"),
        ("a.patoh", "1 3 1 2\n0 2\n", "line 2: vertex 0"),
        ("a.patoh", "1 3 1 2 1\n1 2\n5 5\n", "3 cell weights"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n3 1\n", "line 3: row 3"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n900000000 3 0\n", "empty rows"),
        ("a.json", node_link([{"id": 0}], (0, 0)), "directed=True"),
        (
            "a.json",
            node_link([{"id": "0"}, {"id": "1"}], (0, 1), directed=True),
            r"links\[0\] is 0, which is not",
        ),
        ("a.json", node_link([{"id": 0}, {"id": 0}], directed=True), "2 nodes have the id 0"),
        (
            "a.json",
            json.dumps({"network-type": "asc", "incidences": [{"edge": 0, "node": n} for n in range(40)]}),
            "faces",
        ),
        ("a.graphml", graphml('<node id="a"/>'), "two nodes"),
        ("a.graphml", graphml('<edge source="a" target="b" directed="yes"/>'), "'yes'"),
        ("a.graphml", graphml('<edge source="a"/>'), "needs 'target'"),
        ("a.graphml", "<graphml><graph/><graph/></graphml>", "one graph"),
        ("a.gml", "graph [ node [ id 0 ] edge [ source 0 target 0 directed 1 ] ]", "mixed"),
        ("a.csv", "source,target,type\na,b,directed\nb,c,\n", "line 3: the type is ''"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_what_breaks_a_specification_is_refused(load, name, text, message):
    with pytest.raises(FormatError, match=message):
        load(name, text)
