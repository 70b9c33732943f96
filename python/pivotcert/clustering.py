"""`cluster`, for a file or for a graph of Python's."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from pivotcert import _native
from pivotcert.arguments import Number, Path, is_path, number_word, path_word, words
from pivotcert.graphs import Graph, Options, graph_of
from pivotcert.results import Clustering, Error
from pivotcert.running import Control, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

Pairs = Iterable[Sequence[Hashable]] | Path | None


def _in_memory(source: Any, nodes: Any, options: Options) -> Graph:
    if is_path(nodes):
        raise Error("with a graph in memory, nodes is a list of them, and not a file")
    graph = graph_of(source, () if nodes is None else nodes, options)
    if options["weights"] is None and not options["log_odds"] and not options["ignore_weights"]:
        options["weights"] = graph.weighted
    options.update(
        in_memory=True,
        nodes=list(graph.places),
        names=graph.names(),
        left=graph.left,
        right=graph.right,
        values=graph.values,
        heading=graph.heading,
        sources_of_nodes=graph.sources() if options["one_per_source"] else None,
    )
    return graph


def cluster(
    graph: Any,
    *,
    must_link: Pairs = None,
    cannot_link: Pairs = None,
    nodes: Any = None,
    start: Any = None,
    weights: bool | None = None,
    log_odds: bool = False,
    ignore_weights: bool = False,
    threshold: Number | None = None,
    at_most: Number | None = None,
    unlisted: Number | None = None,
    repeated: str | None = None,
    both_signs: str | None = None,
    columns: Iterable[str] | None = None,
    value: str | None = None,
    sources: Iterable[str] | None = None,
    two_tables: bool = False,
    one_per_source: bool = False,
    deletion: bool = False,
    format: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    seed: int = 0,
    restarts: int | None = None,
    effort: float | None = None,
    out: Path | None = None,
    certificate: Path | None = None,
    **control: Unpack[Control],
) -> Clustering:
    """Clusters a graph, and proves a lower bound on the cost of any clustering.

    `graph` is a path, an iterable of pairs or of weighted triples, a NetworkX graph or a pandas
    frame. `nodes` lists all nodes, or is a file if the graph is one.
    `start` is a path, or maps each node to a label. The other keywords are the command's options.
    `weights` is on by default for triples, and for a NetworkX graph with a negative weight.
    """
    options: Options = {
        "weights": weights,
        "log_odds": log_odds,
        "ignore_weights": ignore_weights,
        "threshold": number_word(threshold),
        "at_most": number_word(at_most),
        "unlisted": number_word(unlisted),
        "repeated": repeated,
        "both_signs": both_signs,
        "columns": words(columns),
        "value": value,
        "sources": words(sources),
        "two_tables": two_tables,
        "one_per_source": one_per_source,
        "deletion": deletion,
        "format": format,
        "delimiter": delimiter,
        "header": header,
        "seed": seed,
        "restarts": restarts,
        "effort": effort,
        "out": path_word(out),
        "certificate": path_word(certificate),
    }
    if is_path(graph):
        known = Graph()
        options["path"] = path_word(graph)
        options["node_files"] = None if nodes is None else [path_word(nodes)]
    else:
        known = _in_memory(graph, nodes, options)
    links: dict[str, Any] = {"must_link": must_link, "cannot_link": cannot_link}
    for kind, pairs in links.items():
        if is_path(pairs):
            options[kind + "_files"] = [path_word(pairs)]
        elif pairs is not None:
            options[kind] = known.name_pairs(pairs, kind)
    if is_path(start):
        options["start_file"] = path_word(start)
    elif start is not None:
        options["start"] = known.labels(start)
    return run(_native.cluster, options, control)
