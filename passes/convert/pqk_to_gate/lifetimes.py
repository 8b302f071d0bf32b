"""Allocations and releases, as late and as early as the rule that regions balance them allows."""

from __future__ import annotations

from collections.abc import Sequence

from ....dialects.gate.circuit import Alloc, Fate, If, Release, Step, Wire, wires_of


def with_lifetimes(
    steps: Sequence[Step],
    inputs: Sequence[Wire],
    outputs: Sequence[Wire],
    dirty: set[Wire],
    ancillas: set[Wire],
) -> list[Step]:
    """`ancillas` have theirs already, and `dirty` wires may not end as zero."""
    given, kept = set(inputs), set(outputs)

    def release(wire: Wire) -> Release:
        return Release(wire, Fate.DISCARD if wire in dirty else Fate.ZERO)

    def place(block: Sequence[Step], own: set[Wire]) -> list[Step]:
        used = [sorted(own.intersection(wires_of(step))) for step in block]
        last = {wire: index for index, wires in enumerate(used) for wire in wires}
        placed, seen = list[Step](), set(given) if block is steps else set[Wire]()
        for index, (step, wires) in enumerate(zip(block, used, strict=True)):
            if isinstance(step, If):
                inner = {w for w in wires if w not in seen and last[w] == index and w not in kept}
                wires = [wire for wire in wires if wire not in inner]
                step = If(step.bit, *(tuple(place(arm, inner)) for arm in step.blocks))
            placed += [Alloc(wire) for wire in wires if wire not in seen]
            seen.update(wires)
            placed.append(step)
            placed += [release(w) for w in wires if last[w] == index and w not in kept]
        return placed

    touched = {wire for step in steps for wire in wires_of(step)}
    return [
        *(release(wire) for wire in inputs if wire not in touched and wire not in kept),
        *place(steps, touched - ancillas),
        *(Alloc(wire) for wire in outputs if wire not in touched and wire not in given),
    ]
