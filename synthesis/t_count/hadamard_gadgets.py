"""
Makes all the T gates of a circuit commute, with ancillas and measurements, for TODD to see at once.

After Heyfron and Campbell (arXiv:1712.01557), with the fewest ancillas as Vandaele, Martiel,
Perdrix and Vuillot find them (arXiv:2302.07040). A rotation that does not commute with those before
it gets an ancilla in |+> that stands for its axis, so that all phases can be applied at the start.
In its turn, the axis is added to the ancilla, which is measured. A 1 is corrected by Clifford
gates.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...dialects.gate.circuit import Alloc, Bit, Gate, If, Measure, Release, Step, flip, phase
from ..effort import Effort
from ..gates.targets import hadamard
from ..gf2 import Span, set_bits
from .diagonal_blocks import DiagonalBlock
from .parity_tables import FEWEST_REDUCIBLE, cheapest
from .paulis import Pauli, product
from .t_rotations import MOST_VARIABLES, Rotation, is_t_gate, rotations_in

_T_GATES_OF_CCZ = 4


class _Axis(NamedTuple):
    pauli: Pauli
    stand_in: Pauli
    """What has its value at the start: on the circuit's own wires, and on ancillas."""


class _Axes:
    """A basis of commuting operators whose values are known."""

    def __init__(self, width: int, paulis: Sequence[Pauli] = ()) -> None:
        self._width = width
        self.basis = [_Axis(pauli, pauli) for pauli in paulis]

    def stand_in(self, pauli: Pauli) -> Pauli | None:
        return _translated([pauli], self.basis, self._width)[0]

    def add(self, axis: _Axis) -> bool:
        """Whether it displaces one that does not commute with it."""
        clashing = [each for each in self.basis if each.pauli.anticommutes(axis.pauli)]
        kept = [each for each in self.basis if not each.pauli.anticommutes(axis.pauli)]
        for other in clashing[1:]:
            pauli, stand_in = clashing[0]
            kept.append(_Axis(other.pauli.times(pauli), other.stand_in.times(stand_in)))
        self.basis = [*kept, axis]
        return bool(clashing)

    def admit(self, pauli: Pauli) -> bool:
        """Whether it displaces another. Stand-ins mean nothing afterwards."""
        return self.stand_in(pauli) is None and self.add(_Axis(pauli, Pauli()))


def _translated(
    paulis: Sequence[Pauli], pairs: Sequence[tuple[Pauli, Pauli]], width: int
) -> list[Pauli | None]:
    """Each as a product of the pairs' first operators, and then with the second in their place."""
    span = Span()
    for first, _ in pairs:
        span.add(first.vector(width))
    results: list[Pauli | None] = []
    for pauli in paulis:
        if (used := span.combination(pauli.vector(width))) is None:
            results.append(None)
            continue
        source, target = (product(pairs[k][side] for k in set_bits(used)) for side in (0, 1))
        results.append(target if source == pauli else target.negated())
    return results


def with_gadgets(
    gates: Sequence[Gate], width: int, room: int, bits: Iterator[Bit], effort: Effort, share: float
) -> list[Step]:
    """At most `room` ancillas are alive at once. They are the wires from `width` on."""
    rotations = rotations_in(gates, width)
    effort.spend(4 * len(gates) + 2 * len(rotations) * width**1.5)
    steps: list[Step] = []
    done, left = 0, len(rotations)
    for window in _windows(rotations, width, room):
        start, end = window[0].position, window[-1].position + 1
        if len(window) >= FEWEST_REDUCIBLE - 1 and effort.left > 0:
            part = _Window(gates[start:end], width)
            if better := part.rebuilt(room, bits, effort, share * len(window) / left):
                steps += [*gates[done:start], *better]
                done = end
        left -= len(window)
    return [*steps, *gates[done:]]


