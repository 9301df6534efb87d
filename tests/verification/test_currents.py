"""Electrical flows: weights of any spread, potentials with a fault, and hubs that cannot reach everyone."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hypercut
from alterations import has_currents, proved_by
from hypercut import CertificateError, Hypergraph, _core
from hypercut.results.certificate import HubPlan, Packing
from hypercut.verification.packings import packing_curve
from hypercut.verification.reduced import Reduced


def mesh(rng, orders):
    """A grid with some wide edges, and a piece apart from it."""
    edges = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(18, 24)).edges)
    edges += [(v, v + 1, v + 24) for v in range(0, 400, 5)] + [(432, 433, 434)]
    return Hypergraph.undirected(edges, 10 ** rng.uniform(-orders, 0, len(edges)))


@pytest.mark.parametrize("solve", [hypercut.sparsest_cut, hypercut.expansion])
@pytest.mark.parametrize("orders", [0, 3, 12])
def test_a_mesh_is_bounded_closely_whatever_its_weights(solve, orders):
    hypergraph = mesh(np.random.default_rng(orders), orders)
    cut = solve(hypergraph, "uniform", balance=0.02, target_ratio=1.5)
    assert "currents" in cut.diagnostics.oracle_case
    assert cut.value / 1.5 <= cut.lower_bound <= hypercut.verify(hypergraph, cut) * (1 + 1e-9)


@pytest.mark.parametrize(
    "fault", [lambda x: 0 * x, lambda x: 0.9 * x, lambda x: np.roll(x, 1, axis=0), lambda x: x * np.nan]
)
def test_the_cores_potentials_are_not_trusted(monkeypatch, fault):
    hypergraph, cut = proved_by(has_currents, "undirected")

    class Faulty:
        def __init__(self, native, honest=_core.Circuit):
            self.circuit = honest(native)
            self.places = self.circuit.places

        def power(self, *plan):
            powered = self.circuit.power(*plan)
            return type("Powered", (), {"potentials": lambda hubs: fault(powered.potentials(hubs))})

    monkeypatch.setattr(_core, "Circuit", Faulty)
    with pytest.raises(CertificateError, match=r"but its certificate proves|beyond what floats"):
        hypercut.verify(hypergraph, cut)


@pytest.mark.parametrize("amount", [1.0, 5e-324])
def test_no_flow_reaches_another_piece(amount):
    hypergraph = Hypergraph.undirected([(0, 1, 2), (3, 4), (4, 5)])
    cut = hypercut.bisection(hypergraph)
    problem = Reduced.of(cut._problem(hypergraph), cut.certificate)
    plan = HubPlan(np.full(3, 0x3F80, np.uint16), 0.0, np.array([0, 4]), np.zeros(0, np.uint8), amount)
    with pytest.raises(CertificateError, match="fails to deliver"):
        packing_curve(problem, Packing(0.0, (plan,), is_electrical=True))


def test_direction_is_refused():
    hypergraph, cut = proved_by(lambda proof: proof.cases and proof.cases.packings, "directed")
    packings = tuple(replace(it, is_electrical=True) for it in cut.certificate.cases.packings)
    proof = replace(cut.certificate, cases=replace(cut.certificate.cases, packings=packings))
    with pytest.raises(CertificateError, match="without direction"):
        hypercut.verify(hypergraph, replace(cut, certificate=proof))
