"""Certified analyses of pivot algorithms, and clusterings with proved bounds.

Each function is the command of the same name. Exact numbers are Fractions, and bad input raises
Error. Every function takes `timeout`, `jobs`, `budget` and `progress`.
"""

from pivotcert import _native
from pivotcert.clustering import cluster
from pivotcert.commands import certify, check, design, lemma, prove, ratio, report, tune
from pivotcert.results import (
    Answer,
    Bounds,
    Claim,
    Clustering,
    Error,
    FoundCase,
    Interrupted,
    Page,
    Proof,
    Ratio,
    Report,
    Status,
    Supremum,
    Verdict,
    WorstRatio,
)

__version__ = _native.version()

__all__ = [
    "Answer",
    "Bounds",
    "Claim",
    "Clustering",
    "Error",
    "FoundCase",
    "Interrupted",
    "Page",
    "Proof",
    "Ratio",
    "Report",
    "Status",
    "Supremum",
    "Verdict",
    "WorstRatio",
    "certify",
    "check",
    "cluster",
    "design",
    "lemma",
    "prove",
    "ratio",
    "report",
    "tune",
]
