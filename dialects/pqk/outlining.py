"""Builds a box or a function once, and from then on applies it as one step."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import count
from typing import NamedTuple

from ..gate.circuit import Alloc, Circuit, Release, is_unitary
from ..gate.subcircuits import Call, Definition
from .crl import (
    Apply,
    BuiltCircuit,
    Label,
    Lift,
    Operator,
    Step,
    When,
    Wire,
    labels_in,
    labels_of,
    relabelled,
    renamed_value,
    walk,
)
from .diagrams import Diagram, Pair
from .types import UNIT
from .workbench import Workbench


class Keeping(NamedTuple):
    lower: Callable[[BuiltCircuit], Circuit]
    inline_below: int


class _Kept(NamedTuple):
    operator: Operator
    order: Sequence[int]
    """Which of the argument's wires each input is. Those that it gives back come first."""
    result: Diagram
    """Output k is label k."""
    is_unitary: bool


class Outliner:
    def __init__(self, bench: Workbench, keeping: Keeping) -> None:
        self._bench, self._keeping = bench, keeping
        self._kept: dict[Hashable, _Kept | None] = {}

    def apply(
        self, code: Hashable, argument: Diagram, build: Callable[[], Diagram], origin: str
    ) -> Diagram:
        """`code` holds no wires of its own, and `build` appends what it does to the argument."""
        bench = self._bench
        if not _is_wiring(argument):
            return build()
        given, key = labels_in(argument), (code, bench.branches)
        if key not in self._kept:
            lifted = len(bench.types.names)
            steps, result = bench.aside(build)
            is_plain = lifted == len(bench.types.names) and _is_wiring(result)
            self._kept[key] = self._outline(given, steps, result) if is_plain else None
            if self._kept[key] is None:
                bench.steps += steps
                return result
        kept = self._kept[key]
        if kept is None or (bench.needs_unitary and not kept.is_unitary):
            return build()
        inputs, gives = tuple([given[index] for index in kept.order]), len(labels_in(kept.result))
        outputs = (*inputs[:gives], *(bench.new_label() for _ in range(len(inputs), gives)))
        bench.count_gates(1)
        bench.steps.append(Apply(kept.operator, inputs, outputs, origin))
        return renamed_value(bench.types, kept.result, dict(enumerate(outputs)))

    def _outline(self, given: list[Label], steps: list[Step], result: Diagram) -> _Kept | None:
        inner = list(walk(steps))
        if any(isinstance(step, When | Lift) for step in inner):
            return None
        types, ends = self._bench.types, set(labels_in(result))
        order = sorted(range(len(given)), key=lambda index: given[index] not in ends)
        labels = [given[index] for index in order] + sorted(ends)
        labels += [label for step in steps for label in sorted(labels_of(step))]
        names = dict(zip(dict.fromkeys(labels), count()))
        outputs, listed = sorted(ends, key=names.__getitem__), UNIT
        for label in reversed(outputs):
            listed = types.pair(types.make(Wire, names[label]), listed)
        steps = relabelled(steps, names)
        built = BuiltCircuit([""] * len(given), steps, listed, len(outputs), {}, [], len(names))
        origins = (step.origin for step in reversed(inner) if isinstance(step, Apply))
        definition = Definition.in_place(
            str(next(origins, "")) or "box", self._keeping.lower(built)
        )
        if not definition.size or definition.size < self._keeping.inline_below:
            return None
        wires, takes, gives = tuple(range(definition.width)), len(given), len(outputs)
        call = *map(Alloc, wires[takes:]), Call(definition, wires), *map(Release, wires[gives:])
        circuit = Circuit(wires[:takes], call, wires[:gives], clean_releases=True)
        return _Kept(
            Operator(definition.name, None, circuit),
            order,
            renamed_value(types, result, dict(zip(outputs, count()))),
            takes == gives and is_unitary(call),
        )


def _is_wiring(value: Diagram) -> bool:
    """Whether it holds only wires, and the same on every branch."""
    pending, seen = [value], set[Diagram]()
    while pending:
        part = pending.pop()
        if isinstance(part, Pair):
            pending += (part.left, part.right) if part not in seen else ()
            seen.add(part)
        elif part is not UNIT and not isinstance(part, Wire):
            return False
    return True
