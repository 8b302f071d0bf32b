"""What the `logic` operations do to basis states. The simulator of `gate` calls this."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial

from ..dialects.gate.circuit import Opaque
from ..dialects.logic.graph import Graph, Signal
from ..dialects.logic.oracles import Flip, Phase, Update
from ..dialects.logic.tables import Lookup, Permute
from ..support.angles import phase_factor
from .base import State

_Effect = Callable[[int], tuple[int, complex]]
"""From the bits of a step's wires to those that it flips, and a factor."""


def outputs_of(graph: Graph, inputs: int) -> int:
    """Bit k of each number is input or output k. Assumptions play no part."""
    true = {0, *(k + 1 for k in range(graph.inputs) if inputs >> k & 1)}

    def holds(signal: Signal) -> int:
        return len(true & signal) % 2

    for node, (left, right) in graph.numbered_ands():
        if holds(left) and holds(right):
            true.add(node)
    return sum(holds(output) << k for k, output in enumerate(graph.outputs))


def _undoing(graph: Graph, after: int) -> int:
    """Each round gets at least one more of the changes right, from the lowest up."""
    changes = 0
    while changes != (better := outputs_of(graph, after ^ changes)):
        changes = better
    return changes


def _effect_of(step: Opaque) -> _Effect | None:
    match step:
        case Flip(graph):
            return lambda bits: (outputs_of(graph, bits) << graph.inputs, 1)
        case Phase(graph, _, angle):
            return lambda bits: (0, phase_factor(angle * outputs_of(graph, bits)))
        case Update(graph, _, adjoint):
            return lambda bits: ((_undoing if adjoint else outputs_of)(graph, bits), 1)
        case Lookup(width, rows):
            words = dict(rows)
            return lambda bits: (words.get(bits % (1 << width), 0) << width, 1)
        case Permute(_, rows):
            words = dict(rows)
            return lambda bits: (bits ^ words.get(bits, bits), 1)
        case _:
            return None


def action_of(
    step: Opaque, qubits: Sequence[int], mask: int, wanted: int
) -> Callable[[State], State] | None:
    """
    The step where the bits of a key under `mask` are as `wanted`, or None if it is not classical.

    `qubits` has the bit of the key for each of its wires.
    """
    effect = _effect_of(step)
    return effect and partial(_apply, cache(effect), qubits, mask, wanted)


def _apply(effect: _Effect, qubits: Sequence[int], mask: int, wanted: int, state: State) -> State:
    result: State = {}
    for key, amplitude in state.items():
        if key & mask == wanted:
            flips, factor = effect(sum(1 << k for k, qubit in enumerate(qubits) if key & qubit))
            key ^= sum(qubit for k, qubit in enumerate(qubits) if flips >> k & 1)
            amplitude *= factor
        result[key] = amplitude
    return result
