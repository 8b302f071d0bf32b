"""
Makes each zero release hold at its own place, so that passes and placement may rely on it there.

As written, a zero release holds in the runs that never fail. Where a flag follows, the qubit may be
1 in a run that the flag has yet to catch, and taking it for 0 could hide that failure.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...dialects.gate.circuit import (
    Block,
    Circuit,
    Fate,
    Gate,
    If,
    Measure,
    Release,
    Step,
    may_fail,
    walk,
)
from .value_numbering import ZERO, Numbering


def with_clean_releases(circuit: Circuit, *, flags_follow: bool = False) -> Circuit:
    """
    The flat circuit, in which a zero release before a flag is proved, waits, or is a flag itself.

    `flags_follow` says that whatever runs the circuit may raise a flag afterwards.
    """
    if circuit.clean_releases:
        return circuit
    steps = circuit.steps
    failing = (k + 1 for k in reversed(range(len(steps))) if may_fail(steps[k]))
    end = len(steps) if flags_follow else next(failing, 0)
    if any(map(_is_zero_release, walk(steps[:end]))):
        # Waiting is free from where no more qubits are taken.
        free = end
        while free and not flags_follow and type(steps[free - 1]) in (Gate, Measure, Release):
            free -= 1
        early = _Prover(circuit).block(steps[:free], is_outermost=True)
        steps = [*early, *sorted(steps[free:end], key=_is_zero_release), *steps[end:]]
    return replace(circuit, steps=steps, clean_releases=True)


def _is_zero_release(step: Step) -> bool:
    return type(step) is Release and step.fate is Fate.ZERO


class _Prover:
    def __init__(self, circuit: Circuit) -> None:
        self._numbering = Numbering(circuit.inputs)
        self._zeros = {ZERO}
        """The values that are 0 unless a flag has been raised."""

    def block(self, steps: Sequence[Step], *, is_outermost: bool = False) -> Block:
        result: list[Step] = []
        for step in steps:
            if type(step) is If:
                result.append(self._numbering.branch(step, self.block))
                continue
            if type(step) is Release:
                value = self._numbering.wires[step.wire]
                if step.fate is Fate.ZERO and value not in self._zeros:
                    step = replace(step, fate=Fate.FLAG)
                if step.fate is Fate.FLAG and is_outermost:
                    self._zeros.add(value)
            self._numbering.apply(step)
            result.append(step)
        return tuple(result)
