import gzip
import random
import sys
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from contents import contents, edges
from hypercut import FormatError, HypercutError, HypercutWarning, as_hypergraph, read
from samples import GML, SAMPLES, both

pytestmark = pytest.mark.filterwarnings("error::hypercut.HypercutWarning")


SAVED_AS = {
    "utf-8": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "blank lines at the end": lambda text: (text + "\n\n").encode(),
    "one separate accent": lambda text: text.replace("é", "e\u0301", 1).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_reads_the_same_however_it_is_saved(load, name):
    text, expected = SAMPLES[name]
    for form, save in SAVED_AS.items():
        assert edges(load(name, save(text))) == expected, form


@pytest.mark.parametrize("name", [name for name, (text, _) in SAMPLES.items() if "é" in text])
def test_a_legacy_code_page_is_read(load, name):
    text, expected = SAMPLES[name]
    assert edges(load(name, text.encode("cp1252"))) == expected


@pytest.mark.parametrize(
    ("encoding", "labels"), [("cp1251", ("Москва", "Казань")), ("utf-32", ("東京", "大阪"))]
)
def test_other_scripts_are_detected(load, encoding, labels):
    assert load("a.csv", f"tail,head\n{','.join(labels)}\n".encode(encoding)).vertices == labels


def test_an_encoding_can_be_named(load):
    data = "tail,head\nè,b\n".encode("cp1252")
    assert load("a.csv", data, encoding="cp1250").vertices == ("č", "b")
    for wrong in ("utf-8", "klingon", "hex"):
        with pytest.raises(FormatError, match=f"as {wrong} .*encoding="):
            load("a.csv", data, encoding=wrong)


@pytest.mark.parametrize(
    "name",
    [
        "hif.json",
        "cobra.json",
        "table.csv",
        "a.mtx",
        "a.bench",
        "a.gml",
        "a.graphml",
        "a.sbml",
        "a.net",
        "a.col",
        "a.max",
        "links.json",
        "out.groups",
    ],
)
def test_content_tells_the_format_without_an_extension(load, name):
    assert edges(load("download", SAMPLES[name][0])) == SAMPLES[name][1]


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files_raise_only_our_errors(load, name):
    rng = random.Random(name)
    junk = [*'\n\t ,;"#%-.0[]{}<é\0', "", "nan", "1e999", "9" * 30, "null", "[]", "{}", "true", "²"]
    refusals = 0
    for _ in range(150):
        text = SAMPLES[name][0]
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(text) + 1)
            text = text[:start] + rng.choice(junk) + text[start + rng.choice([0, 1, 1, 3, 8, 1000]) :]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", HypercutWarning)
            try:
                load(name, text, directed=rng.choice([None, None, True, False]), strict=rng.random() < 0.2)
            except HypercutError:
                refusals += 1
    assert refusals > 0


def test_vertex_weights_and_isolated_vertices(load):
    assert load("a.hgr", SAMPLES["a.hgr"][0]).vertex_weights.tolist() == [1, 2, 3]
    assert load("a.graph", "3 1 010\n5 2\n6 1\n7\n").vertex_weights.tolist() == [5, 6, 7]
    hif = load("a.json", '{"incidences": [], "nodes": [{"node": "b", "weight": 2}, {"node": "a"}]}')
    assert (hif.vertices, hif.vertex_weights.tolist()) == (("b", "a"), [2, 1])


def test_files_in_pairs(load, tmp_path):
    (tmp_path / "mail_head.txt.gz").write_bytes(gzip.compress(b"2 3\n\n1\n"))
    assert edges(load("mail_tail.txt", "1\n2\n3\n\n")) == [({1}, {2, 3}, 1), ({2}, set(), 1), ({3}, {1}, 1)]
    with pytest.raises(FormatError, match=r"tails has 1 lines.*heads has 3"):
        load("mail_tail.txt", "1\n")
    (tmp_path / "tags-nverts.txt").write_text("2\n1\n")
    assert edges(load("tags-simplices.txt", "5\n6\n5\n")) == [both(5, 6), both(5)]
    with pytest.raises(FormatError, match="adds up to 3"):
        load("tags-simplices.txt", "5\n")
    with pytest.raises(FileNotFoundError, match="alone_head"):
        load("alone_tail.txt", "1\n")


def test_the_caller_decides_direction(load):
    assert edges(load("a.txt", "1 2 5\n", directed=True)) == [({1}, {2}, 5)]
    assert edges(load("a.csv", "source,target\na,b\n", directed=False)) == [both("a", "b")]
    assert edges(load("a.csv", "tail,head\na;b,c\n", directed=False)) == [both("a", "b", "c")]
    assert edges(load("a.txt", "1 2 5\n", format="members")) == [both(1, 2, 5)]


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("a.txt", nx.write_edgelist),
        ("a.edges", nx.write_weighted_edgelist),
        ("a.gml", nx.write_gml),
        ("a.graphml", nx.write_graphml),
    ],
)
def test_files_that_networkx_writes(tmp_path, name, save):
    graph = nx.les_miserables_graph()
    save(graph, tmp_path / name)
    assert edges(read(tmp_path / name, directed=False)) == edges(as_hypergraph(graph))


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_array])
def test_matrices_that_scipy_writes(tmp_path, kind):
    scipy.io.mmwrite(tmp_path / "a.mtx", kind(np.array([[0, 2.5], [0, 0]])))
    assert edges(read(tmp_path / "a.mtx")) == [({1}, {2}, 2.5)]
    scipy.io.mmwrite(
        tmp_path / "a.mtx", kind(np.array([[0, 0, 3], [0, 0, 0], [3, 0, 0]])), symmetry="symmetric"
    )
    assert edges(read(tmp_path / "a.mtx")) == [both(1, 3, weight=3)]


