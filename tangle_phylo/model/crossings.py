"""Crossings among links, given the heights of their ends. Links that share a tip do not cross."""

from bisect import bisect_right

import numpy as np

from tangle_phylo.model.arrays import Flags, Ints, inverse, offsets


def count_crossings(left: Ints, right: Ints) -> int:
    """The number of crossing pairs, in O(m log m)."""
    return int(_larger_before(right[np.lexsort((right, left))]).sum())


def crossings_per_link(left: Ints, right: Ints) -> Ints:
    """How many links each link crosses, in O(m log m)."""
    order = np.lexsort((right, left))
    ends = right[order]
    larger_before = _larger_before(ends)
    rank = inverse(np.argsort(ends, kind="stable"))
    smaller_after = rank - (np.arange(len(ends)) - larger_before)
    return (larger_before + smaller_after)[inverse(order)]


def largest_uncrossed_set(left: Ints, right: Ints) -> Flags:
    """A largest set of links of which no two cross in this drawing."""
    order = np.lexsort((right, left))
    lowest_end: list[int] = []
    last_link: list[int] = []
    previous = [-1] * len(order)
    for link, end in zip(order.tolist(), right[order].tolist(), strict=True):
        length = bisect_right(lowest_end, end)
        if length:
            previous[link] = last_link[length - 1]
        lowest_end[length : length + 1] = [end]
        last_link[length : length + 1] = [link]
    chosen = np.zeros(len(order), np.bool_)
    link = last_link[-1] if last_link else -1
    while link >= 0:
        chosen[link] = True
        link = previous[link]
    return chosen


def _larger_before(values: Ints) -> Ints:
    """For each value, how many earlier ones are larger.

    A pair is counted at the highest bit where it differs. Stable partitions by bit keep values
    with the same higher bits together and in their first order.
    """
    counts = np.zeros(len(values), np.int64)
    origin = np.arange(len(values))
    for bit in reversed(range(int(values.max(initial=0)).bit_length())):
        ones = (values >> bit) & 1
        ones_before = offsets(ones)[:-1]
        opens_group = np.diff(values >> (bit + 1), prepend=-1) != 0
        ones_before -= np.maximum.accumulate(ones_before * opens_group)
        counts += (1 - ones) * ones_before
        partition = np.concatenate((np.flatnonzero(ones == 0), np.flatnonzero(ones)))
        values, counts, origin = values[partition], counts[partition], origin[partition]
    return counts[inverse(origin)]
