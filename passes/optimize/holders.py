"""Which wire holds a value, and so which controls say a condition most simply."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...dialects.gate.circuit import Control, Gate, Wire, wire_of
from ...synthesis.analysis.value_numbering import ONE, ZERO, Numbering, Value

_MOST_HOLDERS = 4


class Holders:
    def __init__(self, numbering: Numbering) -> None:
        self.born: dict[Wire, int] = {}
        """When each wire last stopped being constant. The oldest of equal wires is the original."""
        self._numbering = numbering
        self._values = numbering.wires
        self._wires: dict[Value, list[Wire]] = {}
        """Wires that held a value or its negation, and may still."""

    def note(self, wire: Wire) -> None:
        """To be called when the wire's value has changed."""
        key = self._values[wire] | ONE
        if key == ONE:
            return
        wires = self._wires.get(key)
        if wires is None:
            self._wires[key] = [wire]
        elif wire not in wires:
            wires[:] = [each for each in wires if self._values.get(each, ZERO) | ONE == key]
            if len(wires) < _MOST_HOLDERS:
                wires.append(wire)

    def oldest(self, value: Value, excluded: Sequence[Wire]) -> Control | None:
        """The control on the oldest wire that says `value`."""
        best: Control | None = None
        for wire in self._wires.get(value | ONE, ()):
            difference = self._values.get(wire, ZERO) ^ value
            if difference > ONE or wire in excluded:
                continue
            if best is None or self.is_older(wire, wire_of(best)):
                best = ~wire if difference else wire
        return best

    def is_older(self, wire: Wire, other: Wire) -> bool:
        return self.born.get(wire, -1) < self.born.get(other, -1)

    def fewest_controls(self, gate: Gate, condition: Value) -> tuple[Control, ...]:
        if condition == ONE:
            return ()
        if (holder := self.oldest(condition, gate.targets)) is not None:
            return (holder,)
        if len(gate.controls) == 1:
            return gate.controls
        needed: dict[Value, Control] = {}
        factors = self._numbering.factors
        has_factors = False
        for control in gate.controls:
            value = self._numbering.of(control)
            if value != ONE:
                holder = self.oldest(value, gate.targets)
                needed[value] = control if holder is None else holder
                has_factors = has_factors or value in factors or value ^ ONE in factors
        if has_factors and len(needed) > 1:
            for value in self._implied(list(needed)):
                del needed[value]
        return tuple(needed.values())

    def _implied(self, values: Sequence[Value]) -> Iterator[Value]:
        """Values that can all be left out of the conjunction."""
        factors = self._numbering.factors
        stated: dict[Value, int] = {}
        for value in values:
            for part in factors.get(value, (value,)):
                stated[part] = stated.get(part, 0) + 1
        for value in values:
            parts, denied = factors.get(value, (value,)), factors.get(value ^ ONE)
            if min(map(stated.__getitem__, parts)) > 1 or (
                denied and any(stated.get(p ^ ONE, 0) > (p ^ ONE in parts) for p in denied)
            ):
                for part in parts:
                    stated[part] -= 1
                yield value
