"""What each command does."""

import os
from argparse import Namespace
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import clustering, generators, partitioning
from ..base.arguments import count
from ..base.validation import Floats, Integers, Mask
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..io.convert import write
from ..io.paths import as_path, as_typed
from ..results.archive import CUT, MAX_UNPACKED_BYTES, PARTITION, read_archive
from ..results.cut import Cut
from ..results.partition import Partition
from ..results.storing import restored
from ..solving import scoring, solver
from ..solving.bottlenecks import bottlenecks as find_bottlenecks
from .labels import named_vertices
from .outputs import check_outputs
from .parser import NAMED_WEIGHTS, VERTEX_EXPANSION
from .partition import read_blocks, read_fixed, read_partition, read_weights, write_partition
from .printing import Report, shown_if
from .report import (
    describe_bottlenecks,
    describe_clustering,
    describe_cut,
    describe_evaluation,
    describe_members,
    describe_parts,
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
    "shares",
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
    request = _request(source, options)
    if getattr(options, "fixed", None) is not None:
        for vertex, block in read_fixed(options.fixed, source, 2).items():
            request.setdefault(("inside", "outside")[block], []).append(vertex)
    found = _SOLVERS[options.objective](source.part, **request)
    return _delivered(source, found, options)


#: The parser gives it the cut weight as its objective.
bisect = cut


def partition(options: Namespace) -> Outcome:
    source, k = _source(options), count(options.k, "k", 1)
    request = _parts_request(source, options, k)
    if options.initial is not None:
        request["initial"] = read_blocks(options.initial, source, range(k))
    return _delivered_parts(source, partitioning.partition(source.part, k, **request), options)


def grade(options: Namespace) -> Outcome:
    source = _source(options)
    most = max(source.part.num_vertices, 1)
    labels = read_blocks(options.blocks, source, range(most))
    found = partitioning.grade(source.part, labels, **_parts_request(source, options, most))
    return _delivered_parts(source, found, options)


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
    weights = source.part._resolve_weights(_weights(source, options))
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
    kind, stored = read_archive(options.result, MAX_UNPACKED_BYTES, [CUT, PARTITION])
    found = (
        restored(Cut, stored, options.result) if kind == CUT else restored(Partition, stored, options.result)
    )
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


def _settings(source: Source, options: Namespace) -> dict[str, Any]:
    """The flags as the library's arguments. One that is left out takes the library's default."""
    given = {name: value for name in _PASSED_ON if (value := getattr(options, name, None)) is not None}
    return given | {"weights": _weights(source, options)}


def _parts_request(source: Source, options: Namespace, k: int) -> dict[str, Any]:
    fixed = None if options.fixed is None else read_fixed(options.fixed, source, k)
    return _settings(source, options) | {"objective": options.objective, "fixed": fixed}


def _request(source: Source, options: Namespace) -> dict[str, Any]:
    given = _settings(source, options)
    for name in ("inside", "outside"):
        if words := getattr(options, name, None):
            given[name] = named_vertices(words, source)
    if getattr(options, "initial", None) is not None:
        given["initial"] = _better_block(
            source.part, read_partition(options.initial, source), given["weights"], options
        )
    return given


def _weights(source: Source, options: Namespace) -> str | Floats | None:
    hypergraph = source.part
    if options.weights not in (None, *NAMED_WEIGHTS):
        if not os.path.exists(as_path(options.weights)):
            names = ", ".join(NAMED_WEIGHTS)
            raise InputError(
                f"--weights is {as_typed(options.weights)}, but must be {names} or a file that exists"
            )
        return read_weights(options.weights, source)
    if options.weights != "file":
        return options.weights or {"expansion": "degree", VERTEX_EXPANSION: "uniform"}.get(options.objective)
    if hypergraph.vertex_weights is None:
        raise InputError(f"--weights is 'file', but {as_typed(options.file)} has no vertex weights")
    return hypergraph.vertex_weights


def _better_block(hypergraph: Hypergraph, block: Mask, asked: Any, options: Namespace) -> Mask:
    """Partitioners number their blocks without regard to direction or size, so either may be the side."""
    weights, most = hypergraph._resolve_weights(asked), options.max_share or 1
    if options.objective == VERTEX_EXPANSION:
        hypergraph, most = hypergraph.neighbourhoods(weights), min(most, 0.5)

    def rank(side: Mask) -> tuple[float, float]:
        excess = max(weights[side].sum() - most * weights.sum(), 0)
        # The first of two stages is the block whose rest cuts nothing.
        costly = ~side if getattr(options, "one_way", False) else side
        return excess, scoring.evaluate(hypergraph, costly).cut_weight

    return min(block, ~block, key=rank)


def _writes(
    source: Source, found: Cut | Partition, blocks: Integers, options: Namespace
) -> list[Callable[[], None]]:
    writes: list[Callable[[], None]] = []
    if options.save is not None:
        writes.append(partial(found.save, options.save))
    if options.partition is not None:
        writes.append(partial(write_partition, options.partition, source, blocks))
    return writes


def _delivered_parts(source: Source, found: Partition, options: Namespace) -> Outcome:
    report = describe_source(source) | describe_parts(source.part, found)
    return Outcome(report, _writes(source, found, found.labels, options))


def _delivered(source: Source, found: Cut, options: Namespace) -> Outcome:
    writes = _writes(source, found, np.where(found.mask, 0, 1), options)
    facts = describe_cut(source.part, found, options.objective) | describe_members(found, options.objective)
    return Outcome(describe_source(source) | facts | {"penalty": options.penalty}, writes)


def _verified(source: Source, found: Cut | Partition) -> Report:
    source, objective = verified_problem(source, found)
    chance = found.certificate.failure_probability
    outcome = {"verified": True, "failure_probability": shown_if(chance, chance)}
    facts = (
        describe_cut(source.part, found, objective)
        if isinstance(found, Cut)
        else describe_parts(source.part, found)
    )
    return describe_source(source) | facts | outcome
