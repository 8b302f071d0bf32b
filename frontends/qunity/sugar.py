"""The core terms that literals, `let` and `for` stand for."""

from __future__ import annotations

from collections.abc import Sequence

from ...dialects.qunity import rules, terms
from ...dialects.qunity.terms import Clause, Expr, Program, Variable
from ...support.shapes import BIT, Shape
from ...support.source import Span


def bit(value: int) -> Expr:
    return terms.Apply(terms.Inject(value & 1, BIT), terms.Unit())


def number(value: int, width: int) -> Expr:
    return terms.tuple_of([bit(value >> position) for position in range(width)])


def let(clause: Clause, value: Expr, passed: Sequence[tuple[Variable, Variable]]) -> Expr:
    """`let (p, x) = (e, x) in b`, for each outer variable `x` that is passed."""
    for outer, inner in passed:
        clause.pattern, value = terms.Pair(clause.pattern, inner), terms.Pair(value, outer)
    return terms.Apply(rules.abstraction(clause), value)


def applied(steps: Sequence[Program], value: Expr, place: Span) -> Expr:
    for step in steps:
        value = terms.Apply(step, value, place)
    return value


def composed(steps: Sequence[Program], source: Shape, place: Span) -> Program:
    if len(steps) == 1:
        return steps[0]
    value = Variable("x", source, 0, is_classical=False)
    return rules.abstraction(Clause([value], value, applied(steps, value, place), place, place))


def repeated(steps: Sequence[Program], times: int, shape: Shape, place: Span) -> list[Program]:
    """By repeated squaring, so that the size of the terms is the logarithm of `times`."""
    factors: list[Program] = []
    for position in range(times.bit_length() if steps else 0):
        if position or not (len(steps) == 1 and isinstance(steps[0], terms.Function)):
            label = terms.Label(f"repeat{{{1 << position}}}", None, place)
            body = composed([*steps, *steps] if position else steps, shape, place)
            steps = [terms.Function(label, body)]
        factors += steps if times >> position & 1 else []
    return factors
