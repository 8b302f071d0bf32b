"""Finds what is wrong with a `Circuit` that someone else has made."""

from __future__ import annotations

from collections.abc import Sequence

from .circuit import (
    Alloc,
    Circuit,
    Conjugate,
    Controlled,
    Gate,
    If,
    Kind,
    Release,
    Step,
    Wire,
    is_unitary,
    wire_of,
    wires_of,
)

_TARGETS = {Kind.PHASE: 0, Kind.SWAP: 2}


def fault_in(circuit: Circuit) -> str | None:
    live = set(circuit.inputs)
    if len(live) < len(circuit.inputs) or min(live, default=0) < 0:
        return f"the inputs {circuit.inputs} are not distinct wires"
    if fault := _fault_in_block(circuit.steps, live, frozenset()):
        return fault
    for wire in circuit.outputs:
        if wire not in live:
            return f"the output wire {wire} is released, not allocated, or an output twice"
        live.remove(wire)
    return f"wire {min(live)} is neither released nor an output" if live else None


def _fault_in_block(steps: Sequence[Step], live: set[Wire], outer: frozenset[Wire]) -> str | None:
    for step in steps:
        if not isinstance(step, Step):  # pyright: ignore[reportUnnecessaryIsInstance]
            return f"{step!r} is not a step"
        if type(step) is Alloc:
            if step.wire in live or step.wire < 0:
                return f"{step} allocates a wire that is in use or negative"
            live.add(step.wire)
            continue
        if isinstance(step, If | Controlled | Conjugate):
            if fault := _fault_in_nest(step, live):
                return fault
            continue
        wires = list(wires_of(step))
        if missing := [wire for wire in wires if wire not in live]:
            return f"{_brief(step)} uses wire {missing[0]}, which is released or not allocated"
        if len(set(wires)) < len(wires):
            return f"{_brief(step)} uses a wire twice"
        if type(step) is Gate and len(step.targets) != _TARGETS.get(step.kind, 1):
            return f"{_brief(step)} needs {_TARGETS.get(step.kind, 1)} targets"
        if type(step) is Release:
            if step.wire in outer:
                return f"{step} releases a wire from outside its block"
            live.remove(step.wire)
    return None


def _fault_in_nest(step: If | Controlled | Conjugate, live: set[Wire]) -> str | None:
    controls = [wire_of(c) for c in step.controls] if isinstance(step, Controlled) else []
    if not live.issuperset(controls) or len(set(controls)) < len(controls):
        return f"the controls {controls} are not distinct wires that are allocated"
    if not isinstance(step, If) and not is_unitary(step.blocks[0]):
        return f"the first block of a {type(step).__name__} is not unitary"
    outer = frozenset(live.difference(controls))
    for block in step.blocks:
        inner = set(outer)
        if fault := _fault_in_block(block, inner, outer):
            return fault
        if inner - outer:
            return f"wire {min(inner - outer)} is not released in the block that allocates it"
    return None


def _brief(step: Step) -> str:
    if type(step) is Gate:
        return f"the gate {step.kind} on {step.targets} with the controls {step.controls}"
    return str(getattr(step, "name", step))
