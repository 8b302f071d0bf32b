"""
The permutation between two prefix codes, synthesised in place.

Each arm is a row that says what every wire holds there: a known bit, or a piece of data. Controlled
swaps and flips turn each row into its goal. Strings in no row are don't-cares.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from ....dialects.gate.circuit import Control, Gate, Kind, Wire, flip
from .covers import Cube, cost_of, cover
from .machine import Machine

Label = tuple[str, int]
"""What a piece of data is to become: `("result", k)`, `("flag", k)` or `("garbage", k)`."""

Cell = int | Label

_TRIED_AT_EACH_END = 4
"""The cheapest flip goes first, but in a wide table only some of the wires are weighed."""


@dataclass
class Row:
    cells: dict[Wire, Cell]
    """Wires that it leaves out hold 0."""
    goal: dict[Label, int | None] = field(default_factory=dict[Label, int | None])
    """A known bit for each label, or None where the row has that data. Left out means 0."""


def choose_wires(
    machine: Machine, rows: Sequence[Row], labels: Sequence[Label], usual: dict[Label, Wire]
) -> dict[Label, Wire]:
    """A wire for each label: where most rows have it already, or else where it was before."""
    votes = Counter(
        (cell, wire)
        for row in rows
        for wire, cell in row.cells.items()
        if not isinstance(cell, int)
    )
    homes: dict[Label, Wire] = {}
    free = {wire for row in rows for wire in row.cells}
    for label, wire in sorted(votes, key=lambda v: (-votes[v], usual.get(v[0]) != v[1], v[1])):
        if label not in homes and wire in free:
            homes[label] = wire
            free.remove(wire)

    def effort(label: Label, wire: Wire) -> tuple[int, bool, Wire]:
        pairs = [(row.cells.get(wire, 0), row.goal.get(label, 0)) for row in rows]
        known = [cell ^ goal for cell, goal in pairs if isinstance(cell, int) and goal is not None]
        flips = min(sum(known), len(known) - sum(known))
        # Leaving its place costs a swap, if this runs under a control or ends an operator.
        leaves = label in usual and usual[label] != wire
        return flips + len(pairs) - len(known) + 2 * leaves, leaves, wire

    waiting = [label for label in labels if label not in homes]
    efforts = sorted((effort(label, wire), label, wire) for label in waiting for wire in free)
    for _, label, wire in efforts:
        if label not in homes and wire in free:
            homes[label] = wire
            free.remove(wire)
    return homes | {label: machine.new_wire() for label in waiting if label not in homes}


class Table:
    def __init__(self, machine: Machine, rows: Sequence[Row], homes: dict[Label, Wire]) -> None:
        self._machine = machine
        self._rows = rows
        self._homes = homes
        self._label_on = {wire: label for label, wire in homes.items()}
        self._wires = sorted({*self._label_on, *(wire for row in rows for wire in row.cells)})

    def rearrange(self, most_cx: float = math.inf) -> bool:
        """Gives up, with the rows in disorder, once its flips take more CX gates than that."""
        for label, home in self._homes.items():
            self._bring(label, home)
        while wrong := {wire: rows for wire in self._wires if (rows := self._wrong_on(wire))}:
            tried = [*wrong][:_TRIED_AT_EACH_END] + [*wrong][-_TRIED_AT_EACH_END:]
            covers = {wire: self._cover(wrong[wire], (), {wire}) for wire in dict.fromkeys(tried)}
            costs = {wire: cost_of(cubes) for wire, cubes in covers.items() if cubes is not None}
            wire = min(costs, key=costs.__getitem__) if costs else min(wrong)
            cubes = covers[wire] or self._mark(wrong[wire])
            if (most_cx := most_cx - cost_of(cubes)) < 0:
                return False
            self._flip(wire, wrong[wire], cubes)
        return True

    def _wrong_on(self, wire: Wire) -> list[Row]:
        label = self._label_on.get(wire)
        return [
            row
            for row in self._rows
            if (goal := 0 if label is None else row.goal.get(label, 0)) is not None
            and row.cells.get(wire, 0) != goal
        ]

    def _bring(self, label: Label, home: Wire) -> None:
        holders = ((wire, cell) for row in self._rows for wire, cell in row.cells.items())
        for source in sorted({wire for wire, cell in holders if cell == label} - {home}):
            moving = [row for row in self._rows if row.cells.get(source) == label]
            unmoved = [r for r in self._rows if r.cells.get(source, 0) == r.cells.get(home, 0)]
            cubes = self._cover(moving, unmoved, {source, home}) or self._mark(moving)
            swap = Gate(Kind.SWAP, (source, home), origin=self._machine.origin)
            self._machine.trace.steps += map(swap.under, cubes)
            for row in moving:
                row.cells[source], row.cells[home] = row.cells.get(home, 0), label

    def _cover(
        self, chosen: Sequence[Row], indifferent: Sequence[Row], changing: set[Wire]
    ) -> list[Cube] | None:
        excluded = {id(row) for row in (*chosen, *indifferent)}
        others = [row for row in self._rows if id(row) not in excluded]
        wires = [wire for wire in self._wires if wire not in changing]
        return cover(*([known_in(row, wires) for row in rows] for rows in (chosen, others)))

    def _mark(self, rows: Sequence[Row]) -> list[Cube]:
        """Rows that differ only in the wires to be changed are told apart by a new wire first."""
        cubes = self._cover(rows, (), set())
        assert cubes is not None, "the rows never overlap"
        marker = self._machine.new_wire()
        self._wires.append(marker)
        self._flip(marker, rows, cubes)
        return [(marker,)]

    def _flip(self, wire: Wire, rows: Sequence[Row], cubes: Sequence[Cube]) -> None:
        machine = self._machine
        machine.trace.steps += [flip(wire, *cube, origin=machine.origin) for cube in cubes]
        for row in rows:
            row.cells[wire] = int(not row.cells.get(wire, 0))


def known_in(row: Row, wires: Sequence[Wire]) -> set[Control]:
    cells = ((wire, row.cells.get(wire, 0)) for wire in wires)
    return {wire if cell else ~wire for wire, cell in cells if isinstance(cell, int)}
