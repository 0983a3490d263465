"""Crossings among links, given the heights of their ends. Links that share a tip do not cross."""

from bisect import bisect_right
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from tangle_phylo.model.arrays import Flags, Ints, inverse


def count_crossings(left: Ints, right: Ints) -> int:
    """The number of crossing pairs, in O(m log m)."""
    levels = _inversions_by_bit(right[_drawn_order(left, right)])
    return sum(int(counts.sum(dtype=np.int64)) for counts, _ in levels)


def crossings_per_link(left: Ints, right: Ints) -> Ints:
    """How many links each link crosses, in O(m log m)."""
    order = _drawn_order(left, right)
    ends = right[order]
    larger_before, origin = np.zeros(len(ends), np.int64), np.arange(len(ends))
    for counts, partition in _inversions_by_bit(ends):
        larger_before, origin = (larger_before + counts)[partition], origin[partition]
    larger_before = larger_before[inverse(origin)]
    rank = inverse(np.argsort(ends, kind="stable"))
    smaller_after = rank - (np.arange(len(ends)) - larger_before)
    return (larger_before + smaller_after)[inverse(order)]


def largest_uncrossed_set(left: Ints, right: Ints) -> Flags:
    """A largest set of links of which no two cross in this drawing."""
    order = _drawn_order(left, right)
    lowest_end: list[int] = []
    last_link: list[int] = []
    previous = [-1] * len(order)
    for link, end in zip(order.tolist(), right[order].tolist(), strict=True):
        length = bisect_right(lowest_end, end)
        if length:
            previous[link] = last_link[length - 1]
        if length == len(lowest_end):
            lowest_end.append(end)
            last_link.append(link)
        else:
            lowest_end[length], last_link[length] = end, link
    chosen = np.zeros(len(order), np.bool_)
    link = last_link[-1] if last_link else -1
    while link >= 0:
        chosen[link] = True
        link = previous[link]
    return chosen


def _drawn_order(left: Ints, right: Ints) -> Ints:
    return np.argsort(left * (int(right.max(initial=0)) + 1) + right)


def _inversions_by_bit(values: Ints) -> Iterator[tuple[NDArray[np.int32], Ints]]:
    """For each bit from the top: how many earlier values first exceed each value at that bit, and
    the stable partition by that bit that the next round works on.

    The partitions keep values with the same higher bits together, and in their first order.
    """
    current = values.astype(np.int32)
    for bit in reversed(range(int(values.max(initial=0)).bit_length())):
        higher = current >> bit
        ones = higher & 1
        ones_before = np.cumsum(ones, dtype=np.int32) - ones
        higher >>= 1
        ones_before[1:] -= np.maximum.accumulate(ones_before[1:] * (higher[1:] != higher[:-1]))
        partition = np.argsort(ones.astype(np.bool_), kind="stable")
        yield (1 - ones) * ones_before, partition
        current = current[partition]
