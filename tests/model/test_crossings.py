from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tangle_phylo.model.crossings import count_crossings, crossings_per_link, largest_uncrossed_set

ends = st.tuples(st.integers(0, 9), st.integers(0, 20))


def cross(a, b):
    return (a[0] - b[0]) * (a[1] - b[1]) < 0


def columns(links):
    return np.array(links, dtype=np.int64).reshape(-1, 2).T


@given(st.lists(ends, unique=True, max_size=40))
def test_counts_follow_the_definition(links):
    per_link = [sum(cross(a, b) for b in links) for a in links]
    assert crossings_per_link(*columns(links)).tolist() == per_link
    assert count_crossings(*columns(links)) == sum(per_link) // 2


@given(st.lists(ends, unique=True, max_size=9))
def test_no_uncrossed_set_is_larger(links):
    def uncrossed(subset):
        return not any(cross(a, b) for a, b in combinations(subset, 2))

    chosen = [links[i] for i in np.flatnonzero(largest_uncrossed_set(*columns(links)))]
    assert uncrossed(chosen)
    assert not any(uncrossed(subset) for subset in combinations(links, len(chosen) + 1))
