"""Arithmetic on sparse states and their mixtures. Any hashable value can name a basis state."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

from ..support.limits import Limit

Key = TypeVar("Key", bound=Hashable)

NEGLIGIBLE = 1e-13
"""An amplitude below this is rounding noise."""

_DIGITS = 1e10
"""States that agree to this many parts count as equal."""


def weight(state: dict[Key, complex]) -> float:
    """The squared norm."""
    return sum(each.real * each.real + each.imag * each.imag for each in state.values())


def overlap(left: dict[Key, complex], right: dict[Key, complex]) -> complex:
    """<left|right>"""
    return sum((left[key].conjugate() * right[key] for key in left.keys() & right.keys()), 0j)


def combine(*terms: tuple[complex, dict[Key, complex]]) -> dict[Key, complex]:
    """A linear combination of states."""
    total: dict[Key, complex] = {}
    for factor, state in terms:
        for key, amplitude in state.items():
            total[key] = total.get(key, 0) + factor * amplitude
    return pruned(total)


def pruned(state: dict[Key, complex]) -> dict[Key, complex]:
    return {key: amplitude for key, amplitude in state.items() if abs(amplitude) > NEGLIGIBLE}


def distribution(mixture: Iterable[dict[Key, complex]]) -> dict[Key, float]:
    """The chance of each outcome. What they lack from 1 is the chance of an error."""
    chances: dict[Key, float] = {}
    for state in mixture:
        for key, amplitude in state.items():
            chances[key] = chances.get(key, 0.0) + abs(amplitude) ** 2
    return chances


def density(mixture: Sequence[dict[Key, complex]]) -> dict[tuple[Key, Key], complex]:
    """The entries of the density matrix, by row and column."""
    entries: dict[tuple[Key, Key], complex] = {}
    for state in mixture:
        Limit.AMPLITUDES.check(max(len(entries), len(state) ** 2))
        bra = [(column, amplitude.conjugate()) for column, amplitude in state.items()]
        for row, left in state.items():
            for column, right in bra:
                entries[row, column] = entries.get((row, column), 0) + left * right
    return entries


def factorized(matrix: dict[tuple[Key, Key], complex]) -> list[dict[Key, complex]]:
    """A mixture that has this density matrix, by Cholesky's method with pivoting."""
    columns: dict[Key, dict[Key, complex]] = {}
    for (row, column), entry in matrix.items():
        columns.setdefault(column, {})[row] = entry
    mixture: list[dict[Key, complex]] = []
    while columns:
        pivot = max(columns, key=lambda key: columns[key].get(key, 0j).real)
        column = columns.pop(pivot)
        chance = column.get(pivot, 0j).real
        if chance < NEGLIGIBLE:
            break
        state = combine((1 / math.sqrt(chance), column))
        mixture.append(state)
        for key in state:
            if key in columns:
                columns[key] = combine((1, columns[key]), (-state[key].conjugate(), state))
    return mixture


def merged(mixture: Iterable[dict[Key, complex]]) -> list[dict[Key, complex]]:
    """The same density matrix in fewer states."""
    states = [state for state in mixture if state]
    if len(states) < 2:
        return states
    by_support: dict[frozenset[Key], list[dict[Key, complex]]] = {}
    for state in states:
        by_support.setdefault(frozenset(state), []).append(state)
    states = [state for group in by_support.values() for state in _without_multiples(group)]
    support = dict.fromkeys(key for state in states for key in state)
    if len(states) <= 2 * len(support):
        return states
    return _triangular(states, {key: rank for rank, key in enumerate(support)})


def _without_multiples(states: list[dict[Key, complex]]) -> list[dict[Key, complex]]:
    """Joins states that differ by a factor. All have the same keys."""
    if len(states) == 1:
        return states
    keys = list(states[0])
    groups: dict[Hashable, list[dict[Key, complex]]] = {}
    for state in states:
        amplitudes = [state[key] for key in keys]
        largest = max(map(abs, amplitudes))
        scale = _DIGITS / next(each for each in amplitudes if abs(each) > 0.37 * largest)
        ray = tuple((round((z := each * scale).real), round(z.imag)) for each in amplitudes)
        groups.setdefault(ray, []).append(state)
    return [
        combine((math.sqrt(sum(map(weight, group)) / weight(group[0])), group[0]))
        for group in groups.values()
    ]


def _triangular(states: list[dict[Key, complex]], rank: dict[Key, int]) -> list[dict[Key, complex]]:
    """At most one state for each key. Rotating two states into each other keeps their mixture."""
    leading: dict[Key, dict[Key, complex]] = {}
    for state in states:
        while state:
            first = min(state, key=rank.__getitem__)
            other = leading.setdefault(first, state)
            if other is state:
                break
            length = math.hypot(abs(other[first]), abs(state[first]))
            cosine, sine = other[first] / length, state[first] / length
            leading[first] = combine((cosine.conjugate(), other), (sine.conjugate(), state))
            state = combine((-sine, other), (cosine, state))
    return list(leading.values())
