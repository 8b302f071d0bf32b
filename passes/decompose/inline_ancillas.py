"""Trades gates for qubits, by putting what an ancilla holds into the gates that read it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from ...dialects.gate.circuit import (
    ROTATIONS,
    Alloc,
    Circuit,
    Control,
    Fate,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    changed_by,
    wire_of,
    wires_of,
)
from ...support.angles import wrap
from ..base import CircuitPass
from .blocks import growth, widths

_MOST_TERMS = 16
_MOST_TERMS_FOR_ANGLES = 3
_MOST_GROWTH = 50
"""How many times longer a stretch of the circuit may get."""

_Term = frozenset[Control]


@dataclass(frozen=True)
class InlineAncillas(CircuitPass):
    """
    Removes ancillas wherever the circuit is wider than `max_qubits`, at the price of more controls.

    An ancilla can go if X gates compute it from other qubits and it is only read. One qubit is left
    free if possible, since a clean ancilla halves the cost of a gate with many controls.
    """

    name = "inline-ancillas"

    max_qubits: int = 0

    def transform(self, circuit: Circuit) -> Circuit:
        steps, live = circuit.steps, len(circuit.inputs)
        if max(widths(steps, live, circuit.no_reset), default=0) <= self.max_qubits:
            return circuit
        ends = {
            s.wire: k for k, s in enumerate(steps) if type(s) is Release and s.fate is Fate.ZERO
        }
        slots: list[Sequence[Step]] = [(step,) for step in steps]
        candidates: dict[Wire, int] = {}
        for index, step in enumerate(steps):
            live += growth(step, circuit.no_reset) if slots[index] else 0
            if type(step) is Release:
                candidates.pop(step.wire, None)
            elif type(step) is Alloc and step.wire in ends:
                candidates[step.wire] = index
            while live >= self.max_qubits and candidates:
                wire, start = candidates.popitem()
                if (inlined := _inlined(wire, slots[start + 1 : ends[wire]])) is not None:
                    slots[start : ends[wire] + 1] = [(), *inlined, ()]
                    live -= 1
        return replace(circuit, steps=[step for slot in slots for step in slot])


def _inlined(ancilla: Wire, slots: Sequence[Sequence[Step]]) -> list[Sequence[Step]] | None:
    """The steps of its life without it."""
    held = _Sum()
    result: list[Sequence[Step]] = []
    room = _MOST_GROWTH * len(slots)
    for slot in slots:
        kept: list[Step] = []
        for step in slot:
            if type(step) is Gate and step.kind is Kind.X and step.targets == (ancilla,):
                held.toggle(step.controls)
                continue
            replaced = _reading(step, ancilla, held) if ancilla in wires_of(step) else [step]
            if replaced is None or not all(map(held.follow, replaced)):
                return None
            kept += replaced
        room -= len(kept)
        if room < 0 or len(held.terms) > _MOST_TERMS:
            return None
        result.append(kept)
    return result


def _reading(step: Step, ancilla: Wire, held: _Sum) -> list[Gate] | None:
    """The gate, controlled by what the ancilla holds."""
    if type(step) is not Gate or ancilla in step.targets or any(map(held.reads, step.targets)):
        return None
    others = [control for control in step.controls if wire_of(control) != ancilla]
    condition = _Sum()
    for term in (*held.terms, *[()] * (~ancilla in step.controls)):
        condition.toggle((*term, *others))
    terms = list(condition.terms)
    if step.kind not in ROTATIONS and (step.kind is not Kind.PHASE or step.angle == 1):
        return [step._replace(controls=tuple(sorted(term))) for term in terms]
    if len(terms) > _MOST_TERMS_FOR_ANGLES:
        return None
    # As integers, a ^ b is a + b - 2ab.
    period = 2.0 if step.kind is Kind.PHASE else 4.0
    return [
        step._replace(controls=tuple(sorted(both)), angle=angle)
        for size in range(1, len(terms) + 1)
        for chosen in combinations(terms, size)
        if _can_hold(both := _Term().union(*chosen))
        and (angle := wrap(step.angle * (-2) ** (size - 1), period))
    ]


def _can_hold(term: _Term) -> bool:
    return not any(~control in term for control in term)


class _Sum:
    """An XOR of ANDs of controls."""

    def __init__(self) -> None:
        self.terms: dict[_Term, None] = {}

    def reads(self, wire: Wire) -> bool:
        return any(wire in term or ~wire in term for term in self.terms)

    def toggle(self, controls: Iterable[Control]) -> None:
        new = _Term(controls)
        if not _can_hold(new):
            return
        for term in self.terms:
            odd = sorted(term ^ new)
            if len(odd) < 2 or (len(odd) == 2 and odd[0] == ~odd[1]):
                del self.terms[term]
                if odd:
                    self.toggle(term & new | ({~odd[0]} if len(odd) == 1 else set[Control]()))
                return
        self.terms[new] = None

    def follow(self, step: Step) -> bool:
        """Says the same in terms of the wires after the step, if it can."""
        if not any(map(self.reads, changed_by(step))):
            return True
        if type(step) is not Gate or step.kind is not Kind.X:
            return False
        literals = {step.targets[0], ~step.targets[0]}
        for term in [term for term in self.terms if term & literals]:
            self.toggle((*(term - literals), *step.controls))
        return True
