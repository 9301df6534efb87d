import csv
import random
import warnings

import pytest

from contents import contents, edges
from hypercut import FileError, FormatError, HypercutWarning, Hypergraph, InputError, read, write
from hypercut.io.atomic import atomic_write

pytestmark = pytest.mark.filterwarnings("error::hypercut.HypercutWarning")

AWKWARD = [
    "NA",
    "None",
    "007",
    "1",
    "1.0",
    "=1+1",
    "'=x",
    "'t",
    "-a",
    "#b",
    "# c",
    'x"y',
    "é 中",
    "tail",
    "[a",
    "1 2",
]


def random_hypergraph(rng, labels, *, directed, **options):
    def side():
        return rng.sample(labels, rng.randint(0, min(4, len(labels))))

    sides = [labels] + [side() for _ in range(rng.randint(0, 6))]
    weights = [rng.choice([0, 1, 1e-300, 1e22, rng.random()]) for _ in sides] if rng.random() < 0.7 else None
    if directed:
        names = rng.sample(AWKWARD, len(sides))
        return Hypergraph.directed(
            {n: (s, side()) for n, s in zip(names, sides, strict=True)}, weights, **options
        )
    return Hypergraph.undirected(sides, weights, **options)


def through(path, hypergraph, **options):
    write(hypergraph, path)
    return read(path, **options)


@pytest.mark.parametrize("seed", range(30))
def test_hif_loses_nothing(tmp_path, seed):
    rng = random.Random(seed)
    labels = rng.sample([*AWKWARD, -5, 2**70, "", " a;b\n", "e\u0301", '\\":{['], 6)
    weights = rng.choice([None, [rng.random() for _ in range(7)]])
    original = random_hypergraph(
        rng, labels, directed=seed % 2, vertices=[*labels, "alone"], vertex_weights=weights
    )
    path = tmp_path / rng.choice(["a.json", "a.hif", "a.hif.json.gz"])
    assert contents(through(path, original, strict=True)) == contents(original)


@pytest.mark.parametrize("seed", range(30))
def test_hmetis_loses_nothing(tmp_path, seed):
    rng = random.Random(seed)
    weights = rng.choice([None, [rng.random() for _ in range(6)]])
    original = random_hypergraph(
        rng, [1, 2, 3, 5], directed=False, vertices=range(1, 7), vertex_weights=weights
    )
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*Mt-KaHyPar")
        assert contents(through(tmp_path / "a.hgr", original)) == contents(original)


@pytest.mark.parametrize(
    ("members", "options", "message"),
    [
        ([1, 2], {"edge_weights": [0.5]}, "not whole numbers"),
        ([1, 2], {"vertex_weights": [1, 2.5]}, "not whole numbers"),
        ([1, 2], {"edge_weights": [2**31]}, r"2\*\*31"),
        ([1, 2], {"vertex_weights": [2**30] * 2}, "total weight"),
        ([], {}, "empty edges"),
    ],
)
def test_an_hmetis_file_that_partitioners_refuse_gives_a_warning(tmp_path, members, options, message):
    with pytest.warns(HypercutWarning, match=f"{message}.*Mt-KaHyPar"):
        write(Hypergraph.undirected([members], vertices=[1, 2], **options), tmp_path / "a.hgr")


@pytest.mark.parametrize("seed", range(100))
def test_tables_lose_nothing(tmp_path, seed):
    rng = random.Random(seed)
    labels = rng.sample(AWKWARD if seed % 4 else range(99), rng.randint(1, 6))
    original = random_hypergraph(rng, labels, directed=seed % 3)
    back = through(tmp_path / rng.choice(["a.csv", "a.tsv", "a.csv.gz"]), original)
    assert (edges(back), back.edge_labels) == (edges(original), original.edge_labels)


def test_text_stays_text_in_a_spreadsheet(tmp_path):
    labels = ["=1+1", "+a", "-a", "@a", "007", "1e5", "3/4", "SEPT2", "TRUE"]
    write(Hypergraph.directed([(label, "2pg") for label in labels]), tmp_path / "a.csv")
    rows = list(csv.reader((tmp_path / "a.csv").read_text().splitlines()))[1:]
    assert rows == [[f"'{label}", "2pg", "1"] for label in labels]


@pytest.mark.parametrize(
    ("name", "hypergraph", "message"),
    [
        ("a.hgr", Hypergraph.directed([(1, 2)]), "direction"),
        ("a.csv", Hypergraph.directed([(1, 2)], vertex_weights=[1, 2]), "vertex weights"),
        ("a.csv", Hypergraph.directed([(1, 2)], vertices=[1, 2, 3]), "isolated vertex 3"),
        ("a.csv", Hypergraph.directed([("a;b", "c")]), "'a;b'"),
        ("a.csv", Hypergraph.directed([("a ", "c")]), "'a '"),
        ("a.json", Hypergraph.directed([(1.5, "1.5")]), "clash"),
    ],
)
def test_a_write_that_would_lose_something_is_refused(tmp_path, name, hypergraph, message):
    with pytest.raises(FormatError, match=message):
        write(hypergraph, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_labels_that_become_text_give_a_warning(tmp_path):
    with pytest.warns(HypercutWarning, match="labels"):
        assert through(tmp_path / "a.json", Hypergraph.undirected([[(0, 1), "b"]])).vertices == (
            "(0, 1)",
            "b",
        )


def test_hmetis_keeps_the_numbers_that_it_can_hold(tmp_path):
    original = Hypergraph.undirected([{3, 1}, {1, 2}], vertices=[3, 1, 2], vertex_weights=[30, 10, 20])
    back = through(tmp_path / "a.hgr", original)
    assert (edges(back), back.vertex_weights.tolist()) == (edges(original), [10, 20, 30])


def test_hmetis_keeps_names_in_comments(tmp_path):
    back = through(tmp_path / "a.hgr", Hypergraph.undirected({"r": ["é\n1 2", 0]}))
    lines = (tmp_path / "a.hgr").read_text("utf-8").splitlines()
    assert lines == [r"% vertex 1: 'é\n1 2'", "% vertex 2: 0", "% edge 1: 'r'", "1 2", "1 2"]
    assert edges(back) == [({1, 2}, {1, 2}, 1)]


def test_hif_keeps_edge_labels_that_repeat(load, tmp_path):
    original = load("a.csv", "tail,head,id\na,b,PGK\nb,a,PGK\nb,c,ENO\n")
    assert contents(through(tmp_path / "a.json", original, strict=True)) == contents(original)


def test_bad_destinations_are_refused(tmp_path):
    with pytest.raises(InputError, match="format="):
        write([{1, 2}], tmp_path / "a.xlsx")
    with pytest.raises(FileNotFoundError, match="absent"):
        write([{1, 2}], tmp_path / "absent" / "a.json")
    with pytest.raises(FileError, match="regular file"):
        write([{1, 2}], tmp_path, "hif")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "a"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]
