"""Gives each life of a qubit a wire of its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Container, Iterable, Sequence
from itertools import count
from typing import NamedTuple

from ...dialects.gate.circuit import (
    Alloc,
    Bit,
    Block,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Reset,
    Step,
    Wire,
    bits_used,
    flip,
    renamed,
    walk,
    wires_of,
)
from ...dialects.gate.timing import Pin


class Interface(NamedTuple):
    inputs: int
    outputs: int
    """How many of the first qubits leave unmeasured."""
    discarded: Container[int]
    """The other qubits that may not end as zero."""
    result: Sequence[Bit] = ()
    """The bits that become further outputs."""
    flags: Sequence[Bit] = ()
    """The bits that become flags."""
    postselected: Collection[Bit] = ()
    """The operator is to stay exact in the runs that leave these bits at 0."""


class Wiring:
    """A qubit's wire is allocated at its first use, and released at a reset or after its last."""

    def __init__(self, listed: Block, interface: Interface, unused: Wire) -> None:
        self.steps: list[Step] = []
        self._wire_of = {qubit: qubit for qubit in range(interface.inputs)}
        self._released = set[int]()
        """The qubits that are past their first life, whose wire has the qubit's own number."""
        self._fresh = count(unused)
        self._postselected = interface.postselected
        self._final_tests = _plain_flags(listed, interface.postselected)
        self._tested = set[int]()
        """The qubits that are zero now, in the runs that succeed."""
        self._flags = _plain_flags(listed, interface.flags)
        last_use = {qubit: index for index, step in enumerate(listed) for qubit in wires_of(step)}
        others = [(index, step) for index, step in enumerate(listed) if type(step) is not Gate]
        last_bit_use = {bit: index for index, step in others for bit in bits_used([step])}
        result, wire_of_result = set(interface.result), dict[Bit, Wire]()

        def retire(qubit: int) -> None:
            if qubit < interface.outputs:
                return
            is_zero = qubit not in interface.discarded
            if is_zero and self._postselected:
                # It need not be zero in the runs that fail, and those count too.
                self._tested.add(qubit)
                is_zero = False
            self._release(qubit, Fate.ZERO if is_zero else Fate.DISCARD)

        for qubit in range(interface.inputs):
            if qubit not in last_use:
                retire(qubit)
        for index, step in enumerate(listed):
            if (
                type(step) is Measure
                and step.bit in result
                and last_use[step.wire] == last_bit_use[step.bit] == index
            ):
                wire_of_result[step.bit] = self._wire(step.wire)
                del self._wire_of[step.wire]
                continue
            qubits = sorted(wires_of(step))
            self._add(step, qubits)
            for qubit in qubits:
                if last_use[qubit] == index:
                    retire(qubit)

        for bit in interface.flags:
            if bit in last_bit_use and bit not in self._flags:
                self.steps.append(Release(self._copy(bit), Fate.FLAG))
        outputs = [self._wire(qubit) for qubit in range(interface.outputs)]
        for bit in interface.result:
            if bit not in wire_of_result:
                wire_of_result[bit] = self._copy(bit if bit in last_bit_use else None)
            outputs.append(wire_of_result[bit])
        self.outputs = tuple(outputs)

    def _copy(self, bit: Bit | None) -> Wire:
        self.steps.append(Alloc(wire := next(self._fresh)))
        self.steps += [] if bit is None else [If(bit, (flip(wire),))]
        return wire

    def _add(self, step: Step, qubits: Sequence[int]) -> None:
        if type(step) is Alloc:
            self._wire(step.wire)
        elif type(step) is Reset or type(step) is Release:
            self._release(step.wire, Fate.DISCARD, step.origin)
        elif type(step) is Measure and step.bit in self._flags:
            # The run goes on only if the qubit is zero, so its next life can be a new wire.
            self._wire(step.wire)
            self._release(step.wire, Fate.FLAG, step.origin)
        else:
            names = {qubit: wire for qubit in qubits if (wire := self._wire(qubit)) != qubit}
            steps = renamed([step], names) if names else [step]
            self.steps += self._with_flags(steps) if self._flags or self._postselected else steps
            self._tested.difference_update(qubits)
            if type(step) is Measure and step.bit in self._final_tests:
                self._tested.add(step.wire)

    def _with_flags(self, steps: Iterable[Step]) -> Block:
        """An arm cannot release an outer qubit, so it swaps a flag into one of its own."""
        result: list[Step] = []
        for step in steps:
            if type(step) is If:
                result.append(If(step.bit, *map(self._with_flags, step.blocks)))
            elif type(step) is Measure and step.bit in self._flags:
                flag = next(self._fresh)
                result += Alloc(flag), Gate(Kind.SWAP, (step.wire, flag)), Release(flag, Fate.FLAG)
            elif type(step) is Measure and step.bit in self._postselected:
                result += Pin((step.wire,)), step
            else:
                result.append(step)
        return tuple(result)

    def _wire(self, qubit: int) -> Wire:
        if qubit not in self._wire_of:
            self._wire_of[qubit] = next(self._fresh) if qubit in self._released else qubit
            self.steps.append(Alloc(self._wire_of[qubit]))
        return self._wire_of[qubit]

    def _release(self, qubit: int, fate: Fate, origin: str = "") -> None:
        if qubit in self._wire_of:
            wire = self._wire_of.pop(qubit)
            self.steps += [Pin((wire,), True)] if qubit in self._tested else []
            self.steps.append(Release(wire, fate, origin=origin))
            self._released.add(qubit)
        self._tested.discard(qubit)


def _plain_flags(steps: Block, flags: Collection[Bit]) -> set[Bit]:
    """Those that are measured into once, and never tested."""
    if not flags:
        return set()
    uses = Counter(bits_used(steps))
    measured = {step.bit for step in walk(steps) if type(step) is Measure}
    return {bit for bit in flags if uses[bit] == 1 and bit in measured}
