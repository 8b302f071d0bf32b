"""The amplitudes of an iso's clauses, as a matrix that is split into its independent blocks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xdsl.ir import SSAValue

from ..common import refuse
from ..rig.patterns import Pair, Pattern, Tagged
from .ops import Clause, ClausesOp, Value
from .syntax import signature_of
from .values import format_value

_NEGLIGIBLE = 1e-13


@dataclass(frozen=True, eq=False)
class Row:
    """A clause, paired with one of the values that its block's sums are made of."""

    number: int
    """Its place among the clauses, from 1."""
    clause: Clause
    slots: tuple[SSAValue, ...]
    """The variables of its sum. Those in the same place in a block's rows correspond."""
    right: Value
    """The paired value, over these variables. The clause itself need not mention it."""


@dataclass(frozen=True, eq=False)
class MatrixBlock:
    rows: Sequence[Row]
    values: Sequence[Pattern]
    """In a unitary matrix, these are the rows' paired values."""
    amplitudes: Sequence[Sequence[complex]]
    """For each row, of each value."""


def blocks_of(op: ClausesOp) -> list[MatrixBlock]:
    clauses = op.clauses
    sums = [_collect_terms(op, clause) for clause in clauses]
    users: dict[Pattern, list[int]] = {}
    for index, terms in enumerate(sums):
        for pattern in terms:
            users.setdefault(pattern, []).append(index)

    blocks: list[MatrixBlock] = []
    slots: dict[int, tuple[SSAValue, ...]] = {}
    for first, terms in enumerate(sums):
        if first in slots:
            continue
        slots[first] = next((variables for _, variables in terms.values()), ())
        members = [first]
        orders: dict[Pattern, list[int]] = {}
        for index in members:
            slot_of = {variable: slot for slot, variable in enumerate(slots[index])}
            for pattern, (_, variables) in sums[index].items():
                order = [slot_of[variable] for variable in variables]
                if orders.setdefault(pattern, order) != order:
                    _refuse_order(op, clauses[index], pattern)
                for other in users.pop(pattern, ()):
                    if other not in slots:
                        placed = dict(zip(order, sums[other][pattern][1], strict=True))
                        slots[other] = tuple(placed[slot] for slot in range(len(order)))
                        members.append(other)
        # With both sides in the order of their encodings, equal sides pair off unchanged.
        members.sort(key=lambda index: tags_of(clauses[index].left.pattern))
        values = sorted(orders, key=tags_of)
        rows = [
            Row(index + 1, clauses[index], slots[index], _paired(values, k, orders, slots[index]))
            for k, index in enumerate(members)
        ]
        amplitudes = [[sums[i].get(value, (0j,))[0] for value in values] for i in members]
        blocks.append(MatrixBlock(rows, values, amplitudes))
    return blocks


def _paired(
    values: Sequence[Pattern],
    position: int,
    orders: Mapping[Pattern, Sequence[int]],
    slots: Sequence[SSAValue],
) -> Value:
    # Rows outnumber values only in a matrix that the verifier is about to refuse.
    pattern = values[min(position, len(values) - 1)]
    return Value(pattern, tuple(slots[slot] for slot in orders[pattern]))


def _collect_terms(
    op: ClausesOp, clause: Clause
) -> dict[Pattern, tuple[complex, tuple[SSAValue, ...]]]:
    totals: dict[Value, complex] = {}
    for amplitude, value in clause.end.terms:
        totals[value] = totals.get(value, 0) + amplitude
    terms: dict[Pattern, tuple[complex, tuple[SSAValue, ...]]] = {}
    for (pattern, variables), amplitude in totals.items():
        if max(abs(amplitude.real), abs(amplitude.imag)) > _NEGLIGIBLE:
            if pattern in terms:
                _refuse_order(op, clause, pattern)
            terms[pattern] = amplitude, variables
    if not terms:
        refuse(clause.end, "the amplitudes are not unitary: this clause's sum is zero")
    return terms


def _refuse_order(op: ClausesOp, clause: Clause, pattern: Pattern) -> None:
    value = format_value(pattern, signature_of(op.iso).output)
    refuse(
        clause.end,
        f"{value} occurs on the right with its variables in two different orders, "
        "and these two values are not orthogonal",
    )


def tags_of(pattern: Pattern) -> list[int]:
    tags: list[int] = []
    pending = [pattern]
    while pending:
        part = pending.pop()
        if isinstance(part, Tagged):
            tags.append(part.tag)
            pending.append(part.payload)
        elif isinstance(part, Pair):
            pending += part.right, part.left
    return tags
