"""Floors that are exact for the empty side, or for the full."""

import hypercut


def test_a_directed_expander_is_bounded_down_to_its_smallest_sides():
    network = hypercut.generators.random(800, 4800).largest_strong_component()
    cut = hypercut.sparsest_cut(network, "degree", effort=0.2)
    leans = sorted(floor.linear / floor.square for floor in cut.certificate.cases.floors)
    assert leans[0] < -0.05 and leans[-1] > 0.05 and cut.ratio < 1.15
    assert hypercut.verify(network, cut) >= cut.lower_bound
