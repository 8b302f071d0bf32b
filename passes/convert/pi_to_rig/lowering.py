"""From terms to `rig` functions, for `pi` and `qpi` alike."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block

from ....dialects.common import span_of
from ....dialects.pi import terms
from ....dialects.pi.isos import Template
from ....dialects.pi.terms import Function, Term
from ....dialects.pi.writer import Symbols
from ....dialects.rig import ops, patterns, regions
from ....dialects.rig.patterns import HOLE, Pattern
from ....dialects.rig.structure import spread_location
from ....dialects.syntax import block_of
from ....support.angles import Angle, wrap
from ....support.errors import CompileError, located_at
from ....support.shapes import BIT, UNIT, Product, Shape, Sum
from ...pi.algebra import Simplifier
from . import cases
from .arms import only_pattern, write_cases
from .values import Builder, Tree

_MOST_CALLS = 16
"""A longer repetition is written as calls of one that is twice as long a step."""


def lower_functions(module: ModuleOp, roots: Sequence[Function]) -> None:
    simplifier = Simplifier()
    roots = [root if root.is_quantum else simplifier.function(root) for root in roots]
    lowering = _Lowering(module, Symbols(module, roots), simplifier)
    for root in roots:
        with located_at(span_of(root.original)):
            lowering.symbol_of(root)


class _Lowering:
    def __init__(self, module: ModuleOp, symbols: Symbols, simplifier: Simplifier) -> None:
        self._block = module.body.block
        self._symbols = symbols
        self._simplifier = simplifier
        self._written: dict[Function, str] = {}

    def symbol_of(self, function: Function) -> str:
        if function not in self._written:
            name, is_private = self._symbols.choose(function)
            self._written[function] = name
            body = self._block_of(function.body, function.is_quantum)
            op = regions.FuncOp(name, body, private=is_private)
            self._symbols.annotate(op, function)
            spread_location(op)
            self._block.add_op(op)
        return self._written[function]

    def _block_of(self, term: Term, is_quantum: bool) -> Block:
        builder = Builder(block_of([term.source]))
        lower = self._quantum if is_quantum else self._classical
        return builder.finish(lower(term, builder.block.args[0], builder))

    def _classical(self, term: Term, tree: Tree, builder: Builder) -> Tree:
        if not term.source.count and not isinstance(term, terms.Identity):
            return builder.add(regions.DirectSumOp(builder.whole(tree), term.target, [])).result
        steps, index = terms.steps(term), 0
        while index < len(steps):
            step = steps[index]
            builder.span = step.span or builder.span
            if _rearranges_sums(step) and not _is_flip(step):
                table, index = _fuse_run(steps, index)
                target = steps[index - 1].target
                tree = write_cases(table, step.source, target, tree, builder, self._classical)
            else:
                tree, index = self._step(step, tree, builder, is_quantum=False), index + 1
        return tree

    def _quantum(self, term: Term, tree: Tree, builder: Builder) -> Tree:
        steps, index = terms.steps(term), 0
        while index < len(steps):
            builder.span = steps[index].span or builder.span
            match steps[index : index + 3]:
                case [terms.Rotate(angle=a), terms.Arrow() as flip, terms.Rotate(angle=b)] if (
                    a == -b and _is_flip(flip.body) and not flip.is_rotated
                ):
                    tree, index = _u3(tree, builder, wrap(1 - 4 * a, 4), 0, 1), index + 3
                case _:
                    tree, index = (
                        self._step(steps[index], tree, builder, is_quantum=True),
                        index + 1,
                    )
        return tree

    def _step(self, term: Term, tree: Tree, builder: Builder, *, is_quantum: bool) -> Tree:
        lower = self._quantum if is_quantum else self._classical
        match term:
            case terms.Iso() if _is_flip(term):
                return _u3(tree, builder, 1, 0, 1)
            case terms.Iso():
                letters: dict[str, Tree] = {}
                _take_apart(term.law.source, tree, builder, letters)
                return _put_together(term.law.target, letters)
            case terms.Times():
                left, right = builder.sides(tree)
                return lower(term.left, left, builder), lower(term.right, right, builder)
            case terms.Call():
                return self._call(term, tree, builder)
            case terms.Repeat():
                return self._repeat(term, tree, builder, is_quantum)
            case terms.Imported():
                name, given = term.callee.sym_name.data, [builder.whole(tree)]
                call = ops.CircuitOp(name, given, [term.target], adjoint=term.is_inverted)
                return builder.add(call).results[0]
            case terms.Arrow(is_rotated=True):
                raise CompileError(None, "qpi.arr_phi needs its angle: run amalgamate before this")
            case terms.Arrow():
                return self._classical(self._simplifier.term(term.body), tree, builder)
            case terms.Rotate():
                return _rotate(term.angle, term.source, tree, builder)
            case terms.Zero():
                return builder.add(ops.InjectOp(0, builder.whole(tree), BIT)).result
            case terms.AssertZero():
                return builder.add(ops.ProjectOp(0, builder.whole(tree))).result
            case _:
                builder.add(ops.DiscardOp(builder.whole(tree)))
                return None

    def _call(self, term: terms.Call, tree: Tree, builder: Builder) -> Tree:
        name, given = self.symbol_of(term.function), [builder.whole(tree)]
        call = ops.CallOp(name, given, [term.target], adjoint=term.is_inverted)
        return builder.add(call).results[0]

    def _repeat(self, term: terms.Repeat, tree: Tree, builder: Builder, is_quantum: bool) -> Tree:
        count, call = term.count, terms.Call(Function("repeated", term.body, is_quantum))
        while count > _MOST_CALLS:
            tree = self._call(call, tree, builder) if count % 2 else tree
            count, call = (
                count // 2,
                terms.Call(Function("twice", terms.Then(call, call), is_quantum)),
            )
        for _ in range(count):
            tree = self._call(call, tree, builder)
        return tree


def _rearranges_sums(step: Term) -> bool:
    return isinstance(step, terms.Plus) or (
        isinstance(step, terms.Iso) and not step.law.is_multiplicative
    )


def _is_flip(term: Term) -> bool:
    return isinstance(term, terms.Iso) and term.name == "swap+" and term.source is BIT


def _fuse_run(steps: Sequence[Term], start: int) -> tuple[list[cases.Case], int]:
    """The cases of the longest useful run of steps from `start`, and where that run ends."""
    table = cases.whole_input(steps[start].source)
    for index in range(start, len(steps)):
        longer = cases.advance(table, steps[index])
        if longer is None:
            assert index > start, "an isomorphism or a sum always has a table of its own"
            return table, index
        table = longer
        if cases.is_settled(table, steps[index].target):
            return table, index + 1
    return table, len(steps)


def _take_apart(template: Template, tree: Tree, builder: Builder, letters: dict[str, Tree]) -> None:
    if template == "1":
        builder.forget(tree, UNIT)
    elif isinstance(template, str):
        letters[template] = tree
    else:
        for side, part in zip((template[0], template[2]), builder.sides(tree), strict=True):
            _take_apart(side, part, builder, letters)


def _put_together(template: Template, letters: dict[str, Tree]) -> Tree:
    if isinstance(template, str):
        return letters.get(template)
    return _put_together(template[0], letters), _put_together(template[2], letters)


def _u3(tree: Tree, builder: Builder, *angles: Angle) -> Tree:
    return builder.add(ops.U3Op(builder.whole(tree), *map(float, angles))).result


def _rotate(angle: Angle, shape: Shape, tree: Tree, builder: Builder) -> Tree:
    if shape.count < 2 or not angle:
        return tree
    if shape is BIT:
        return _u3(tree, builder, 2 * angle, 0, 0)
    if isinstance(shape, Product):
        left, right = builder.sides(tree)
        return _rotate(angle, shape.left, left, builder), _rotate(
            angle, shape.right, right, builder
        )
    assert isinstance(shape, Sum)
    if shape.left.count == shape.right.count == 1:
        own = [patterns.Tagged(tag, only_pattern(shape.arm(tag))) for tag in (0, 1)]
        bits = [patterns.Tagged(tag, patterns.Unit()) for tag in (0, 1)]
        rotated = _rotate(angle, BIT, _recode(own, bits, BIT, tree, builder), builder)
        return _recode(bits, own, shape, rotated, builder)
    arms: list[tuple[Pattern, Pattern, Block]] = []
    for tag in (0, 1):
        if shape.arm(tag).count:
            arm = Builder(block_of([shape.arm(tag)]))
            body = arm.finish(_rotate(angle, shape.arm(tag), arm.block.args[0], arm))
            arms.append((patterns.Tagged(tag, HOLE), patterns.Tagged(tag, HOLE), body))
    return builder.add(regions.DirectSumOp(builder.whole(tree), shape, arms)).result


def _recode(
    sources: Sequence[Pattern],
    targets: Sequence[Pattern],
    shape: Shape,
    tree: Tree,
    builder: Builder,
) -> Tree:
    arms = [(a, b, Builder(Block()).finish()) for a, b in zip(sources, targets, strict=True)]
    return builder.add(regions.DirectSumOp(builder.whole(tree), shape, arms)).result
