import json
import pickle
from functools import reduce

import numpy as np
import pytest

import hypercut
from hypercut import Hypergraph, generators


@pytest.fixture
def path(tmp_path):
    return tmp_path / "result.cut"


@pytest.mark.parametrize("method", ["exact", "primal-dual", "chan-sun"])
def test_a_saved_or_pickled_cut_is_whole_and_verifies(path, method):
    hypergraph = generators.random(14, 80)
    cut = hypercut.expansion(hypergraph, method=method, effort=0.2)
    cut.save(path)
    for copy in (hypercut.load_cut(path), pickle.loads(pickle.dumps(cut, 4))):
        assert (repr(copy), copy.side, copy.lower_bound) == (repr(cut), cut.side, cut.lower_bound)
        assert np.array_equal(copy.diagnostics.oracle_case, cut.diagnostics.oracle_case)
        assert hypercut.verify(hypergraph, copy) == hypercut.verify(hypergraph, cut)


def test_labels_keep_their_types(path):
    labels = ["é", 1, 2.5, b"\0", (None, ("a", False)), frozenset({3}), 10**30]
    hypercut.sparsest_cut(Hypergraph.undirected([labels])).save(path)
    assert repr(hypercut.load_cut(path).vertices) == repr(tuple(labels))


def test_a_label_that_cannot_be_stored_leaves_the_old_file(path):
    path.write_text("old")
    with pytest.raises(hypercut.FormatError, match="is a complex"):
        hypercut.sparsest_cut(Hypergraph.undirected([[1j, 2j]])).save(path)
    assert path.read_text() == "old"


@pytest.mark.parametrize("label", [lambda i: (0,) * 20_000 + (i,), lambda i: "," * 500_000 + str(i)])
def test_labels_that_pack_very_tightly_load(path, label):
    labels = tuple(map(label, range(20)))
    hypercut.sparsest_cut(Hypergraph.undirected([list(labels)]), certify=False, effort=0.01).save(path)
    assert hypercut.load_cut(path).vertices == labels


@pytest.mark.parametrize(
    "label", [reduce(lambda inner, _: (inner,), range(400), ()), 2**15_000], ids=["deep", "large"]
)
def test_a_label_that_could_not_be_loaded_is_not_saved(path, label):
    with pytest.raises(hypercut.FormatError, match="limit"):
        hypercut.sparsest_cut(Hypergraph.undirected([[label, "a"]])).save(path)
    assert not path.exists()


def test_a_later_version_is_refused_by_number(path):
    record = json.dumps({"format": "hypercut.cut", "version": 5, "cut": {}}).encode()
    with path.open("wb") as file:
        np.savez(file, record=np.frombuffer(record, np.uint8))
    with pytest.raises(hypercut.FormatError, match="version 5"):
        hypercut.load_cut(path)


def test_damage_is_refused_or_harmless(path):
    cut = hypercut.sparsest_cut(generators.cycle(30))
    cut.save(path)
    whole, rng, refused = path.read_bytes(), np.random.default_rng(0), 0
    for attempt in range(300):
        damaged = bytearray(whole[: rng.integers(1, len(whole))] if attempt % 4 == 0 else whole)
        damaged[rng.integers(len(damaged))] = rng.integers(256)
        path.write_bytes(damaged)
        try:
            assert hypercut.load_cut(path).side == cut.side
        except hypercut.FormatError:
            refused += 1
    assert refused > 100
