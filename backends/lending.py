"""
Readies kept calls and loops for placement.

Each definition is placed once. Its users then lend it the qubits that it needs besides its own
wires, as |0>, and get them back so. Its bits are the same in each run.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count

from ..dialects.gate.call_graph import callees_first, subcircuits_in
from ..dialects.gate.circuit import (
    Alloc,
    Bit,
    Circuit,
    Fate,
    Gate,
    If,
    Measure,
    Release,
    Step,
    bits_used,
    may_fail,
    phase,
    with_blocks,
)
from ..dialects.gate.subcircuits import Call, Definition, Repeat, with_new_bits
from ..support.angles import multiple_of
from ..synthesis.analysis.releases import with_clean_releases

Width = Callable[[Circuit], int]
Place = Callable[[Circuit], Sequence[Step]]


def with_lent_qubits(circuit: Circuit, width: Width, place: Place, err: str) -> Circuit:
    """Every flag in a definition goes to one further bit of the register `err`."""
    roots = [step.definition for step in subcircuits_in(circuit)]
    if not roots:
        return circuit
    lender = _Lender(circuit, width, place)
    for definition in callees_first(roots):
        lender.place(definition)
    registers = dict(circuit.registers)
    if lender.has_flags:
        registers[err] = (*registers.get(err, ()), lender.failed)
    return replace(lender.lend(circuit), registers=registers)


class _Lender:
    def __init__(self, root: Circuit, width: Width, place: Place) -> None:
        self._width, self._place = width, place
        self._bits = count(root.unused_bit())
        self._flags_follow = any(map(may_fail, root.steps))
        self._placed: dict[Definition, Definition] = {}
        self.failed, self._seen = next(self._bits), next(self._bits)
        self.has_flags = False

    def lend(self, circuit: Circuit) -> Circuit:
        fresh = count(circuit.unused_wire())

        def block(steps: Sequence[Step]) -> list[Step]:
            result: list[Step] = []
            for step in steps:
                if not isinstance(step, Call | Repeat):
                    result.append(step if type(step) is Gate else with_blocks(step, block))
                    continue
                placed = self._placed[step.definition]
                inner = placed.circuit.steps
                phases = [each for each in inner if type(each) is Gate and _is_global(each)]
                if len(phases) == len(inner):
                    result += [phase(multiple_of(each.angle, step.runs)) for each in phases]
                    continue
                lent = [next(fresh) for _ in range(placed.width - len(step.wires))]
                run = replace(step, definition=placed, wires=(*step.wires, *lent))
                result += *map(Alloc, lent), run, *map(Release, lent)
            return result

        return replace(circuit, steps=block(circuit.steps))

    def place(self, definition: Definition) -> None:
        circuit = with_clean_releases(definition.circuit, flags_follow=self._flags_follow)
        steps = with_new_bits(circuit.steps, self._bits)
        unset, spare = _maybe_unset(steps), circuit.unused_wire()
        if unset:
            steps = Alloc(spare), *(Measure(spare, bit) for bit in unset), Release(spare), *steps
        circuit = self.lend(replace(circuit, steps=self._without_flags(steps)))

        # Every qubit becomes an output, so that placing resets those that would be left dirty.
        ends = dict(zip(definition.places, circuit.outputs, strict=True))
        wires = tuple(range(max(self._width(circuit), definition.width)))
        zeros = dict(zip((k for k in wires if k not in ends), count(circuit.unused_wire())))
        steps = [*circuit.steps, *map(Alloc, zeros.values())]
        outputs = tuple(map((ends | zeros).__getitem__, wires))
        steps = self._place(replace(circuit, steps=steps, outputs=outputs))
        shared = {"": tuple(sorted(set(bits_used(steps))))}
        body = Circuit(wires, steps, wires, registers=shared, clean_releases=True)
        self._placed[definition] = Definition.in_place(definition.name, body)

    def _without_flags(self, steps: Sequence[Step]) -> list[Step]:
        """A flag is measured a second time only if it is 1, so no later run can take it back."""
        result: list[Step] = []
        for step in steps:
            if type(step) is Release and step.fate is Fate.FLAG:
                self.has_flags, wire = True, step.wire
                result += Measure(wire, self._seen), If(self._seen, (Measure(wire, self.failed),))
                result.append(replace(step, fate=Fate.DISCARD))
            else:
                result.append(with_blocks(step, self._without_flags))
        return result


def _is_global(gate: Gate) -> bool:
    return not gate.targets and not gate.controls


def _maybe_unset(steps: Sequence[Step]) -> list[Bit]:
    """The bits in which a run might find what the run before it left."""
    is_set: dict[Bit, bool] = {}
    for step in steps:
        if type(step) is not Gate:
            for bit in bits_used([step]):
                is_set.setdefault(bit, type(step) is Measure)
    return [bit for bit, found in is_set.items() if not found]
