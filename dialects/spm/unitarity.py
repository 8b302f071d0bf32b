"""The conditions under which clauses are a unitary map."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import NoReturn

from ...support.errors import Note
from ..common import InvalidIR, refuse, span_of
from ..rig.patterns import Pattern
from .coverage import Coverage
from .matrix import MatrixBlock, blocks_of
from .ops import ClausesOp, YieldOp
from .syntax import signature_of
from .types import Type
from .values import format_value

TOLERANCE = 1e-8


def verify_unitary(op: ClausesOp) -> None:
    source, target = signature_of(op.iso)
    ends = [clause.end for clause in op.clauses]
    _verify_side(op, "left", op.patterns.data, range(1, len(ends) + 1), source)
    blocks = blocks_of(op)
    for block in blocks:
        _verify_orthonormal(block, target)
    owners = [
        min(row.number for row, entry in zip(block.rows, column, strict=True) if entry)
        for block in blocks
        for column in zip(*block.amplitudes, strict=True)
    ]
    _verify_side(op, "right", [value for block in blocks for value in block.values], owners, target)
    for block in blocks:
        if len(block.values) > len(block.rows):
            refuse(
                block.rows[0].clause.end,
                f"the amplitudes are not unitary: {len(block.values)} values on the right are "
                f"spanned by only {len(block.rows)} of the clauses",
            )


def _verify_side(
    op: ClausesOp, side: str, patterns: Sequence[Pattern], owners: Sequence[int], type_: Type
) -> None:
    coverage = Coverage(patterns, type_)
    if overlap := coverage.overlap():
        *pair, witness = overlap
        first, second = sorted(pair, key=owners.__getitem__)
        one, other = (format_value(patterns[index], type_) for index in (first, second))
        _refuse_pair(
            *(op.clauses[owners[index] - 1].end for index in (first, second)),
            message=f"the value {format_value(witness, type_)} is matched twice on the {side}: "
            f"by {one} in clause {owners[first]} and by {other} in clause {owners[second]}",
        )
    if (missed := coverage.missed()) is not None:
        value = format_value(missed, type_)
        refuse(op, f"the clauses are not exhaustive: none has the value {value} on its {side}")


def _verify_orthonormal(block: MatrixBlock, target: Type) -> None:
    rows = sorted(zip(block.rows, block.amplitudes, strict=True), key=lambda each: each[0].number)
    for position, (row, amplitudes) in enumerate(rows):
        conjugates = [amplitude.conjugate() for amplitude in amplitudes]
        weight = sum(map(mul, amplitudes, conjugates)).real
        if not abs(weight - 1) <= TOLERANCE:
            refuse(
                row.clause.end,
                "the amplitudes are not unitary: "
                f"their squared magnitudes in this clause add up to {weight:.10g}, not 1",
            )
        for earlier, others in rows[:position]:
            product: complex = sum(map(mul, others, conjugates))
            if abs(product) <= TOLERANCE:
                continue
            cause = f"the inner product of their right sides has magnitude {abs(product):.4g}"
            if len(block.values) == 1:
                cause = f"both have the value {format_value(block.values[0], target)} on the right"
            message = f"clauses {earlier.number} and {row.number} are not orthogonal: {cause}"
            _refuse_pair(earlier.clause.end, row.clause.end, message=message)


def _refuse_pair(first: YieldOp, second: YieldOp, *, message: str) -> NoReturn:
    error = InvalidIR(second, message)
    if first is not second and (span := span_of(first)):
        error.notes.append(Note(span, "the other clause"))
    raise error
