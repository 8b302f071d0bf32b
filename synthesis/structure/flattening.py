"""
Flattens nested controls and conjugations into gates that carry their own controls.

The halves of a compute/uncompute pair need no control: Häner, Steiger, Svore and Troyer, "A
software methodology for compiling quantum programs", arXiv:1604.01401.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Conjugate,
    Control,
    Controlled,
    Gate,
    If,
    Opaque,
    Release,
    Step,
    Wire,
    flip,
    inverse,
    renamed_gate,
    renamed_step,
    walk,
    with_blocks,
)
from ...dialects.gate.subcircuits import Call
from ...support.limits import Limit
from .negated_arms import with_negated_arms_merged
from .paired_parities import marked_if_controlled


def flatten(circuit: Circuit, *, ancillas: bool = True) -> Circuit:
    others = list(walk([step for step in circuit.steps if type(step) is not Gate]))
    allocated = [step.wire for step in others if type(step) is Alloc]
    if not any(map(_is_nested, others)) and len(set(allocated)) == len(allocated):
        return circuit
    flattener = _Flattener(circuit.unused_wire(), ancillas)
    steps: list[Step] = []
    flattener.emit(circuit.steps, (), steps)
    names: dict[Wire, Wire] = {}
    steps = flattener.allocate_once(steps, names, set(circuit.inputs))
    outputs = tuple(names.get(wire, wire) for wire in circuit.outputs)
    return replace(circuit, steps=steps, outputs=outputs)


def _is_nested(step: Step) -> bool:
    if isinstance(step, Call):
        return step.adjoint or bool(step.controls)
    return isinstance(step, Controlled | Conjugate)


class _Flattener:
    def __init__(self, first_free: Wire, ancillas: bool) -> None:
        self._fresh = count(first_free)
        self._ancillas = ancillas
        self._most_gates = Limit.GATES.most

    def emit(self, steps: Sequence[Step], controls: tuple[Control, ...], flat: list[Step]) -> None:
        steps = with_negated_arms_merged(steps)
        needed = [True] * len(steps)
        if controls:
            marked = marked_if_controlled(steps)
            needed, steps = [mark for mark, _ in marked], [step for _, step in marked]
        if self._ancillas and len(controls) > 1 and _uses(steps, needed) > 1:
            ancilla = next(self._fresh)
            fold = flip(ancilla, *controls, origin=steps[0].origin)
            flat += Alloc(ancilla), fold
            self._emit_each(steps, needed, (ancilla,), flat)
            flat += fold, Release(ancilla)
        else:
            self._emit_each(steps, needed, controls, flat)
        if len(flat) > 2 * self._most_gates:
            raise Limit.GATES.exceeded()

    def _emit_each(
        self,
        steps: Sequence[Step],
        needed: Sequence[bool],
        shared: tuple[Control, ...],
        flat: list[Step],
    ) -> None:
        for step, is_needed in zip(steps, needed, strict=True):
            controls = shared if is_needed else ()
            match step:
                case Gate() | Opaque():
                    flat.append(step.under(controls) if controls else step)
                case Controlled(inner, body):
                    self.emit(body, controls + inner, flat)
                case Conjugate(compute, action):
                    start = len(flat)
                    self.emit(compute, (), flat)
                    uncompute = inverse(flat[start:])
                    self.emit(action, controls, flat)
                    flat += uncompute
                case If():
                    flat.append(with_blocks(step, self._block))
                case _:
                    flat.append(step)

    def _block(self, steps: Sequence[Step]) -> tuple[Step, ...]:
        flat: list[Step] = []
        self.emit(steps, (), flat)
        return tuple(flat)

    def allocate_once(
        self, steps: Sequence[Step], names: dict[Wire, Wire], seen: set[Wire]
    ) -> list[Step]:
        """Gives each later life of a wire a number of its own, and each call its variant."""
        result: list[Step] = []
        for step in steps:
            if type(step) is Alloc:
                if step.wire in seen:
                    names[step.wire] = next(self._fresh)
                seen.add(step.wire)
            if type(step) is Gate:
                result.append(renamed_gate(step, names) if names else step)
            elif isinstance(step, If):
                result.append(with_blocks(step, lambda arm: self.allocate_once(arm, names, seen)))
            elif isinstance(step, Call):
                result.append(renamed_step(step.specialized(), names))
            else:
                result.append(renamed_step(step, names))
            if type(step) is Release:
                names.pop(step.wire, None)
        return result


def _uses(steps: Sequence[Step], needed: Sequence[bool] | None = None) -> int:
    """How many gates would take the controls, counted up to two."""
    uses = 0
    for index, step in enumerate(steps):
        if needed is not None and not needed[index]:
            continue
        match step:
            case Gate() | Opaque() | Controlled():
                # A nest counts once, since it folds these controls together with its own.
                uses += 1
            case Conjugate(_, action):
                uses += _uses(action)
            case _:
                pass
        if uses > 1:
            break
    return uses
