"""Numbers as files spell them."""

import re
from collections.abc import Sequence

# Stricter than `float`, which also takes "inf", "1_0" and the digits of other scripts.
NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"

_NUMBER = re.compile(NUMBER)
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def whole_number(text: str) -> int | None:
    """The value of a plain run of digits, short enough to count something."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


def with_decimal_points(column: Sequence[str]) -> tuple[str, ...]:
    """A column of numbers with its decimal commas made points; any other column as it is.

    A column where every comma may as well mark thousands is left alone.
    """
    values = set(column) - {"", "NA"}
    with_comma = [value for value in values if "," in value]
    if all(map(_THOUSANDS.fullmatch, with_comma)) or not all(
        "." not in value and is_number(value.replace(",", ".")) for value in values
    ):
        return tuple(column)
    return tuple(value.replace(",", ".") for value in column)
