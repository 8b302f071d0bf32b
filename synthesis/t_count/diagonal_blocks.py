"""
Gates for commuting Pauli rotations, which are phases on parities in the right basis.

The parity network is the greedy one of Vandaele, Martiel and Goubault de Brugière, "Phase
polynomials synthesis algorithms for NISQ architectures and beyond" (arXiv:2104.00934). A CCZ takes
four T gates by measurement, after Jones (arXiv:1212.5069).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import TypeVar

from ...dialects.gate.circuit import Bit, Gate, Step, Wire, flip, phase
from ..gates.targets import hadamard
from ..gates.toffolis import relative_toffoli, undone_by_measurement
from ..gf2 import set_bits
from .flip_graphs import Term, parities_of
from .paulis import Pauli

_Step = TypeVar("_Step", bound=Step)

_CCZ_SIGNS = (1, 1, 1, -1, -1, -1, 1)


class DiagonalBlock:
    """A rotation `(P, k)` is the phase k pi/4 where P is -1."""

    def __init__(self, rotations: Sequence[tuple[Pauli, int]], origin: str) -> None:
        self._origin = origin
        self._change: list[Gate] = []
        paulis: list[Pauli] = [pauli for pauli, _ in rotations]
        while waiting := [pauli for pauli in paulis if pauli.x]:
            for gate in self._to_diagonal(min(waiting, key=lambda pauli: pauli.x.bit_count())):
                self._change.append(gate)
                paulis = [pauli.after(gate) for pauli in paulis]
        self.parities = [pauli.z for pauli in paulis]
        """That of each rotation, as a mask of wires."""
        self._eighths = [
            (-k if p.turns else k) for p, (_, k) in zip(paulis, rotations, strict=True)
        ]
        self._constants = [k * bool(p.turns) for p, (_, k) in zip(paulis, rotations, strict=True)]

    def _to_diagonal(self, pauli: Pauli) -> list[Gate]:
        """What commutes with it and is diagonal already stays so."""
        pivot, *others = set_bits(pauli.x)
        gates = [flip(other, pivot, origin=self._origin) for other in others]
        if (pauli.x & pauli.z).bit_count() % 2:
            gates.append(phase(0.5, pivot, origin=self._origin))
        return [*gates, hadamard(pivot, self._origin)]

    def with_t_gates(self, table: Sequence[int], which: Iterable[int] | None = None) -> list[Gate]:
        """All the rotations, or some, with T gates on just the parities of `table`."""
        network = _parity_network(table, self._origin)
        return self._completed(network, dict.fromkeys(table, 1).items(), which)

    def with_ccz_gates(
        self, terms: Sequence[Term], ancilla: Wire, bits: Iterator[Bit]
    ) -> list[Step]:
        """The ancilla is zero before and after."""
        steps = [s for term in terms for s in _ccz(term, ancilla, next(bits), self._origin)]
        done = zip(parities_of(terms), _CCZ_SIGNS * len(terms), strict=True)
        return self._completed(steps, done, None)

    def _completed(
        self, steps: Sequence[_Step], done: Iterable[tuple[int, int]], which: Iterable[int] | None
    ) -> list[_Step | Gate]:
        """Adds the Clifford gates by which the phases that are `done` fall short."""
        chosen = list(range(len(self.parities)) if which is None else which)
        owed = [(self.parities[index], self._eighths[index]) for index in chosen]
        owed += [(parity, -eighths) for parity, eighths in done]
        rest = _clifford_phases(owed, self._origin)
        if constant := sum(self._constants[index] for index in chosen) % 8:
            rest.append(phase(constant / 4, origin=self._origin))
        return [*self._change, *steps, *rest, *(gate.inverse() for gate in self._change[::-1])]


def _clifford_phases(phases: Sequence[tuple[int, int]], origin: str) -> list[Gate]:
    """A parity is the sum of its bits, less twice each product of two, and so on modulo 8."""
    linear = Counter[Wire]()
    odd, doubled = defaultdict[Wire, int](int), defaultdict[Wire, int](int)
    for index, (parity, eighths) in enumerate(phases):
        for wire in set_bits(parity):
            linear[wire] += eighths
            odd[wire] |= (eighths & 1) << index
            doubled[wire] |= (eighths >> 1 & 1) << index
    gates = [phase(linear[w] % 8 / 4, w, origin=origin) for w in sorted(linear) if linear[w] % 8]
    for a, b in combinations(sorted(linear), 2):
        total = (odd[a] & odd[b]).bit_count() + 2 * (doubled[a] & doubled[b]).bit_count()
        assert total % 2 == 0, "the T gates account for all that is not Clifford"
        gates += [phase(1.0, a, b, origin=origin)] if total % 4 else []
    return gates


def _parity_network(table: Sequence[int], origin: str) -> list[Gate]:
    """Makes the lightest parity first, by the CX gates that lighten the others most."""
    users = defaultdict[Wire, int](int)
    for index, parity in enumerate(table):
        for wire in set_bits(parity):
            users[wire] |= 1 << index
    held = {wire: 1 << wire for wire in users}
    waiting, gates = dict(enumerate(table)), list[Gate]()
    while waiting:
        index = min(waiting, key=lambda index: waiting[index].bit_count())
        wires = list(set_bits(waiting.pop(index)))
        for wire in wires:
            users[wire] ^= 1 << index
        while len(wires) > 1:
            pairs = ((c, t) for c in wires for t in wires if c != t)
            control, target = min(
                pairs,
                key=lambda p: (users[p[0]] ^ users[p[1]]).bit_count() - users[p[0]].bit_count(),
            )
            gates.append(flip(target, control, origin=origin))
            held[target] ^= held[control]
            users[control] ^= users[target]
            for other in set_bits(users[target]):
                waiting[other] ^= 1 << control
            wires.remove(control)
        gates.append(phase(0.25, wires[0], origin=origin))
    undoing = [gate for gate in reversed(gates) if gate.targets]
    return gates + min(undoing, _eliminated(held, origin), key=len)


def _eliminated(held: dict[Wire, int], origin: str) -> list[Gate]:
    """The CX gates that leave each wire with its own bit, by Gaussian elimination."""
    gates: list[Gate] = []

    def add(target: Wire, control: Wire) -> None:
        gates.append(flip(target, control, origin=origin))
        held[target] ^= held[control]

    wires = sorted(held)
    for index, wire in enumerate(wires):
        if not held[wire] >> wire & 1:
            add(wire, next(other for other in wires[index:] if held[other] >> wire & 1))
        for other in wires:
            if other != wire and held[other] >> wire & 1:
                add(other, wire)
    return gates


def _ccz(term: Term, ancilla: Wire, bit: Bit, origin: str) -> list[Step]:
    parities, gathering, wires = list(term), list[Gate](), list[Wire]()
    for index in (0, 1):
        free = parities[index] & ~sum(1 << wire for wire in wires)
        wires.append(free.bit_length() - 1)
        for other in set_bits(parities[index] ^ 1 << wires[-1]):
            gathering.append(flip(wires[-1], other, origin=origin))
            parities = [parity ^ (parity >> wires[-1] & 1) << other for parity in parities]
    a, b = wires
    return [
        *gathering,
        *relative_toffoli(a, b, ancilla, 1.0, True, origin),
        phase(0.5, ancilla, origin=origin),
        *(phase(1.0, wire, ancilla, origin=origin) for wire in set_bits(parities[2])),
        *undone_by_measurement(flip(ancilla, a, b, origin=origin), bit),
        *reversed(gathering),
    ]
