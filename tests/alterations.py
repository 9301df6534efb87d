"""Honest cuts of every kind, ways to alter any field of one, and enumeration as the judge.

Fields are found by walking the dataclasses, so a new one is covered once some honest cut fills it.
"""

from dataclasses import fields, is_dataclass, replace
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

import hypercut
from hypercut import Hypergraph, generators
from hypercut.results.certificate import Paths
from truth import KINDS, all_sides, cut_weights, random_hypergraph

DTYPES = (bool, np.uint8, np.int8, np.int64, np.uint64, np.float16, np.float32, ">f8", ">i4", complex, object)
NUMBERS = (0, 1, -1, 0.3, 0.5 + 3e-10, 5e-324, 1e-310, 1e-270, 1e-150, 1e150, 1e279, 1e308, np.inf, np.nan)
FACTORS = (-1, 0.5, 1 + 1e-5, 1.5, 4, 1e6, 1e-17, 1e17, 1e-200, 1e200, 1e-320)
WORDS = ("optimal", "sparsity", "expansion", "cut_weight", "either", "inside", "outside", "proved", "")
TRIANGLES = Hypergraph.undirected(
    [(3 * k + a, 3 * k + b) for k in range(3) for a in range(3) for b in range(a)]
)
UNEQUAL_RINGS = Hypergraph.undirected(
    [*((a, (a + 1) % 7) for a in range(7)), *((7 + a, 7 + (a + 1) % 5) for a in range(5))]
)


def stored_with_trees(name):
    """A hypergraph and a stored cut whose dual of flows has trees, which the solver no longer makes."""
    stem = Path(__file__).parent / "stored" / f"v3_trees_{name}"
    return hypercut.read(stem.with_suffix(".json.gz")), hypercut.load_cut(stem.with_suffix(".cut"))


def stored_with_paths():
    """The same for a dual of paths on each side of the pivot."""
    stem = Path(__file__).parent / "stored" / "v1_chan_sun"
    return hypercut.read(stem.with_suffix(".json")), hypercut.load_cut(stem.with_suffix(".cut"))


def has_packing(certificate):
    return certificate.cases is not None and bool(certificate.cases.packings) and not certificate.cases.floors


def has_currents(certificate):
    return has_packing(certificate) and certificate.cases.packings[-1].is_electrical


def has_packed_trees(certificate):
    return has_packing(certificate) and not any(it.is_electrical for it in certificate.cases.packings)


def has_balls(certificate):
    return certificate.cases is not None and bool(certificate.cases.balls)


def spares_weight(certificate):
    return has_packing(certificate) and any(
        plan.discounts.any() for plan in certificate.cases.packings[0].plans
    )


def proved_by(is_wanted, kind, solve=hypercut.sparsest_cut, n=9, **options):
    """The first random hypergraph whose cut has the wanted certificate, since a run picks its own methods."""
    for seed, target in product(range(60), (1.3, 1.1, 2.5)):
        hypergraph = random_hypergraph(
            np.random.default_rng(seed), n, kind, spread=0.3 + seed % 3, extra=1 + seed % 4
        )
        cut = solve(hypergraph, "uniform", method="primal-dual", target_ratio=target, **options)
        if is_wanted(cut.certificate) and cut.status != "optimal":
            return hypergraph, cut
    raise AssertionError(f"no run satisfies {is_wanted.__name__}")


