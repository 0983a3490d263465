"""What a tree file holds, found without parsing any of its trees."""

from collections.abc import Callable
from dataclasses import dataclass, field

from tangle_phylo.model.tanglegram import Side
from tangle_phylo.model.tree import Tree


@dataclass(frozen=True)
class TreeEntry:
    """One tree of a file. `name` may be ""; `role` is set where the file says which it is."""

    name: str
    read: Callable[[], Tree]
    role: Side | None = None


@dataclass(frozen=True)
class StudyLink:
    host: str
    parasite: str
    line: int


@dataclass(frozen=True)
class Contents:
    format: str
    trees: list[TreeEntry]
    links: list[StudyLink] = field(default_factory=list)