def test_one_cell_may_hold_a_very_wide_edge(load):
    assert load("a.csv", f"tail,head\n{';'.join(map(str, range(40_000)))},0\n").num_vertices == 40_000


def test_a_signal_that_nothing_defines_is_an_input(load):
    with pytest.warns(HypercutWarning, match="signal 'a'") as caught:
        assert edges(load("a.bench", "b = NOT(a)\n")) == [({"a"}, {"b"}, 1)]
    assert caught[0].filename == load.__code__.co_filename


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.hgr", "", "empty"),
        ("a.hgr", "3 4\n1 2\n", "line 1: the header promises 3 edges"),
        ("a.hgr", "1 4\n1 2\n3 4\n", "line 3: .* goes on"),
        ("a.hgr", "2 4\n1 2\n\n3 9\n", "line 4: vertex 9"),
        ("a.hgr", "1 4\n1 x\n", "line 2: .* 'x'"),
        ("a.hgr", "1 4\n1 2.5\n", "line 2: vertex 2.5"),
        ("a.hgr", "1 4 1\n-1 1 2\n", "line 2: the weight is negative"),
        ("a.hgr", "1 900000000000\n1 2\n", "line 1: .* limit"),
        ("a.graph", "3 2\n2\n1 3\n\n", "line 3: vertex 2 lists 3"),
        ("a.graph", "2 1 1\n2 5\n1 6\n", "same weight"),
        ("a.graph", "2 5\n2\n1\n", "promises 5 edges"),
        ("a.csv", "tail,head,weight\n\na,b,-1\n", "line 3: the weight is negative"),
        ("a.csv", "tail,head,weight\na,b,\n", "line 2: the weight is missing"),
        ("a.csv", "tail,head,weight\na,b,1,5\n", "line 2: the header has 3 cells"),
        ("a.csv", 'tail,head,weight\na,b,"1,234"\n', "line 2: .* decimals or thousands"),
        ("a.csv", 'tail,head\n"a,b\nc,d\n', "line 2: the quotes"),
        ("a.csv", "tail,head,weight\na,b,1\nTotal,,1\n", "line 3: .* totals"),
        ("a.csv", "tail,head,Head\na,b,c\n", "more than one 'head'"),
        ("a.csv", "edge,node,direction\nr,a,in\n", "line 2: the direction is 'in'"),
        ("a.csv", "edge,node,weight\nr,a,1\nr,b,2\n", "line 3: .* 2 here and 1 above"),
        ("a.csv", "p,q,r,s\na,b,c,d\n", "no header"),
        ("a.txt", "1 2\n2 3\n", "directed=True"),
        ("a.txt", "1 2 3\n2 3 4\n", "format='members'"),
        ("a.txt", "2 4\n1 2 3 4\n3 4\n", "'hmetis'"),
        ("a.txt", "```\n1 2 3 4\n```\n", "line 1: .* fence"),
        ("a.mtx", "%%MatrixMarket matrix coordinate complex general\n1 1 0\n", "complex"),
        ("a.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 3 0\n", "line 2: .* square"),
        ("a.mtx", "%%MatrixMarket matrix array real general\n9999999 9999999\n", "limit"),
        ("a.bench", "INPUT(a)\na = NOT(a)\n", "line 2: .* already defined"),
        ("a.json", '{\n"incidences": [,]}', "line 2: .* not valid JSON"),
        ("a.json", '{"incidences": [{"edge": 1, "node": 1, "node": 2}]}', "'node' appears twice"),
        ("a.json", '{"incidences": [{"edge": 1}]}', r"incidences\[0\] is missing"),
        ("a.json", "[" * 10**6, "nesting"),
        ("a.gml", "graph [" + " a [" * 10**4, "recursion"),
        ("a.graphml", "<a>" * 200, "limit of 100"),
        ("a.graphml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>', "entity"),
        ("a.sbml", "<sbml/>", "no <model>"),
        ("a.csv", b"PK\x03\x04", "not a text file"),
        ("a.csv.gz", gzip.compress(b"tail,head\n", mtime=0)[:-5], "gzip"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_broken_files_are_refused_with_the_cause(load, name, content, message):
    with pytest.raises(FormatError, match=message):
        load(name, content)


@pytest.mark.parametrize("extra", ['"colour": 1', '"weight": "2"', '"attrs": []'])
def test_strict_enforces_the_hif_schema(load, extra):
    text = f'{{"incidences": [{{"edge": 1, "node": 2, {extra}}}]}}'
    assert contents(load("a.json", text))["edges"] == [both(2)]
    with pytest.raises(FormatError, match="schema"):
        load("a.json", text, strict=True)


def test_bad_paths_and_options_are_refused(tmp_path):
    for kind, call in [
        (FileNotFoundError, lambda: read(tmp_path / "absent.csv")),
        (OSError, lambda: read(tmp_path)),
        (TypeError, lambda: read(3)),
        (ValueError, lambda: read("a.csv", format="excel")),
        (TypeError, lambda: read("a.csv", directed="no")),
    ]:
        with pytest.raises(kind) as caught:
            call()
        assert isinstance(caught.value, HypercutError)


def test_a_missing_library_gives_the_install_command(load, monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match="pip install networkx"):
        load("a.gml", GML)