@cache
def honest_cuts():
    """Pairs of a hypergraph and a cut of it."""
    rng = np.random.default_rng(0)
    directed, undirected, mixed = (
        random_hypergraph(rng, 9, kind) for kind in ("directed", "undirected", "mixed")
    )
    both_ways = Hypergraph.directed([(a, (a + step) % 8) for a in range(8) for step in (1, -1, 3, -3)])
    whisker = Hypergraph.undirected(
        [*((a, b) for a in range(9) for b in range(a)), (0, 9)], [1] * 36 + [1e-3]
    )
    ring_and_whisker = Hypergraph.directed([*((a, (a + 1) % 9) for a in range(9)), (0, 9)])
    pieces = Hypergraph.undirected([(0, 1, 2), (3, 4, 5), (6, 7), (7, 8), (8, 9)])
    tied = mixed.reweighted({0: np.inf, 4: np.inf})
    tasks = Hypergraph.directed([(a, [b, 8]) for a in range(7) for b in (a + 1, 7)], rng.integers(1, 9, 14))
    loose, branching = {"method": "primal-dual", "target_ratio": 1.3}, {"method": "primal-dual"}
    sparsest, expansion = hypercut.sparsest_cut, hypercut.expansion
    runs = [
        (mixed, expansion, branching | {"balance": 0.3}),
        (directed, sparsest, branching),
        (undirected, sparsest, branching | {"balance": 0.4}),
        (undirected, expansion, branching | {"inside": [1], "outside": [2]}),
        (directed, hypercut.bisection, branching),
        (undirected, hypercut.bisection, branching | {"imbalance": 0.2}),
        (undirected, sparsest, branching | {"max_share": 0.25}),
        (directed, expansion, branching | {"max_share": 0.4}),
        (pieces, hypercut.bisection, branching | {"imbalance": 0}),
        (TRIANGLES, hypercut.bisection, branching | {"imbalance": 0}),
        (UNEQUAL_RINGS, hypercut.bisection, branching | {"imbalance": 0}),
        (whisker, sparsest, loose),
        (tied, sparsest, loose),
        (tasks, hypercut.bisection, branching | {"one_way": True}),
        (generators.cycle(9), hypercut.vertex_expansion, {}),
        (ring_and_whisker, sparsest, branching | {"balance": 0.4}),
        (both_ways, sparsest, loose),
        (mixed, expansion, loose | {"penalty": 1.5}),
        (mixed.reweighted(mixed.edge_weights * 1e-200), sparsest, loose),
        (mixed, sparsest, {"method": "chan-sun", "effort": 0.05}),
        (undirected, expansion, {"method": "chan-sun", "effort": 0.05}),
        (generators.cycle(8), sparsest, {"method": "primal-dual"}),
        (generators.cycle(9), expansion, {"method": "primal-dual"}),
        (directed, expansion, {"balance": 0.3}),
        (directed, hypercut.bisection, {}),
        (directed, sparsest, {"inside": [0, 4], "outside": [2], "max_share": 0.5}),
        (directed, sparsest, {"method": "primal-dual", "certify": False, "time_limit": 1e-9}),
    ]
    cuts = [stored_with_trees(kind) for kind in ("directed", "undirected")] + [stored_with_paths()]
    for is_wanted, kind in [(has_packed_trees, "directed"), (has_currents, "undirected")]:
        cuts += [proved_by(is_wanted, kind, solve) for solve in (sparsest, expansion)]
    cuts += [proved_by(spares_weight, kind, balance=0.4) for kind in KINDS[:2]]
    cuts += [proved_by(has_balls, kind, expansion, n=10, max_share=0.2) for kind in KINDS[:2]]
    cuts += [(hypergraph, solve(hypergraph, "uniform", **options)) for hypergraph, solve, options in runs]
    # Runs this small use no triangles, so one gets a triangle too light to matter.
    triangle = Paths(np.array([0, 3]), np.array([0, 1, 2]), np.zeros(0, int), np.array([1e-16]))
    path = ("certificate", "duals", 0, "triangles")
    cuts[0] = (cuts[0][0], with_change(cuts[0][1], path, lambda _: triangle))
    # Only stored cuts ignore vertices.
    cut = hypercut.sparsest_cut(whisker, [1] * 9 + [0], method="chan-sun", effort=0.2)
    cut = replace(
        cut, weights=np.ones(10), balance=0.4, certificate=replace(cut.certificate, ignored=np.array([9]))
    )
    return [*cuts, (whisker, with_worst_side(whisker, cut))]


def leaves(value, choose, path=()):
    """The path to every field that is a claim. Of a tuple of records, `choose` picks the one to enter."""
    if is_dataclass(value):
        for field in fields(value):
            if field.name != "diagnostics":
                yield (*path, field.name)
                yield from leaves(getattr(value, field.name), choose, (*path, field.name))
    elif isinstance(value, tuple) and value:
        index = choose(range(len(value)))
        yield from leaves(value[index], choose, (*path, index))


def with_change(value, path, change):
    if not path:
        return change(value)
    step, rest = path[0], path[1:]
    if isinstance(step, int):
        return (*value[:step], with_change(value[step], rest, change), *value[step + 1 :])
    return replace(value, **{step: with_change(getattr(value, step), rest, change)})


def altered(cut, path, choose):
    """The cut with one field altered. `choose` picks one item of a sequence."""
    with np.errstate(all="ignore"):
        return with_change(cut, path, lambda value: _another(value, choose))


