"""
The bits of a wide value, as a few windows onto rows that values share.

A recursion over an array or a list takes its value apart and rebuilds it at each level. With
tuples, that would take time and memory quadratic in the length. After the ropes of Boehm, Atkinson
and Plass, Software: Practice and Experience, 1995.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, chain, compress, count, pairwise
from typing import NamedTuple, overload

from ....dialects.gate.circuit import Wire
from ....dialects.logic.graph import ZERO, Signal

WIDEST_TUPLE = 256

Bit = Wire | Signal
"""A bit owns a wire, or is a function of read-only wires, and then costs nothing yet."""

Test = Callable[[Bit], bool]


class _Row:
    """What is asked about its bits is worked out once, for all of its windows."""

    def __init__(self, bits: tuple[Bit, ...]) -> None:
        self.bits = bits
        self._passing: dict[Test, list[int]] = {}

    def passing(self, test: Test) -> list[int]:
        if test not in self._passing:
            self._passing[test] = list(compress(count(), map(test, self.bits)))
        return self._passing[test]

    @cached_property
    def places(self) -> dict[object, list[int]]:
        places: dict[object, list[int]] = {}
        for place, bit in enumerate(self.bits):
            places.setdefault(bit, []).append(place)
        return places

    @cached_property
    def highest_wire(self) -> Wire:
        return max([bit for bit in self.bits if type(bit) is int], default=-1)


class _Window(NamedTuple):
    row: _Row
    start: int
    stop: int

    @property
    def bits(self) -> tuple[Bit, ...]:
        return self.row.bits[self.start : self.stop]


class Rope(Sequence[Bit]):
    """It is immutable, and equal to any sequence of the same bits."""

    def __init__(self, windows: Sequence[_Window]) -> None:
        self.windows = windows
        self.bounds = [0, *accumulate([stop - start for _, start, stop in windows])]

    @classmethod
    def of(cls, bits: Bits) -> Rope:
        if isinstance(bits, tuple):
            return cls([_Window(_Row(bits), 0, len(bits))] if bits else [])
        return bits

    def __len__(self) -> int:
        return self.bounds[-1]

    def __iter__(self) -> Iterator[Bit]:
        return chain.from_iterable(window.bits for window in self.windows)

    @overload
    def __getitem__(self, index: int) -> Bit: ...
    @overload
    def __getitem__(self, index: slice) -> Bits: ...
    def __getitem__(self, index: int | slice) -> Bit | Bits:
        places = range(self.bounds[-1])[index]
        if isinstance(places, int):
            which = bisect_right(self.bounds, places) - 1
            row, start, _ = self.windows[which]
            return row.bits[start + places - self.bounds[which]]
        part = self.part(places.start, places.stop)
        return part if len(part) > WIDEST_TUPLE else tuple(part)

    def __contains__(self, bit: object) -> bool:
        return self.find(bit) is not None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rope):
            return isinstance(other, tuple) and tuple(self) == other
        return len(self) == len(other) and all(
            mine.windows == theirs.windows or tuple(mine) == tuple(theirs)
            for _, mine, theirs in aligned(self, other)
        )

    def __hash__(self) -> int:
        return hash((len(self), self[:2], self[-2:]))

    def part(self, start: int, stop: int) -> Rope:
        """A slice that keeps its rows, however narrow it is."""
        windows: list[_Window] = []
        index = bisect_right(self.bounds, start) - 1
        while start < stop and index < len(self.windows):
            row, first, last = self.windows[index]
            shift, index = first - self.bounds[index], index + 1
            windows.append(_Window(row, start + shift, min(stop + shift, last)))
            start = self.bounds[index]
        return Rope(windows)

    def find(self, bit: object) -> int | None:
        for offset, (row, start, stop) in zip(self.bounds, self.windows, strict=False):
            places = row.places.get(bit, ())
            if (index := bisect_left(places, start)) < len(places) and places[index] < stop:
                return offset + places[index] - start
        return None

    def places(self, test: Test) -> Iterator[int]:
        for offset, (row, start, stop) in zip(self.bounds, self.windows, strict=False):
            places = row.passing(test)
            for index in range(bisect_left(places, start), bisect_left(places, stop)):
                yield offset + places[index] - start

    def is_older_than(self, wire: Wire) -> bool:
        """If so, all of its wires have lower numbers."""
        return all(row.highest_wire < wire for row, _, _ in self.windows)

    def shows_all_of(self, other: Rope) -> bool:
        """If so, it has each bit of the other."""
        return all(
            any(row is w.row and w.start <= start and stop <= w.stop for w in self.windows)
            for row, start, stop in other.windows
        )


Bits = tuple[Bit, ...] | Rope
"""A narrow value is a tuple."""


def shared(bits: Bits) -> Bits:
    """The same bits, such that slices of them are cheap."""
    return bits if len(bits) <= WIDEST_TUPLE else Rope.of(bits)


def zeros(width: int) -> Bits:
    if width <= WIDEST_TUPLE:
        return (ZERO,) * width
    row = _zero_row(1 << width.bit_length())
    return Rope([_Window(row, len(row.bits) - width, len(row.bits))])


@lru_cache(maxsize=2)
def _zero_row(width: int) -> _Row:
    return _Row((ZERO,) * width)


def places_of(bits: Bits, test: Test) -> Iterator[int]:
    """The test is remembered, so it must be the same function each time."""
    return compress(count(), map(test, bits)) if isinstance(bits, tuple) else bits.places(test)


def has(bits: Bits, test: Test) -> bool:
    return next(places_of(bits, test), None) is not None


def join(values: Sequence[Bits]) -> Bits:
    if len(values) == 1:
        return values[0]
    if sum(map(len, values)) <= WIDEST_TUPLE:
        return (*values[0], *values[1]) if len(values) == 2 else (*chain(*values),)
    windows: list[_Window] = []
    for value in values:
        own = Rope.of(value).windows
        # Only a seam can close, and a window that has just grown at a seam.
        for window in own[:2]:
            while windows and (both := _as_one(windows[-1], window)):
                windows.pop()
                window = both
            windows.append(window)
        windows += own[2:]
    return Rope(windows)


def _as_one(first: _Window, second: _Window) -> _Window | None:
    """Bits that come back to where they were in a row are taken from there again."""
    before, after = first.stop - first.start, second.stop - second.start
    if first.row is second.row and first.stop == second.start:
        return _Window(first.row, first.start, second.stop)
    if before <= min(WIDEST_TUPLE, second.start):
        start = second.start - before
        if second.row.bits[start : second.start] == first.bits:
            return _Window(second.row, start, second.stop)
    if after <= WIDEST_TUPLE and first.row.bits[first.stop : first.stop + after] == second.bits:
        return _Window(first.row, first.start, first.stop + after)
    if before + after <= WIDEST_TUPLE:
        return _Window(_Row(first.bits + second.bits), 0, before + after)
    return None


def replaced(bits: Bits, changes: Mapping[int, Bit]) -> Bits:
    if len(bits) <= WIDEST_TUPLE + 8 * len(changes):
        return tuple(map(changes.get, count(), bits)) if changes else bits
    rope, parts, start = Rope.of(bits), list[Bits](), 0
    for place in sorted(changes):
        parts += rope.part(start, place), (changes[place],)
        start = place + 1
    return join([*parts, rope.part(start, len(rope))])


def aligned(first: Rope, second: Rope) -> Iterator[tuple[int, Rope, Rope]]:
    """Two values of one width, cut wherever a window of either ends. Each pair has its offset."""
    for start, stop in pairwise(sorted({*first.bounds, *second.bounds})):
        yield start, first.part(start, stop), second.part(start, stop)
