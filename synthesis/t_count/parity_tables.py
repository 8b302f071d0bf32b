"""The search for the fewest T gates on parities: it runs `flip_graphs`, and then `todd`."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from ..effort import Effort
from ..gf2 import Span, set_bits
from .flip_graphs import Term, monomials, parities_of, with_fewer_terms

FEWEST_REDUCIBLE = 8
"""Every identity between T gates on distinct parities has at least 15 of them."""

_MOST_DESCENTS = 24


class Found(NamedTuple):
    """Each is the given table up to a Clifford operator."""

    table: list[int]
    terms: list[Term] | None
    """As CCZ gates, if it is such gates and nothing else."""


def cheapest(parities: Sequence[int], effort: Effort, share: float) -> Found:
    """One descent may take all the effort. Further tries take about that share of what is left."""
    from .todd import reduced, without_pairs

    rng, basis = Random(0), echelon_basis(parities)
    table = without_pairs(_coordinates(parity, basis) for parity in parities)
    best = reduced(table, effort, rng)
    starts = [table] if len(best) < len(table) else []
    reserve = effort.left * (1 - share)
    effort.spend(len(basis) ** 3 / 30)
    terms = monomials(table)
    if terms is not None:
        with effort.part(share * 2 / 3) as part:
            terms = with_fewer_terms(terms, part, rng)
        starts[:0] = [parities_of(terms)] if 4 * len(terms) < len(best) else []
    results: list[int] = []
    for attempt in range(min(_MOST_DESCENTS, len(table) // 4) if starts else 0):
        if attempt and effort.left < reserve:
            break
        if attempt == len(starts) == 2:
            starts = [starts[results[1] < results[0]]]
        found = reduced(starts[attempt % len(starts)], effort, rng)
        results.append(len(found))
        best = min(best, found, key=len)

    def expanded(mask: int) -> int:
        parity = 0
        for index in set_bits(mask):
            parity ^= basis[index]
        return parity

    if terms is not None:
        terms = [(expanded(a), expanded(b), expanded(c)) for a, b, c in terms]
    return Found([expanded(mask) for mask in best], terms)


def echelon_basis(parities: Sequence[int]) -> list[int]:
    """The one reduced basis of their span. A variable is then a wire wherever it can be."""
    basis: list[int] = []
    for parity in parities:
        for row in basis:
            parity = min(parity, parity ^ row)
        if parity:
            basis = [*(min(row, row ^ parity) for row in basis), parity]
    return sorted(basis)


def _coordinates(parity: int, basis: Sequence[int]) -> int:
    return sum((parity >> row.bit_length() - 1 & 1) << index for index, row in enumerate(basis))


def signature(vectors: Sequence[int]) -> tuple[int, ...]:
    """Equal for tables that differ only by a change of variables, and have the same order."""
    return tuple(map(Span().add, vectors))
