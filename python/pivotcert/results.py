"""What the functions of pivotcert return, and what they raise."""

from __future__ import annotations

import enum
import html
import json
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any


class Error(ValueError):
    """Bad input. The message is the one that the command prints."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a call. `result` is the best that it had by then, if it had any."""

    def __init__(self, result: object = None) -> None:
        super().__init__()
        self.result = result


class Word(str, enum.Enum):
    """An enumerator that equals its word in the command's JSON."""

    def __str__(self) -> str:
        return str(self.value)


class Verdict(Word):
    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    ASSUMED = "assumed"


class Supremum(Word):
    ENCLOSED = "enclosed"
    ATTAINED = "attained"
    APPROACHED = "approached"
    LIMIT = "limit"
    UNBOUNDED = "unbounded"


class Status(enum.IntEnum):
    """The exit code that the command would give."""

    EXPECTED = 0
    UNEXPECTED = 1
    UNDECIDED = 3


def _framed(page: str) -> str:
    # A frame keeps the page's styles and the notebook's apart.
    style = "width: 100%; height: 40em; border: 0; resize: vertical"
    return f'<iframe sandbox="" style="{style}" srcdoc="{html.escape(page)}"></iframe>'


def _report_on(certificate: str) -> str:
    from pivotcert.commands import report

    return _framed(report(text=certificate).content) if certificate else ""


@dataclass(frozen=True, kw_only=True)
class Answer:
    """Every result is one. `print` shows it as the command does."""

    status: Status
    notes: list[str]
    _text: Callable[[int, bool], str] = field(repr=False, compare=False)
    _json: Callable[[], str] = field(repr=False, compare=False)

    def text(self, *, width: int = 100, verbose: bool = False) -> str:
        return self._text(width, verbose)

    def json(self) -> Any:
        """What the command prints under --json, parsed."""
        return json.loads(self._json())

    def __str__(self) -> str:
        return "".join(note + "\n" for note in self.notes) + self.text()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"


@dataclass(frozen=True, kw_only=True)
class Certified(Answer):
    certificate: str = field(repr=False)
    """The JSON text that the checker accepted. It is empty if nothing was certified."""

    def _repr_html_(self) -> str:
        return super()._repr_html_() + _report_on(self.certificate)


@dataclass(frozen=True, kw_only=True)
class Claim:
    id: str
    statement: str
    verdict: Verdict
    assumptions: list[str]
    """A proved claim holds only if these assumed claims do."""
    witness: dict[str, Fraction]
    """Where a refuted claim fails."""
    reason: str
    """Why it is refuted or undecided."""
    ratio: Fraction | None
    """Of a theorem, if its ratio is rational."""
    coq_assumes: list[str] | None
    """If Coq ran and accepted the claim, the assumptions that it still takes on trust."""


@dataclass(frozen=True, kw_only=True)
class Report(Certified):
    claims: dict[str, Claim]


@dataclass(frozen=True, kw_only=True)
class Proof(Certified, Claim):
    """One inequality, decided."""


@dataclass(frozen=True, kw_only=True)
class WorstRatio:
    """The supremum of cost/lp lies between `lower` and `upper`."""

    supremum: Supremum
    lower: Fraction
    upper: Fraction | None
    """Certified. None if the ratio is unbounded, or no bound was proved."""
    witness: dict[str, Fraction]


@dataclass(frozen=True, kw_only=True)
class Ratio(Certified, WorstRatio):
    patterns: dict[str, WorstRatio]


@dataclass(frozen=True, kw_only=True)
class FoundCase(Certified):
    ratio: Fraction | None
    """Certified. None if nothing was."""
    start: Fraction | None
    constants: dict[str, str]
    cut_short: bool
    case_text: str = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Page(Answer):
    """A report for people, in the format that was asked for."""

    format: str
    content: str = field(repr=False)

    def __str__(self) -> str:
        return self.content

    def _repr_html_(self) -> str:
        return _framed(self.content) if self.format in ("html", "svg") else super()._repr_html_()


@dataclass(frozen=True, kw_only=True)
class Bounds(Answer):
    cost: Fraction
    lower_bound: Fraction
    """No clustering that keeps the constraints costs less."""

    @property
    def optimal(self) -> bool:
        return self.cost == self.lower_bound


@dataclass(frozen=True, kw_only=True)
class Clustering(Bounds):
    clusters: list[list[Hashable]] = field(repr=False)
    start_cost: Fraction | None

    @property
    def labels(self) -> dict[Hashable, int]:
        """The cluster of each node, as a position in `clusters`."""
        return {node: label for label, nodes in enumerate(self.clusters) for node in nodes}
