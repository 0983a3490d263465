"""Small tanglegrams for tests. A tree is written as nested tuples of tip names."""

import random

import numpy as np
from hypothesis import strategies as st

from tangle_phylo.model.tanglegram import Tanglegram
from tangle_phylo.model.tree import Tree

# A seed gives far more varied shapes than Hypothesis's own small draws do.
rngs = st.integers(0, 2**32).map(random.Random)


def tree_of(nested):
    parents, labels, stack = [], [], [(nested, -1)]
    while stack:
        node, parent = stack.pop()
        inner = isinstance(node, tuple)
        if inner:
            stack.extend((child, len(parents)) for child in reversed(node))
        parents.append(parent)
        labels.append("" if inner else str(node))
    return Tree(parents, labels)


def pair_of(host, parasite, links=None):
    """Without links, equal names are linked."""
    host, parasite = tree_of(host), tree_of(parasite)
    hosts, parasites = ({n: i for i, n in enumerate(t.tip_names)} for t in (host, parasite))
    if links is None:
        links = [(name, name) for name in hosts if name in parasites]
    ends = np.array([(hosts[str(h)], parasites[str(p)]) for h, p in links]).reshape(-1, 2)
    return Tanglegram(host, parasite, ends[:, 0], ends[:, 1])


def random_nested(rng, names, degrees=(2,)):
    """A random tree with the names in this order."""
    nodes = list(names)
    while len(nodes) > 1:
        degree = min(rng.choice(degrees), len(nodes))
        at = rng.randrange(len(nodes) - degree + 1)
        nodes[at : at + degree] = [tuple(nodes[at : at + degree])]
    return nodes[0]


def scrambled(rng, nested):
    if not isinstance(nested, tuple):
        return nested
    return tuple(scrambled(rng, child) for child in rng.sample(nested, len(nested)))


def ladder(names):
    nested, *rest = names
    for name in rest:
        nested = (nested, name)
    return nested


def binary_pair(rng, size, moved=None):
    """One-to-one and binary; planar but for `moved` tips, or wholly random."""
    order = list(range(size))
    if moved is None:
        rng.shuffle(order)
    for _ in range(moved or 0):
        order.insert(rng.randrange(size), order.pop(rng.randrange(size)))
    host, parasite = random_nested(rng, range(size)), random_nested(rng, order)
    return pair_of(scrambled(rng, host), scrambled(rng, parasite))


def messy_pair(rng, most_tips=6, most_links=12, degrees=(1, 2, 2, 2, 3, 4)):
    """With polytomies, single-child nodes, many-to-many links and unlinked tips."""
    hosts, parasites = (
        [f"{side}{i}" for i in range(max(rng.randint(1, most_tips), rng.randint(1, most_tips)))]
        for side in "hp"
    )
    possible = [(h, p) for h in hosts for p in parasites]
    links = rng.sample(possible, rng.randint(1, min(most_links, len(possible))))
    return pair_of(
        random_nested(rng, hosts, degrees), random_nested(rng, parasites, degrees), links
    )
