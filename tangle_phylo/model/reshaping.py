"""Trees derived from others: with tips pruned, copied or regrouped.

All go through *gaps*. The gap between two neighbouring tips is any number that grows with the
depth of their lowest common ancestor, and the gaps alone determine the tree.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tangle_phylo.model.arrays import Flags, Ints, inverse, range_minima
from tangle_phylo.model.tanglegram import Ranks, Tanglegram
from tangle_phylo.model.tree import Tree


def gap_nodes(tree: Tree) -> Ints:
    """The lowest common ancestor of each tip and the next. Its number serves as their gap."""
    return tree.parent[tree.tips[:-1] + 1]


def common_ancestors(tree: Tree, first_tips: Ints, second_tips: Ints) -> Ints:
    """The lowest common ancestor of each pair of tip indices."""
    low, high = np.minimum(first_tips, second_tips), np.maximum(first_tips, second_tips)
    return np.where(low == high, tree.tips[low], range_minima(gap_nodes(tree), low, high))


def link_extents(pair: Tanglegram, side: int) -> tuple[Ints, Ints]:
    """The first and last tip on the other side that each clade (0: host, 1: parasite) links to."""
    tree, tips, partners = pair.trees[side], pair.link_tips[side], pair.link_tips[1 - side]
    first = np.full(tree.tip_count, pair.trees[1 - side].tip_count)
    last = np.zeros(tree.tip_count, np.int64)
    np.minimum.at(first, tips, partners)
    np.maximum.at(last, tips, partners)
    return (
        range_minima(first, tree.tip_start, tree.tip_end),
        -range_minima(-last, tree.tip_start, tree.tip_end),
    )


def distinct_gaps(gaps: Ints, other: Tree, upper_partners: Ints, lower_partners: Ints) -> Ints:
    """Gaps that resolve every polytomy, first where the tips' partners in `other` part earliest.

    The resolution then follows the other tree, and is balanced where that has no opinion.
    """
    places = np.arange(1, len(gaps) + 1)
    parting = other.depth[common_ancestors(other, upper_partners, lower_partners)]
    return inverse(np.lexsort((-(places & -places), parting, gaps)))


def tree_from_gaps(gaps: Ints, tip_names: Sequence[str]) -> Tree:
    """The tree that splits first at its smallest gaps. Equal gaps make a polytomy."""
    # From the bottom tip upwards, nodes are completed in the reverse of preorder.
    parents: list[int] = []
    labels: list[str] = []
    open_gaps: list[int] = [-1]
    open_children: list[list[int]] = [[]]
    for name, gap in zip(reversed(tip_names), [*gaps[::-1].tolist(), -1], strict=True):
        parents.append(-1)
        labels.append(name)
        while open_gaps[-1] > gap:
            open_gaps.pop()
            parents[-1] = len(parents)
            for child in open_children.pop():
                parents[child] = len(parents)
            parents.append(-1)
            labels.append("")
        if open_gaps[-1] < gap:
            open_gaps.append(gap)
            open_children.append([])
        open_children[-1].append(len(parents) - 1)
    parent = len(parents) - 1 - np.array(parents[::-1])
    parent[0] = -1
    return Tree(parent, labels[::-1])


@dataclass(frozen=True, eq=False)
class Derived:
    """A pair made from `source`, and the way to carry a drawing from one to the other.

    Attributes:
        origins: for each tree of `pair`, the source's tip index behind each of its tips.
    """

    source: Tanglegram
    pair: Tanglegram
    origins: tuple[Ints, Ints]

    def to_source(self, ranks: Ranks) -> Ranks:
        """The same drawing of the source. Clades that were pruned keep their places."""
        return Ranks(*map(ranks_by_mean, self.source.trees, self.origins, ranks))

    def from_source(self, ranks: Ranks) -> Ranks:
        """The drawing of `pair` that is nearest to this drawing of the source."""
        return Ranks(
            *(
                ranks_by_mean(tree, np.arange(tree.tip_count), rank[origin])
                for tree, origin, rank in zip(self.pair.trees, self.origins, ranks, strict=True)
            )
        )


def ranks_by_mean(tree: Tree, tips: Ints, heights: Ints) -> Ints:
    """Sort siblings by the mean of the heights given to their tips; the rest keep their places."""
    counts = tree.clade_sums(np.bincount(tips, minlength=tree.tip_count))
    totals = tree.clade_sums(np.bincount(tips, heights, tree.tip_count).astype(np.int64))
    movers = tree.child_nodes[counts[tree.child_nodes] > 0]
    keys = np.arange(tree.node_count)
    keys[movers[np.lexsort((totals[movers] / counts[movers], tree.parent[movers]))]] = movers
    return tree.tip_ranks(keys)


def induced(pair: Tanglegram, links: Flags | None = None) -> Derived:
    """The subtanglegram of these links, or of all: no unlinked tip and no single-child node."""
    chosen = slice(None) if links is None else links
    trees, origins, ends = [], [], []
    for tree, link_tips in zip(pair.trees, pair.link_tips, strict=True):
        tips, renumbered = np.unique(link_tips[chosen], return_inverse=True)
        if len(tips) < tree.tip_count or (tree.child_counts == 1).any():
            gaps = np.minimum.reduceat(np.append(gap_nodes(tree), 0), tips)[:-1]
            tree = tree_from_gaps(gaps, [tree.tip_names[tip] for tip in tips.tolist()])
        trees.append(tree)
        origins.append(tips)
        ends.append(renumbered)
    return Derived(pair, Tanglegram(trees[0], trees[1], ends[0], ends[1]), (origins[0], origins[1]))
