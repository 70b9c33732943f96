"""The commands on cases and certificates.

A case is a built-in name or a path, or else it is given as `text`. `set` overrides its constants.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from pivotcert import _native
from pivotcert.arguments import Number, Path, number_word, path_word, words
from pivotcert.results import Bounds, Error, FoundCase, Page, Proof, Ratio, Report
from pivotcert.running import Control, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

Constants = Mapping[str, Number] | None


def _source(case: Path | None, text: str | None, constants: Constants) -> dict[str, object]:
    if case is not None and text is not None:
        raise Error("give a name or a path, or else text, but not both")
    if not isinstance(constants or {}, Mapping):
        raise Error(f"set takes a dict from names to values, not {constants!r}")
    return {
        "name": path_word(case) if text is None else "text",
        "text": text,
        "set": [f"{name}={value}" for name, value in (constants or {}).items()],
    }


def certify(
    case: Path | None = None,
    *,
    text: str | None = None,
    set: Constants = None,
    coq: bool = False,
    out: Path | None = None,
    **control: Unpack[Control],
) -> Report:
    """Decides every claim of a case, by default the paper, and has the proof checked."""
    options = {"coq": coq, "out": path_word(out)}
    return run(_native.certify, _source(case, text, set) | options, control)


def lemma(
    claims: str | Iterable[str],
    case: Path | None = None,
    *,
    text: str | None = None,
    set: Constants = None,
    coq: bool = False,
    out: Path | None = None,
    **control: Unpack[Control],
) -> Report:
    """Decides some claims, and all that they rest on."""
    options = {"claims": words(claims), "coq": coq, "out": path_word(out)}
    return run(_native.certify, _source(case, text, set) | options, control)


def prove(
    show: str,
    ranges: Mapping[str, str] | None = None,
    *,
    given: str | Iterable[str] = (),
    **control: Unpack[Control],
) -> Proof:
    """Decides one inequality. Each variable has a range, such as "[0, 1)"."""
    return run(_native.prove, {"show": show, "ranges": ranges, "given": words(given)}, control)


def check(
    path: Path | None = None, *, text: str | None = None, **control: Unpack[Control]
) -> Report | Bounds:
    """Runs the checker on a certificate of a case or of a clustering. Raises if it is rejected."""
    if path is None and text is None:
        raise Error("give a certificate's path, or its text")
    return run(_native.check, _source(path, text, None), control)


def ratio(
    case: Path | None = None,
    *,
    text: str | None = None,
    set: Constants = None,
    tolerance: Number | None = None,
    charge: str | None = None,
    signs: str | Iterable[str] = (),
    out: Path | None = None,
    **control: Unpack[Control],
) -> Ratio:
    """Encloses the worst ratio of a case's rounding."""
    options = {
        "tolerance": number_word(tolerance),
        "charge": charge,
        "signs": words(signs),
        "out": path_word(out),
    }
    return run(_native.ratio, _source(case, text, set) | options, control)


def tune(
    case: Path | None = None,
    *,
    text: str | None = None,
    set: Constants = None,
    find_charge: bool = False,
    out: Path | None = None,
    certificate: Path | None = None,
    **control: Unpack[Control],
) -> FoundCase:
    """Moves a case's free constants to lower its ratio. It writes only the files that you name."""
    options = {
        "find_charge": find_charge,
        "out": path_word(out),
        "certificate": path_word(certificate),
    }
    return run(_native.tune, _source(case, text, set) | options, control)


def design(
    case: Path | None = None,
    *,
    text: str | None = None,
    set: Constants = None,
    knots: int | None = None,
    no_charge: bool = False,
    barrier: bool = False,
    out: Path | None = None,
    certificate: Path | None = None,
    **control: Unpack[Control],
) -> FoundCase:
    """Finds a rounding and a charge for the problem of a case's last theorem, or else a barrier."""
    options = {
        "knots": knots,
        "no_charge": no_charge,
        "barrier": barrier,
        "out": path_word(out),
        "certificate": path_word(certificate),
    }
    return run(_native.design, _source(case, text, set) | options, control)


def report(
    case: Path | None = None,
    *,
    text: str | None = None,
    set: Constants = None,
    format: str | None = None,
    claims: str | Iterable[str] = (),
    out: Path | None = None,
    **control: Unpack[Control],
) -> Page:
    """Renders a case or a certificate as html, md, tex, json or svg."""
    options = {"format": format, "claims": words(claims), "out": path_word(out)}
    return run(_native.report, _source(case, text, set) | options, control)
