"""
Proves that scratch qubits end as |0>, by following every path through the gates at once.

Along one path each wire holds a bit. Flips make it an XOR of ANDs of earlier bits, phases leave it,
and any other gate makes it a new unknown. A wire whose XOR is empty is 0 on every path.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import count

from ....dialects.gate.circuit import (
    Alloc,
    Conjugate,
    Control,
    Controlled,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    changed_by,
    highest_allocated,
    inverse,
    wire_of,
    wires_of,
)
from ....dialects.gate.subcircuits import Subcircuit, unrolled_size
from ....support.limits import Limit

_Xor = frozenset[int]

_ZERO, _ONE = _Xor(), _Xor([0])
_ON_BASIS_STATES = (Kind.X, Kind.Y, Kind.SWAP, Kind.PHASE, Kind.RZ)


def maybe_dirty(steps: Sequence[Step], scratch: Sequence[Wire]) -> list[Wire]:
    """Those of the wires, which start as |0>, that cannot be shown to end so."""
    paths = _Paths(scratch)
    is_small = unrolled_size(steps) <= Limit.GATES.most / 4
    fresh = count(max(*scratch, highest_allocated(steps), 0) + 1)
    pending: list[tuple[Step, tuple[Control, ...]]] = [(step, ()) for step in reversed(steps)]
    while pending:
        step, controls = pending.pop()
        match step:
            case Gate():
                paths.apply(step.under(controls))
            case Controlled():
                pending += [(each, controls + step.controls) for each in reversed(step.body)]
            case Conjugate():
                pending += [(each, ()) for each in reversed(inverse(step.compute))]
                pending += [(each, controls) for each in reversed(step.action)]
                pending += [(each, ()) for each in reversed(step.compute)]
            case Alloc() | Release():
                paths.clear(step.wire)
            case Subcircuit() if is_small:
                inner = step.expanded(fresh, count()) or ()
                pending += [(each, controls) for each in reversed(inner)]
            case _:
                paths.forget(changed_by(step))
    return [wire for wire in scratch if paths.bit(wire)]


class _Paths:
    def __init__(self, zeros: Iterable[Wire]) -> None:
        self._bits = dict.fromkeys(zeros, _ZERO)
        self._terms: dict[Hashable, _Xor] = {}
        self._waiting: dict[Wire, list[Gate]] = {}
        """One-qubit gates that may yet be undone, as changes of basis are between two patterns."""

    def bit(self, wire: Wire) -> _Xor:
        if self._waiting.pop(wire, None) or wire not in self._bits:
            self.forget([wire])
        return self._bits[wire]

    def clear(self, wire: Wire) -> None:
        self._waiting.pop(wire, None)
        self._bits[wire] = _ZERO

    def forget(self, wires: Iterable[Wire]) -> None:
        for wire in wires:
            self._waiting.pop(wire, None)
            self._bits[wire] = self._term(object())

    def apply(self, gate: Gate) -> None:
        wires = list(wires_of(gate))
        if len(wires) == 1 and (gate.kind not in _ON_BASIS_STATES or self._waiting.get(wires[0])):
            waiting = self._waiting.setdefault(wires[0], [])
            if waiting and waiting[-1].inverse()[:-1] == gate[:-1]:
                waiting.pop()
            else:
                waiting.append(gate)
            return
        bits = {wire: self.bit(wire) for wire in wires}
        tests = [bits[wire_of(each)] ^ (_ONE if each < 0 else _ZERO) for each in gate.controls]
        if gate.kind in (Kind.X, Kind.Y):
            self._bits[gate.targets[0]] ^= self._product(tests)
        elif gate.kind is Kind.SWAP:
            change = self._product([*tests, bits[gate.targets[0]] ^ bits[gate.targets[1]]])
            for target in gate.targets:
                self._bits[target] ^= change
        elif gate.kind not in _ON_BASIS_STATES:
            self.forget(gate.targets)

    def _product(self, bits: Iterable[_Xor]) -> _Xor:
        factors = frozenset(bits) - {_ONE}
        if _ZERO in factors:
            return _ZERO
        return self._term(factors) if len(factors) > 1 else next(iter(factors), _ONE)

    def _term(self, key: Hashable) -> _Xor:
        return self._terms.setdefault(key, _Xor([len(self._terms) + 1]))
