"""
Any permutation of the values of n qubits in place, as 2n - 1 lookups of one bit each.

After De Vos and Van Rentergem, "Young subgroups for reversible computers", 2008. That is half the
work of looking the result up and erasing the input, and it needs no second register.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...dialects.gate.circuit import Kind, Step, Wire
from ..gates.multiplexors import UNKNOWN, diagonal, spectrum_of_table, turn_from_spectrum
from ..gf2 import Column

Toggle = tuple[int, Column]
"""A position, and the function of the other positions by which it is flipped."""


def toggles_of(images: Sequence[int]) -> list[Toggle]:
    """A toggle before and one after leave a permutation that keeps one more bit."""
    images, width = list(images), len(images).bit_length() - 1
    before, after = list[Toggle](), list[Toggle]()
    for position in range(width):
        bit, sides = 1 << position, _sides(images, 1 << position)
        first = last = 0
        middle = [0] * len(images)
        for row, (image, side) in enumerate(zip(images, sides, strict=True)):
            first |= (row & bit != side) << _without(row, position)
            last |= (image & bit != side) << _without(image, position)
            middle[row & ~bit | side] = image & ~bit | side
        before.append((position, first))
        after.append((position, last))
        images = middle
    return [toggle for toggle in (*before, *reversed(after)) if toggle[1]]


def _sides(images: Sequence[int], bit: int) -> list[int]:
    """0 or `bit` for each row, such that neighbours differ among the rows and among the images."""
    rows = {image: row for row, image in enumerate(images)}
    sides: dict[int, int] = {}
    for start in range(len(images)):
        row = start
        while row not in sides:
            sides[row], sides[row ^ bit] = start & bit, ~start & bit
            row = rows[images[row ^ bit] ^ bit]
    return [sides[row] for row in range(len(images))]


def _without(row: int, position: int) -> int:
    return row >> position + 1 << position | row & (1 << position) - 1


def by_rotations(toggles: Sequence[Toggle], wires: Sequence[Wire], origin: str) -> list[Step]:
    """A half turn about Y is a flip with a sign, and one diagonal undoes all the signs."""
    rows = range(1 << len(wires))
    steps: list[Step] = []
    signs = [0] * len(rows)
    for position, column in toggles:
        bit, others = 1 << position, [*wires[:position], *wires[position + 1 :]]
        spectrum = spectrum_of_table(column >> row & 1 for row in rows[: len(rows) // 2])
        target = wires[position]
        steps += turn_from_spectrum(Kind.RY, target, others, spectrum, UNKNOWN, UNKNOWN, origin)
        signs = [
            signs[row ^ bit] ^ (not row & bit) if column >> _without(row, position) & 1 else sign
            for row, sign in enumerate(signs)
        ]
    return [*steps, *diagonal(wires, spectrum_of_table(signs), origin)]
