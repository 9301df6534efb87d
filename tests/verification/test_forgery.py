"""No alteration of a cut, of its certificate or of its file makes `verify` accept a false claim."""

import io
import json
import pickle
import zipfile
from dataclasses import dataclass, replace
from typing import Annotated, get_args, get_type_hints

import numpy as np
import pytest
from scipy.sparse import csr_array

import hypercut
from alterations import altered, honest_cuts, judge, leaves, with_change, with_worst_side
from hypercut import Hypergraph, generators
from hypercut.base.records import FieldError, Rule, checked
from hypercut.base.validation import Floats, Integers
from hypercut.results.certificate import Paths
from hypercut.verification.cases import BOUNDS
from hypercut.verification.definiteness import Matrix, is_positive_definite

RING = generators.cycle(10)


@pytest.fixture(scope="module")
def ring_cut():
    return hypercut.sparsest_cut(RING)


def rejects(hypergraph, cut, message):
    with pytest.raises(hypercut.CertificateError, match=message):
        hypercut.verify(hypergraph, cut)


def test_every_kind_of_certificate_has_a_proof_and_an_honest_cut():
    kinds = set(get_args(get_type_hints(hypercut.Certificate)["kind"]))
    assert kinds == set(BOUNDS) == {cut.certificate.kind for _, cut in honest_cuts()}
    assert all(judge(hypergraph, with_worst_side(hypergraph, cut)) for hypergraph, cut in honest_cuts())


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("part", range(4))
def test_no_altered_field_proves_a_false_bound(part):
    rng, verdicts = np.random.default_rng(part), []

    def choose(items):
        return items[rng.integers(len(items))]

    for hypergraph, honest in honest_cuts()[part::4]:
        for path in leaves(honest, choose):
            for attempt in range(3):
                cut = altered(honest, path, choose)
                verdicts.append(judge(hypergraph, with_worst_side(hypergraph, cut) if attempt else cut))
    assert 0 < sum(verdicts) < len(verdicts)


def test_validation_covers_a_field_that_is_only_declared():
    @dataclass
    class Leaf:
        vertices: Annotated[Integers, Rule(among="vertices")]
        amounts: Floats

    @dataclass
    class Tree:
        leaves: tuple[Leaf, ...] = ()

    def admitted(vertices, amounts):
        return checked(Tree, Tree((Leaf(vertices, amounts),)), {"vertices": 3}).leaves[0]

    leaf = admitted(np.array([2], np.uint8), np.array([7], np.uint64))
    assert ((-leaf.vertices).tolist(), (-leaf.amounts).tolist()) == ([-2], [-7.0])
    with pytest.raises(FieldError, match=r"leaves\[0\].vertices holds 3"):
        admitted([3], [1.0])
    with pytest.raises(FieldError, match="not finite"):
        admitted([0], [1.0, np.nan])


@pytest.mark.parametrize(
    ("alter", "message"),
    [
        (lambda cut: {"mask": cut.mask.astype(int)}, "array of booleans"),
        (lambda cut: {"weights": np.ma.array(cut.weights)}, "array of real numbers"),
        (lambda cut: {"weights": np.r_[5e-324, cut.weights[1:]]}, "sparsity is|size to compute with"),
        (lambda cut: {"weights": np.full(10, 1e170), "value": 0.0, "lower_bound": 0.0}, "size to compute"),
        (lambda cut: {"status": "perfect"}, "status must be one of"),
        (lambda cut: {"balance": 0.5 + 3e-10, "lower_bound": 1e9}, "balance holds"),
        (lambda cut: {"lower_bound": np.nextafter(cut.value, 1)}, "claims a bound"),
        (lambda cut: {"fixed_inside": np.flatnonzero(~cut.mask)[:1]}, "fixed inside"),
        (lambda cut: {"fixed_outside": np.flatnonzero(cut.mask)[:1]}, "fixed outside"),
        (lambda cut: {"certificate": replace(cut.certificate, pairs_arcs=True)}, "not opposite arcs"),
        (lambda cut: {"boundary": replace(cut.boundary, weights=2 * cut.boundary.weights)}, "other labels"),
    ],
)
def test_a_malformed_claim_is_refused_even_when_unpickled(ring_cut, alter, message):
    rejects(RING, pickle.loads(pickle.dumps(replace(ring_cut, **alter(ring_cut)))), message)


def test_the_side_and_the_enumeration_have_one_balance():
    cut = hypercut.sparsest_cut(RING, inside=[0, 1, 2], outside=range(3, 10))
    assert judge(RING, replace(cut, balance=0.3 * (1 + 0.5e-10)))
    rejects(RING, replace(cut, balance=0.3 * (1 + 5e-10)), "breaks the balance")


