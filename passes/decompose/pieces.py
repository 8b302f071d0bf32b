"""Decomposes a long circuit piece by piece, and each distinct piece once."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, replace
from itertools import count, pairwise, repeat
from typing import NamedTuple

from xdsl.ir import Operation

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Circuit,
    Control,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    changed_by,
    flip,
    phase,
    renamed_controls,
    renamed_step,
    wires_of,
)
from ...dialects.gate.provenance import Origin
from ...support import progress
from ...support.angles import Angle, add_angles
from ...support.cores import shared_out
from ...support.limits import Limit
from ...synthesis.analysis.seams import seams
from ...synthesis.costs import CX, Costs
from ..base import CircuitPass, transform_circuit
from .blocks import is_outside, measured_outputs, widths
from .pipeline import Decompose
from .share import ShareControls, usual_budget

_X = Kind.X
_FEWEST_SHARED_OUT = 20_000
"""On fewer steps, another core saves less than it takes to hand the results over."""


@dataclass(frozen=True)
class DecomposeInPieces(CircuitPass):
    """
    Does what `decompose` does for the gate set `cx`, but once for each piece that comes again.

    It cuts only between gates that have nothing to gain from each other, into pieces of `shortest`
    steps or more. Pieces are the same if only their qubits and the signs of those differ. Commands
    share the distinct ones among the cores. A circuit that is neither repetitive nor very long is
    decomposed as a whole.
    """

    name = "decompose-in-pieces"
    keeps_calls = keeps_loops = False

    level: int = 2
    shortest: int = 32

    def transform(self, circuit: Circuit) -> Circuit:
        steps = circuit.steps
        is_plain = set(map(type, steps)) <= {Gate, Alloc, Release}
        starts = seams(steps, measured_outputs(circuit), self.shortest) if is_plain else [0]
        pieces, uses = _cut(circuit, starts) if len(starts) > 1 else ([], [])
        distinct = sum(len(piece.steps) for piece in pieces)
        if distinct >= _FEWEST_SHARED_OUT:
            done = shared_out(self._decomposed, pieces)
        elif 0 < distinct <= len(steps) / 2:
            done = list(map(self._decomposed, pieces))
        else:
            return transform_circuit(circuit, progress.counted(self._passes()))
        steps = _joined(uses, done, circuit.unused_wire())
        return replace(circuit, steps=steps, gate_set=CX)

    def must_rewrite(self, op: Operation) -> bool:
        return is_outside(CX, op)

    def _passes(self) -> list[CircuitPass]:
        return Decompose(CX, level=self.level).passes()

    def _decomposed(self, piece: _Piece) -> _Decomposed:
        made = {step.wire for step in piece.steps if type(step) is Alloc}
        ended = {step.wire for step in piece.steps if type(step) is Release}
        inputs, outputs = (tuple(sorted(set(range(piece.width)) - s)) for s in (made, ended))
        circuit = Circuit(inputs, piece.steps, outputs, clean_releases=True)
        sharing = ShareControls(CX, len(inputs) + piece.room)
        passes = [sharing if type(each) is ShareControls else each for each in self._passes()]
        numbers: dict[Step, int] = {}
        order, angle = list[int](), 0.0
        for step in transform_circuit(circuit, passes).steps:
            if type(step) is Gate and not step.targets and not step.controls:
                angle = add_angles(angle, step.angle)
            else:
                order.append(numbers.setdefault(step, len(numbers)))
        return _Decomposed(tuple(numbers), order, angle)


class _Piece(NamedTuple):
    """Its wires and its origins are numbered as they first occur."""

    steps: Sequence[Step]
    width: int
    room: int
    """How many more qubits than at its start it may take to share controls."""


class _Use(NamedTuple):
    piece: int
    wires: Sequence[Wire]
    negated: AbstractSet[Wire]
    """Those of the wires on which the piece must stand between X gates."""
    origins: Mapping[str, str]


class _Decomposed(NamedTuple):
    """Most steps come several times, and are listed once."""

    steps: Block
    order: Sequence[int]
    global_phase: Angle


def _cut(circuit: Circuit, starts: Sequence[int]) -> tuple[list[_Piece], list[_Use]]:
    taken = [len(circuit.inputs), *widths(circuit.steps, len(circuit.inputs), circuit.no_reset)]
    budget = usual_budget(circuit.steps, taken[1:], Costs(CX, False))
    pieces, uses = list[_Piece](), list[_Use]()
    known: dict[Hashable, tuple[int, set[Wire]]] = {}
    for start, end in pairwise([*starts, len(circuit.steps)]):
        steps, room = circuit.steps[start:end], budget - taken[start]
        wires = list(dict.fromkeys([wire for step in steps for wire in wires_of(step)]))
        numbers, low = dict(zip(wires, count())), _first_read_as_zero(steps)
        signed = numbers | {wire: ~numbers[wire] for wire in low}
        numerals, origins = _numerals(steps)
        key = room, *numerals, *[_sketch(step, numbers, signed) for step in steps]
        number, theirs = known.setdefault(key, (len(pieces), {numbers[wire] for wire in low}))
        if number == len(pieces):
            local = list(map(_moved, steps, repeat(numbers), numerals))
            pieces.append(_Piece(local, len(wires), room))
        uses.append(_Use(number, wires, low ^ {wires[k] for k in theirs}, origins))
    return pieces, uses


def _numerals(steps: Sequence[Step]) -> tuple[list[str], dict[str, str]]:
    """One for the origin of each step, and what they stand for."""
    found: dict[Hashable, str] = {("", None): ""}
    numerals, origins = list[str](), {"": ""}
    for origin in [step.origin for step in steps]:
        # As strings, origins of one name are equal wherever they are.
        place = None
        if type(origin) is Origin:
            place = id(origin if origin.attributes else origin.location)
        numerals.append(found.setdefault((origin, place), str(len(found))))
        origins[numerals[-1]] = origin
    return numerals, origins


def _first_read_as_zero(steps: Sequence[Step]) -> set[Wire]:
    """Among the wires that an X can pass along, as `cancel-gates` has it do."""
    first: dict[Wire, Control] = {}
    fixed = set[Wire]()
    for step in reversed(steps):
        if type(step) is not Gate or step.kind is not _X:
            fixed.update(changed_by(step))
        for control in step.controls if type(step) is Gate else ():
            first[control if control >= 0 else ~control] = control
    return {wire for wire, control in first.items() if control < 0} - fixed


def _sketch(step: Step, numbers: dict[Wire, Wire], signed: dict[Wire, Control]) -> Hashable:
    if not isinstance(step, Gate):
        return renamed_step(step, numbers)
    wires = renamed_controls(step.targets, numbers) + renamed_controls(step.controls, signed)
    return step.kind, wires, step.angle


def _moved(step: Step, names: dict[Wire, Wire], origin: str) -> Step:
    if not isinstance(step, Gate):
        return renamed_step(replace(step, origin=origin) if origin else step, names)
    targets = step.targets and renamed_controls(step.targets, names)
    controls = step.controls and renamed_controls(step.controls, names)
    return Gate(step.kind, targets, controls, step.angle, origin)


def _joined(uses: Sequence[_Use], done: Sequence[_Decomposed], first_free: Wire) -> list[Step]:
    fresh = count(first_free)
    result: list[Step] = []
    total, owed = 0.0, dict[Wire, str]()
    """The wires with an X still to come, and its origin."""
    for piece, wires, negated, origins in uses:
        steps, order, angle = done[piece]
        origin = next((origins[step.origin] for step in steps if type(step) is Gate), "")
        for wire in [wire for wire in wires if (wire in owed) != (wire in negated)]:
            result.append(flip(wire, origin=owed.pop(wire, origin)))
        owed |= dict.fromkeys(sorted(negated), origin)
        names = {s.wire: next(fresh) for s in steps if type(s) is Alloc and s.wire >= len(wires)}
        names.update(enumerate(wires))
        placed = [_moved(step, names, origins[step.origin]) for step in steps]
        result += map(placed.__getitem__, order)
        Limit.GATES.check(len(result))
        total = add_angles(total, angle)
    result += [flip(wire, origin=origin) for wire, origin in owed.items()]
    return [*result, phase(total)] if total else result
