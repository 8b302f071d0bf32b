"""Steps made from other steps: with other blocks, inverted, or on other wires."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from .gates import Control, Gate, Wire
from .steps import (
    COMPOUND,
    Alloc,
    Block,
    Conjugate,
    Controlled,
    Fate,
    If,
    Loop,
    Measure,
    Nested,
    Opaque,
    Release,
    Step,
)


def with_blocks(step: Step, rewrite: Callable[[Block], Sequence[Step]]) -> Step:
    """The step with each of its blocks rewritten, if it has any."""
    if type(step) is Loop:
        return replace(step, body=tuple(rewrite(step.body)))
    if not isinstance(step, Nested):
        return step
    blocks = [tuple(rewrite(block)) for block in step.blocks]
    match step:
        case If(bit):
            return If(bit, *blocks, origin=step.origin)
        case Controlled(controls):
            return Controlled(controls, *blocks, origin=step.origin)
        case Conjugate():
            return Conjugate(*blocks, origin=step.origin)


def inverse(steps: Sequence[Step]) -> Block:
    """The inverse of unitary steps."""
    return tuple([s.inverse() if type(s) is Gate else _inverse(s) for s in reversed(steps)])


def _inverse(step: Step) -> Step:
    match step:
        case Gate() | Opaque():
            return step.inverse()
        case Alloc(wire):
            return Release(wire)
        case Release(wire, Fate.ZERO):
            return Alloc(wire)
        case Controlled(controls, body):
            return Controlled(controls, inverse(body))
        case Conjugate(compute, action):
            return Conjugate(compute, inverse(action))
        case _:
            raise ValueError(f"{step} has no inverse")


def renamed(steps: Iterable[Step], names: Mapping[Wire, Wire]) -> Block:
    """The same steps on other wires. Wires that `names` leaves out stay."""
    return tuple([renamed_step(step, names) for step in steps])


def renamed_step(step: Step, names: Mapping[Wire, Wire]) -> Step:
    if isinstance(step, Gate):
        return renamed_gate(step, names)
    if not isinstance(step, COMPOUND):
        wire = names.get(step.wire, step.wire)
        if wire == step.wire:
            return step
        if isinstance(step, Release):
            return Release(wire, step.fate, origin=step.origin)
        if isinstance(step, Measure):
            return Measure(wire, step.bit, origin=step.origin)
        return type(step)(wire, origin=step.origin)
    if isinstance(step, Controlled):
        controls = renamed_controls(step.controls, names)
        return Controlled(controls, renamed(step.body, names), origin=step.origin)
    if isinstance(step, Opaque):
        return replace(step, wires=renamed_controls(step.wires, names))
    return with_blocks(step, lambda block: renamed(block, names))


def renamed_gate(gate: Gate, names: Mapping[Wire, Wire]) -> Gate:
    targets = gate.targets and renamed_controls(gate.targets, names)
    controls = gate.controls and renamed_controls(gate.controls, names)
    if targets == gate.targets and controls == gate.controls:
        return gate
    return Gate(gate.kind, targets, controls, gate.angle, gate.origin)


def renamed_controls(
    controls: tuple[Control, ...], names: Mapping[Wire, Wire]
) -> tuple[Control, ...]:
    result: list[Control] = []
    for control in controls:
        result.append(
            names.get(control, control) if control >= 0 else ~names.get(~control, ~control)
        )
    return tuple(result)
