"""Bringing a circuit's outputs back to chosen wires."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from .circuit import Circuit, Gate, Kind, Release, Step, Wire


def move_to(steps: Sequence[Step], held: Sequence[Wire], homes: Sequence[Wire]) -> list[Step]:
    """`steps`, then the swaps that bring what wire `held[k]` holds to wire `homes[k]`."""
    if tuple(held) == tuple(homes):
        return list(steps)
    revived = set(homes) - set(held)
    releases = {step.wire: step for step in steps if type(step) is Release and step.wire in revived}
    moved = [step for step in steps if not (type(step) is Release and step.wire in revived)]
    place = {wire: wire for wire in (*held, *homes)}
    content = dict(place)
    for value, home in zip(held, homes, strict=True):
        source, displaced = place[value], content[home]
        if source != home:
            moved.append(Gate(Kind.SWAP, (source, home)))
            place[value], place[displaced] = home, source
            content[home], content[source] = value, displaced
    return moved + [Release(place[wire], release.fate) for wire, release in releases.items()]


def in_place(circuit: Circuit) -> Circuit:
    """The same operator with output k on input k. There must be as many of each."""
    steps = move_to(circuit.steps, circuit.outputs, circuit.inputs)
    return replace(circuit, steps=steps, outputs=circuit.inputs)
