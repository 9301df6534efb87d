"""The solves that answer one question about k parts."""

import math
import time
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from .. import _core
from ..base.records import assembled
from ..base.validation import Integers, frozen
from ..errors import InputError, InternalError
from ..hypergraph import Hypergraph
from ..problem.grains import grain_of, rounded_up_to_grain
from ..problem.parts import PartRules, PartsObjective, cost_of, two_way_problem
from ..problem.problem import LEAST_VALUE, rounded
from ..problem.reduction import trimmed
from ..problem.ties import stand_in_for
from ..results.boundary import Boundary
from ..results.certificate import Balls, PartsCertificate
from ..results.diagnostics import Diagnostics, Round
from ..results.partition import Partition
from ..results.status import Status, status_of
from ..solving.limits import plan_memory
from ..solving.options import Options, share_of_time
from ..solving.progress import reporter
from ..solving.request import check_request
from ..solving.run import exponent_for, solve_unless_unbalanced
from .packing import check_possible, core_rules, no_parts

#: Above this ratio flows do not suit the input, as on an expander, and the parts' boundaries are bounded too.
_ORDINARY_RATIO = 2.0


class PartsRun:
    """The best parts and the best bound so far, on an undirected hypergraph."""

    def __init__(
        self, hypergraph: Hypergraph, rules: PartRules, objective: PartsObjective, options: Options
    ) -> None:
        self.began = time.monotonic()
        check_request("sparsity", options)
        plan_memory(hypergraph)
        self.hypergraph, self.rules, self.objective, self.options = hypergraph, rules, objective, options
        stand_in = stand_in_for(hypergraph.edge_weights) if hypergraph._is_infinite.any() else 0.0
        self.finite = hypergraph._with_infinite_as(stand_in)
        self.certificate = PartsCertificate(exponent_for(self.finite.edge_weights.max(initial=0)), stand_in)
        self.bound, self.edge_load = Fraction(0), np.zeros(hypergraph.num_edges)
        self.rounds: list[Round] = []
        self.phases: Counter[str] = Counter()
        self.ending: Status = "uncertified"

    def solved(self, initial: Integers | None) -> Partition:
        check_possible(self.hypergraph, self.rules)
        if self.rules.k == 1:
            return self._result(np.zeros(self.hypergraph.num_vertices, np.intp))
        with reporter(self.options.progress) as self.report:
            labels = self._two_way(initial, None) if self.rules.k == 2 else None
            if labels is None or not self._allows(labels):
                labels = self._k_way(initial if labels is None else labels, is_graded=False)
                self._bound_boundaries(labels)
        if not self._allows(labels):
            raise InternalError("the solver's parts break a constraint")
        return self._result(labels)

    def graded(self, labels: Integers) -> Partition:
        if self._allows(labels) and self.options.certify and (value := self._value(labels)):
            with reporter(self.options.progress) as self.report:
                if self.rules.k == 2:
                    self._two_way(labels, value)
                else:
                    self._bound_boundaries(self._k_way(labels, is_graded=True))
        return self._result(labels)

    def _value(self, labels: Integers) -> float:
        return cost_of(self.hypergraph, labels, self.objective)[1]

    def _allows(self, labels: Integers) -> bool:
        cut_edges = cost_of(self.hypergraph, labels, self.objective)[0]
        cuts_tie = self.hypergraph._is_infinite[cut_edges].any()
        return not (cuts_tie or self.rules.violations(labels, self.hypergraph.vertices))

    def _note(self, now: Round, value: float, bound: float) -> object:
        """Record a round in the caller's terms, and pass it on."""
        bound, seconds = min(max(bound, rounded(self.bound)), value), time.monotonic() - self.began
        self.rounds.append(now._replace(alpha=0.0, value=value, lower_bound=bound, seconds=seconds))
        return self.report and self.report(*self.rounds[-1])

    def _k_way(self, labels: Integers | None, *, is_graded: bool) -> Integers:
        exponent, rules = self.certificate.exponent, self.rules
        reduced, kept = trimmed(self.finite, exponent)
        unit = Fraction(2) ** -exponent
        request = share_of_time(self.options, self.began, 1).checked() | core_rules(self.hypergraph, rules)
        request |= plan_memory(reduced, request["threads"])._asdict() | {
            "objective": self.objective,
            "labels": None if labels is None else labels.astype(np.uint32),
            "is_graded": is_graded,
            "grain": rounded(Fraction(grain_of(self.finite.edge_weights)) / unit),
        }

        def watch(*figures: Any) -> object:
            if not figures:
                return self.report and self.report()
            now = Round(*figures)
            return self._note(now, *(rounded(Fraction(it) * unit) for it in (now.value, now.lower_bound)))

        try:
            found = _core.parts(reduced._native, rules.scaled, request, watch)
        except _core.Unbalanced as error:
            raise no_parts(rules, error.args[0]) from None
        self.ending = found["status"]
        self.phases.update(found["phases"])
        if (bound := Fraction(found["lower_bound"]) * unit) > self.bound:
            self.bound, self.certificate = (
                bound,
                replace(self.certificate, balls=assembled(Balls, found["balls"], {}), sides=None),
            )
            self.edge_load[kept] = np.ldexp(np.minimum(found["edge_load"], reduced.edge_weights), -exponent)
        return np.asarray(found["labels"], np.intp)

    def _bound_boundaries(self, labels: Integers) -> None:
        value, ratio = self._value(labels), max(_ORDINARY_RATIO, self.options.target_ratio)
        if self.rules.k > 2 and self.ending == "stalled" and value > ratio * self._proved():
            self._two_way(labels, value)

    def _two_way(self, labels: Integers | None, value: float | None) -> Integers | None:
        """Bound the sides that parts can be, and return the best. `value` is that of parts that stay."""
        problem, factor = two_way_problem(self.finite, self.rules, self.objective)
        inside = int(self.rules.limits.argmin())

        def watch(now: Round) -> object:
            return self._note(now, now.value if value is None else value, now.lower_bound * factor)

        options = replace(share_of_time(self.options, self.began, 1), progress=watch)
        side = None if labels is None else labels == inside
        is_cut = side is not None and 0 < problem.share_of(side) < 1
        try:
            cut = solve_unless_unbalanced(problem, options, side if is_cut else None)
        except _core.Unbalanced:
            return None
        self.phases.update(cut.diagnostics.phases)
        self.ending = "stalled" if cut.status in ("optimal", "target_reached") else cut.status
        # The verifier's figure may be a little lower, which must not lose it a grain.
        if (bound := Fraction(cut.lower_bound * factor * (1 - 1e-8))) > self.bound:
            self.bound, self.certificate = bound, replace(self.certificate, balls=None, sides=cut.certificate)
            self.edge_load = cut.diagnostics.edge_load
        return np.where(cut.mask, inside, 1 - inside)

    def _proved(self) -> float:
        return rounded(rounded_up_to_grain(self.bound, self.finite.edge_weights))

    def _result(self, labels: Integers) -> Partition:
        edges, value = cost_of(self.hypergraph, labels, self.objective)
        is_allowed, rules = self._allows(labels), self.rules
        if is_allowed and value and not LEAST_VALUE <= value < math.inf:
            raise InputError(
                f"the parts cost {value:.3g}, which is beyond what a float can hold in full; "
                "rescale all the edge weights"
            )
        proved = self._proved()
        bound = min(proved, value) * (proved >= 2 * LEAST_VALUE)
        last = Round(0.0, "search", value, bound, 0.0, 0.0, time.monotonic() - self.began)
        diagnostics = Diagnostics._from_rounds(
            [*self.rounds, last], np.zeros((len(labels), 0)), self.edge_load, self.phases
        )
        return Partition(
            vertices=self.hypergraph.vertices,
            weights=rules.weights,
            objective=self.objective,
            imbalance=rules.imbalance,
            shares=rules.shares,
            fixed_vertices=rules.fixed_vertices,
            fixed_parts=rules.fixed_parts,
            labels=frozen(labels),
            value=value,
            lower_bound=bound,
            status=status_of(value, bound, self.options.target_ratio, self.ending)
            if is_allowed
            else "uncertified",
            boundary=Boundary.of(self.hypergraph, edges),
            certificate=self.certificate,
            diagnostics=diagnostics._stamped(self.options.checked()["seed"], "auto", self.began),
        )
