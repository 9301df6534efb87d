"""Small sides, bounded by balls."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hypercut
from alterations import has_balls, with_change
from hypercut import _core
from truth import KINDS, all_sides, random_hypergraph, scores

BALLS = ("certificate", "cases", "balls", 0)
RING = nx.cycle_graph(400)


@pytest.fixture(scope="module")
def arc():
    return hypercut.expansion(RING, "uniform", max_share=0.03)


def test_a_small_arc_of_a_ring_is_nearly_proved(arc):
    assert arc.value == pytest.approx(2 / 12) and has_balls(arc.certificate)
    assert hypercut.verify(RING, arc) >= arc.lower_bound >= arc.value / 1.1


def test_no_bound_from_balls_is_above_the_optimum():
    used, sides = 0, all_sides(12)
    for seed in range(90):
        rng = np.random.default_rng(seed)
        hypergraph, weights = random_hypergraph(rng, 12, KINDS[seed % 3], extra=1), rng.uniform(0.5, 1, 12)
        cut = hypercut.expansion(hypergraph, weights, max_share=0.22, method="primal-dual", target_ratio=1.5)
        least = scores(hypergraph, sides[sides @ weights <= 0.22 * weights.sum()], weights, "expansion").min()
        assert cut.lower_bound / (1 + 1e-8) <= hypercut.verify(hypergraph, cut) <= least * (1 + 1e-9)
        used += has_balls(cut.certificate)
    assert used >= 2


def test_balls_for_smaller_sides_are_refused(arc):
    with pytest.raises(hypercut.CertificateError, match="for smaller sides"):
        hypercut.verify(RING, with_change(arc, BALLS, lambda balls: replace(balls, most=0.02)))


@pytest.mark.parametrize(
    ("position", "change", "message"),
    [
        (1, lambda parents: parents + 30, "no tree"),
        (
            1,
            lambda parents: np.where(np.arange(len(parents)) == 9, 0, parents),
            "does not start at its parent",
        ),
        (2, lambda pins: np.roll(pins, 1), "in no edge"),
        (4, lambda carried: 0.99 * carried, "fails to deliver"),
    ],
)
def test_the_cores_flows_are_not_trusted(arc, monkeypatch, position, change, message):
    honest = _core.BallFlows

    class Forger:
        def __init__(self, *arguments):
            self.flows = honest(*arguments)

        def advance(self):
            return [
                (*it[:position], change(it[position]), *it[position + 1 :]) for it in self.flows.advance()
            ]

    monkeypatch.setattr(_core, "BallFlows", Forger)
    with pytest.raises(hypercut.CertificateError, match=message):
        hypercut.verify(RING, arc)


def test_a_ball_that_counts_a_vertex_twice_is_refused(arc, monkeypatch):
    honest = _core.BallFlows

    class Forger:
        def __init__(self, *arguments):
            self.flows = honest(*arguments)

        def advance(self):
            [(counts, *hops)] = self.flows.advance()
            return [
                (counts + (np.arange(len(counts)) == len(counts) - 1), *(np.r_[it, it[-1]] for it in hops))
            ]

    monkeypatch.setattr(_core, "BallFlows", Forger)
    with pytest.raises(hypercut.CertificateError, match="twice"):
        hypercut.verify(RING, arc)
