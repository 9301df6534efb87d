"""Packings of hubs: their curve against every side, and flows or plans with a fault."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import hypercut
from alterations import has_currents, has_packed_trees, judge, proved_by, with_change, with_worst_side
from hypercut import _core
from hypercut.results.certificate import HubPlan, Packing
from hypercut.verification.packings import packing_curve
from hypercut.verification.reduced import Reduced
from truth import KINDS, all_sides, cut_weights, random_hypergraph

PLANS = ("certificate", "cases", "packings", 0, "plans")
STORED = Path(__file__).parents[1] / "stored"


@pytest.mark.parametrize(
    ("kind", "is_electrical"), [*((kind, False) for kind in KINDS), ("undirected", True)]
)
@pytest.mark.parametrize("seed", range(12))
def test_the_curve_of_any_plans_is_under_every_cut(kind, is_electrical, seed):
    rng = np.random.default_rng(seed)
    hypergraph, weights = random_hypergraph(rng, 8, kind, extra=seed % 2), rng.uniform(0.2, 2, 8)
    cut = hypercut.sparsest_cut(hypergraph, weights)
    problem = Reduced.of(cut._problem(hypergraph), cut.certificate)

    def plan():
        lengths = rng.uniform(0.1, 9, problem.hypergraph.num_edges).astype(np.float32).view(np.uint32) >> 16
        discounts = rng.choice([0, 0, 0, 0, 3, 9], 8 * (seed // 2 % 2)).astype(np.uint8)
        hubs = rng.choice(8, rng.integers(1, 40 if is_electrical else 9), replace=is_electrical)
        return HubPlan(lengths.astype(np.uint16), rng.uniform(0, 3), hubs, discounts, rng.uniform(50, 99))

    packing = Packing(float(rng.choice([0, 0.3, 0.5])), (plan(), plan(), plan()), is_electrical)
    pieces = packing_curve(problem, packing)[0]
    sides = all_sides(8)
    lighter = map(Fraction, np.minimum(sides @ weights, ~sides @ weights) / weights.sum())
    curve = np.array([float(min(a + b * x + c * x * x for a, b, c in pieces)) for x in lighter])
    assert np.all(curve <= cut_weights(hypergraph, sides) * (1 + 1e-12))
    assert curve.max() > 0


@pytest.fixture(scope="module", params=[(has_packed_trees, "directed"), (has_currents, "undirected")])
def packed(request):
    return proved_by(*request.param)


def test_a_packing_is_saved_whole(packed, tmp_path):
    hypergraph, cut = packed
    cut.save(tmp_path / "packed.cut")
    assert hypercut.verify(hypergraph, hypercut.load_cut(tmp_path / "packed.cut")) == hypercut.verify(*packed)


def test_larger_amounts_prove_no_more(packed):
    hypergraph, cut = packed
    doubled = with_change(cut, PLANS, lambda plans: tuple(replace(it, amount=2 * it.amount) for it in plans))
    assert hypercut.verify(hypergraph, doubled) == pytest.approx(hypercut.verify(*packed), rel=1e-6)


def test_one_plan_alone_proves_less_and_nothing_false(packed):
    hypergraph, cut = packed
    alone = with_change(cut, PLANS, lambda plans: (replace(plans[0], hubs=plans[0].hubs[:1], amount=1e-9),))
    assert not judge(hypergraph, alone)
    assert judge(hypergraph, with_worst_side(hypergraph, alone))


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (lambda tails, heads, amounts: (tails, heads, amounts * (1 - 1e-6)), "fails to deliver"),
        (lambda tails, heads, amounts: (tails[1:], heads[1:], amounts[1:]), "fails to deliver"),
        (lambda tails, heads, amounts: (tails, np.roll(heads, 1), amounts), "in no edge"),
        (lambda tails, heads, amounts: (tails, heads, -amounts), "negative"),
    ],
)
@pytest.mark.parametrize("kind", KINDS[:2])
def test_the_cores_flows_are_not_trusted(kind, monkeypatch, fault, message):
    packed = STORED / f"v3_hubs_{kind}.json.gz", hypercut.load_cut(STORED / f"v3_hubs_{kind}.cut")

    class Faulty:
        def __init__(self, *arguments, honest=_core.HubFlows):
            self.flows = honest(*arguments)

        def advance(self):
            return [fault(*hops) for hops in self.flows.advance()]

    monkeypatch.setattr(_core, "HubFlows", Faulty)
    with pytest.raises(hypercut.CertificateError, match=message):
        hypercut.verify(*packed)
