"""Arrays cross into Rust with their values, however they lie in memory."""

import numpy as np
import pytest

import hypercut
from hypercut import _core

COUNT = 40


def misaligned(values):
    buffer = np.zeros(values.nbytes + 1, np.uint8)
    buffer[1:] = np.frombuffer(values.tobytes(), np.uint8)
    return buffer[1:].view(values.dtype).reshape(values.shape)


def packed_field(values):
    records = np.zeros(values.shape, [("value", values.dtype), ("padding", np.uint8)])
    records["value"] = values
    return records["value"]


def byte_swapped(values):
    return values.astype(values.dtype.newbyteorder())


def backwards(values):
    return values[::-1].copy()[::-1]


LAYOUTS = pytest.mark.parametrize(
    "layout", [misaligned, packed_field, byte_swapped, backwards, np.asfortranarray]
)


def weighted_cycle(layout=np.asarray):
    pointers = np.arange(COUNT + 1, dtype=np.uint32)
    arrays = pointers, pointers[:-1], pointers, pointers[1:] % COUNT, np.linspace(1, 2, COUNT)
    return _core.Hypergraph(COUNT, *map(layout, arrays))


@pytest.mark.parametrize("true", [2, 128, 255])
def test_any_byte_but_zero_is_true_in_an_initial_side(true):
    cycle, side = hypercut.generators.cycle(COUNT), np.arange(COUNT) < 20
    odd = (side * true).astype(np.uint8).view(bool)
    cuts = [hypercut.sparsest_cut(cycle, initial=initial) for initial in (side, odd)]
    assert cuts[0].mask.tobytes() == cuts[1].mask.tobytes()


@LAYOUTS
def test_a_hypergraph_and_terminals_keep_their_values(layout):
    sources, sinks = np.array([7, 9], np.uint32), np.array([20, 30], np.uint32)
    value, side, _ = weighted_cycle(layout).max_flow(layout(sources), layout(sinks))
    assert value == np.linspace(1, 2, COUNT)[9]
    assert side[sources].all()
    assert not side[sinks].any()


@LAYOUTS
def test_a_plan_of_trees_keeps_its_values(layout):
    def first_flow(layout):
        replay = _core.Replay(weighted_cycle(), layout(np.linspace(1, 3, COUNT)))
        lengths, hubs = np.arange(0x3F80, 0x3F80 + COUNT, dtype=np.uint16), np.array([3, 17], np.uint32)
        replay.start(layout(lengths), 1.0, layout(hubs), layout(np.array([1.0, 2.0])))
        return replay.advance()

    np.testing.assert_array_equal(first_flow(layout), first_flow(np.asarray))


@LAYOUTS
def test_a_gram_matrix_keeps_its_values(layout):
    points = np.random.default_rng(0).normal(size=(COUNT, 3))
    points -= points.mean(axis=0)
    gram = points @ points.T / (COUNT * (points**2).sum())
    plain, other = (
        _core.PaperSteps(weighted_cycle(), np.ones(COUNT), 0, 1e-6).oracle(x, 0) for x in (gram, layout(gram))
    )
    np.testing.assert_equal(other, plain)


@pytest.mark.parametrize("sources", [np.array([-1]), np.array([1.0]), np.array([[1]], np.uint32), [1]])
def test_another_type_or_shape_is_refused(sources):
    with pytest.raises(TypeError):
        weighted_cycle().max_flow(sources, np.array([2], np.uint32))
