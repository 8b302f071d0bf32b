"""Bringing a circuit's outputs back to chosen wires."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from .circuit import Circuit, Fate, Gate, Kind, Release, Step, Wire, flip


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
    return moved + [replace(release, wire=place[wire]) for wire, release in releases.items()]


def without_swaps(steps: Sequence[Step]) -> list[Step]:
    """For what `move_to` adds to a circuit whose gate set has no swap."""
    result: list[Step] = []
    for step in steps:
        if type(step) is Gate and step.kind is Kind.SWAP and not step.controls:
            first, second = step.targets
            result += flip(first, second), flip(second, first), flip(first, second)
        else:
            result.append(step)
    return result


def delays_flag(steps: Sequence[Step], held: Sequence[Wire], homes: Sequence[Wire]) -> bool:
    """Whether `move_to` postpones a flag, on which the releases that it passes may rely."""
    revived = set(homes) - set(held)
    releases = (step for step in steps if type(step) is Release and step.wire in revived)
    return bool(revived) and any(release.fate is Fate.FLAG for release in releases)


def in_place(circuit: Circuit) -> Circuit:
    """The same operator with output k on input k. There must be as many of each."""
    move = circuit.steps, circuit.outputs, circuit.inputs
    is_clean = circuit.clean_releases and not delays_flag(*move)
    return replace(circuit, steps=move_to(*move), outputs=circuit.inputs, clean_releases=is_clean)
