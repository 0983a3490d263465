"""The outcome of a search: how to draw a pair, and what was proven of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from tangle_phylo.model.arrays import Flags, Ints, frozen
from tangle_phylo.model.crossings import crossings_per_link
from tangle_phylo.model.tanglegram import Ranks, Side, Tanglegram

Method = Literal["optimal", "iterated", "multi"]
METHODS: tuple[Method, ...] = ("optimal", "iterated", "multi")
StopReason = Literal["time_limit", "interrupt", "size"]


@dataclass(frozen=True)
class Stage:
    """The fewest crossings known after one stage, and whether it ran to its end."""

    name: str
    crossings: int
    finished: bool = True


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Solution:
    """The data of a layout. `tangle_phylo.Layout` adds the ways to save and show it.

    Attributes:
        pair: the tanglegram as it was given, in its input order.
        ranks: where each tip of `pair` is drawn.
        lower_bound: no layout has fewer crossings (with `fixed`: none that keeps that tree).
        planar: marks links of which no two cross in this layout.
        stopped: why the search ended early; None if it did not.
        insertion_exact: with "multi", whether its own, narrower problem was solved exactly.
        versions: of this package and the libraries that can sway the result.
    """

    pair: Tanglegram
    ranks: Ranks
    method: Method
    lower_bound: int
    planar: Flags
    time_limit: float
    seed: int
    fixed: Side | None = None
    stages: tuple[Stage, ...] = ()
    stopped: StopReason | None = None
    insertion_exact: bool | None = None
    versions: Mapping[str, str] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Layout with {self.crossings} crossings, lower bound {self.lower_bound}>"

    @cached_property
    def untangled(self) -> Tanglegram:
        """The pair with both trees rotated as drawn."""
        return self.pair.rotated(self.ranks)

    @cached_property
    def link_crossings(self) -> Ints:
        """How many links each link of `pair.links` crosses."""
        return frozen(crossings_per_link(*self.pair.link_ends(self.ranks)))

    @property
    def crossings(self) -> int:
        return int(self.link_crossings.sum()) // 2

    @property
    def input_crossings(self) -> int:
        return self.pair.crossings

    @property
    def optimal(self) -> bool:
        """Whether it is proven that no layout has fewer crossings."""
        return self.lower_bound == self.crossings

    @property
    def host_order(self) -> list[str]:
        """Host tip names from top to bottom."""
        return self.untangled.host_order

    @property
    def parasite_order(self) -> list[str]:
        """Parasite tip names from top to bottom."""
        return self.untangled.parasite_order