def _another(value, choose):
    if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in "biuf":
        return _another_array(value, choose)
    if isinstance(value, bool):
        return choose((not value, 1, None))
    if isinstance(value, int):
        return choose((value + 1, value - 1, -1, 0, 2**64, 0.5))
    if isinstance(value, float):
        return choose((choose(NUMBERS), value * choose(FACTORS), np.float16(value), np.array([value]), None))
    if isinstance(value, str):
        return choose((*WORDS, *hypercut.verification.cases.BOUNDS))
    if isinstance(value, tuple):
        return choose((value[1:], value[:-1], value[::-1], value + value[:1], ()))
    return choose((None, choose(NUMBERS), {}))


def _another_array(array, choose):
    one = np.arange(len(array)) == choose(range(max(len(array), 1)))
    return choose(
        (
            lambda: array.astype(choose(DTYPES)),
            lambda: np.ceil(array * 2.0 ** choose((0, 8, 62))).astype(choose(DTYPES[1:5])),
            lambda: np.where(one, float(choose(NUMBERS)), array).astype(array.dtype),
            lambda: np.where(one, array * float(choose(FACTORS)), array).astype(array.dtype),
            lambda: (array * float(choose(FACTORS))).astype(array.dtype),
            lambda: np.append(array, choose(range(9))).astype(array.dtype),
            lambda: np.roll(array, 1),
            lambda: array[~one],
            lambda: array[:1],
            lambda: array[:0],
            lambda: array[None],
        )
    )()


def true_scores(hypergraph, cut, sides):
    """By the cut's own weights and penalty, in the widest floats. Infinite for a side that it bars."""
    omega = np.asarray(cut.weights).astype(np.longdouble)
    inside, outside = sides @ omega, ~sides @ omega
    lighter = np.minimum(inside, outside)
    allowed = (lighter > 0) & (lighter >= (cut.balance or 0) * omega.sum() * (1 - 0.99e-10))
    if cut.max_share is not None:
        allowed &= inside <= cut.max_share * omega.sum() * (1 + 0.99e-10)
    if cut.imbalance is not None:
        is_whole = np.all(omega == np.round(omega)) and omega.sum() < 2**53
        most = (1 + np.longdouble(cut.imbalance)) * (
            np.ceil(omega.sum() / 2) if is_whole else omega.sum() / 2
        )
        allowed &= np.maximum(inside, outside) <= (np.floor(most + 1e-12) if is_whole else most)
    held, barred = (np.asarray(fixed, int) for fixed in (cut.fixed_inside, cut.fixed_outside))
    allowed &= sides[:, held].all(axis=1) & ~sides[:, barred].any(axis=1)
    if cut.one_way:
        allowed &= cut_weights(hypergraph.reweighted(np.ones(hypergraph.num_edges)), ~sides) == 0
    hypergraph = hypergraph.neighbourhoods(cut.weights) if cut.is_vertex_expansion else hypergraph
    demand = {"sparsity": inside * outside, "expansion": lighter, "cut_weight": 1}[cut.objective]
    return np.where(
        allowed, cut_weights(hypergraph, sides, cut.penalty) / np.where(allowed, demand, 1), np.inf
    )


def with_worst_side(hypergraph, cut):
    """The same proof beside the worst side and no claim, so that only the proof's own test can refuse it."""
    sides = all_sides(hypergraph.num_vertices)
    try:
        with np.errstate(all="ignore"):
            scores = true_scores(hypergraph, cut, sides)
            mask = sides[np.argmax(np.where(scores < np.inf, scores, -1))]
            found = hypercut.evaluate(cut._solved(hypergraph), mask, cut.weights, penalty=cut.penalty)
        claims = {"cut_edges": found.cut_edges, "cut_weight": found.cut_weight, "lower_bound": 0.0}
        claims["boundary"] = found.boundary
        return replace(cut, mask=mask, value=getattr(found, cut.objective), status="stalled", **claims)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return cut


def judge(hypergraph, cut):
    """Whether the cut verifies. If it does, everything that it claims must be true."""
    try:
        proved = hypercut.verify(hypergraph, cut)
    except hypercut.CertificateError:
        return False
    optimum = true_scores(hypergraph, cut, all_sides(hypergraph.num_vertices)).min()
    own = true_scores(hypergraph, cut, np.asarray(cut.mask)[None])[0]
    assert abs(cut.value - own) <= 1e-8 * own < np.inf, f"{cut.value} verifies, but the side scores {own}"
    assert 0 <= max(proved, cut.lower_bound) <= optimum * (1 + 1e-8), f"{proved} is above {optimum}"
    assert max(proved, cut.lower_bound) <= cut.value
    assert cut.status != "optimal" or own <= optimum * (1 + 2e-6)
    return True
