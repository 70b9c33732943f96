"""Python's values as the words of a command line."""

from __future__ import annotations

import os
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from pivotcert.results import Error

Path = str | os.PathLike[str]
# A float counts as its shortest decimal, so 0.1 is exactly 1/10.
Number = str | int | float | Fraction | Decimal


def is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def path_word(path: Path | None) -> bytes | None:
    if path is None:
        return None
    if not is_path(path) or b"\0" in os.fsencode(path):
        raise Error(f"{path!r} is not a name or a path")
    return os.fsencode(path)


def number_word(number: Number | None) -> str | None:
    return None if number is None else str(number)


def words(some: Iterable[object] | str | None) -> list[str]:
    """One string is one word, and not a list of letters."""
    if some is None:
        return []
    return (
        [str(some)]
        if isinstance(some, str) or not isinstance(some, Iterable)
        else [*map(str, some)]
    )
