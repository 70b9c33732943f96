"""Python's graphs as the library takes them: distinct names, and pairs of places among them.

Neither pandas nor NetworkX is imported unless the caller has passed one of their objects.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pivotcert import _native
from pivotcert.arguments import is_path
from pivotcert.results import Error

Options = dict[str, Any]
FIRST_ROWS = 20


def _is_instance(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def rows_of(table: Any) -> Iterable[Any]:
    if _is_instance(table, "pandas", "DataFrame"):
        table = table.itertuples(index=False, name=None)
    elif isinstance(table, Mapping) or _is_instance(table, "pandas", "Series"):
        table = table.items()
    if not isinstance(table, Iterable) or is_path(table):
        raise Error(f"expected rows, such as a list of pairs, not {table!r}")
    return table


def _row(row: Any, number: int, what: str, lengths: tuple[int, ...]) -> tuple[Any, ...]:
    cells = tuple(row) if isinstance(row, Iterable) and not is_path(row) else ()
    if len(cells) not in lengths:
        wanted = " or ".join(map(str, lengths))
        raise Error(f"{what}: row {number} is {row!r}, but it should have {wanted} items")
    return cells


@dataclass
class Graph:
    places: dict[Hashable, int] = field(default_factory=dict)
    left: list[int] = field(default_factory=list)
    right: list[int] = field(default_factory=list)
    values: list[float] = field(default_factory=list)
    heading: str = ""
    # Whether the values are signed weights, unless the caller says otherwise.
    weighted: bool = False
    _names: list[str] = field(default_factory=list)

    def place(self, node: Hashable) -> int:
        try:
            if node is None or node != node:
                raise TypeError
            return self.places.setdefault(node, len(self.places))
        except (TypeError, ValueError):
            raise Error(f"{node!r} cannot be a node") from None

    def names(self) -> list[str]:
        """For messages and certificates. Different nodes that print alike, as 1 and "1", differ."""
        if len(self._names) != len(self.places):
            self._names = [
                "/".join(map(str, node)) if isinstance(node, tuple) else str(node)
                for node in self.places
            ]
            if len(set(self._names)) < len(self._names):
                self._names = [f"{node!r} #{place + 1}" for node, place in self.places.items()]
        return self._names

    def name(self, node: Hashable) -> str:
        place = self.places.get(node) if isinstance(node, Hashable) else None
        if place is None and self.places:
            raise Error(f"{node!r} is not a node of the graph; if it has no pair, list it in nodes")
        return str(node) if place is None else self.names()[place]

    def name_pairs(self, table: Any, what: str) -> list[tuple[str, str]]:
        rows = (_row(row, at, what, (2,)) for at, row in enumerate(rows_of(table), 1))
        return [(self.name(one), self.name(other)) for one, other in rows]

    def labels(self, table: Any) -> list[tuple[str, str]]:
        rows = (_row(row, at, "start", (2,)) for at, row in enumerate(rows_of(table), 1))
        return [(self.name(node), repr(label)) for node, label in rows]

    def sources(self) -> list[str]:
        nodes: Iterable[Any] = self.places
        if not all(isinstance(node, tuple) and len(node) == 2 for node in nodes):
            raise Error("one_per_source needs nodes that are (source, id) pairs")
        return [str(source) for source, _ in nodes]

    def add_rows(self, rows: Iterable[Any]) -> None:
        lengths: tuple[int, ...] = (2, 3)
        for number, row in enumerate(rows, 1):
            one, other, *value = _row(row, number, "graph", lengths)
            lengths = (2 + len(value),)
            self.left.append(self.place(one))
            self.right.append(self.place(other))
            try:
                self.values.extend(map(float, value))
            except (TypeError, ValueError, OverflowError):
                raise Error(f"graph: row {number}: {value[0]!r} is not a weight") from None

    def add_networkx(self, graph: Any, options: Options) -> None:
        for node in graph:
            self.place(node)
        self.heading = options.pop("value", None) or "weight"
        has_values = any(self.heading in data for _, _, data in graph.edges(data=True))
        self.add_rows(graph.edges(data=self.heading, default=1) if has_values else graph.edges())
        # Positive weights alone would put each component into one cluster.
        self.weighted = any(value < 0 for value in self.values)

    def add_frame(self, frame: Any, options: Options) -> None:
        pandas = sys.modules["pandas"]
        rows = [list(frame.columns), *frame.head(FIRST_ROWS).itertuples(index=False, name=None)]
        left, right, value, sources = _native.columns_of(
            [["" if cell is None else str(cell) for cell in row] for row in rows], options
        )
        for column in (left, right, *(sources or ())):
            if (missing := frame.iloc[:, column].isna().to_numpy()).any():
                raise Error(f"graph: row {missing.argmax() + 1} has no {frame.columns[column]!r}")
        ends = pandas.concat([frame.iloc[:, left], frame.iloc[:, right]], ignore_index=True)
        if sources or options.pop("two_tables", False):
            sides = ["left"] * len(frame) + ["right"] * len(frame)
            if sources:
                sides = [side for column in sources for side in frame.iloc[:, column].tolist()]
            ends = pandas.Series(list(zip(sides, ends.tolist(), strict=True)), dtype=object)
        codes, nodes = pandas.factorize(ends)
        places = pandas.Series([self.place(node) for node in nodes.tolist()], dtype="int64")
        placed = places.to_numpy()[codes].tolist()
        self.left, self.right = placed[: len(frame)], placed[len(frame) :]
        if value is not None:
            self.heading = str(frame.columns[value])
            try:
                self.values = frame.iloc[:, value].astype(float).tolist()
            except (TypeError, ValueError) as error:
                raise Error(f"graph: the column {self.heading!r} is not numeric: {error}") from None
        for used in ("columns", "sources", "value", "two_tables"):
            options.pop(used, None)


def graph_of(source: Any, nodes: Iterable[Hashable], options: Options) -> Graph:
    """Removes from the options those that it has carried out."""
    graph = Graph()
    for node in nodes:
        graph.place(node)
    if _is_instance(source, "pandas", "DataFrame"):
        graph.add_frame(source, options)
    elif _is_instance(source, "networkx", "Graph"):
        graph.add_networkx(source, options)
    else:
        graph.add_rows(rows_of(source))
        graph.weighted = bool(graph.values)
    return graph