def _windows(rotations: Sequence[Rotation], width: int, room: int) -> Iterator[list[Rotation]]:
    window, axes, ancillas = list[Rotation](), _Axes(width), 0
    for rotation in rotations:
        ancillas += axes.admit(rotation.pauli)
        if ancillas > room or ancillas + len(axes.basis) > MOST_VARIABLES:
            yield window
            window, axes, ancillas = [], _Axes(width, [rotation.pauli]), 0
        window.append(rotation)
    if window:
        yield window


class _Window:
    def __init__(self, gates: Sequence[Gate], width: int) -> None:
        self._gates, self._width = gates, width
        self._rotations = rotations_in(gates, width)
        # What is known at the start of the circuit run backwards needs the fewest ancillas.
        backwards = _Axes(width)
        for rotation in reversed(self._rotations):
            backwards.admit(rotation.pauli)
        axes = _Axes(width, [axis.pauli for axis in backwards.basis])
        self._stand_ins: list[tuple[Pauli, int]] = []
        self._gadgets: list[tuple[Rotation, list[_Axis]]] = []
        for rotation in self._rotations:
            if (stand_in := axes.stand_in(rotation.pauli)) is None:
                stand_in = Pauli(z=1 << width + len(self._gadgets))
                axes.add(_Axis(rotation.pauli, stand_in))
                self._gadgets.append((rotation, axes.basis))
            self._stand_ins.append((stand_in, rotation.eighths))

    def rebuilt(
        self, room: int, bits: Iterator[Bit], effort: Effort, share: float
    ) -> list[Step] | None:
        """Steps with fewer T gates, if there are any."""
        origin, spare = self._gates[0].origin, self._width + len(self._gadgets)
        if len(self._gadgets) > room or not effort.spend(len(self._rotations) * 4 * spare):
            return None
        block = DiagonalBlock(self._stand_ins, origin)
        table, terms = cheapest(block.parities, effort, share)
        has_room = len(self._gadgets) < room
        if terms is not None and has_room and _T_GATES_OF_CCZ * len(terms) < len(table):
            phases = [Alloc(spare), *block.with_ccz_gates(terms, spare, bits), Release(spare)]
        elif len(table) < len(self._rotations):
            phases = block.with_t_gates(table)
        else:
            return None
        ancillas = range(self._width, spare)
        steps: list[Step] = [*map(Alloc, ancillas), *(hadamard(a, origin) for a in ancillas)]
        steps += phases
        turns = {rotation.position: index for index, (rotation, _) in enumerate(self._gadgets)}
        for position, gate in enumerate(self._gates):
            if position in turns:
                steps += self._gadget(turns[position], gate, next(bits))
            elif not is_t_gate(gate):
                steps.append(gate)
        return steps

    def _gadget(self, index: int, gate: Gate, bit: Bit) -> list[Step]:
        """Where the ancilla differs from its axis, the phases on it were those of the negation."""
        (rotation, axes), ancilla = self._gadgets[index], self._width + index
        later = [
            Pauli(z=1 << wire) for wire in range(ancilla + 1, self._width + len(self._gadgets))
        ]
        pairs = [(axis.stand_in, rotation.frame.forward(axis.pauli)) for axis in axes]
        pairs += [(pauli, pauli) for pauli in later]
        wrong = [(pauli, eighths) for pauli, eighths in self._stand_ins if pauli.z >> ancilla & 1]
        now = _translated([pauli for pauli, _ in wrong], pairs, self._width + len(self._gadgets))
        doubled = [(p, 2 * k) for p, (_, k) in zip(now, wrong, strict=True) if p is not None]
        assert len(doubled) == len(wrong), "a later rotation reads only axes that are still known"
        repair = DiagonalBlock(doubled, gate.origin).with_t_gates([])
        if surplus := sum(eighths for _, eighths in wrong) % 8:
            repair.append(phase(-surplus / 4, origin=gate.origin))
        return [
            flip(ancilla, *gate.controls, origin=gate.origin),
            Measure(ancilla, bit),
            If(bit, (*repair, flip(ancilla, origin=gate.origin))),
            Release(ancilla),
        ]
