"""What was read to make a tanglegram, and what did not fit."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Source:
    """One input. `role` is "host", "parasite" or "associations"."""

    role: str
    name: str
    format: str
    sha256: str | None = None
    details: tuple[str, ...] = ()


@dataclass(frozen=True)
class LooseMatch:
    """A name that found its tip only once case, padding or underscores were ignored."""

    side: str
    name: str
    tip: str


@dataclass(frozen=True)
class LeftOutLink:
    """An association, as written, that names a tip which is in no tree."""

    host: str
    parasite: str
    place: str = ""


@dataclass(frozen=True)
class UnmatchedName:
    """A name that is not in its tree, with the nearest tip where one is near."""

    side: str
    name: str
    suggestion: str | None = None


@dataclass(frozen=True)
class InputReport:
    sources: tuple[Source, ...] = ()
    loose_matches: tuple[LooseMatch, ...] = ()
    unmatched_names: tuple[UnmatchedName, ...] = ()
    left_out_links: tuple[LeftOutLink, ...] = ()
    notes: tuple[str, ...] = ()
