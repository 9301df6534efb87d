"""The rules in the core's whole units, and the refusal of parts that cannot exist."""

from typing import Any

import numpy as np

from ..base.validation import Integers
from ..errors import BalanceError
from ..hypergraph import Hypergraph
from ..problem.parts import PartRules
from ..solving.constraints import named

#: Weights that are not whole are rounded up to this many units in all, and their limits down.
_UNITS = 2.0**60
_FREE = 2**32 - 1


def core_rules(hypergraph: Hypergraph, rules: PartRules) -> dict[str, Any]:
    if rules.is_whole:
        divisor = np.gcd.reduce(rules.scaled.astype(np.int64))
        units, most = rules.scaled / divisor, rules.limits // divisor
    else:
        units, most = np.ceil(rules.scaled * _UNITS), rules.limits * (1 - 1e-14) * _UNITS
    fixed = np.full(hypergraph.num_vertices, _FREE, np.uint32)
    fixed[rules.fixed_vertices] = rules.fixed_parts
    return {
        "units": units.astype(np.uint64),
        "most": most.astype(np.uint64),
        "most_share": rules.most_share,
        "fixed": fixed,
        "leaders": _leaders(hypergraph).astype(np.uint32) if hypergraph._is_infinite.any() else None,
    }


def _leaders(hypergraph: Hypergraph) -> Integers:
    """By vertex: the first that edges of infinite weight tie it to."""
    blocks = hypergraph._on_edges(hypergraph._is_infinite)._strong_components()
    _, firsts, own = np.unique(blocks, return_index=True, return_inverse=True)
    return firsts[own]


def check_possible(hypergraph: Hypergraph, rules: PartRules) -> None:
    """Refuse what plainly leaves no parts."""
    leaders, count = _leaders(hypergraph), hypergraph.num_vertices
    blocks, tied = np.bincount(leaders, rules.scaled, count).astype(float), hypergraph._is_infinite.any()
    if (weighted := np.count_nonzero(blocks)) < rules.k:
        kind = "groups that infinite edges tie together" if tied else "vertices"
        raise BalanceError(f"{rules.k} parts must each have weight, but only {weighted} {kind} do")
    if blocks.max() > rules.limits.max() * (1 + 1e-12):
        members, weight = np.flatnonzero(leaders == blocks.argmax()), rules.unscaled(blocks).max()
        raise BalanceError(
            f"{named(hypergraph, members)} must be in one part, with a weight of {weight:.10g}, but no part "
            f"may weigh over {rules.unscaled(rules.limits).max():.10g}; raise imbalance, or lower k"
        )
    homes = np.zeros(count, np.intp)
    homes[leaders[rules.fixed_vertices]] = rules.fixed_parts
    for vertex in rules.fixed_vertices[homes[leaders[rules.fixed_vertices]] != rules.fixed_parts][:1]:
        members = rules.fixed_vertices[leaders[rules.fixed_vertices] == leaders[vertex]]
        raise BalanceError(f"infinite edges tie {named(hypergraph, members)} together, but fixed parts them")
    held_blocks = np.unique(leaders[rules.fixed_vertices])
    held = np.bincount(homes[held_blocks], blocks[held_blocks], rules.k).astype(float)
    for part in np.flatnonzero(held > rules.limits * (1 + 1e-12))[:1]:
        raise BalanceError(
            f"fixed puts a weight of {rules.unscaled(held)[part]:.10g} in part {part}, which may weigh "
            f"{rules.unscaled(rules.limits)[part]:.10g}; raise imbalance, or fix fewer vertices"
        )


def no_parts(rules: PartRules, is_certain: bool) -> BalanceError:
    asked = f"no {rules.k} parts with imbalance {rules.imbalance:.15g}" + " that obey fixed" * bool(
        len(rules.fixed_parts)
    )
    if is_certain:
        return BalanceError(f"{asked} exist: the vertex weights cannot be dealt so evenly; raise imbalance")
    return BalanceError(
        f"{asked} were found, though they may exist: the search of the vertex weights' sums gave up; "
        "raise imbalance"
    )
