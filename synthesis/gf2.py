"""Vectors over GF(2) and Boolean functions, each held as the bits of one integer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

Column = int
"""A Boolean function: bit k is its value at the index k, or its coefficient of the monomial k."""


def lowest_bit(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def set_bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


@cache
def variable(position: int, width: int) -> Column:
    block = (1 << (1 << position)) - 1 << (1 << position)
    return block * ((1 << (1 << width)) - 1) // ((1 << (2 << position)) - 1)


def moebius(column: Column, width: int) -> Column:
    """From values to coefficients, and back."""
    for position in range(width):
        column ^= (column << (1 << position)) & variable(position, width)
    return column


def as_xor(target: int, vectors: Sequence[int]) -> int | None:
    """The mask of some vectors whose XOR is the target. Earlier ones are preferred."""
    # Gaussian elimination, with each row's choice of vectors in its low bits.
    shift = len(vectors)
    basis: list[int] = []
    row = 0
    for index, vector in enumerate((*vectors, target)):
        row = vector << shift | (1 << index if index < shift else 0)
        for other in basis:
            if row ^ other < row:
                row ^= other
        if row >> shift:
            basis.append(row)
    return None if row >> shift else row


class Span:
    """The XORs of the vectors that were added."""

    def __init__(self) -> None:
        self._rows: dict[int, tuple[int, int]] = {}
        self.members: list[int] = []
        """The vectors that were independent when they were added."""

    def combination(self, vector: int) -> int | None:
        """The mask of the members whose XOR it is."""
        rest, used = self._reduce(vector)
        return None if rest else used

    def add(self, vector: int) -> int:
        """Its combination, for which it becomes a member if it must."""
        rest, used = self._reduce(vector)
        if not rest:
            return used
        own = 1 << len(self.members)
        self._rows[rest.bit_length()] = rest, used ^ own
        self.members.append(vector)
        return own

    def _reduce(self, vector: int) -> tuple[int, int]:
        used = 0
        while row := self._rows.get(vector.bit_length()):
            vector, used = vector ^ row[0], used ^ row[1]
        return vector, used
