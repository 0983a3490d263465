"""What exchanging two sibling clades does to the crossings while the other tree stands still."""

import numpy as np

from tangle_phylo.clock import Clock
from tangle_phylo.model.arrays import Ints, batches, offsets, spans
from tangle_phylo.model.tree import Tree

_QUERIES_PER_BATCH = 100_000


class SiblingSwaps:
    """Prices swaps in `tree`, whose links leave `tips` and end at `heights` on the other side.

    The heights are held in a wavelet matrix, so a swap costs O(log m) for each link of the
    smaller clade.
    """

    def __init__(self, tree: Tree, tips: Ints, heights: Ints) -> None:
        first_link = offsets(np.bincount(tips, minlength=tree.tip_count))
        self._start, self._end = first_link[tree.tip_start], first_link[tree.tip_end]
        self._heights = values = heights[np.argsort(tips, kind="stable")]
        self._zeros_before: list[tuple[int, Ints]] = []
        for bit in reversed(range(int(heights.max()).bit_length())):
            zeros = (values >> bit) & 1 == 0
            self._zeros_before.append((bit, offsets(zeros)))
            values = np.concatenate((values[zeros], values[~zeros]))

    def changes(self, upper: Ints, lower: Ints, clock: Clock) -> Ints | None:
        """The change in crossings when each `upper` goes below its `lower`; None if out of time."""
        counts = self._end - self._start
        upper_is_smaller = counts[upper] <= counts[lower]
        small = np.where(upper_is_smaller, upper, lower)
        large = np.where(upper_is_smaller, lower, upper)
        changes = np.zeros(len(upper), np.int64)
        for batch in batches(counts[small], _QUERIES_PER_BATCH):
            if clock.expired():
                return None
            sizes = counts[small[batch]]
            heights = self._heights[spans(self._start[small[batch]], sizes)]
            running = offsets(self._below_less_above(np.repeat(large[batch], sizes), heights))
            changes[batch] = np.diff(running[offsets(sizes)])
        return np.where(upper_is_smaller, changes, -changes)

    def _below_less_above(self, clades: Ints, heights: Ints) -> Ints:
        """How many of each clade's links end below the height, less how many end above it."""
        start, end = self._start[clades], self._end[clades]
        total, above = end - start, np.zeros(len(clades), np.int64)
        for bit, zeros_before in self._zeros_before:
            one = (heights >> bit) & 1
            zero_start, zero_end = zeros_before[start], zeros_before[end]
            above += one * (zero_end - zero_start)
            start = zero_start + one * (zeros_before[-1] + start - 2 * zero_start)
            end = zero_end + one * (zeros_before[-1] + end - 2 * zero_end)
        return total - (end - start) - 2 * above


def neighbour_pairs(tree: Tree, keys: Ints, parity: int) -> tuple[Ints, Ints]:
    """Disjoint pairs of siblings, upper and lower, that are neighbours when sorted by key.

    The pairs of parity 0 and of parity 1 together are all neighbours.
    """
    nodes = tree.child_nodes
    nodes = nodes[np.lexsort((keys[nodes], tree.parent[nodes]))]
    parents = tree.parent[nodes]
    place = np.arange(len(nodes)) - tree.child_start[parents]
    upper = np.flatnonzero((place % 2 == parity) & (place + 1 < tree.child_counts[parents]))
    return nodes[upper], nodes[upper + 1]
