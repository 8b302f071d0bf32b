"""
The states that the evaluator works on: sparse, and purified by a record of what was discarded.

A basis state is three integers. The record names one term of the mixture. The stack holds the
encodings of values, the latest in the lowest bits. The frame holds each variable at its offset.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import count

from ...support.limits import Limit
from ..meter import STEPS_PER_TERM, spend
from ..mixtures import NEGLIGIBLE, factorized, merged

Basis = tuple[int, int, int]
Ensemble = dict[Basis, complex]

Columns = Mapping[int, Sequence[tuple[int, complex]]]
"""An operator, as what it makes of each value."""


def ones(width: int) -> int:
    return (1 << width) - 1


def summed(terms: Iterable[tuple[Basis, complex]]) -> Ensemble:
    total: Ensemble = {}
    most = Limit.AMPLITUDES.most
    for basis, amplitude in terms:
        if basis in total:
            total[basis] += amplitude
        else:
            total[basis] = amplitude
            if len(total) > most:
                raise Limit.AMPLITUDES.exceeded()
    spend(STEPS_PER_TERM * len(total))
    return {basis: amplitude for basis, amplitude in total.items() if abs(amplitude) > NEGLIGIBLE}


def scaled(state: Ensemble, factor: complex) -> Ensemble:
    return {basis: amplitude * factor for basis, amplitude in state.items()}


def transformed(state: Ensemble, columns: Columns, takes: int, gives: int) -> Ensemble:
    """Applies an operator to the top of the stack. `takes` and `gives` are widths."""
    top = ones(takes)
    return summed(
        ((record, stack >> takes << gives | value, frame), amplitude * entry)
        for (record, stack, frame), amplitude in state.items()
        for value, entry in columns.get(stack & top, ())
    )


def cleared(state: Ensemble, bits: int) -> Ensemble:
    """Sums over these bits of the frame."""
    if not bits:
        return state
    return summed(((r, stack, frame & ~bits), a) for (r, stack, frame), a in state.items())


class Records:
    """Hands out records that no other part of the mixture has."""

    def __init__(self) -> None:
        self._fresh = count(1)

    def table(self) -> Mapping[Hashable, int]:
        """A new record for each distinct key."""
        return defaultdict[Hashable, int](self._fresh.__next__)

    def observed(self, state: Ensemble, look: Callable[[Basis], tuple[int, Basis]]) -> Ensemble:
        """Traces out what `look` sees in each basis state. It also gives what is left."""
        terms = defaultdict[tuple[int, int], dict[tuple[int, int], complex]](dict)
        for basis, amplitude in state.items():
            seen, (record, stack, frame) = look(basis)
            terms[record, seen][stack, frame] = amplitude
        return {
            (record, *rest): amplitude
            for term, record in zip(merged(terms.values()), self._fresh, strict=False)
            for rest, amplitude in term.items()
        }


def failures(outputs: Mapping[int, dict[tuple[int, int], complex]]) -> list[dict[int, complex]]:
    """Rows of an operator F with F* F = 1 - E* E, given what E makes of each input."""
    reaching = defaultdict[Hashable, list[tuple[int, complex]]](list)
    for source, column in outputs.items():
        for target, entry in column.items():
            reaching[target].append((source, entry))
    Limit.AMPLITUDES.check(sum(len(row) ** 2 for row in reaching.values()))
    lacking = defaultdict[tuple[int, int], complex](complex, {(i, i): 1 for i in outputs})
    for row in reaching.values():
        for first, left in row:
            for second, right in row:
                lacking[first, second] -= left * right.conjugate()
    entries = {place: entry for place, entry in lacking.items() if abs(entry) > NEGLIGIBLE}
    coupled = {first for first, second in entries if first != second}
    alone: list[dict[int, complex]] = [
        {first: abs(entry) ** 0.5} for (first, _), entry in entries.items() if first not in coupled
    ]
    return alone + factorized({p: entry for p, entry in entries.items() if p[0] in coupled})
