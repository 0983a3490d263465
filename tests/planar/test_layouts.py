from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import islice, permutations, product

import exhaustive
import networkx
import pytest
from hypothesis import given
from pairs import binary_pair, ladder, pair_of, rngs

import tangle_phylo as tp
from tangle_phylo import planar

PAPERS_TABLE = {
    2: [1],
    3: [1, 1],
    4: [5, 4, 2],
    5: [34, 28, 11, 3],
    6: [273, 239, 102, 29, 6],
    7: [2436, 2283, 1045, 325, 73, 11],
}


def orders(pair):
    return pair.host.tip_names, pair.parasite.tip_names


@given(rngs)
def test_the_planar_layouts_are_those_of_exhaustive_search_and_flips_connect_them(rng):
    pair = binary_pair(rng, rng.randint(1, 8), moved=0)
    expected = exhaustive.planar_orders(pair)
    assert sorted(map(orders, planar.planar_layouts(pair))) == sorted(expected)
    assert planar.count_planar_layouts(pair) == len(expected)

    vertices, edges = planar.flip_graph(pair)
    graph = networkx.Graph(edges)
    graph.add_nodes_from(vertices)
    assert set(graph) == expected
    assert networkx.is_connected(graph)
    drawn, matched = planar.modified_untangle(pair)
    assert set(graph[orders(drawn)]) == {orders(planar.paired_flip(drawn, m)) for m in matched}


def test_layouts_are_counted_and_listed_lazily_but_a_huge_graph_is_refused():
    pair = pair_of(ladder(range(200)), ladder(range(200)))
    assert planar.count_planar_layouts(pair) == 2**199
    assert [drawn.crossings for drawn in islice(planar.planar_layouts(pair), 3)] == [0, 0, 0]
    with pytest.raises(tp.InputError, match=r"2\^199 layouts.*planar_layouts"):
        planar.flip_graph(pair)


def test_a_pair_that_is_not_planar_has_no_planar_layout():
    pair = pair_of(((1, 2), (3, 4)), ((1, 3), (2, 4)))
    assert planar.count_planar_layouts(pair) == 0
    with pytest.raises(tp.NotPlanarError):
        planar.planar_layouts(pair)


def test_the_irreducible_component_contracts_matched_clades():
    pair = pair_of(((("a", ("b", "c")), "d"), ("e", "f")), ((("b", "a"), "c"), ("d", ("f", "e"))))
    component = planar.irreducible_component(pair)
    assert not planar.is_irreducible(pair)
    assert planar.is_irreducible(component)
    assert orders(component) == (("a", "d", "e"), ("a", "d", "e"))


def test_the_counts_are_the_papers_and_go_on():
    for size, row in PAPERS_TABLE.items():
        assert planar.count_planar_tanglegrams(size) == dict(enumerate(row, 1))
    totals = [sum(planar.count_planar_tanglegrams(n).values()) for n in (1, 8, 9, 10)]
    assert totals == [1, 63_429, 688_898, 7_808_246]
    # Matching at every node means two equal trees: a Wedderburn-Etherington number.
    assert planar.count_planar_tanglegrams(30)[29] == 1_406_818_759
    with pytest.raises(tp.InputError, match="n is 0"):
        planar.count_planar_tanglegrams(0)


@cache
def shapes(size):
    """Binary trees up to isomorphism, with None at each tip."""
    if size == 1:
        return [None]
    halves = (
        pair for left in range(1, size) for pair in product(shapes(left), shapes(size - left))
    )
    return sorted({tuple(sorted(pair, key=repr)) for pair in halves}, key=repr)


def labelled(shape, names):
    return next(names) if shape is None else tuple(labelled(child, names) for child in shape)


def unordered(tree):
    return frozenset(map(unordered, tree)) if isinstance(tree, tuple) else tree


@pytest.mark.parametrize(
    ("size", "all_tanglegrams"), [(2, 1), (3, 2), (4, 13), (5, 114), (6, 1509)]
)
def test_the_counts_agree_with_an_enumeration(size, all_tanglegrams):
    relabellings, counts, total = list(permutations(range(size))), Counter(), 0
    for host_shape, parasite_shape in product(shapes(size), repeat=2):
        host, seen = labelled(host_shape, iter(range(size))), set()
        symmetries = [
            names
            for names in relabellings
            if unordered(labelled(host_shape, iter(names))) == unordered(host)
        ]
        for names in relabellings:
            parasite = labelled(parasite_shape, iter(names))
            if unordered(parasite) in seen:
                continue
            seen |= {
                unordered(labelled(parasite_shape, (symmetry[name] for name in names)))
                for symmetry in symmetries
            }
            total += 1
            with suppress(tp.NotPlanarError):
                counts[len(planar.modified_untangle(pair_of(host, parasite))[1])] += 1
    assert total == all_tanglegrams
    assert counts == planar.count_planar_tanglegrams(size)
