"""What a command prints: named facts, as text or as JSON."""

import json
import math
from typing import Any

import numpy as np

from ..cut import Cut
from ..hypergraph import Hypergraph
from ..labels import select
from ..validation import brief

Report = dict[str, Any]

#: Rises only when a field of the JSON is removed or changes its meaning.
_JSON_VERSION = 1
_SHOWN_LABELS = 8


def describe_hypergraph(hypergraph: Hypergraph) -> Report:
    return {
        "vertices": hypergraph.num_vertices,
        "edges": hypergraph.num_edges,
        "directed": not hypergraph._is_undirected,
    }


def describe_cut(hypergraph: Hypergraph, cut: Cut) -> Report:
    return {
        "objective": cut.objective,
        "weights": _name_of_weights(hypergraph, cut),
        "balance": cut.balance,
        "side_size": int(cut.mask.sum()),
        "cut_weight": cut.cut_weight,
        "value": cut.value,
        "lower_bound": cut.lower_bound,
        "ratio": cut.ratio,
        "status": cut.status,
    }


def describe_members(hypergraph: Hypergraph, cut: Cut) -> Report:
    return {
        "side": list(select(hypergraph.vertices, np.flatnonzero(cut.mask))),
        "cut_edges": list(select(hypergraph.edge_labels, cut.cut_edges)),
    }


def as_json(report: Report) -> str:
    fields = {name: _json_value(value) for name, value in report.items()}
    return json.dumps({"version": _JSON_VERSION} | fields, allow_nan=False, default=str)


def as_text(report: Report) -> str:
    """Leaves out the facts that say nothing."""
    silent = ("scope", "whole"), ("balance", None), ("failure_probability", 0)
    rows = {name: value for name, value in report.items() if (name, value) not in silent}
    width = max(map(len, rows))
    return "\n".join(
        f"{name.replace('_', ' '):{width}}  {_text_value(value)}" for name, value in rows.items()
    )


def _name_of_weights(hypergraph: Hypergraph, cut: Cut) -> str:
    """A saved cut brings its own weights, and its bound is about those, so say which they are."""
    known = {
        "uniform": np.ones(len(cut.weights)),
        "file": hypergraph.vertex_weights,
        "degree": hypergraph.degrees,
    }
    matches = (name for name, own in known.items() if own is not None and np.array_equal(own, cut.weights))
    return next(matches, "custom")


def _json_value(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return list(map(_json_value, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _text_value(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        more = f" and {len(value) - _SHOWN_LABELS} more" if len(value) > _SHOWN_LABELS else ""
        return ", ".join(map(brief, value[:_SHOWN_LABELS])) + more or "none"
    return f"{value:.6g}" if isinstance(value, float) else str(value).replace("_", " ")