def test_unsigned_amounts_do_not_wrap_round():
    hypergraph, cut = honest_cuts()[0]
    walks = np.array([(a, (a + 1) % 9, a) for a in range(9)]).ravel()
    triangles = Paths(np.arange(0, 28, 3), walks, np.zeros(0, int), np.ones(9, np.uint64))
    dual = replace(cut.certificate.duals[0], triangles=triangles, eigenvalue=100.0)
    rejects(
        hypergraph, with_change(cut, ("certificate", "duals"), lambda _: (dual,)), "do not have eigenvalue"
    )


def test_a_subnormal_eigenvalue_or_goal_proves_nothing():
    hypergraph, cut = honest_cuts()[0]
    tiny = with_change(cut, ("certificate", "duals", 0, "eigenvalue"), lambda _: 5e-323)
    rejects(hypergraph, tiny, "eigenvalue must be")
    apart = Hypergraph.undirected([(0, 1), (2, 3)])
    cut = hypercut.sparsest_cut(apart, inside=[0], outside=[1])
    proof = replace(cut.certificate, kind="connectivity", threshold=1.0, goal=5e-324)
    rejects(apart, replace(cut, certificate=proof, lower_bound=0.0, status="stalled"), "goal must be")


@pytest.mark.parametrize("size", [5, 2100])
def test_definiteness_is_tested_on_both_sides_of_the_threshold(size):
    def identity_less_ones(weight):
        ones = csr_array(np.ones((1, size)))
        return Matrix(np.ones(size), ones, ones, np.array([weight / 2 / size]), np.full(size, 1 + weight))

    assert is_positive_definite(identity_less_ones(0.99), 1)
    assert not is_positive_definite(identity_less_ones(1.01), 1)
    assert not is_positive_definite(identity_less_ones(0.5), 1, np.zeros(size, bool))


def test_true_bytes_may_be_255():
    network, odd = generators.random(30, 150), np.array([0, 255, 255] * 10, np.uint8).view(bool)
    cut = hypercut.sparsest_cut(network, initial=odd, certify=False)
    assert cut.value <= hypercut.evaluate(network, odd).sparsity
    assert hypercut.verify(network, replace(cut, mask=(cut.mask * np.uint8(255)).view(bool))) <= cut.value


def array_bytes(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def with_record(members, edit):
    text = edit(np.load(io.BytesIO(members["record.npy"])).tobytes().decode())
    return members | {"record.npy": array_bytes(np.frombuffer(text.encode(), np.uint8))}


def with_field(members, name, value):
    def edit(text):
        record = json.loads(text)
        record["cut"][name] = value
        return json.dumps(record)

    return with_record(members, edit)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda members: members | {"extra.npy": members["0.npy"]}, "no part of the cut"),
        (lambda members: members | {"0.npy": members["0.npy"] + b"\0" * 8}, "size that its header says"),
        (
            lambda members: (
                members | {"0.npy": members["0.npy"].replace(b"(10,), }      ", b"(10000000,), }")}
            ),
            "size",
        ),
        (lambda members: with_field(members, "fixed_inside", {"array": "0"}), "used twice"),
        (lambda members: with_field(members, "colour", 1), "unknown field 'colour'"),
        (lambda members: with_field(members, "value", "0.04"), "value must be a real number"),
        (lambda members: with_field(members, "vertices", {"range": [0, 10**30, 1]}), "damaged"),
        (lambda members: with_field(members, "vertices", [[]] * 500_000), "more values"),
        (
            lambda members: with_record(members, lambda text: text.replace('"value"', '"value": 0, "value"')),
            "twice",
        ),
        (lambda members: with_record(members, lambda text: "[" * 5000), "damaged"),
    ],
)
def test_an_edited_file_is_refused(tmp_path, ring_cut, edit, message):
    path = tmp_path / "ring.cut"
    ring_cut.save(path)
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in edit(members).items():
            archive.writestr(name, content)
    with pytest.raises(hypercut.FormatError, match=message):
        hypercut.load_cut(path)


def test_a_file_unpacks_only_within_limits(tmp_path, ring_cut):
    path = tmp_path / "ring.cut"
    ring_cut.save(path)
    with pytest.raises(hypercut.FormatError, match="above the limit of 100; raise max_bytes"):
        hypercut.load_cut(path, max_bytes=100)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_LZMA) as archive:
        archive.writestr("tight.npy", bytes(1000))
    with pytest.raises(hypercut.FormatError, match="not packed as NumPy packs"):
        hypercut.load_cut(path)


def test_a_pickle_from_before_a_field_was_added_takes_its_default(ring_cut):
    def restored(record, newer):
        copy = object.__new__(type(record))
        copy.__setstate__({name: value for name, value in record.__getstate__().items() if name not in newer})
        return copy

    cut = replace(ring_cut, certificate=restored(ring_cut.certificate, ["pairs_arcs"]))
    cut = restored(cut, ["fixed_inside", "fixed_outside", "penalty", "boundary"])
    assert (repr(cut), hypercut.verify(RING, cut)) == (repr(ring_cut), 0.04)
