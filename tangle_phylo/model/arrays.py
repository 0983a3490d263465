"""Array types and the few array idioms that every stage uses."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def frozen(values: ArrayLike, dtype: DTypeLike = np.int64) -> NDArray[Any]:
    """A read-only copy."""
    array = np.array(values, dtype=dtype)
    array.setflags(write=False)
    return array


def inverse(permutation: Ints) -> Ints:
    """Turn an order into ranks, or ranks into an order."""
    result = np.empty(len(permutation), np.int64)
    result[permutation] = np.arange(len(permutation))
    return result


def offsets(counts: ArrayLike) -> Ints:
    """Where each of consecutive groups starts, followed by the total."""
    return np.concatenate(([0], np.cumsum(counts))).astype(np.int64)


def spans(starts: Ints, counts: Ints) -> Ints:
    """The ranges `start .. start + count`, joined."""
    edges = offsets(counts)
    return np.repeat(starts - edges[:-1], counts) + np.arange(edges[-1])


def batches(costs: Ints, budget: int) -> list[slice]:
    """Consecutive runs of items, each costing about `budget`."""
    cuts = np.flatnonzero(np.diff(offsets(costs)[:-1] // budget, prepend=-1)).tolist()
    return [slice(start, end) for start, end in pairwise([*cuts, len(costs)])]


def pairs_within(counts: Ints) -> tuple[Ints, Ints]:
    """Every pair of positions `first < second` inside each of consecutive groups, in order."""
    positions = np.arange(counts.sum())
    later = np.repeat(offsets(counts)[1:], counts) - positions - 1
    return np.repeat(positions, later), spans(positions + 1, later)


def roots(parent: Ints) -> Ints:
    """The root above each member of a forest in which a root is its own parent."""
    while not np.array_equal(jumped := parent[parent], parent):
        parent = jumped
    return parent


def range_minima(values: Ints, starts: Ints, ends: Ints) -> Ints:
    """The least of `values[start:end]` for each range, in O(n log n) all told; 0 if it is empty."""
    minima = np.zeros(len(starts), np.int64)
    levels = np.frexp(ends - starts)[1] - 1
    for level in range(int(levels.max(initial=-1)) + 1):
        width, fits = 1 << level, np.flatnonzero(levels == level)
        minima[fits] = np.minimum(values[starts[fits]], values[ends[fits] - width])
        values = np.minimum(values[:-width], values[width:])
    return minima
