"""
Gates for a table of words, from its algebraic normal form.

The monomials of the index's high bits are visited depth first, on an ancilla for each level, as in
the unary iteration of Babbush et al. (arXiv:1805.03662). Those of its low bits can all be held at
once, so that a column takes one AND for two high monomials: Boyar, Peralta and Pochuev, "On the
multiplicative complexity of Boolean functions over the basis (AND, XOR, 1)", 2000.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ...dialects.gate.circuit import Alloc, Conjugate, Gate, Kind, Release, Step, Wire, flip
from ..gates.multiplexors import UNKNOWN, diagonal, spectrum_of_table, turn_from_spectrum
from ..gates.targets import hadamard
from ..gf2 import Column, moebius, set_bits

MOST_INDEX_BITS = 14
_MOST_HELD_BITS = 6


def fewest_ands(width: int, columns: int) -> int:
    """What this module needs at most, for any table of that size."""
    splits = ((low, width - low) for low in range(1, min(width, _MOST_HELD_BITS + 1)))
    ands = [2**low + 2**high - width - 2 + columns * 2 ** (high - 1) for low, high in splits]
    return min([2**width - width - 1, *ands])


class Cost(NamedTuple):
    cx: int
    ands: int
    """An AND that is computed and undone counts once."""


def cost_of(steps: Sequence[Step]) -> Cost:
    cx = ands = 0
    pending = [(steps, 1)]
    while pending:
        block, times = pending.pop()
        for step in block:
            if type(step) is Conjugate:
                pending += (step.compute, 2), (step.action, 1)
            elif type(step) is Gate and (controls := len(step.controls)):
                cx += 6 * (controls - 1) or times
                ands += controls - 1
    return Cost(cx, ands)


class Lookups:
    """The ways to flip each target by its column. Ancillas are numbered from `first_free`."""

    def __init__(
        self,
        index: Sequence[Wire],
        columns: dict[Wire, Column],
        first_free: Wire,
        origin: str,
    ) -> None:
        self._index, self._columns, self._origin = index, columns, origin
        self._first_free = first_free

    def by_toffolis(self, room: float) -> Iterator[list[Step]]:
        """For each number of low bits whose monomials fit. With none, it fits in any room."""
        width = len(self._index)
        forms = {target: moebius(column, width) for target, column in self._columns.items()}
        for low in (0, *range(2, min(width, _MOST_HELD_BITS + 1))):
            if not low or 2**low - low - 1 + width - low - 1 <= room:
                walk = _Walk(self._index, low, forms, count(self._first_free), self._origin)
                yield walk.steps(room)

    def by_rotations(self, fresh: set[Wire]) -> list[Step]:
        """A multiplexor for each target, with no ancilla. The `fresh` targets are zero."""
        index, origin, rows = self._index, self._origin, range(1 << len(self._index))
        steps: list[Step] = []
        owed = [0.0] * len(rows)
        for target, column in self._columns.items():
            bits = [column >> row & 1 for row in rows]
            spectrum = spectrum_of_table(bits)
            if target in fresh:
                steps += turn_from_spectrum(Kind.RY, target, index, spectrum, 0, UNKNOWN, origin)
                continue
            # A half turn about X is an X but for the phase -i.
            turn = turn_from_spectrum(Kind.RZ, target, index, spectrum, UNKNOWN, UNKNOWN, origin)
            steps += hadamard(target, origin), *turn, hadamard(target, origin)
            owed = [angle + bit / 2 for angle, bit in zip(owed, bits, strict=True)]
        return [*steps, *diagonal(index, spectrum_of_table(owed), origin)] if any(owed) else steps


class _Walk:
    def __init__(
        self,
        index: Sequence[Wire],
        low: int,
        forms: dict[Wire, Column],
        fresh: Iterator[Wire],
        origin: str,
    ) -> None:
        self._low, self._high, self._fresh, self._origin = low, index[low:], fresh, origin
        self._held = {1 << position: wire for position, wire in enumerate(index[:low])}
        self._holding: list[Gate] = []
        mask = (1 << (1 << low)) - 1
        self._factors: dict[int, dict[Wire, Column]] = {}
        """For each high monomial, what it is multiplied by in each column."""
        for monomial in range(1 << len(self._high)):
            shifted = ((target, form >> (monomial << low) & mask) for target, form in forms.items())
            if factors := {target: factor for target, factor in shifted if factor}:
                self._factors[monomial] = factors
        self._stems = {m >> k << k for m in self._factors for k in range(len(self._high))}
        self._alone = dict.fromkeys(forms, 0) | self._factors.pop(0, {})

    def steps(self, room: float) -> list[Step]:
        action = self._below(0, (), len(self._high), room)
        for target, factor in self._alone.items():
            action += [self._flip(target, wire) for wire in self._wires(factor)]
            action += [self._flip(target)] * (factor & 1)
        return _around(self._holding, action, [gate.targets[0] for gate in self._holding])

    def _flip(self, target: Wire, *controls: Wire) -> Gate:
        return flip(target, *controls, origin=self._origin)

    def _wires(self, factor: Column) -> list[Wire]:
        """Those whose XOR it is, but for its constant."""
        return [self._wire(monomial) for monomial in set_bits(factor & ~1)]

    def _wire(self, monomial: int) -> Wire:
        if monomial not in self._held:
            last = monomial & -monomial
            controls = self._wire(monomial ^ last), self._held[last]
            self._held[monomial] = next(self._fresh)
            self._holding.append(self._flip(self._held[monomial], *controls))
        return self._held[monomial]

    def _below(self, stem: int, controls: tuple[Wire, ...], limit: int, room: float) -> list[Step]:
        """The monomials that extend `stem`, which is the AND of the controls, by lower bits."""
        steps: list[Step] = []
        for position in range(limit):
            monomial, both = stem | 1 << position, (*controls, self._high[position])
            if monomial not in self._stems:
                continue
            # Where ancillas are short, the lowest levels have them, since those are the busiest.
            ancillas = [next(self._fresh)] if controls and position < room else []
            own = tuple(ancillas) or both
            is_second = not position and bool(self._low and controls)
            inner = self._pairs(monomial, controls[0], own[0]) if is_second else []
            inner += self._below(monomial, own, position, room)
            inner += self._singles(monomial, own)
            steps += _around([self._flip(wire, *both) for wire in ancillas], inner, ancillas)
        return steps

    def _pairs(self, monomial: int, p: Wire, q: Wire) -> list[Step]:
        """As pq = q, the sum p f + q g is (p + g)(q + f) + q + f g."""
        steps: list[Step] = []
        firsts, seconds = self._factors.get(monomial ^ 1, {}), self._factors.get(monomial, {})
        for target in [each for each in firsts if firsts[each] > 1 and seconds.get(each, 0) > 1]:
            f, g = firsts[target] & ~1, seconds[target] & ~1
            firsts[target], seconds[target] = firsts[target] ^ f, seconds[target] ^ g ^ 1
            product = moebius(f, self._low) & moebius(g, self._low)
            self._alone[target] ^= moebius(product, self._low)
            sums = [self._flip(a, wire) for a, b in ((p, g), (q, f)) for wire in self._wires(b)]
            steps += _around(sums, [self._flip(target, p, q)], [])
        return steps

    def _singles(self, monomial: int, controls: tuple[Wire, ...]) -> list[Step]:
        factors = self._factors.get(monomial, {})
        plain = [target for target, factor in factors.items() if factor & 1]
        steps: list[Step] = [self._flip(target, *controls) for target in plain]
        if len(controls) > 1:
            steps = _around([self._flip(other, plain[0]) for other in plain[1:]], steps[:1], [])
        for target, factor in factors.items():
            if wires := self._wires(factor):
                gathering = [self._flip(wires[-1], wire) for wire in wires[:-1]]
                steps += _around(gathering, [self._flip(target, *controls, wires[-1])], [])
        return steps


def _around(compute: Sequence[Gate], action: list[Step], ancillas: Sequence[Wire]) -> list[Step]:
    if not compute or not action:
        return action
    conjugation = Conjugate(tuple(compute), tuple(action))
    return [*map(Alloc, ancillas), conjugation, *map(Release, reversed(ancillas))]
