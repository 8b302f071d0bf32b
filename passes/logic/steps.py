"""Finding and replacing steps at any depth of a circuit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from ...dialects.gate.circuit import Block, Circuit, Gate, Opaque, Step, walk, with_blocks

Kind = TypeVar("Kind", bound=Opaque)


def holds(circuit: Circuit, kind: type[Opaque]) -> bool:
    others = [step for step in circuit.steps if type(step) is not Gate]
    return any(isinstance(step, kind) for step in walk(others))


def with_each_replaced(
    circuit: Circuit, kind: type[Kind], replacement: Callable[[Kind], Sequence[Step]]
) -> Circuit:
    """A circuit with no such step is given back as it is."""

    def block(steps: Sequence[Step]) -> Block:
        result: list[Step] = []
        for step in steps:
            if type(step) is Gate:
                result.append(step)
            else:
                result += (
                    replacement(step) if isinstance(step, kind) else [with_blocks(step, block)]
                )
        return tuple(result)

    return replace(circuit, steps=block(circuit.steps)) if holds(circuit, kind) else circuit
