"""
The fewest ANDs for a function of a few variables, among formulas `a ^ u(b ^ v(c ^ ...))`.

Each letter is an XOR of given functions. With one AND this is resubstitution, as in Testa, Soeken,
Riener, Amarù and De Micheli, "A Logic Synthesis Toolbox for Reducing the Multiplicative Complexity
in Logic Networks" (DATE 2020).
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from itertools import islice

from ..gf2 import as_xor, variable

Table = int
"""Bit r is the value on row r, in which variable k is bit k of r."""

Choice = int
"""A bit mask that stands for the XOR of some divisors."""

_MOST_SPLITS = 6
_MOST_FOLLOWED = 2


@cache
def first_divisors(variables: int) -> tuple[Table, ...]:
    """The constant 1, and then each variable."""
    return (1 << (1 << variables)) - 1, *(variable(k, variables) for k in range(variables))


@lru_cache(maxsize=4096)
def nested_formula(
    target: Table, care: Table, variables: int, others: tuple[Table, ...], most_ands: int
) -> tuple[Choice, ...] | None:
    """The letters from left to right. The divisors are the first ones, and then the `others`."""
    search = _Search(variables, others)
    found = (search.formula(target, care, ands) for ands in range(most_ands + 1))
    return next((formula for formula in found if formula is not None), None)


class _Search:
    def __init__(self, variables: int, others: Sequence[Table]) -> None:
        self._divisors = *first_divisors(variables), *others
        self._variables = variables
        self._splits: dict[tuple[Table, Table], list[tuple[Choice, Choice]]] = {}

    def formula(self, target: Table, care: Table, ands: int) -> tuple[Choice, ...] | None:
        if not ands:
            choice = self._as_xor(target, care)
            return None if choice is None else (choice,)
        splits = self._ways_to_split(target & care, care)
        for linear, factor in splits if ands == 1 else splits[:_MOST_FOLLOWED]:
            rest = self.formula(target ^ self._value(linear), care & self._value(factor), ands - 1)
            if rest is not None:
                return linear, factor, *rest
        return None

    def _ways_to_split(self, target: Table, care: Table) -> list[tuple[Choice, Choice]]:
        """Factors, each after the XOR that the target is where it is false. Rare ones first."""
        if (target, care) not in self._splits:
            factors: dict[Table, Choice] = {}
            for factor, value in self._factors:
                factors.setdefault(care & ~value, factor)
            rests = sorted(factors, key=int.bit_count, reverse=True)
            splits = (
                (self._as_xor(target, rest), factors[rest]) for rest in rests if 0 < rest < care
            )
            found = ((linear, factor) for linear, factor in splits if linear is not None)
            self._splits[target, care] = list(islice(found, _MOST_SPLITS))
        return self._splits[target, care]

    @cached_property
    def _factors(self) -> list[tuple[Choice, Table]]:
        first = self._variables + 1
        choices = sorted(range(2, 1 << first, 2), key=int.bit_count)
        for index in range(first, len(self._divisors)):
            choices += [1 << index, *(1 << index | 1 << k for k in range(1, first))]
        values = [(choice, self._value(choice)) for choice in choices]
        return [each for c, value in values for each in ((c, value), (c | 1, ~value))]

    def _value(self, choice: Choice) -> Table:
        value = 0
        for index, divisor in enumerate(self._divisors):
            if choice >> index & 1:
                value ^= divisor
        return value

    def _as_xor(self, target: Table, care: Table) -> Choice | None:
        return as_xor(target & care, [divisor & care for divisor in self._divisors])
