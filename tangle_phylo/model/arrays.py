"""Array types and the few array idioms that every stage uses."""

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
