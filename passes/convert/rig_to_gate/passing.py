"""Which bits of two arms' results need no thought, without a look at each bit of a wide value."""

from __future__ import annotations

from collections.abc import Sequence
from collections.abc import Set as AbstractSet
from typing import NamedTuple

from ....dialects.gate.circuit import Wire
from ....dialects.logic.graph import ZERO
from .machine import has_signals, owned
from .rope import WIDEST_TUPLE, Bit, Bits, Rope, aligned, has, join


class Passing(NamedTuple):
    """Each pair is for the arm where the condition fails, and then for the other."""

    results: Bits
    """They are final, but for those at the open places."""
    open: list[int]
    zeros: Sequence[Bits]
    """The padding of each arm, less its `tails`."""
    tails: Sequence[Rope]
    """Padding of each arm, which the other gives as results where this one gives zeros."""


def passing(results: Sequence[Bits], zeros: Sequence[Bits], first_new: Wire) -> Passing:
    """A bit passes if both arms give it, unless it is a new wire or padding."""
    low, high = results
    tails = [Rope([]), Rope([])]
    if len(low) <= WIDEST_TUPLE:
        padding = {*owned(zeros[0]), *owned(zeros[1])}
        return Passing(low, _open(0, low, high, padding, first_new), zeros, tails)
    ropes = [Rope.of(bits) for bits in results]
    # Of equal bits, those in the longer row are the ones that the next level will know.
    kept = max((0, 1), key=lambda side: max(len(w.row.bits) for w in ropes[side].windows))
    stretches = {start: parts for start, *parts in aligned(*ropes)}
    found: dict[int, Rope] = {}
    zeros = list(zeros)
    for start, parts in stretches.items():
        for side in (0, 1):
            if not zeros[1 - side] and (cut := _tail(zeros[side], parts[side], parts[1 - side])):
                found[start], zeros[side] = cut
                tails[side] = Rope([*tails[side].windows, *found[start].windows])
    padding = {*owned(zeros[0]), *owned(zeros[1])}
    open_places: list[int] = []
    for start, (first, second) in stretches.items():
        is_old = first.is_older_than(first_new) and not any(map(first.__contains__, padding))
        if start not in found and not (is_old and first == second):
            open_places += _open(start, first, second, padding, first_new)
    parts = [found.get(start, parts[kept]) for start, parts in stretches.items()]
    return Passing(join(parts), open_places, zeros, tails)


def _open(
    start: int, low: Bits, high: Bits, padding: AbstractSet[Wire], first_new: Wire
) -> list[int]:
    return [
        index
        for index, (bit, other) in enumerate(zip(low, high, strict=True), start)
        if bit != other or (type(bit) is int and (bit >= first_new or bit in padding))
    ]


def _tail(padding: Bits, mine: Rope, theirs: Rope) -> tuple[Rope, Bits] | None:
    """If one arm gives zeros and the other this padding: that part of it, and the rest."""
    if len(theirs) < WIDEST_TUPLE // 2 or has_signals(theirs):
        return None
    rope = Rope.of(padding)
    if (start := rope.find(theirs[0])) is None or has(mine, _is_set):
        return None
    stop = start + len(theirs)
    if (tail := rope.part(start, stop)) != theirs:
        return None
    return tail, join([rope.part(0, start), rope.part(stop, len(rope))])


def _is_set(bit: Bit) -> bool:
    return bit != ZERO
