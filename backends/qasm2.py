"""OpenQASM 2, whose only condition compares a whole register and guards one statement."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from ..dialects.gate.circuit import Bit, Circuit, If, Measure, Step, bits_used
from ..dialects.gate.origins import span_of_origin
from ..dialects.gate.timing import Barrier
from ..support.errors import CompileError
from .base import CircuitTarget
from .placement import Placement, place
from .qasm_dialects import QASM2
from .qasm_writer import SCRATCH, Guarded, write_qasm

Condition = Mapping[Bit, bool]


@dataclass(frozen=True)
class Qasm2Target(CircuitTarget):
    """OpenQASM 2 with the gates of `qelib1.inc`. It has no global phase."""

    name = "qasm2"

    def render(self, circuit: Circuit) -> str:
        return write_qasm(circuit, _with_guards(place(circuit)), QASM2)


def _with_guards(placement: Placement) -> Placement:
    """With no `If`, and with the registers that the guards compare."""
    guarded = list(_flattened(placement.steps, {}, [], Counter()))
    registers = _Registers(placement)
    guards: list[tuple[Bit, int] | None] = []
    for condition, step in guarded:
        guards.append(registers.comparison(condition) if condition else None)
        if type(step) is Measure:
            registers.note_measured(step.bit)

    steps: list[Step] = []
    for guard, (_, step) in zip(guards, guarded, strict=True):
        body: list[Step] = [step]
        if type(step) is Measure:
            bits = [step.bit, *registers.copies[step.bit]]
            if guard:
                # The measurement that changes the guard's own register must be the last.
                bits.sort(key=registers.holding[guard[0]].__contains__)
            body = [replace(step, bit=bit) for bit in bits]
        steps += [Guarded(*guard, tuple(body))] if guard else body
    scratch = tuple(bit for bit in placement.scratch if bit not in registers.holding)
    return replace(placement, steps=steps, registers=registers.named, scratch=scratch)


def _flattened(
    steps: Iterable[Step], outer: Condition, tests: Sequence[tuple[If, int]], writes: Counter[Bit]
) -> Iterator[tuple[Condition, Step]]:
    """
    Each step that can run, with what it is conditional on.

    `writes` counts the measurements into each bit. `tests` has that count for each `If` around.
    """
    for step in steps:
        if stale := next((test for test, before in tests if writes[test.bit] > before), None):
            problem = "a conditional cannot go on after it measures into the bit that it tests"
            raise CompileError(span_of_origin(stale.origin), f"in OpenQASM 2, {problem}")
        if type(step) is not If:
            yield {} if isinstance(step, Barrier) else outer, step
            writes.update([step.bit] if type(step) is Measure else [])
            continue
        inner = [*tests, (step, writes[step.bit])]
        arms = [(True, step.then), (False, step.otherwise)]
        # An arm that measures into the tested bit goes last.
        for value, arm in arms[:: -1 if step.bit in bits_used(step.then) else 1]:
            if outer.get(step.bit, value) == value:
                yield from _flattened(arm, {**outer, step.bit: value}, inner, writes)


class _Registers:
    """
    Finds for each condition a register in which no other bit can be 1.

    If there is none it makes one. A bit that is in another already is then measured twice.
    """

    def __init__(self, placement: Placement) -> None:
        self.named = dict(placement.registers)
        self.holding = {bit: bits for bits in self.named.values() for bit in bits}
        self.copies = defaultdict[Bit, list[Bit]](list)
        self._made: dict[frozenset[Bit], dict[Bit, Bit]] = {}
        """For the bits of a condition, those that stand for them in its register."""
        self._measured = defaultdict[Bit, set[Bit]](set)
        """By the first bit of a register that the circuit has."""
        self._own = dict(self.holding)
        self._new_bits = count(max((*self.holding, *placement.scratch), default=-1) + 1)
        names = (f"{SCRATCH}{index}" for index in count())
        self._new_names = (name for name in names if name not in placement.registers)

    def note_measured(self, bit: Bit) -> None:
        if bit in self._own:
            self._measured[self._own[bit][0]].add(bit)

    def comparison(self, condition: Condition) -> tuple[Bit, int]:
        """The register's first bit, and the value that it must have."""
        tested = frozenset(condition)
        register = self._own.get(min(tested), ())
        ones = {bit for bit, value in condition.items() if value}
        if not (tested.issubset(register) and self._measured[register[0]] <= tested):
            stand_ins = self._made.get(tested) or self._make(tested)
            register, ones = tuple(stand_ins.values()), {stand_ins[bit] for bit in ones}
        return register[0], sum(1 << index for index, bit in enumerate(register) if bit in ones)

    def _make(self, tested: frozenset[Bit]) -> dict[Bit, Bit]:
        stand_ins = self._made[tested] = {bit: bit for bit in sorted(tested)}
        for bit in sorted(tested & self.holding.keys()):
            stand_ins[bit] = next(self._new_bits)
            self.copies[bit].append(stand_ins[bit])
        register = self.named[next(self._new_names)] = tuple(stand_ins.values())
        self.holding |= dict.fromkeys(register, register)
        return stand_ins
