"""
Finds the classical permutations in which each bit is flipped by a function of earlier bits.

Arithmetic that branches on a carry at every bit unfolds to exponential size, but is of this kind.
"""

from __future__ import annotations

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from ....dialects.gate.circuit import Conjugate, Step, flip
from ....dialects.logic.graph import ZERO, Signal
from ....dialects.logic.oracles import Update
from ....synthesis.structure.negated_arms import inputs_to_negate
from .logic import Logic


def as_update(
    logic: Logic, inputs: Sequence[Signal], outputs: Sequence[Signal], choice: int, origin: str
) -> Step | None:
    """A step on wires 0, 1, ..., which hold the inputs. Input `choice` is the first tested."""
    changes = [before ^ after for before, after in zip(inputs, outputs, strict=True)]
    wires = range(len(inputs))
    supports = logic.graph({max(inputs[wire]): wire for wire in wires}, changes).supports()
    reads = {wire: [other for other in wires if supports[wire] >> other & 1] for wire in wires}
    try:
        order = tuple(TopologicalSorter(reads).static_order())
    except CycleError:
        return None
    positions = {max(inputs[wire]): position for position, wire in enumerate(order)}
    changes = [changes[wire] for wire in order]
    graph = logic.graph(positions, changes)
    if not (negated := inputs_to_negate(graph, order.index(choice))):
        return Update(graph, order, origin=origin)
    one_arm = logic.graph(positions, logic.substituted(changes, {inputs[choice]: ZERO}))
    negation = tuple(flip(order[position], choice, origin=origin) for position in negated)
    return Conjugate(negation, (Update(one_arm, order, origin=origin),))
