"""Sums over the subtrees of a search tree."""

import numpy as np

from ..base.validation import Floats, Integers


def subtree_sums(shares: Floats, order: Integers, parents: Integers) -> Floats:
    """By node: the share at or below it in a tree. Each pass doubles the depth that is summed."""
    below, nodes, above = np.zeros(len(shares)), order[1:].astype(np.intp), parents.astype(np.intp)
    below[order] = shares[order]
    while len(nodes):
        ancestors = above[nodes]
        below += np.bincount(ancestors, below[nodes], len(shares))
        above[nodes] = further = above[ancestors]
        nodes = nodes[further >= 0]
    return below
