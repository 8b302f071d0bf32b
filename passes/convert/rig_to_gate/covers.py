"""Controls that tell some rows of a table from the others."""

from __future__ import annotations

from collections.abc import Sequence
from collections.abc import Set as AbstractSet

from ....dialects.gate.circuit import Control, wire_of
from ....synthesis.gf2 import as_xor, set_bits

Cube = tuple[Control, ...]

Known = AbstractSet[Control]
"""A row, as the controls that hold throughout it."""


def cube_for(chosen: Sequence[Known], others: Sequence[Known]) -> Cube | None:
    """Few controls that hold on every chosen row and on no other."""
    candidates = sorted(frozenset(chosen[0]).intersection(*chosen[1:]), key=wire_of)
    cube: list[Control] = []
    while others:
        best = max(
            candidates, key=lambda c: (sum(~c in row for row in others), c >= 0), default=None
        )
        remaining = [row for row in others if best is None or ~best not in row]
        if best is None or len(remaining) == len(others):
            return None
        cube.append(best)
        others = remaining
    return tuple(cube)


def cover(chosen: Sequence[Known], others: Sequence[Known]) -> list[Cube] | None:
    """Cubes whose XOR is 1 on the chosen rows and 0 on the others, if the rows allow any."""
    if not chosen or not others:
        return [()] if chosen else []
    rows = [*chosen, *others]
    wires = sorted(wire_of(c) for c in rows[0] if all(c in row or ~c in row for row in rows))
    wires = [wire for wire in wires if 0 < sum(wire in row for row in rows) < len(rows)]
    options = [_parity(chosen, others, wires)]
    if (cube := cube_for(chosen, others)) is not None:
        options.append([cube])
    if (cube := cube_for(others, chosen)) is not None:
        options.append([(), cube])
    found = [option for option in options if option is not None]
    if found:
        return min(found, key=cost_of)
    return _split(chosen, others, wires) if wires else _row_by_row(chosen, others)


def cost_of(cubes: Sequence[Cube]) -> int:
    """About the CX that flipping a wire under each cube takes."""
    return sum(max(len(cube), 6 * (len(cube) - 1)) for cube in cubes)


def _parity(
    chosen: Sequence[Known], others: Sequence[Known], wires: Sequence[int]
) -> list[Cube] | None:
    """A cover by the constant and single wires. A column has a bit for each row."""
    rows = [*chosen, *others]
    cubes: list[Cube] = [(), *((wire,) for wire in wires)]
    columns = [sum((wire in row) << k for k, row in enumerate(rows)) for wire in wires]
    choice = as_xor((1 << len(chosen)) - 1, [(1 << len(rows)) - 1, *columns])
    return None if choice is None else sorted(cubes[index] for index in set_bits(choice))


def _split(
    chosen: Sequence[Known], others: Sequence[Known], wires: Sequence[int]
) -> list[Cube] | None:
    def mixing(wire: int) -> int:
        return sum(
            min(sum(c in row for row in chosen), sum(c in row for row in others))
            for c in (wire, ~wire)
        )

    wire = min(wires, key=mixing)
    halves: list[set[Cube]] = []
    for control in (~wire, wire):
        half = cover(*([row for row in rows if control in row] for rows in (chosen, others)))
        if half is None:
            return None
        halves.append(set(half))
    low, high = halves
    # What both halves have needs no control on the wire.
    guarded = [(~wire, *cube) for cube in sorted(low - high)]
    return sorted(low & high) + guarded + [(wire, *cube) for cube in sorted(high - low)]


def _row_by_row(chosen: Sequence[Known], others: Sequence[Known]) -> list[Cube] | None:
    distinct = list(dict.fromkeys(map(frozenset, chosen)))
    cubes = [
        cube_for([row], [*others, *(other for other in distinct if other is not row)])
        for row in distinct
    ]
    return None if None in cubes else [cube for cube in cubes if cube is not None]
