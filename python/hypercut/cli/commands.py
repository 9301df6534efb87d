"""What each command does."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import clustering, generators
from ..base.arguments import count
from ..base.validation import Floats, Mask
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..io.convert import write
from ..io.paths import as_typed
from ..results.cut import Cut, load_cut
from ..solving import scoring, solver
from ..solving.bottlenecks import bottlenecks as find_bottlenecks
from .labels import named_vertices
from .outputs import check_outputs
from .parser import VERTEX_EXPANSION
from .partition import read_partition, write_partition
from .printing import Report, shown_if
from .report import (
    describe_bottlenecks,
    describe_clustering,
    describe_cut,
    describe_evaluation,
    describe_members,
    describe_profile,
    describe_source,
    name_of_weights,
)
from .saved import verified_problem
from .source import Source, read_source

_SOLVERS: dict[str, Callable[..., Cut]] = {
    "sparsity": solver.sparsest_cut,
    "expansion": solver.expansion,
    VERTEX_EXPANSION: solver.vertex_expansion,
    "cut_weight": solver.bisection,
}
_PASSED_ON = (
    "method",
    "balance",
    "max_share",
    "imbalance",
    "one_way",
    "certify",
    "target_ratio",
    "effort",
    "time_limit",
    "seed",
    "threads",
    "progress",
    "penalty",
    "balances",
    "share",
    "count",
)


class Outcome(NamedTuple):
    """What to print, and the files to write. A write that fails must not cost the others, or the report."""

    report: Report
    writes: Sequence[Callable[[], None]] = ()


def cut(options: Namespace) -> Outcome:
    if options.objective == VERTEX_EXPANSION and options.penalty is not None:
        raise InputError(f"--penalty does not apply to --objective {VERTEX_EXPANSION}")
    source = _source(options)
    found = _SOLVERS[options.objective](source.part, **_request(source, options))
    return _delivered(source, found, options)


#: The parser gives it the cut weight as its objective.
bisect = cut


def bottlenecks(options: Namespace) -> Outcome:
    source = _source(options)
    cuts = find_bottlenecks(source.part, objective=options.objective, **_request(source, options))
    facts = describe_bottlenecks(source.part, cuts) | {"penalty": options.penalty}
    return Outcome(describe_source(source) | facts)


def cluster(options: Namespace) -> Outcome:
    source = _source(options)
    request = _request(source, options)
    found = clustering.cluster(source.part, options.k, objective=options.objective, **request)
    problem = {
        "objective": options.objective,
        "weights": name_of_weights(source.part, source.part._resolve_weights(request["weights"])),
        "balance": options.balance or None,
        "penalty": options.penalty,
    }
    path = options.partition
    writes = [] if path is None else [partial(write_partition, path, source, found.labels)]
    return Outcome(describe_source(source) | problem | describe_clustering(found), writes)


def profile(options: Namespace) -> Outcome:
    source = _source(options)
    cuts = clustering.profile(source.part, objective=options.objective, **_request(source, options))
    return Outcome(describe_source(source) | describe_profile(source.part, cuts))


def local(options: Namespace) -> Outcome:
    source = _source(options)
    request = _request(source, options)
    count(request.pop("threads", 1), "threads", 1)  # It runs on one, which meets any limit.
    found = clustering.local_cut(source.part, named_vertices(options.seeds, source), **request)
    return _delivered(source, found, options)


def evaluate(options: Namespace) -> Outcome:
    if (options.blocks is None) == (options.side is None):
        raise InputError("give the side either as a partition file or with --side")
    source = _source(options)
    if options.side is None:
        side = read_partition(options.blocks, source)
    else:
        side = source.part._mask(named_vertices(options.side, source))
    weights = source.part._resolve_weights(_weights(source.part, options))
    if not (weights[side].any() and weights[~side].any()):
        raise InputError(f"the {'rest' if weights[side].any() else 'side'} has no weight, so this is no cut")
    scores, back = (
        scoring.evaluate(source.part, it, weights, penalty=options.penalty) for it in (side, ~side)
    )
    problem = {"weights": name_of_weights(source.part, weights), "penalty": options.penalty}
    reverse = {"reverse_cut_weight": shown_if(not source.part._is_undirected, back.cut_weight)}
    return Outcome(describe_source(source) | problem | describe_evaluation(scores, side, weights) | reverse)


def info(options: Namespace) -> Outcome:
    source = _source(options)
    hypergraph = source.part
    components = np.bincount(hypergraph._strong_components() if hypergraph.num_vertices else [])
    sizes = (hypergraph.tails + hypergraph.heads).sign().sum(axis=1)
    infinite = int(hypergraph._is_infinite.sum())
    counts = {
        "pins": int(sizes.sum()),
        "widest_edge": int(sizes.max(initial=0)),
        "total_edge_weight": float(hypergraph._with_infinite_as(0).edge_weights.sum()),
        "infinite_edges": shown_if(infinite, infinite),
        "has_vertex_weights": hypergraph.vertex_weights is not None,
        "strong_components": len(components),
        "largest_component_size": int(components.max(initial=0)),
    }
    return Outcome(describe_source(source) | counts)


def verify(options: Namespace) -> Outcome:
    found = load_cut(options.result)
    return Outcome(_verified(_source(options), found))


def convert(options: Namespace) -> Outcome:
    source = _source(options)
    try:
        write(source.part, options.output, options.to)
    except InputError as error:
        raise InputError(str(error).replace("or pass format=", "or pass --to")) from error
    return Outcome(describe_source(source))


def demo(options: Namespace) -> Outcome:
    hypergraph, communities = generators.planted(80, direction_only=True)
    found = solver.sparsest_cut(hypergraph, threads=options.threads)
    planted = scoring.evaluate(hypergraph, communities == 1).sparsity
    return Outcome(_verified(Source(hypergraph, hypergraph), found) | {"planted_value": planted})


def _source(options: Namespace) -> Source:
    check_outputs(options)
    return read_source(options)


def _request(source: Source, options: Namespace) -> dict[str, Any]:
    """The flags as the library's arguments. One that is left out takes the library's default."""
    given = {name: value for name in _PASSED_ON if (value := getattr(options, name, None)) is not None}
    given["weights"] = _weights(source.part, options)
    for name in ("inside", "outside"):
        if words := getattr(options, name, None):
            given[name] = named_vertices(words, source)
    if getattr(options, "initial", None) is not None:
        given["initial"] = _better_block(source.part, read_partition(options.initial, source), options)
    return given


def _weights(hypergraph: Hypergraph, options: Namespace) -> str | Floats | None:
    if options.weights != "file":
        return options.weights or {"expansion": "degree", VERTEX_EXPANSION: "uniform"}.get(options.objective)
    if hypergraph.vertex_weights is None:
        raise InputError(f"--weights is 'file', but {as_typed(options.file)} has no vertex weights")
    return hypergraph.vertex_weights


def _better_block(hypergraph: Hypergraph, block: Mask, options: Namespace) -> Mask:
    """Partitioners number their blocks without regard to direction or size, so either may be the side."""
    weights, most = hypergraph._resolve_weights(_weights(hypergraph, options)), options.max_share or 1
    if options.objective == VERTEX_EXPANSION:
        hypergraph, most = hypergraph.neighbourhoods(weights), min(most, 0.5)

    def rank(side: Mask) -> tuple[float, float]:
        excess = max(weights[side].sum() - most * weights.sum(), 0)
        # The first of two stages is the block whose rest cuts nothing.
        costly = ~side if getattr(options, "one_way", False) else side
        return excess, scoring.evaluate(hypergraph, costly).cut_weight

    return min(block, ~block, key=rank)


def _delivered(source: Source, found: Cut, options: Namespace) -> Outcome:
    writes: list[Callable[[], None]] = []
    if options.save is not None:
        writes.append(partial(found.save, options.save))
    if options.partition is not None:
        writes.append(partial(write_partition, options.partition, source, np.where(found.mask, 0, 1)))
    facts = describe_cut(source.part, found, options.objective) | describe_members(found, options.objective)
    return Outcome(describe_source(source) | facts | {"penalty": options.penalty}, writes)


def _verified(source: Source, found: Cut) -> Report:
    source, objective = verified_problem(source, found)
    chance = found.certificate.failure_probability
    outcome = {"verified": True, "failure_probability": shown_if(chance, chance)}
    return describe_source(source) | describe_cut(source.part, found, objective) | outcome
