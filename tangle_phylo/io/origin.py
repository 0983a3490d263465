"""Where an input came from, and what there is to say about it."""

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import islice

from tangle_phylo.errors import InputError

_LONGEST_QUOTE = 80


@dataclass(eq=False)
class Origin:
    """One file or object, with the remarks that its readers gather.

    Attributes:
        name: for messages: the path as it was given.
        short_name: for the report, which must not depend on where the file lies.
        unit: what a place in it is called: "line", "row" or "item".
        details: how it was read.
        warnings: what was assumed or left out.
    """

    name: str
    short_name: str
    sha256: str | None = None
    unit: str = "line"
    details: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def error(self, message: str, line: int | None = None) -> InputError:
        place = "" if line is None else f", {self.unit} {line}"
        return InputError(f"{self.name}{place}: {message}")


def quoted(value: str) -> str:
    """A user's text for a message: on one line, and cut short if it is long."""
    return repr(value if len(value) <= _LONGEST_QUOTE else value[:_LONGEST_QUOTE] + "...")


def some(items: Collection[str], most: int = 3) -> str:
    """The first few items, and how many more there are."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(islice(items, most)) + more


def some_quoted(values: Collection[str], most: int = 3) -> str:
    return some([quoted(value) for value in values], most)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
