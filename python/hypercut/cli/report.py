"""The facts that a command gives about each kind of result."""

from collections.abc import Sequence

import numpy as np

from ..base.validation import Floats, Mask
from ..clustering import Clustering, Profile
from ..errors import escaped
from ..hypergraph import Hypergraph
from ..hypergraph.labels import Labels, select
from ..results.boundary import Boundary
from ..results.cut import Cut
from ..results.partition import Partition
from ..solving.scoring import Evaluation
from .parser import VERTEX_EXPANSION
from .printing import SHOWN_LABELS, Report, Worded, shown_if, table, text_of
from .source import Source

_EDGES_IN_A_ROW = 3


def describe_source(source: Source) -> Report:
    return {
        "scope": Worded("whole") if source.is_whole else "largest_component",
        "simplified": shown_if(source.is_simplified, source.is_simplified),
        "vertices": source.part.num_vertices,
        "edges": source.part.num_edges,
        "directed": not source.part._is_undirected,
    }


def describe_cut(hypergraph: Hypergraph, cut: Cut, objective: str | None = None) -> Report:
    """The problem and the result. `objective` names a vertex expansion, which an older cut cannot."""
    _, advice = cut._verdict()
    note = advice and advice.replace("balance or profile", "--balance or 'hypercut profile'")
    facts = _problem(hypergraph, cut) | _outcome(cut) | {"note": note}
    if objective == VERTEX_EXPANSION:
        facts |= {"objective": objective, "separator": list(select(cut.vertices, cut.cut_edges))}
    return facts


def describe_members(cut: Cut, objective: str | None = None, most_edges: int = SHOWN_LABELS) -> Report:
    shown = text_of(_labels(cut.vertices, cut.mask != cut._shows_rest))
    side = Worded(_labels(cut.vertices, cut.mask), f"all but {shown}" if cut._shows_rest else shown)
    edges = _edges(cut.boundary, cut.vertices, most_edges)
    if objective == VERTEX_EXPANSION:  # The text has them as the separator.
        edges["cut_edges"] = Worded(edges["cut_edges"])
    return {"side": side} | edges


def describe_parts(hypergraph: Hypergraph, found: Partition) -> Report:
    weights, verdict, is_even = found.part_weights, escaped(found._verdict()), np.ptp(found.shares) == 0
    return {
        "objective": found.objective,
        "weights": name_of_weights(hypergraph, found.weights),
        "k": found.k,
        "imbalance": found.imbalance,
        "shares": shown_if(not is_even, found.shares.tolist()),
        "fixed_vertices": shown_if(len(found.fixed_parts), len(found.fixed_parts)),
        "part_weights": Worded(weights.tolist(), f"{weights.min():.10g} to {weights.max():.10g}"),
        "value": found.value,
        "lower_bound": shown_if(found._has_bound, found.lower_bound),
        "ratio": shown_if(found._has_bound, found.ratio),
        "status": Worded(found.status, verdict),
        "proved": Worded(verdict),
        "violations": Worded(found.violations),
    }


def describe_bottlenecks(hypergraph: Hypergraph, cuts: Sequence[Cut]) -> Report:
    rows = (_outcome(cut) | describe_members(cut, most_edges=_EDGES_IN_A_ROW) for cut in cuts)
    narrow = (row | {name: Worded(row[name]) for name in ("side", "status")} for row in rows)
    return _problem(hypergraph, cuts[0]) | {"cuts": table(narrow)}


def describe_profile(hypergraph: Hypergraph, cuts: Profile) -> Report:
    rows = [{"balance": cut.balance} | _outcome(cut) | describe_members(cut) for cut in cuts]
    weights = name_of_weights(hypergraph, cuts[0].weights)
    return {"objective": cuts[0].objective, "weights": weights, "cuts": Worded(rows, repr(cuts))}


