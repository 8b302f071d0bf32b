"""Chooses how to build each table of a circuit, from the room and the zeros at its place."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import count

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Circuit,
    Conjugate,
    Controlled,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    changed_by,
    flip,
    highest_allocated,
    may_fail,
    with_blocks,
)
from ...dialects.logic.selects import Select
from ...dialects.logic.tables import Lookup, Multiplex, Permute
from ...synthesis.gates.multiplexors import cx_count, diagonal, spectrum_of
from ...synthesis.gf2 import Column, set_bits
from ...synthesis.tables import permutations
from ...synthesis.tables.lookups import MOST_INDEX_BITS, Lookups, cost_of
from ...synthesis.tables.unary_iteration import UnaryIteration
from .preparations import with_phases_prepared

_MOST_DIAGONAL_WIRES = 10


class TableSites:
    def __init__(
        self, circuit: Circuit, objective: str, max_qubits: int | None, rotations: bool
    ) -> None:
        self._objective = objective
        # A flag is proved to be zero by following classical gates, which rotations would hide.
        self._rotations = rotations and not any(map(may_fail, circuit.steps))
        most = 0 if objective == "qubits" else math.inf if max_qubits is None else max_qubits
        self._room = most - len(circuit.inputs)
        self._next_wire = circuit.unused_wire()
        self._zeros = set[Wire]()

    def block(self, steps: Sequence[Step], *, controlled: bool = False) -> Block:
        """`controlled` says that the steps will get controls, but for their conjugations."""
        result: list[Step] = []
        done = 0
        for index, step in enumerate(steps):
            may_prepare = self._rotations and not controlled and isinstance(step, Multiplex)
            if (
                index >= done
                and may_prepare
                and (found := with_phases_prepared(steps, index, self._zeros))
            ):
                result += found[0]
                done = found[1]
            if index < done:
                self._zeros.difference_update(changed_by(step))
                continue
            if type(step) is Alloc:
                self._room -= 1
                self._zeros.add(step.wire)
                result.append(step)
                continue
            self._room += type(step) is Release
            if isinstance(step, Lookup | Permute | Multiplex | Select):
                result += self._table(step, controlled)
            else:
                result.append(step if type(step) is Gate else self._nested(step, controlled))
            self._zeros.difference_update(changed_by(step))
        return tuple(result)

    def _nested(self, step: Step, controlled: bool) -> Step:
        if type(step) is Conjugate:
            # Its inverse meets other states, so it must be right on those too.
            self._zeros.difference_update(*map(changed_by, step.compute))
            compute = self.block(step.compute)
            return Conjugate(compute, self.block(step.action, controlled=controlled))
        controlled = controlled or type(step) is Controlled
        return with_blocks(step, lambda block: self.block(block, controlled=controlled))

    def _table(
        self, table: Lookup | Permute | Multiplex | Select, controlled: bool
    ) -> Sequence[Step]:
        rotations = self._rotations and not controlled
        if isinstance(table, Select):
            return self._select(table, controlled)
        is_dense = (
            table.index_width <= MOST_INDEX_BITS
            and len(table.rows) * table.index_width > 1 << table.index_width
        )
        if isinstance(table, Lookup):
            return self._lookup(table, rotations) if is_dense else _row_by_row(table)
        if isinstance(table, Permute):
            return self._permute(table, rotations) if is_dense else _by_transpositions(table)
        return table.expanded(self._fresh(), count())

    def _fresh(self) -> Iterator[Wire]:
        while True:
            self._next_wire += 1
            yield self._next_wire - 1

    def _select(self, table: Select, controlled: bool) -> Sequence[Step]:
        arms = {row: table.on_targets(arm, self._fresh()) for row, arm in table.rows}
        iteration = UnaryIteration(table.index, self._fresh(), table.origin, gray=self._rotations)
        fits = not controlled and self._room >= table.index_width - 1
        steps = self.block(iteration.steps(arms, ancillas=fits), controlled=controlled)
        if self._objective == "t" and fits and (lookup := _as_lookup(table)):
            # Each AND of unary iteration is two Toffoli gates.
            other = self._lookup(lookup, False)
            return other if cost_of(other).ands < cost_of(steps).ands / 2 else steps
        if self._rotations and not controlled and (gates := _as_diagonal(table, cost_of(steps).cx)):
            return gates
        return steps

    def _lookup(self, table: Lookup, rotations: bool) -> Sequence[Step]:
        columns = dict.fromkeys(table.targets, 0)
        for row, word in table.rows:
            for place in set_bits(word):
                columns[table.targets[place]] |= 1 << row
        return self._columns(table.index, columns, table.origin, rotations)

    def _columns(
        self, index: Sequence[Wire], columns: dict[Wire, Column], origin: str, rotations: bool
    ) -> Sequence[Step]:
        lookups = Lookups(index, columns, self._next_wire, origin)
        ways = list(lookups.by_toffolis(self._room))
        best = min(
            [*ways, lookups.by_rotations(self._zeros)] if rotations else ways, key=self._cost
        )
        self._next_wire = max(self._next_wire, highest_allocated(best) + 1)
        return best

    def _permute(self, table: Permute, rotations: bool) -> Sequence[Step]:
        wires, moves = table.wires, dict(table.rows)
        toggles = permutations.toggles_of([moves.get(row, row) for row in range(1 << len(wires))])
        steps: list[Step] = []
        for position, column in toggles:
            others = [*wires[:position], *wires[position + 1 :]]
            steps += self._columns(others, {wires[position]: column}, table.origin, False)
        if not rotations:
            return steps
        return min(steps, permutations.by_rotations(toggles, wires, table.origin), key=self._cost)

    def _cost(self, steps: Sequence[Step]) -> tuple[int, int]:
        cx, ands = cost_of(steps)
        return (ands, cx) if self._objective == "t" else (cx, ands)


def _as_lookup(table: Select) -> Lookup | None:
    """If its arms only flip targets."""
    rows: list[tuple[int, int]] = []
    for row, arm in table.rows:
        word = 0
        for step in arm:
            if type(step) is not Gate or step.kind is not Kind.X or step.controls:
                return None
            word ^= 1 << step.targets[0]
        rows.append((row, word))
    if table.index_width > MOST_INDEX_BITS:
        return None
    return Lookup(table.index_width, tuple(rows), table.wires, origin=table.origin)


def _as_diagonal(table: Select, most_cx: int) -> list[Gate] | None:
    """If its arms only have phases, and parities of its wires give those with fewer CX."""
    if len(table.wires) > _MOST_DIAGONAL_WIRES or 1 << len(table.wires) > 2 * most_cx:
        return None
    phases: list[Gate] = []
    for row, arm in table.rows:
        for step in table.on_targets(arm, count()):
            if type(step) is not Gate or step.kind is not Kind.PHASE:
                return None
            phases.append(step._replace(controls=(*table.controls_for(row), *step.controls)))
    gates = diagonal(table.wires, spectrum_of(phases, table.wires), table.origin)
    return gates if cx_count(gates) < most_cx else None


def _row_by_row(table: Lookup) -> list[Step]:
    return [
        flip(table.targets[place], *table.controls_for(row), origin=table.origin)
        for row, word in table.rows
        for place in set_bits(word)
    ]


def _by_transpositions(table: Permute) -> list[Step]:
    """CX gates make two rows differ in one bit alone, and one gate then exchanges them."""
    moves, wires, steps = dict(table.rows), table.wires, list[Step]()
    for start, _ in table.rows:
        while (image := moves[start]) != start:
            pivot, *others = set_bits(start ^ image)
            fan = tuple(flip(wires[k], wires[pivot], origin=table.origin) for k in others)
            controls = table.controls_for(image if start >> pivot & 1 else start)
            exchange = flip(
                wires[pivot], *controls[:pivot], *controls[pivot + 1 :], origin=table.origin
            )
            steps.append(Conjugate(fan, (exchange,)) if fan else exchange)
            moves[start], moves[image] = moves[image], image
    return steps
