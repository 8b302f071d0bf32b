"""Fits kept calls to formats whose subroutines hold only gates, as Qiskit's `gate` does."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, groupby

from ..dialects.gate.call_graph import callees_first
from ..dialects.gate.circuit import Circuit, Gate, Step, renamed, walk, wires_of, with_blocks
from ..dialects.gate.subcircuits import Call, Definition, Repeat, Subcircuit
from ..support.limits import Limit

_SHORTEST_PART = 16
_LONGEST_NAME = 40


def with_only_gates_called(steps: Sequence[Step]) -> Sequence[Step]:
    """
    For placed steps. A definition that measures or loops is inlined.

    Its long stretches of gates become definitions of their own, so that each is written once.
    """
    roots = [step.definition for step in walk(steps) if isinstance(step, Subcircuit)]
    if not roots:
        return steps
    splitter = _Splitter()
    for definition in callees_first(roots):
        splitter.add(definition)
    return splitter.block(steps)


class _Splitter:
    def __init__(self) -> None:
        self._new: dict[Definition, Definition] = {}
        self._gates = set[Definition]()
        self._sizes: dict[Definition, int] = {}
        """The statements that each takes where it is inlined."""

    def add(self, definition: Definition) -> None:
        steps = self.block(definition.circuit.steps)
        name = re.sub(r"[\W_]+", "_", definition.name)[:_LONGEST_NAME].strip("_")
        is_gate = all(map(_is_gate, steps))
        if name and not is_gate:
            steps = _in_parts(name, steps)
        new = Definition.in_place(name or "step", replace(definition.circuit, steps=steps))
        self._new[definition], self._sizes[new] = new, self._size(steps)
        if is_gate:
            self._gates.add(new)

    def block(self, steps: Sequence[Step]) -> list[Step]:
        result: list[Step] = []
        size = 0
        for step in steps:
            if isinstance(step, Call | Repeat):
                new = self._new[step.definition]
                is_called = type(step) is Call and new in self._gates
                size += 1 if is_called else self._sizes[new]
                Limit.GATES.check(size)
                if is_called or type(step) is Repeat:
                    result.append(replace(step, definition=new))
                else:
                    result += renamed(new.circuit.steps, dict(enumerate(step.wires)))
            else:
                result.append(with_blocks(step, self.block))
        return result

    def _size(self, steps: Sequence[Step]) -> int:
        return sum(self._sizes[s.definition] if type(s) is Repeat else 1 for s in walk(steps))


def _is_gate(step: Step) -> bool:
    return type(step) in (Gate, Call)


def _in_parts(name: str, steps: Sequence[Step]) -> list[Step]:
    result: list[Step] = []
    numbers = count(1)
    for are_gates, group in groupby(steps, _is_gate):
        run = list(group)
        wires = tuple(sorted({wire for step in run for wire in wires_of(step)}))
        if are_gates and wires and len(run) >= _SHORTEST_PART:
            own = tuple(range(len(wires)))
            body = Circuit(own, renamed(run, dict(zip(wires, own, strict=True))), own)
            result.append(Call(Definition.in_place(f"{name}_part{next(numbers)}", body), wires))
        else:
            result += run
    return result
