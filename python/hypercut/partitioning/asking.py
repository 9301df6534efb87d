"""The two questions about k parts."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..base.arguments import count
from ..io.convert import as_hypergraph
from ..problem.parts import PartsObjective
from ..results.partition import Partition
from ..solving.options import Options
from ..solving.progress import Progress
from ..solving.scoring import VertexWeights
from .posing import checked_objective, part_labels, part_rules, part_shares
from .run import PartsRun


def partition(
    hypergraph: Any,
    k: int,
    weights: VertexWeights = None,
    *,
    imbalance: float = 0.03,
    objective: PartsObjective = "cut",
    shares: Any = None,
    fixed: Mapping[Any, int] | None = None,
    initial: Any = None,
    certify: bool = True,
    target_ratio: float = 1.01,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = None,
) -> Partition:
    """Find a light cut into k nearly equal parts, and prove how far from the lightest it can be.

    Direction is ignored. The other parameters are those of `bisection`.

    Parameters
    ----------
    k : int
        At most the number of vertices that have weight.
    imbalance : float
        A fraction below 1. Part i weighs more than 0. With whole vertex weights it weighs at most
        ``floor((1 + imbalance) * ceil(shares[i] * total))``, and otherwise the same without rounding.
    objective : {"cut", "km1"}
        The weight of the edges that span several parts, or each edge's weight times one less than the parts
        that it spans.
    shares : sequence of float, optional
        Each part's due share of the weight. They add up to 1, and are equal by default.
    fixed : mapping from vertex label to part, optional
    initial : array, mapping by label or Partition, optional
        Parts to improve on.

    Returns
    -------
    Partition

    Raises
    ------
    BalanceError
        If the weights allow no such parts, or none were found.

    Examples
    --------
    >>> import hypercut, networkx as nx
    >>> found = hypercut.partition(nx.cycle_graph(60), 5, imbalance=0)
    >>> found.value, found.status, found.part_weights.tolist()
    (5.0, 'optimal', [12.0, 12.0, 12.0, 12.0, 12.0])
    """
    given, k = as_hypergraph(hypergraph), count(k, "k", 1)
    options = Options("auto", certify, target_ratio, effort, time_limit, seed, threads, progress)
    rules = part_rules(given, weights, imbalance, part_shares(shares, k, given), fixed)
    start = None if initial is None else part_labels(given, initial, "initial", k)
    return PartsRun(given.to_undirected(), rules, checked_objective(objective), options).solved(start)


def grade(
    hypergraph: Any,
    labels: Any,
    weights: VertexWeights = None,
    *,
    imbalance: float = 0.03,
    objective: PartsObjective = "cut",
    shares: Any = None,
    fixed: Mapping[Any, int] | None = None,
    certify: bool = True,
    target_ratio: float = 1.01,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = None,
) -> Partition:
    """Prove how far from optimal your own parts can be. The other parameters are those of `partition`.

    Parameters
    ----------
    labels : array, or mapping by vertex label
        Each vertex's part, from 0. There are as many parts as `shares`, or else as the highest label needs.

    Returns
    -------
    Partition
        It has the same labels. If they break a rule, its `violations` say how, and it has no bound.

    Examples
    --------
    >>> import hypercut, networkx as nx
    >>> hypercut.grade(nx.path_graph(6), [0, 1, 1, 2, 2, 0]).ratio
    1.5
    >>> hypercut.grade(nx.path_graph(6), [0, 0, 0, 1, 1, 2]).violations
    ('part 0 weighs 3, above its limit of 2',)
    """
    given = as_hypergraph(hypergraph)
    options = Options("auto", certify, target_ratio, effort, time_limit, seed, threads, progress)
    due = None if shares is None else part_shares(shares, None, given)
    own = part_labels(given, labels, "labels", None if due is None else len(due))
    due = part_shares(None, int(own.max(initial=0)) + 1, given) if due is None else due
    rules = part_rules(given, weights, imbalance, due, fixed)
    return PartsRun(given.to_undirected(), rules, checked_objective(objective), options).graded(own)