def describe_clustering(clustering: Clustering) -> Report:
    order = np.argsort(clustering.labels, kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(clustering.labels))[:-1])
    clusters = (
        {
            "cluster": label,
            "size": len(group),
            "expansion": shown_if(expansion < np.inf, expansion),
            "members": list(select(clustering.vertices, group)),
        }
        for label, (group, expansion) in enumerate(zip(groups, clustering.expansions, strict=True))
    )
    cuts = (
        {"side_clusters": list(side), "rest_clusters": list(rest), "part_size": len(cut.mask)}
        | _outcome(cut)
        | {"side_size": int(cut.mask.sum())}
        for cut, (side, rest) in zip(clustering.cuts, clustering.separations, strict=True)
    )
    status = shown_if(clustering.status != "completed", clustering.status)
    return {"status": status, "clusters": table(clusters), "cuts": table(cuts)}


def describe_evaluation(scores: Evaluation, side: Mask, weights: Floats) -> Report:
    return {
        "side_size": int(side.sum()),
        "side_share": float(weights[side].sum() / weights.sum()),
        "cut_weight": scores.cut_weight,
        "sparsity": scores.sparsity,
        "expansion": scores.expansion,
        "side": _labels(scores.vertices, side),
    } | _edges(scores.boundary, scores.vertices, SHOWN_LABELS)


def name_of_weights(hypergraph: Hypergraph, weights: Floats) -> str:
    """A saved cut brings its own weights, and its bound is about those, so say which they are."""
    known = {
        "uniform": np.ones(len(weights)),
        "file": hypergraph.vertex_weights,
        "degree": hypergraph.degrees,
    }
    matches = (name for name, own in known.items() if own is not None and np.array_equal(own, weights))
    return next(matches, "custom")


def _name_of_penalty(cut: Cut) -> float | str | None:
    """The least cap that gives the cut's table of penalties, if any does."""
    if cut.penalty is None:
        return None
    starts, values = cut.penalty.starts.astype(np.intp), cut.penalty.values
    counts, cap = np.arange(len(values)) - np.repeat(starts[:-1], np.diff(starts)) + 1, values.max(initial=0)
    return float(cap) if np.array_equal(values, np.minimum(counts, cap)) else "custom"


def _problem(hypergraph: Hypergraph, cut: Cut) -> Report:
    inside, outside = (list(select(cut.vertices, fixed)) for fixed in (cut.fixed_inside, cut.fixed_outside))
    return {
        "objective": cut.objective,
        "weights": name_of_weights(hypergraph, cut.weights),
        "balance": cut.balance,
        "max_share": cut.max_share,
        "imbalance": cut.imbalance,
        "one_way": shown_if(cut.one_way, cut.one_way),
        "penalty": _name_of_penalty(cut),
        "inside": shown_if(inside, inside),
        "outside": shown_if(outside, outside),
    }


def _outcome(cut: Cut) -> Report:
    size, proved = int(cut.mask.sum()), cut._verdict()[0]
    return {
        "side_size": Worded(size, f"all but {len(cut.mask) - size}") if cut._shows_rest else size,
        "cut_weight": cut.cut_weight,
        "value": shown_if(cut.objective != "cut_weight", cut.value),
        "lower_bound": shown_if(cut._has_bound, cut.lower_bound),
        "ratio": shown_if(cut._has_bound, cut.ratio),
        # A reader wants to know what was proved, more than why the run ended.
        "status": Worded(cut.status, proved),
        "proved": Worded(proved),
    }


def _edges(boundary: Boundary | None, vertices: Labels, most: int) -> Report:
    assert boundary is not None, "only a stored result lacks a copy of its edges"
    merged = boundary.merged and list(map(boundary.merged.row, range(len(boundary.labels))))
    words = escaped(boundary.in_words(vertices, most))
    return {"cut_edges": Worded(list(boundary.labels), words), "merged": Worded(merged)}


def _labels(vertices: Labels, mask: Mask) -> list[object]:
    return list(select(vertices, np.flatnonzero(mask)))
