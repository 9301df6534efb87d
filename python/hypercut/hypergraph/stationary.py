"""A Markov chain's stationary distribution, by the elimination of Grassmann, Taksar and Heyman.

Removing a state and passing its traffic on leaves a chain with the same distribution on the others. That
takes no subtraction, so even the least probability keeps its digits.
"""

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array

from ..base.memory import room
from ..base.validation import Floats, Mask
from ..errors import InputError

#: From this share of its entries on, a chain is eliminated as a dense matrix, so many states at a time.
_DENSE_SHARE, _BLOCK = 0.05, 64
#: What an entry takes with its copies, in bytes.
_SPARSE_BYTES, _DENSE_BYTES = 60, 16


def stationary(rates: csr_array) -> Floats:
    """For an irreducible chain, from the rates between its distinct states."""
    rng, removals = np.random.default_rng(0), []
    with np.errstate(all="ignore"):
        rates = csr_array(rates / rates.data.max(initial=np.finfo(float).tiny))
        while rates.shape[0] > _BLOCK and rates.nnz < _DENSE_SHARE * rates.shape[0] ** 2:
            removed = _cheap_and_apart(rates, rng)
            gone, kept = np.flatnonzero(removed), np.flatnonzero(~removed)
            leaving, staying = rates[gone][:, kept], rates[kept]
            entering = csr_array(staying[:, gone] @ diags_array(1 / leaving.sum(axis=1)))
            rates = without_diagonal(coo_array(staying[:, kept] + entering @ leaving))
            removals.append((removed, entering))
        _check_room(_DENSE_BYTES * rates.shape[0] ** 2)
        weights = _of_dense(rates.toarray())
        for removed, entering in reversed(removals):
            known, weights = weights, np.empty(len(removed))
            weights[~removed], weights[removed] = known, entering.T @ known
        weights /= weights.sum()
    if not np.all(weights >= np.finfo(float).tiny):
        raise InputError(
            "some stationary probabilities are under 1e-308, which a float cannot hold; "
            "leave the least likely states out of the chain"
        )
    return weights


def without_diagonal(entries: coo_array) -> csr_array:
    off = entries.row != entries.col
    return csr_array((entries.data[off], (entries.row[off], entries.col[off])), shape=entries.shape)


def _cheap_and_apart(rates: csr_array, rng: np.random.Generator) -> Mask:
    """States with no step between them, whose removal adds few entries."""
    steps, count = rates.tocoo(), rates.shape[0]
    added = np.bincount(steps.row, minlength=count) * np.bincount(steps.col, minlength=count)
    ranks = added + rng.random(count)
    chosen: Mask = added <= np.median(added)
    chosen[np.where(ranks[steps.row] > ranks[steps.col], steps.row, steps.col)] = False
    _check_room(_SPARSE_BYTES * (rates.nnz + min(int(added[chosen].sum()), count**2)))
    return chosen


def _of_dense(rates: Floats) -> Floats:
    """It overwrites `rates`. The first state weighs 1."""
    for end in range(len(rates), 1, -_BLOCK):
        start = max(end - _BLOCK, 1)
        for state in reversed(range(start, end)):
            gone = slice(state + 1, end)
            rates[state, :state] += rates[state, gone] @ rates[gone, :state]
            rates[:state, state] += rates[:state, gone] @ rates[gone, state]
            rates[:state, state] /= rates[state, :state].sum()
        rates[:start, :start] += rates[:start, start:end] @ rates[start:end, :start]
    weights = np.ones(len(rates))
    for state in range(1, len(rates)):
        weights[state] = weights[:state] @ rates[:state, state]
    return weights


def _check_room(needed: int) -> None:
    if needed > min(room()):
        raise InputError(
            f"the stationary distribution needs over {needed / 2**30:.2f} GiB, which is above this process's "
            "limit; find it by iteration, and give it and its flows to Hypergraph.directed as weights"
        )
