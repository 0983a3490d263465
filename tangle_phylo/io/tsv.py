"""Tab-separated tables that R, pandas and spreadsheets all read alike."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

_NEEDS_CARE = re.compile(r'\A\s*[=+\-@]|["\t\r\n]')
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'["\t\r\n]')


def tsv_bytes(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """A UTF-8 table. None and NaN are empty cells, and booleans are TRUE and FALSE.

    Text that a spreadsheet would run as a formula gets a leading apostrophe. Text with a tab,
    a line break or a double quote is quoted as in CSV.
    """
    lines = ["\t".join(map(_cell, header))]
    lines.extend("\t".join(map(_cell, row)) for row in rows)
    return "\n".join([*lines, ""]).encode("utf-8", "backslashreplace")


def _cell(value: object) -> str:
    if isinstance(value, str):
        return _guarded(value) if _NEEDS_CARE.search(value) else value
    if isinstance(value, float):
        return "" if math.isnan(value) else str(value)
    if isinstance(value, (bool, np.bool_)):
        return "TRUE" if value else "FALSE"
    return "" if value is None else str(value)


def _guarded(text: str) -> str:
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    if _NEEDS_QUOTES.search(text):
        text = '"' + text.replace('"', '""') + '"'
    return text
