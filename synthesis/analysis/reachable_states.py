"""
The basis states that small groups of wires can be in.

A group is a table with a row for each state. Each wire's column is one integer, so that a gate is
a few bitwise operations. A table may hold rows that cannot occur, but it never misses one that can.

After quantum constant propagation: Chen and Stade, "Quantum constant propagation", SAS 2023. Only
the basis states are kept, and not their amplitudes.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...dialects.gate.circuit import Control, Gate, Kind, Wire

Rows = int
"""A set of rows, one bit each."""

CLASSICAL_KINDS = frozenset({Kind.X, Kind.Y, Kind.SWAP})
_DIAGONAL_KINDS = frozenset({Kind.PHASE, Kind.RZ})

_MOST_ROWS = 1 << 10
_MOST_WIRES = 64
_FIRST_CREDIT, _CREDIT_PER_GATE = 1 << 21, 1 << 7
"""Removing repeated rows is slow, so the cells that it may visit are in proportion to the gates."""


class Table:
    def __init__(self, columns: dict[Wire, Rows], height: int) -> None:
        self.columns = columns
        self.height = height
        self.may_repeat = False

    @property
    def every_row(self) -> Rows:
        return (1 << self.height) - 1

    def where(self, controls: Iterable[Control]) -> Rows:
        rows, columns = self.every_row, self.columns
        for control in controls:
            rows &= columns[control] if control >= 0 else ~columns[~control]
        return rows

    def take_in(self, other: Table) -> None:
        """Becomes the product of the two tables: one copy of its rows for each of the other's."""
        height, every_row, columns = self.height, self.every_row, self.columns
        if other.height > 1:
            copies = _spread(other.every_row, height)
            columns = self.columns = {wire: column * copies for wire, column in columns.items()}
        for wire, column in other.columns.items():
            columns[wire] = every_row * _spread(column, height)
        self.height *= other.height
        self.may_repeat |= other.may_repeat

    def split(self, wire: Wire, rows: Rows) -> None:
        """Lets the wire take either value in these rows."""
        flipped = rows << self.height
        self.take_in(Table({}, 2))
        self.columns[wire] ^= flipped
        self.may_repeat = True

    def remove_repeats(self) -> None:
        texts = [format(column, f"0{self.height}b") for column in self.columns.values()]
        rows = dict.fromkeys(zip(*texts, strict=True))
        columns = [int("".join(cells), 2) for cells in zip(*rows, strict=True)]
        self.columns = dict(zip(self.columns, columns, strict=True))
        self.height, self.may_repeat = len(rows), False


class Reachable:
    """A wire that is in no table can be 0 or 1, whatever the others are."""

    def __init__(self) -> None:
        self._tables: dict[Wire, Table] = {}
        self._credit = _FIRST_CREDIT

    def forget(self, wire: Wire) -> None:
        table = self._tables.pop(wire, None)
        if table is not None and 0 < table.columns.pop(wire) < table.every_row:
            table.may_repeat = True

    def assign(self, wire: Wire, bit: int) -> None:
        self.forget(wire)
        self._tables[wire] = Table({wire: bit}, 1)

    def is_zero(self, wire: Wire) -> bool:
        return wire in self._tables and not self._tables[wire].columns[wire]

    def are_related(self, wires: Sequence[Wire]) -> bool:
        """Whether some two share a table."""
        tables = [self._tables[wire] for wire in wires if wire in self._tables]
        return len(set(tables)) < len(tables)

    def joint(self, wires: Sequence[Wire]) -> Table | None:
        """One table with all these wires, unless it would be too large."""
        self._credit += _CREDIT_PER_GATE
        parts = self._parts(wires)
        if len(parts) == 1:
            return parts[0]
        if not _fit(parts):
            for part in parts:
                self._shrink(part)
            parts = self._parts(wires)
            if not _fit(parts):
                return None
        table, *others = sorted(parts, key=lambda part: -part.height)
        for other in others:
            table.take_in(other)
            self._tables.update(dict.fromkeys(other.columns, table))
        return table

    def _parts(self, wires: Sequence[Wire]) -> list[Table]:
        tables = self._tables
        parts: list[Table] = []
        for wire in wires:
            if wire not in tables:
                tables[wire] = Table({wire: 0b10}, 2)
            if tables[wire] not in parts:
                parts.append(tables[wire])
        return parts

    def _shrink(self, table: Table) -> None:
        cells = table.height * len(table.columns)
        if table.may_repeat and cells <= self._credit:
            self._credit -= cells
            table.remove_repeats()
        if table.may_repeat or table.height == 1 << len(table.columns):
            # It says nothing, or is too costly to keep.
            for wire in table.columns:
                del self._tables[wire]

    def apply(self, gate: Gate, table: Table | None) -> None:
        """`table` has the gate's wires, if there is one."""
        if gate.kind in _DIAGONAL_KINDS:
            return
        is_classical = gate.kind in CLASSICAL_KINDS
        if table is None or not (is_classical or gate.controls):
            for target in gate.targets:
                self.forget(target)
            return
        rows, columns, target = table.where(gate.controls), table.columns, gate.targets[0]
        if len(gate.targets) == 2:
            rows &= columns[target] ^ columns[gate.targets[1]]
        if not is_classical:
            table.split(target, rows)
            if table.height > _MOST_ROWS:
                self._shrink(table)
            return
        for target in gate.targets:
            columns[target] ^= rows
            if table.height > 1 and columns[target] in (0, table.every_row):
                self.assign(target, columns[target] & 1)


def _spread(rows: Rows, distance: int) -> Rows:
    """With row k moved to row `k * distance`."""
    spread = start = 0
    while rows:
        spread |= (rows & 1) << start
        rows, start = rows >> 1, start + distance
    return spread


def _fit(parts: Sequence[Table]) -> bool:
    height, width = 1, 0
    for part in parts:
        height, width = height * part.height, width + len(part.columns)
        if height > _MOST_ROWS or width > _MOST_WIRES:
            return False
    return True
