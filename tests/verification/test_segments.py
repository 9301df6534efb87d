"""Stored flows: damage to a plan, and a core that lies about its segments."""

from dataclasses import replace

import numpy as np
import pytest

import hypercut
from alterations import judge, with_change, with_worst_side
from hypercut import _core
from truth import KINDS, random_hypergraph

FLOWS = ("certificate", "duals", 0, "flows")


def solved(kind):
    hypergraph = random_hypergraph(np.random.default_rng(3), 9, kind)
    return hypergraph, hypercut.sparsest_cut(hypergraph, method="chan-sun", effort=0.05)


def with_plans(cut, alter):
    return with_change(cut, FLOWS, lambda plans: tuple(replace(plan, **alter(plan)) for plan in plans))


@pytest.mark.parametrize(
    ("alter", "message"),
    [
        (lambda plan: {"unit": plan.unit / 2}, "eigenvalue"),
        (lambda plan: {"unit": plan.unit * 2}, "claims a bound"),
        (lambda plan: {"is_two_way": True}, "needs undirected edges"),
        (lambda plan: {"hops": plan.hops[:-1]}, "in no edge"),
        (lambda plan: {"hops": np.array([0, 100, 1], np.uint8)}, "in no edge"),
        (lambda plan: {"hops": np.array([0, 0, *[255] * 7, 127], np.uint8)}, "too large"),
        (lambda plan: {"hops": np.zeros(3000, np.uint8)}, "more hops than there are pins"),
    ],
)
def test_an_altered_plan_is_rejected(alter, message):
    hypergraph, cut = solved("directed")
    with pytest.raises(hypercut.CertificateError, match=message):
        hypercut.verify(hypergraph, with_plans(cut, alter))


def test_flows_without_their_way_back_prove_less():
    hypergraph, cut = solved("directed")
    with pytest.raises(hypercut.CertificateError, match="eigenvalue"):
        hypercut.verify(hypergraph, with_change(cut, FLOWS, lambda plans: plans[::2] * 2))


def test_too_many_flows_are_refused_by_their_count():
    hypergraph, cut = solved("directed")
    with pytest.raises(hypercut.CertificateError, match="flows, above the limit of 16384"):
        hypercut.verify(hypergraph, with_change(cut, FLOWS, lambda plans: plans[:1] * 16385))


@pytest.mark.parametrize(
    ("column", "message"),
    [(0, "no edge|join up"), (1, "no edge|join up"), *((column, "join up") for column in range(2, 6))],
)
def test_segments_that_do_not_follow_the_edges_are_rejected(monkeypatch, column, message):
    (hypergraph, cut), honest = solved("mixed"), _core.decompose

    def shifted(*arguments):
        return [np.roll(values, int(index == column)) for index, values in enumerate(honest(*arguments))]

    monkeypatch.setattr(_core, "decompose", shifted)
    with pytest.raises(hypercut.CertificateError, match=message):
        hypercut.verify(hypergraph, cut)


@pytest.mark.parametrize(
    ("factor", "message"), [(0, "passes on more"), (-1, "to count"), (2**52, "to count")]
)
def test_hops_must_carry_what_longer_segments_take(monkeypatch, factor, message):
    (hypergraph, cut), honest = solved("mixed"), _core.decompose

    def scaled(*arguments):
        columns = honest(*arguments)
        columns[-1][: len(columns[0])] *= factor
        return columns

    monkeypatch.setattr(_core, "decompose", scaled)
    with pytest.raises(hypercut.CertificateError, match=message):
        hypercut.verify(hypergraph, cut)


@pytest.mark.parametrize("kind", KINDS)
def test_no_damage_to_the_bytes_proves_a_false_bound(kind):
    (hypergraph, cut), rng = solved(kind), np.random.default_rng(0)
    cut = with_worst_side(hypergraph, cut)

    def damaged(plan):
        is_hit = rng.random(len(plan.hops)) < 0.003
        return {"hops": np.where(is_hit, rng.integers(0, 3, len(is_hit)), plan.hops).astype(np.uint8)}

    verdicts = []
    for factor in np.tile([0.3, 0.9, 1.5], 30):
        path = ("certificate", "duals", 0, "eigenvalue")
        forged = with_change(with_plans(cut, damaged), path, lambda value, factor=factor: value * factor)
        verdicts.append(judge(hypergraph, forged))
    assert any(verdicts) and not all(verdicts)
