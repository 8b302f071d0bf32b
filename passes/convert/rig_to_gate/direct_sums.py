"""Lowers one `rig.direct_sum`: tags that can stay do, and the rest is a table's permutation."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ....dialects.gate.circuit import Step, Wire, renamed
from ....dialects.logic.graph import ONE, ZERO, negate
from ....dialects.rig.patterns import Layout
from .branching import Arm, branch, controlled
from .cases import Decision, can_match, common_tags
from .covers import cube_for
from .hoisting import common_start, steps_of, touched_by, units_of
from .machine import Machine, Trace, constant, constant_value, owned
from .rope import Bit, Bits, join, replaced, shared, zeros
from .table import Label, Row, Table, choose_wires


class Clause(NamedTuple):
    source: Layout
    target: Layout
    run: Callable[[list[Bits]], list[Bits]]


class DirectSum:
    def __init__(self, machine: Machine, bits: Bits, width: int, *, is_total: bool) -> None:
        self._machine = machine
        self._bits = shared(bits)
        self._width = width
        self._is_total = is_total

    def lower(self, clauses: Sequence[Clause]) -> Bits:
        bits = self._bits
        possible = [clause for clause in clauses if can_match(clause.source, bits)]
        if not possible:
            self._machine.trace.flags += [*owned(bits), *([] if self._is_total else [ONE])]
            return (ZERO,) * self._width
        return self._solve(possible, frozenset(), frozenset())

    def _solve(
        self, clauses: Sequence[Clause], tested: frozenset[int], kept: frozenset[int]
    ) -> Bits:
        """The input's `tested` bits are dealt with, and the result's `kept` bits left ZERO."""
        machine, bits, first = self._machine, self._bits, clauses[0].source
        shared, agreed = common_tags([clause.source for clause in clauses], tested)
        for bit in agreed:
            if not self._is_total:
                machine.require(bits[bit], first.tags[bit])
            elif first.tags[bit]:
                machine.invert(bits[bit])
        tested = tested.union(agreed)
        if len(clauses) == 1:
            return self._run(clauses[0], bits, kept)
        splitting = [bit for bit in shared if bit not in tested]
        for bit in splitting:
            if not isinstance(bits[bit], int):
                return self._split(clauses, bit, tested, kept)
        for bit in splitting:
            if (place := _place_for(clauses, bit, kept)) is not None:
                return self._keep_tag(clauses, bit, place, tested, kept)
        return self._permute(clauses, tested, kept)

    def _run(self, clause: Clause, bits: Bits, kept: frozenset[int]) -> Bits:
        holes = [bits[start : start + shape.width] for start, shape in clause.source.holes]
        outputs = zip(clause.target.holes, clause.run(holes), strict=True)
        placed = [(start, value) for (start, _), value in outputs if value]
        placed += [(b, (constant(tag and b not in kept),)) for b, tag in clause.target.tags.items()]
        parts, end = list[Bits](), 0
        for start, value in sorted(placed, key=lambda each: each[0]):
            parts += zeros(start - end), value
            end = start + len(value)
        return join([*parts, zeros(self._width - end)])

    def _split(
        self, clauses: Sequence[Clause], bit: int, tested: frozenset[int], kept: frozenset[int]
    ) -> Bits:
        def arm(tag: int) -> Arm:
            among = [clause for clause in clauses if clause.source.tags[bit] == tag]
            paddings = [clause.source.padding(bit, tag) for clause in among]
            padding = self._bits[max(p.start for p in paddings) : min(p.stop for p in paddings)]
            return Arm(partial(self._solve, among, tested | {bit}, kept), padding)

        return branch(self._machine, self._machine.read(self._bits[bit]), arm(1), arm(0))

    def _keep_tag(
        self,
        clauses: Sequence[Clause],
        bit: int,
        place: int,
        tested: frozenset[int],
        kept: frozenset[int],
    ) -> Bits:
        machine = self._machine
        with machine.recording() as trace, machine.inner_scope():
            result = machine.outlive_scope(self._split(clauses, bit, tested, kept | {place}))
        machine.replay(trace)
        is_inverted = clauses[0].source.tags[bit] != clauses[0].target.tags[place]
        tag = self._bits[bit]
        return replaced(result, {place: machine.invert(tag) if is_inverted else tag})

    def _permute(
        self, clauses: Sequence[Clause], tested: frozenset[int], kept: frozenset[int]
    ) -> Bits:
        machine = self._machine
        tags = sorted({bit for clause in clauses for bit in clause.source.tags} - tested)
        placed = list(self._bits)
        for bit, wire in zip(tags, machine.put_on_wires([placed[b] for b in tags]), strict=True):
            placed[bit] = wire
        bits = tuple(placed)
        if not self._is_total:
            self._require_a_match(clauses, bits, tested)
        first_new = machine.next_wire
        runs = machine.alternatives([partial(self._run, clause, bits, kept) for clause in clauses])
        known = [
            {
                wire: tag
                for b, tag in c.source.tags.items()
                if b not in tested
                for wire in owned([bits[b]])
            }
            for c in clauses
        ]
        return _Permutation(machine, bits, known, runs, first_new).finish()

    def _require_a_match(
        self, clauses: Sequence[Clause], bits: Bits, tested: frozenset[int]
    ) -> None:
        machine = self._machine
        with machine.inner_scope():
            signals = [machine.read(bit) for bit in bits]
            for bit in tested:
                signals[bit] = constant(clauses[0].source.tags[bit])
            missed = negate(
                Decision(machine, signals).matches([clause.source for clause in clauses])
            )
            if missed:
                machine.trace.flags += machine.put_on_wires([missed])


def _place_for(clauses: Sequence[Clause], bit: int, kept: frozenset[int]) -> int | None:
    """A tag of the result that splits the clauses as this tag of the input does."""
    for place in sorted(clauses[0].target.tags, key=lambda place: place != bit):
        if place not in kept and all(place in clause.target.tags for clause in clauses):
            differences = {c.target.tags[place] ^ c.source.tags[bit] for c in clauses}
            if len(differences) == 1:
                return place
    return None


class _Permutation:
    """Runs each clause where its tags hold, and then moves everything into place."""

    def __init__(
        self,
        machine: Machine,
        bits: Bits,
        tags: Sequence[dict[Wire, int]],
        runs: Sequence[tuple[Trace, Bits]],
        first_new: Wire,
    ) -> None:
        self._machine = machine
        self._bits = bits
        self._tags = tags
        self._traces = [trace for trace, _ in runs]
        self._results = [list(result) for _, result in runs]
        self._first_new = first_new

    def finish(self) -> Bits:
        machine = self._machine
        columns = list(zip(*self._results, strict=True))
        same = {k: c[0] for k, c in enumerate(columns) if len(set(c)) == 1 and not owned(c[:1])}
        rows = [self._row(index, same) for index in range(len(self._traces))]
        labels = sorted({label for row in rows for label in row.goal})
        usual = {("result", k): bit for k, bit in enumerate(self._bits) if isinstance(bit, int)}
        homes = choose_wires(machine, rows, labels, usual)
        for row, trace in zip(rows, self._traces, strict=True):
            self._start_at_home(row, trace, homes)
        self._run_clauses()
        homes = _rearranged(machine, rows, homes, usual)
        machine.trace.flags += [homes[label] for label in labels if label[0] == "flag"]
        machine.trace.garbage += [homes[label] for label in labels if label[0] == "garbage"]
        return tuple(same[k] if k in same else homes["result", k] for k in range(len(columns)))

    def _row(self, index: int, same: dict[int, Bit]) -> Row:
        machine, trace, result = self._machine, self._traces[index], self._results[index]
        row = Row(dict(self._tags[index]))
        data: dict[Label, Bit] = {("flag", k): flag for k, flag in enumerate(trace.flags)}
        for k, bit in enumerate(result):
            if k not in same:
                row.goal["result", k] = constant_value(bit)
                if constant_value(bit) is None:
                    data["result", k] = bit
        with machine.recording() as placing:
            wires = owned(machine.put_on_wires(list(data.values())))
        trace.steps += placing.steps
        row.cells |= dict(zip(wires, data, strict=True))
        row.goal |= dict.fromkeys(data)
        if trace.flags:
            # Where the clause has failed, wires that it is done with may hold anything.
            mine = {wire for wire in touched_by(units_of(trace.steps)) if wire >= self._first_new}
            others = {wire for tags in self._tags for wire in tags}
            inputs = self._inputs() | others
            for k, wire in enumerate(sorted((mine | inputs) - set(row.cells))):
                row.cells[wire] = label = "flag", len(trace.flags) + k
                row.goal[label] = None
        return row

    def _inputs(self) -> set[Wire]:
        live = {wire for result in self._results for wire in owned(result)}
        return live | {wire for trace in self._traces for wire in owned(trace.flags)}

    def _start_at_home(self, row: Row, trace: Trace, homes: dict[Label, Wire]) -> None:
        """Data on a new wire need not move if its home is vacant all along."""
        busy = touched_by(units_of(trace.steps)) | set(row.cells)
        names = {
            wire: homes[cell]
            for wire, cell in row.cells.items()
            if wire >= self._first_new and not isinstance(cell, int) and homes[cell] not in busy
        }
        if names:
            trace.steps = list(renamed(trace.steps, names))
            row.cells = {names.get(wire, wire): cell for wire, cell in row.cells.items()}

    def _run_clauses(self) -> None:
        steps = self._machine.trace.steps
        bodies = [units_of(trace.steps) for trace in self._traces]
        start = bodies[0]
        for body in bodies[1:]:
            start, _, _ = common_start(start, body)
        steps += steps_of(start)
        known = [{wire if tag else ~wire for wire, tag in tags.items()} for tags in self._tags]
        for index, body in enumerate(bodies):
            if rest := steps_of(common_start(start, body)[2]):
                cube = cube_for([known[index]], known[:index] + known[index + 1 :])
                assert cube is not None, "the patterns never overlap"
                steps += controlled(cube, rest)


def _rearranged(
    machine: Machine, rows: Sequence[Row], homes: dict[Label, Wire], usual: dict[Label, Wire]
) -> dict[Label, Wire]:
    """A permutation with too little structure for a few gates is left to `synthesize-tables`."""
    in_place = {label: usual.get(label, -1) for label in homes}
    in_place = in_place if set(in_place.values()) == set(homes.values()) else homes
    whole = _as_permutation(rows, in_place, machine.origin)
    with machine.recording() as trace:
        most_cx = 2 * len(homes) * len(rows) if whole else math.inf
        is_done = Table(machine, rows, homes).rearrange(most_cx)
    machine.trace.steps += [whole] if whole and not is_done else trace.steps
    return homes if is_done else in_place


def _as_permutation(rows: Sequence[Row], homes: dict[Label, Wire], origin: str) -> Step | None:
    """If each string of the wires has a row, in which all of them are known."""
    wires = tuple(homes.values())
    if len(rows) != 1 << len(wires) or len(wires) < 2:
        return None
    moves: list[tuple[int, int]] = []
    for row in rows:
        cells, goals = [row.cells.get(w) for w in wires], [row.goal.get(k, 0) for k in homes]
        if len(row.cells) != len(wires) or not all(type(b) is int for b in (*cells, *goals)):
            return None
        before, after = (sum((b == 1) << k for k, b in enumerate(bits)) for bits in (cells, goals))
        moves += [(before, after)] * (before != after)
    from ....dialects.logic.tables import Permute

    return Permute(len(wires), tuple(sorted(moves)), wires, origin=origin)
