"""Gives `ctrl` and `match` patterns that have nothing but tags, pairs and variables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ....dialects.qunity import rules, terms
from ....dialects.qunity.orthogonality import outline_of
from ....dialects.qunity.terms import Apply, Clause, Expr, Inject, Variable, tuple_of
from ....dialects.rig.patterns import Pattern
from ....support.shapes import UNIT, Sum


class Case(NamedTuple):
    pattern: Pattern
    variables: Sequence[Variable]
    body: Expr


def classical_form(term: terms.Branching) -> tuple[Expr, list[Case]]:
    """A scrutinee and cases that mean the same as the term's."""
    outlines = term.separation.outlines
    clauses = [term.clauses[index] for index in outlines]
    holes = [hole for outline in outlines.values() for hole in outline.holes]
    scrutinee = term.scrutinee
    if term.separation.peels or not all(isinstance(hole, Variable) for hole in holes):
        classifier, patterns = _classifier(term, clauses)
        scrutinee, outlines = (
            Apply(classifier, scrutinee),
            dict(enumerate(map(outline_of, patterns))),
        )
    return scrutinee, [
        Case(pattern, [hole for hole in holes if isinstance(hole, Variable)], clause.body)
        for (pattern, holes), clause in zip(outlines.values(), clauses, strict=True)
    ]


def _classifier(
    term: terms.Branching, clauses: Sequence[Clause]
) -> tuple[terms.Program, list[Expr]]:
    """A program that runs the patterns backwards, and what it gives for each."""
    place, source = term.place, term.scrutinee.shape
    results = _tagged([tuple_of(clause.variables) for clause in clauses])
    arms = [
        Clause(clause.variables, clause.pattern, result, place, place)
        for clause, result in zip(clauses, results, strict=True)
    ]
    program = rules.pure_match(arms, source, results[0].shape)
    if not term.otherwise:
        return program, results
    value = Variable("value", source, 0, is_classical=False)
    found, missed = (Inject(tag, Sum(program.target, UNIT)) for tag in (0, 1))
    body = rules.attempt(Apply(found, Apply(program, value)), Apply(missed, terms.Unit()), place)
    total = rules.abstraction(Clause([value], value, body, place, place))
    return total, [Apply(found, result) for result in results]


def _tagged(parts: list[Expr]) -> list[Expr]:
    """The parts as the leaves of a balanced sum."""
    if len(parts) == 1:
        return parts
    halves = _tagged(parts[: len(parts) // 2]), _tagged(parts[len(parts) // 2 :])
    shape = Sum(halves[0][0].shape, halves[1][0].shape)
    return [Apply(Inject(tag, shape), leaf) for tag, half in enumerate(halves) for leaf in half]
