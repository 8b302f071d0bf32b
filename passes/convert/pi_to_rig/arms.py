"""From a table of cases to a `rig.direct_sum`."""

from __future__ import annotations

from collections.abc import Callable

from xdsl.ir import Block

from ....dialects.pi.terms import Term
from ....dialects.rig import patterns
from ....dialects.rig.patterns import HOLE, Pattern
from ....dialects.rig.regions import DirectSumOp
from ....dialects.syntax import block_of
from ....support.shapes import Product, Shape, Sum
from .cases import Applied, Case, Input, Only, Pair, Path, Side, Tagged, Value, only_tag
from .values import Builder, Tree

Lower = Callable[[Term, Tree, Builder], Tree]


def write_cases(
    cases: list[Case], source: Shape, target: Shape, tree: Tree, builder: Builder, lower: Lower
) -> Tree:
    if source is target and all(_is_unchanged(case.value, 1, case.tags) for case in cases):
        return tree
    arms = [_Arm(case, lower).write(source) for case in cases]
    return builder.add(DirectSumOp(builder.whole(tree), target, arms)).results[0]


def _is_unchanged(value: Value, path: Path, tags: dict[Path, int]) -> bool:
    match value:
        case Tagged(tag, payload):
            return tags.get(path) == tag and _is_unchanged(payload, 2 * path + tag, tags)
        case Pair():
            left, right = 2 * path, 2 * path + 1
            return _is_unchanged(value.left, left, tags) and _is_unchanged(value.right, right, tags)
        case _:
            return isinstance(value, Only) or (isinstance(value, Input) and value.path == path)


def only_pattern(shape: Shape) -> Pattern:
    """The pattern of the one value that the type has."""
    if isinstance(shape, Sum):
        return patterns.Tagged(only_tag(shape), only_pattern(shape.arm(only_tag(shape))))
    if isinstance(shape, Product):
        return patterns.Pair(only_pattern(shape.left), only_pattern(shape.right))
    return patterns.Unit()


class _Arm:
    def __init__(self, case: Case, lower: Lower) -> None:
        self._case = case
        self._lower = lower
        self._holes: dict[Path, Shape] = {}
        self._inputs: dict[Path, Tree] = {}
        self._halves: dict[Value, tuple[Tree, Tree]] = {}
        self._builder = Builder(Block())

    def write(self, source: Shape) -> tuple[Pattern, Pattern, Block]:
        taken = self._source_pattern(source, 1, _paths_in(self._case.value))
        self._builder = Builder(block_of(self._holes.values()))
        self._inputs = dict(zip(self._holes, self._builder.block.args, strict=True))
        results: list[Tree] = []
        given = self._target_pattern(self._case.value, results)
        return taken, given, self._builder.finish(*results)

    def _source_pattern(self, shape: Shape, path: Path, holes: set[Path]) -> Pattern:
        if shape.count == 1:
            return only_pattern(shape)
        if path in holes:
            self._holes[path] = shape
            return HOLE
        if isinstance(shape, Sum):
            tag = self._case.tags[path]
            return patterns.Tagged(tag, self._source_pattern(shape.arm(tag), 2 * path + tag, holes))
        assert isinstance(shape, Product)
        left = self._source_pattern(shape.left, 2 * path, holes)
        return patterns.Pair(left, self._source_pattern(shape.right, 2 * path + 1, holes))

    def _target_pattern(self, value: Value, results: list[Tree]) -> Pattern:
        match value:
            case Only(shape):
                return only_pattern(shape)
            case Tagged(tag, payload):
                return patterns.Tagged(tag, self._target_pattern(payload, results))
            case Pair():
                left = self._target_pattern(value.left, results)
                return patterns.Pair(left, self._target_pattern(value.right, results))
            case _:
                results.append(self._compute(value))
                return HOLE

    def _compute(self, value: Value) -> Tree:
        match value:
            case Input(path):
                return self._inputs[path]
            case Only(shape):
                return self._builder.only(shape)
            case Pair():
                return self._compute(value.left), self._compute(value.right)
            case Applied(term, argument):
                return self._lower(term, self._compute(argument), self._builder)
            case _:
                assert isinstance(value, Side)
                return self._split(value.whole)[value.side]

    def _split(self, whole: Applied | Side) -> tuple[Tree, Tree]:
        if whole not in self._halves:
            shape = whole.term.target if isinstance(whole, Applied) else whole.shape
            assert isinstance(shape, Product)
            self._halves[whole] = self._builder.sides(self._compute(whole))
            for half, part in zip(self._halves[whole], (shape.left, shape.right), strict=True):
                if part.count == 1:
                    self._builder.forget(half, part)
        return self._halves[whole]


def _paths_in(value: Value) -> set[Path]:
    seen, pending = set[Value](), [value]
    while pending:
        if (value := pending.pop()) in seen:
            continue
        seen.add(value)
        match value:
            case Pair():
                pending += value.left, value.right
            case Tagged(_, inner) | Applied(_, inner) | Side(inner):
                pending.append(inner)
            case _:
                pass
    return {each.path for each in seen if isinstance(each, Input)}
