"""Helpers for passes that treat each arm of a conditional as a circuit of its own."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from xdsl.ir import Operation

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Gate,
    If,
    Release,
    Step,
    Wire,
    is_in_gate_set,
    walk,
)
from ...dialects.gate.ops import CallOp, ConjugateOp, ControlOp, GateOp
from ...dialects.gate.reader import lone_gate

Rewrite = Callable[[Sequence[Step]], Sequence[Step]]


def in_arms(step: If, rewrite: Rewrite) -> If:
    return replace(step, then=tuple(rewrite(step.then)), otherwise=tuple(rewrite(step.otherwise)))


def in_every_block(circuit: Circuit, rewrite: Rewrite) -> Circuit:
    """Rewrites the arms first, and then the block around them."""

    def inside_out(steps: Sequence[Step]) -> Sequence[Step]:
        return rewrite([in_arms(step, inside_out) if type(step) is If else step for step in steps])

    return replace(circuit, steps=inside_out(circuit.steps))


def is_outside(gate_set: str, op: Operation) -> bool:
    if isinstance(op, GateOp):
        return not is_in_gate_set([lone_gate(op)], gate_set)
    return isinstance(op, ControlOp | ConjugateOp | CallOp)


def measured_outputs(circuit: Circuit) -> tuple[Wire, ...]:
    return circuit.outputs if circuit.measured else ()


def growth(step: Step, no_reset: bool) -> int:
    """How many more qubits are taken after it. Without resets, only a zero release frees one."""
    if not no_reset or type(step) is Gate:
        return (type(step) is Alloc) - (type(step) is Release)
    return sum(
        (type(each) is Alloc) - (type(each) is Release and each.fate is Fate.ZERO)
        for each in walk([step])
    )


def widths(steps: Sequence[Step], live: int, no_reset: bool = False) -> list[int]:
    """How many qubits are taken after each step, given how many are at the start."""
    counts: list[int] = []
    for step in steps:
        live += growth(step, no_reset)
        counts.append(live)
    return counts


def spliced(steps: Sequence[Step], replaced: Mapping[int, Sequence[Step]]) -> list[Step]:
    """The steps, with others in the place of some."""
    result: list[Step] = []
    start = 0
    for index in sorted(replaced):
        result += steps[start:index]
        result += replaced[index]
        start = index + 1
    result += steps[start:]
    return result
