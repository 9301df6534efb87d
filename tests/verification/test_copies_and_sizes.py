"""A cut's copy of its edges cannot be altered, and a proof cannot be blown up."""

from dataclasses import replace

import numpy as np
import pytest

import hypercut
from hypercut import CertificateError, Hypergraph
from hypercut.hypergraph.merging import Merged
from hypercut.results.boundary import Boundary
from hypercut.results.certificate import LEAF, Cases, HubPlan, Packing

RING = hypercut.generators.cycle(8).to_undirected()


@pytest.mark.parametrize(
    "alter",
    [
        lambda copy: replace(copy, labels=(99, 98)),
        lambda copy: replace(copy, labels=("a", "b")),
        lambda copy: replace(copy, undirected=False),
        lambda copy: replace(copy, merged=Merged(np.arange(3), ("a", "b"), np.ones(2))),
        lambda copy: Boundary.of(RING, (copy.edges + 1) % 8),
    ],
)
def test_every_field_of_the_copy_is_checked(alter):
    cut = hypercut.sparsest_cut(RING)
    with pytest.raises(CertificateError, match=r"other labels|direction"):
        hypercut.verify(RING, replace(cut, boundary=alter(cut.boundary)))


def test_labels_that_a_saved_cut_cannot_hold_still_verify(tmp_path):
    def path():
        return Hypergraph.undirected({object(): (0, 1), 1j: (0, 1), (1, "a"): (0, 1)})

    first, second = path(), path()
    hypercut.sparsest_cut(first).save(tmp_path / "saved.cut")
    assert hypercut.verify(second, hypercut.load_cut(tmp_path / "saved.cut")) == pytest.approx(3)


@pytest.mark.parametrize(("hubs", "leaves", "name"), [(10**5, 1, "hubs"), (1, 10**5, "cases")])
def test_a_proof_far_larger_than_its_hypergraph_meets_a_limit(hubs, leaves, name):
    plan = HubPlan(np.full(8, 0x3F80, np.uint16), 0.0, np.zeros(hubs, int), np.zeros(0, np.uint8), 1.0)
    cases, cut = (
        Cases(np.full(leaves, LEAF), np.zeros(0), (), (Packing(0, (plan,)),)),
        hypercut.expansion(RING),
    )
    with pytest.raises(CertificateError, match=f"{name}.* above the limit of 65536"):
        hypercut.verify(RING, replace(cut, certificate=replace(cut.certificate, kind="cases", cases=cases)))
