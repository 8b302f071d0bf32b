"""
From clauses with lets inside their sums to clauses without.

In section 5.1 of the paper, clauses are a unitary matrix whose columns are extended values. Lets
that all the terms of a clause share run before the matrix. The others belong to columns, and make
a second stage: the first gives which column it is, and that column's free variables.
"""

from __future__ import annotations

import operator
from collections.abc import Hashable, Sequence
from functools import reduce
from itertools import pairwise, takewhile
from typing import NamedTuple

from ...dialects.rig.patterns import Pattern
from ...dialects.spm.matrix import tags_of
from ...support.errors import CompileError, Note
from ...support.source import Span
from .core import Clause, Clauses, Constructor, Let, ValueNode, iso_key, variables_in
from .sums import Row, Term


def staged(written: Sequence[Row], span: Span) -> Clauses:
    rows = _agreeing(written)
    if not any(term.lets for row in rows for term in row.terms):
        return Clauses([_clause(row, [term.value for term in row.terms]) for row in rows], span)
    columns: dict[Pattern, Term] = {}
    for term in (term for row in rows for term in row.terms):
        columns.setdefault(term.value.pattern, term)
    sides = _injections(list(columns))

    def between(term: Term) -> ValueNode:
        place, inputs = term.value.span, _outline(term).inputs
        value = ValueNode("()", place)
        if inputs:
            value = reduce(lambda left, right: ValueNode("pair", place, (left, right)), inputs)
        for side in reversed(sides[term.value.pattern]):
            value = ValueNode(side, place, (value,))
        return value

    first = [_clause(row, [*map(between, row.terms)]) for row in rows]
    second = [
        Clause(between(term), [*term.lets], [(1, term.value)], term.value.span)
        for term in columns.values()
    ]
    x, y, z = (ValueNode("name", span, name=name) for name in ("input", "column", "output"))
    lets = [Let(y, Clauses(first, span), x, span), Let(z, Clauses(second, span), y, span)]
    return Clauses([Clause(x, lets, [(1, z)], span)], span)


def _clause(row: Row, values: Sequence[ValueNode]) -> Clause:
    terms = [(term.amplitude, value) for term, value in zip(row.terms, values, strict=True)]
    return Clause(row.left, row.lets, terms, row.span)


def _agreeing(written: Sequence[Row]) -> list[Row]:
    """Shared lets leave their sums, but for those that a column needs to look the same in all."""
    rows = [_with_shared_lets_first(row) for row in written]
    while any(term.lets for row in rows for term in row.terms):
        columns: dict[Pattern, dict[Hashable, list[tuple[int, Term]]]] = {}
        for index, row in enumerate(rows):
            for term in row.terms:
                forms = columns.setdefault(term.value.pattern, {})
                forms.setdefault(_outline(term).form, []).append((index, term))
        disputed = [[*forms.values()] for forms in columns.values() if len(forms) > 1]
        if not disputed:
            break
        involved = {index for groups in disputed for group in groups for index, _ in group}
        if all(rows[index] is written[index] for index in involved):
            first, second = (group[0][1].value.span for group in disputed[0][:2])
            raise CompileError(
                second,
                "terms that end in the same value are one column of the matrix, so they must "
                "apply the same isos; put what belongs to one clause before its whole sum",
                [Note(first, "the other term")],
            )
        rows = [written[index] if index in involved else row for index, row in enumerate(rows)]
    return rows


def _with_shared_lets_first(row: Row) -> Row:
    rests = [list(term.lets) for term in row.terms]
    shared: list[Let] = []
    for let in row.terms[0].lets:
        twins = [next((each for each in rest if each.serial == let.serial), None) for rest in rests]
        if all(twins):
            shared.append(let)
            pairs = zip(rests, twins, strict=True)
            rests = [[each for each in rest if each is not twin] for rest, twin in pairs]
    if not shared:
        return row
    terms = [term._replace(lets=tuple(rest)) for term, rest in zip(row.terms, rests, strict=True)]
    return Row(row.left, row.lets + shared, terms, row.span)


class _Outline(NamedTuple):
    form: Hashable
    """The same for terms that differ only in names, and in the order of independent lets."""
    inputs: list[ValueNode]
    """The free variables, in an order that follows from the form."""


def _outline(term: Term) -> _Outline:
    """Walks from the value back to the free variables."""
    makers = {
        variable.name: (let, position)
        for let in term.lets
        for position, variable in enumerate(variables_in(let.result))
    }
    numbers: dict[Let, int] = {}
    form: list[Hashable] = [len(term.lets)]
    inputs: list[ValueNode] = []
    pending: list[ValueNode | Let] = [*reversed(term.lets), *reversed(variables_in(term.value))]
    while pending:
        item = pending.pop()
        if isinstance(item, Let):
            if item not in numbers:
                numbers[item] = len(numbers)
                form.append((iso_key(item.iso), item.argument.pattern, item.result.pattern))
                pending += reversed(variables_in(item.argument))
        elif item.name in makers:
            let, position = makers[item.name]
            form.append((numbers.get(let, len(numbers)), position))
            pending.append(let)
        else:
            form.append(None)
            inputs.append(item)
    return _Outline(tuple(form), inputs)


def _injections(patterns: Sequence[Pattern]) -> dict[Pattern, list[Constructor]]:
    """A sum that branches as the patterns do, so that the second stage has few bits to move."""
    tags = {pattern: tags_of(pattern) for pattern in patterns}
    sides: dict[Pattern, list[Constructor]] = {pattern: [] for pattern in patterns}
    pending = [sorted(patterns, key=tags.__getitem__)]
    while pending:
        if len(group := pending.pop()) > 1:
            shared = [_common_length(tags[a], tags[b]) for a, b in pairwise(group)]
            cut = 1 + shared.index(min(shared))
            for position, pattern in enumerate(group):
                sides[pattern].append("inl" if position < cut else "inr")
            pending += group[:cut], group[cut:]
    return sides


def _common_length(first: Sequence[int], second: Sequence[int]) -> int:
    return sum(takewhile(bool, map(operator.eq, first, second)))
