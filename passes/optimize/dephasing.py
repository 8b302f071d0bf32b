"""
Removes the gates that only tell the environment what it learns anyway.

Two paths interfere only if they agree on every value that is discarded or measured, whenever that
happens. So they agree on every function of those values too. A phase on such a function is not
seen, and adding one to a garbage qubit changes nothing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Circuit,
    Fate,
    Gate,
    Kind,
    Measure,
    Release,
    Reset,
    Step,
    Wire,
    wires_of,
)
from ...synthesis.analysis.value_numbering import ONE, Numbering, Value
from .identities import cost


class _Leaked:
    """The values that the environment learns, closed under the rules that it is given."""

    def __init__(self) -> None:
        self._known = {ONE}
        self._rules = defaultdict[Value, list[tuple[set[Value], Value]]](list)

    def __contains__(self, value: Value) -> bool:
        return value | ONE in self._known

    def add_rule(self, premises: Sequence[Value], conclusion: Value) -> None:
        """All rules come before the first value is added."""
        missing = {premise | ONE for premise in premises if premise > ONE}
        for premise in missing:
            self._rules[premise].append((missing, conclusion | ONE))

    def add(self, value: Value) -> None:
        pending = [value | ONE]
        while pending:
            value = pending.pop()
            self._known.add(value)
            for missing, conclusion in self._rules.pop(value, ()):
                missing.remove(value)
                if not missing:
                    pending.append(conclusion)


class _Use(NamedTuple):
    place: int
    condition: Value
    cost: int


class _Ending(NamedTuple):
    """A release, the value that it lets go, and the flips since the wire was last read."""

    place: int
    release: Release
    value: Value
    flips: list[_Use]


def without_repeated_dephasing(circuit: Circuit) -> Block:
    leaked = _Leaked()
    endings, phases = _survey(circuit, leaked)
    steps: list[Step | None] = list(circuit.steps)
    # Each value counts as leaked only for what comes later, so the cheapest garbage goes first.
    endings.sort(key=lambda each: (each.release.fate is Fate.ZERO, sum(f.cost for f in each.flips)))
    allocations = (k for k, step in enumerate(steps) if circuit.no_reset and type(step) is Alloc)
    stays_clean_before = max(allocations, default=0)
    for place, release, value, flips in endings:
        if release.fate is Fate.ZERO and place < stays_clean_before:
            continue
        remaining = value
        for use in flips:
            if use.condition in leaked:
                steps[use.place] = None
                steps[place] = Release(release.wire, Fate.DISCARD)
                remaining ^= use.condition
        if release.fate is Fate.DISCARD:
            leaked.add(value)
            leaked.add(remaining)
    for use in phases:
        if use.condition in leaked:
            steps[use.place] = None
    return tuple([step for step in steps if step is not None])


def _survey(circuit: Circuit, leaked: _Leaked) -> tuple[list[_Ending], list[_Use]]:
    """Gives `leaked` its rules, and the values that are measured."""
    numbering = Numbering(circuit.inputs)
    values = numbering.wires
    unread: dict[Wire, list[_Use]] = {}
    endings: list[_Ending] = []
    phases: list[_Use] = []
    measured: list[Value] = []
    for place, step in enumerate(circuit.steps):
        if type(step) is not Gate:
            if isinstance(step, Release) and step.fate is not Fate.FLAG:
                endings.append(_Ending(place, step, values[step.wire], unread.get(step.wire, [])))
            elif isinstance(step, Measure | Reset):
                measured.append(values[step.wire])
            for wire in wires_of(step):
                unread.pop(wire, None)
            numbering.apply(step)
            continue
        condition = numbering.condition(step.controls)
        if len(step.controls) > 1:
            leaked.add_rule([numbering.of(control) for control in step.controls], condition)
        for control in step.controls:
            unread.pop(control if control >= 0 else ~control, None)
        if step.kind is not Kind.X:
            for target in step.targets:
                unread.pop(target, None)
            if not step.targets and condition > ONE:
                phases.append(_Use(place, condition, 0))
        elif condition > ONE:
            (target,) = step.targets
            unread.setdefault(target, []).append(_Use(place, condition, cost(step)))
            before, after = values[target], values[target] ^ condition
            if before > ONE and after > ONE:
                leaked.add_rule((before, condition), after)
                leaked.add_rule((after, condition), before)
                leaked.add_rule((before, after), condition)
        numbering.apply_where(condition, step)
    if circuit.measured:
        measured += [values[wire] for wire in circuit.outputs]
    for value in measured:
        leaked.add(value)
    return endings, phases
