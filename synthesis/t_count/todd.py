"""
The fewest T gates for a diagonal operator: third order duplicate and destroy (TODD).

After Heyfron and Campbell (arXiv:1712.01557), in the faster forms TOHPE and FastTODD of Vandaele
(arXiv:2407.08695). Each T gate acts on a parity, which is a mask of variables. Two tables of
parities differ by a Clifford operator if the sums of their third tensor powers agree.

Adding z to the parities in a set y keeps that sum if the sum of their squares vanishes modulo z.
Two parities that differ by z then become equal, and cancel, if just one of them is in y.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..effort import Effort
from ..gf2 import lowest_bit, set_bits

_SHIFTS_WEIGHED = 24
_SETS_SAMPLED = 24
_SHIFTS_AT_ONCE = 1024
_SPARE_BITS = 6
"""A hash with so many more bits than there are variables seldom makes up a dependence."""


class _Move(NamedTuple):
    gain: int
    shift: int
    chosen: int
    """A mask of rows. The last row is the parity 0, which costs nothing."""


def reduced(parities: Iterable[int], effort: Effort, rng: Random) -> list[int]:
    """One descent to a table that no move shortens. Ties are broken by chance."""
    table = without_pairs(parities)
    while effort.left > 0 and (move := _Table(table, effort, rng).best_move()):
        rows = enumerate([*table, 0])
        table = without_pairs(row ^ move.shift * (move.chosen >> k & 1) for k, row in rows)
    return table


def without_pairs(parities: Iterable[int]) -> list[int]:
    odd: dict[int, None] = {}
    for parity in parities:
        if parity in odd:
            del odd[parity]
        elif parity:
            odd[parity] = None
    return list(odd)


class _Table:
    def __init__(self, parities: Sequence[int], effort: Effort, rng: Random) -> None:
        self._effort, self._rng = effort, rng
        self._rows = rows = [*parities, 0]
        self._width = max(rows).bit_length()
        effort.spend(50 + len(rows) ** 2 / 3 + len(rows) * self._width / 2)
        self._pairs = defaultdict[int, list[int]](list)
        """For each shift, the pairs of rows that differ by it, as masks."""
        for index, row in enumerate(rows):
            own = 1 << index
            for other in range(index):
                self._pairs[row ^ rows[other]].append(own | 1 << other)
        self._always: list[int] = []
        """A basis of the sets whose squares add up to nothing, and so go with any shift."""
        self._echelon: dict[int, int] = {}
        for index, row in enumerate(parities):
            self._eliminate(self._square(row) << len(rows) | 1 << index)

    def _square(self, row: int) -> int:
        """The upper triangle of its outer product."""
        return sum((row >> k << k) << k * self._width for k in set_bits(row))

    def _eliminate(self, vector: int) -> None:
        """The low bits of a vector say which rows went into it."""
        while (top := vector.bit_length()) in self._echelon:
            vector ^= self._echelon[top]
        if top > len(self._rows):
            self._echelon[top] = vector
        else:
            self._always.append(vector)

    def best_move(self) -> _Move | None:
        shifts = list(self._pairs)
        self._rng.shuffle(shifts)
        shifts.sort(key=lambda shift: -len(self._pairs[shift]))
        if self._always:
            moves = [self._move(shift, self._always) for shift in shifts[:_SHIFTS_WEIGHED]]
            if (best := max(moves, key=lambda move: move.gain)).gain > 0:
                return best
        residues = self._residues()
        for batch in self._promising(shifts, residues):
            moves = (self._move(shift, self._sets_for(shift, residues)) for shift in batch)
            if best := _best_of(moves):
                return best
        return None

    def _move(self, shift: int, basis: Sequence[int]) -> _Move:
        """The best of some sets that the basis spans."""
        pairs, zero = self._pairs[shift], 1 << len(self._rows) - 1
        self._effort.spend(_SETS_SAMPLED * (1 + len(pairs) / 6) + len(basis))
        best, chosen = _Move(0, shift, 0), 0
        for _ in range(min(_SETS_SAMPLED, 2 << len(basis)) if basis else 0):
            chosen ^= self._rng.choice(basis)
            # The set must be even, which the row 0 can always see to.
            even = chosen ^ zero * (chosen.bit_count() & 1)
            gain = 2 * sum([(even & pair).bit_count() & 1 for pair in pairs])
            if pairs[-1] & zero:
                gain -= (even & pairs[-1]).bit_count() & 1
            elif even & zero:
                gain -= 1
            best = _Move(gain, shift, even) if gain > best.gain else best
            chosen = best.chosen if self._rng.random() < 0.5 else chosen
        return best

    def _residues(self) -> list[list[int]]:
        """What is left of each symmetric unit matrix modulo the squares of the rows."""
        size, width = len(self._rows), self._width
        self._effort.spend(size**2 / 20 + width**2 / 2)
        pivots, solved = 0, dict[int, int]()
        for top, vector in sorted(self._echelon.items()):
            for bit in set_bits(vector & pivots):
                vector ^= solved[bit]
            solved[top - 1] = vector
            pivots |= 1 << top - 1
        residues = [[0] * width for _ in range(width)]
        for high in range(width):
            for low in range(high):
                bit = size + low * width + high
                residues[low][high] = residues[high][low] = solved.get(bit, 0) ^ 1 << bit
        return residues

    def _sets_for(self, shift: int, residues: Sequence[Sequence[int]]) -> list[int]:
        """A basis of the sets that go with this shift."""
        size, variables = len(self._rows), list(set_bits(shift))
        self._effort.spend(self._width * (len(variables) + self._width / 4) / 8 + 10)
        sets, echelon = list(self._always), dict[int, int]()
        for column in residues:
            vector = 0
            for variable in variables:
                vector ^= column[variable]
            while (top := vector.bit_length()) in echelon:
                vector ^= echelon[top]
            if top > size:
                echelon[top] = vector
            elif vector:
                sets.append(vector)
        return sets

    def _promising(
        self, shifts: Sequence[int], residues: Sequence[Sequence[int]]
    ) -> Iterator[list[int]]:
        """The shifts that go with more sets than those that only exchange two rows."""
        hashed = self._hashed(residues)
        words, width, _ = hashed.shape
        for start in range(0, len(shifts), _SHIFTS_AT_ONCE):
            batch = shifts[start : start + _SHIFTS_AT_ONCE]
            if not self._effort.spend(12 * width + len(batch) * (1 + words * width**2 / 600)):
                return
            first = [self._pairs[shift][0] for shift in batch]
            low = np.array([lowest_bit(pair) for pair in first])
            high = np.array([pair.bit_length() - 1 for pair in first])
            found = _nullities(hashed.take(low, axis=2) ^ hashed.take(high, axis=2))
            yield [s for s, n in zip(batch, found, strict=True) if n > len(self._pairs[s])]

    def _hashed(self, residues: Sequence[Sequence[int]]) -> NDArray[np.uint64]:
        """By word, variable and row: a linear hash of the residue of their symmetric product."""
        size, width = len(self._rows), self._width
        words = (width + _SPARE_BITS + 63) // 64
        self._effort.spend(width**2 + size * width / 2)
        keys = [self._rng.getrandbits(64 * words) for _ in range(width**2)]
        units = np.zeros((width, width, words), np.uint64)
        for high in range(width):
            for low in range(high):
                key = 0
                for bit in set_bits(residues[low][high] >> size):
                    key ^= keys[bit]
                parts = [key >> 64 * word & (1 << 64) - 1 for word in range(words)]
                units[low, high] = units[high, low] = parts
        rows = [np.bitwise_xor.reduce(units[list(set_bits(row))], axis=0) for row in self._rows]
        return np.ascontiguousarray(np.array(rows).transpose(2, 1, 0))


def _best_of(moves: Iterable[_Move]) -> _Move | None:
    """Of the first few that gain anything."""
    found: list[_Move] = []
    for move in moves:
        found += [move] if move.gain > 0 else []
        if len(found) == _SHIFTS_WEIGHED:
            break
    return max(found, key=lambda move: move.gain, default=None)


def _nullities(matrices: NDArray[np.uint64]) -> list[int]:
    """Gaussian elimination of many matrices at once. The axes are word, row and matrix."""
    _, height, count = matrices.shape
    nullities = np.zeros(count, np.int64)
    for index in range(height):
        row, below = matrices[:, index], matrices[:, index + 1 :]
        is_zero = np.ones(count, np.bool_)
        has_pivot = np.zeros(below.shape[1:], np.bool_)
        for word, rest in zip(row, below, strict=True):
            has_pivot |= rest & (word & -word) * is_zero != 0
            is_zero &= word == 0
        below ^= row[:, None] * has_pivot
        nullities += is_zero
    return nullities.tolist()
