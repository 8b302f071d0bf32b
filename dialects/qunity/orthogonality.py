"""
The orthogonality judgment, with evidence that lowering can use.

Expressions are orthogonal if their tags tell every two apart, in whichever column. Where the tags
of some are hidden under the same isometry, that isometry is peeled off first. A global phase hides
nothing, since it does not change the subspace.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

from ...support.angles import Angle
from ...support.limits import Limit
from ...support.shapes import Product, Shape, Sum
from ..rig import patterns
from ..rig.patterns import HOLE, Layout, Pattern, Tagged, find_overlap, layout_of
from .equality import fingerprint
from .erasure import scalar_of
from .terms import (
    PARTIAL,
    PHASED,
    Apply,
    Constant,
    Expr,
    Inject,
    Outline,
    Pair,
    Peel,
    Program,
    Separation,
    Unit,
    Variable,
    steps_of,
    tuple_of,
)


class NotOrthogonal(Exception):
    def __init__(self, first: int, second: int, *, is_certain: bool) -> None:
        self.first, self.second, self.is_certain = first, second, is_certain


def separate(expressions: Mapping[int, Expr], shape: Shape) -> Separation:
    """Raises NotOrthogonal, with two of the keys."""
    rows, peels = list(expressions.values()), list[Peel]()
    keys = list(expressions)
    phases: dict[int, Angle] = dict.fromkeys(keys, 0)
    for _ in range(Limit.NESTING.most):
        for index, key in enumerate(keys):
            rows[index], angle = _without_phases(rows[index])
            phases[key] += angle
        outlines = [outline_of(row) for row in rows]
        layouts = [layout_of(each.pattern, shape) for each in outlines] if rows[1:] else []
        overlap = find_overlap(layouts)
        if overlap is None:
            return Separation(peels, shape, dict(zip(keys, outlines, strict=True)), phases)
        group, common = _group_around(overlap, outlines, layouts, shape)
        cells = {index: _cells(rows[index], common) for index in group}
        columns = list(zip(*cells.values(), strict=True))
        programs = [_common_isometry(column) for column in columns]
        if any(programs):
            peels.append(_peel(rows, cells, common, programs, shape))
            shape = peels[-1].inner
            continue
        unfolded = {index: [_unfold(cell) for cell in row] for index, row in cells.items()}
        if unfolded == cells:
            plain = all(_are_distinct_variables(outlines[index].holes) for index in overlap)
            raise NotOrthogonal(*(keys[index] for index in sorted(overlap)), is_certain=plain)
        for index, row in unfolded.items():
            rows[index] = _fill(common, shape, iter(row))
    raise Limit.NESTING.exceeded()


def outline_of(expression: Expr) -> Outline:
    holes: list[Expr] = []

    def visit(part: Expr) -> Pattern:
        match _head(part):
            case Unit():
                return patterns.Unit()
            case Pair(left, right):
                return patterns.Pair(visit(left), visit(right))
            case Apply(Inject() as injection, payload):
                return Tagged(injection.tag, visit(payload))
            case _:
                holes.append(part)
                return HOLE

    return Outline(visit(expression), holes)


def _head(expression: Expr) -> Expr:
    while isinstance(expression, Constant):
        expression = expression.body
    return expression


def _are_distinct_variables(holes: Sequence[Expr]) -> bool:
    return len({hole for hole in holes if isinstance(hole, Variable)}) == len(holes)


def _without_phases(row: Expr) -> tuple[Expr, Angle]:
    """The row without the global phases among its tags and pairs, and their sum."""
    if not row.traits & PHASED:
        return row, 0
    match _head(row):
        case Pair(left, right):
            (first, angle), (second, other) = _without_phases(left), _without_phases(right)
            is_same = first is left and second is right
            return row if is_same else Pair(first, second), angle + other
        case Apply(Inject() as injection, payload):
            bare, angle = _without_phases(payload)
            return row if bare is payload else Apply(injection, bare), angle
        case Apply(program, argument) if (scalar := scalar_of(program)) is not None:
            bare, angle = _without_phases(argument)
            return bare, angle + scalar
        case _:
            return row, 0


def _group_around(
    overlap: tuple[int, int], outlines: Sequence[Outline], layouts: Sequence[Layout], shape: Shape
) -> tuple[list[int], Pattern]:
    """The fewest rows, with these two among them, whose common pattern excludes all others."""
    group = list(overlap)
    while True:
        common = reduce(_generalise, (outlines[index].pattern for index in group))
        layout = layout_of(common, shape)
        touched = [index for index, other in enumerate(layouts) if not layout.excludes(other)]
        if len(touched) == len(group):
            return touched, common
        group = touched


def _generalise(first: Pattern, second: Pattern) -> Pattern:
    match first, second:
        case patterns.Pair(a, b), patterns.Pair(c, d):
            return patterns.Pair(_generalise(a, c), _generalise(b, d))
        case Tagged(tag, a), Tagged(other, b) if tag == other:
            return Tagged(tag, _generalise(a, b))
        case _:
            return HOLE


def _cells(row: Expr, common: Pattern) -> list[Expr]:
    """What the row has in each hole of a more general pattern."""
    cells: list[Expr] = []
    pending = [(row, common)]
    while pending:
        part, pattern = pending.pop()
        match _head(part), pattern:
            case Pair(left, right), patterns.Pair():
                pending += (right, pattern.right), (left, pattern.left)
            case Apply(_, payload), Tagged():
                pending.append((payload, pattern.payload))
            case cell, _:
                cells.append(cell)
    return cells


def _fill(pattern: Pattern, shape: Shape, cells: Iterator[Expr]) -> Expr:
    match pattern, shape:
        case patterns.Pair(left, right), Product():
            return Pair(_fill(left, shape.left, cells), _fill(right, shape.right, cells))
        case Tagged(tag, payload), Sum():
            return Apply(Inject(tag, shape), _fill(payload, shape.arm(tag), cells))
        case _:
            return next(cells)


def _common_isometry(column: Sequence[Expr]) -> Program | None:
    """The isometry that every cell applies, if peeling it off could uncover a tag."""
    cells = [cell for cell in column if isinstance(cell, Apply)]
    if len(cells) < len(column) or all(isinstance(cell.argument, Variable) for cell in cells):
        return None
    program = next((cell.program for cell in cells if not cell.program.traits & PARTIAL), None)
    same = program and all(
        cell.program is program or fingerprint(cell.program) is fingerprint(program)
        for cell in cells
    )
    return program if same else None


def _unfold(cell: Expr) -> Expr:
    if not isinstance(cell, Apply) or (steps := steps_of(cell.program)) is None:
        return cell
    return reduce(lambda argument, step: Apply(step, argument), reversed(steps), cell.argument)


def _peel(
    rows: list[Expr],
    cells: Mapping[int, list[Expr]],
    common: Pattern,
    programs: list[Program | None],
    outer: Shape,
) -> Peel:
    """Rewrites the rows as they are without the programs."""
    peeled = {
        index: [
            cell.argument if program and isinstance(cell, Apply) else cell
            for cell, program in zip(row, programs, strict=True)
        ]
        for index, row in cells.items()
    }
    others = _complement(common) if len(cells) < len(rows) else []
    if all(program.source is program.target for program in programs if program):
        for index, row in peeled.items():
            rows[index] = _fill(common, outer, iter(row))
        return Peel(outer, outer, [(pattern, pattern) for pattern in (common, *others)], programs)
    for index, row in peeled.items():
        rows[index] = tuple_of(row)
    inner = rows[next(iter(cells))].shape
    holes = tuple_pattern(len(programs))
    if not others:
        return Peel(inner, outer, [(holes, common)], programs)
    # The group's type changes, so its values are set apart from the rest.
    inner = Sum(outer, inner)
    rows[:] = [Apply(Inject(int(index in cells), inner), row) for index, row in enumerate(rows)]
    arms = [(Tagged(1, holes), common), *((Tagged(0, other), other) for other in others)]
    return Peel(inner, outer, list(arms), programs)


def _complement(pattern: Pattern) -> list[Pattern]:
    match pattern:
        case Tagged(tag, payload):
            return [Tagged(1 - tag, HOLE), *(Tagged(tag, rest) for rest in _complement(payload))]
        case patterns.Pair(left, right):
            return [
                *(patterns.Pair(rest, HOLE) for rest in _complement(left)),
                *(patterns.Pair(left, rest) for rest in _complement(right)),
            ]
        case _:
            return []


def tuple_pattern(length: int) -> Pattern:
    """The pattern with a hole for each part of a `tuple_of`."""
    pattern: Pattern = patterns.Unit()
    for _ in range(length):
        pattern = patterns.Pair(HOLE, pattern)
    return pattern
