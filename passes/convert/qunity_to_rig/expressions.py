"""
Terms to the operations of one `rig` block.

A block owns some variables, and the last use of each consumes it. It only shares the others.
`later` is always the set of variables that are used again after the term at hand.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from xdsl.ir import Block, Operation, SSAValue

from ....dialects.common import location_at
from ....dialects.qunity import terms
from ....dialects.qunity.erasure import scalar_of
from ....dialects.qunity.terms import ZERO, Erased, Expr, Peel, Program, Variable, Variables
from ....dialects.rig import ops, regions
from ....dialects.rig.patterns import Pattern, layout_of
from ....dialects.syntax import block_of
from ....dialects.value import shape_of
from ....support.angles import wrap
from ....support.shapes import Product, Shape
from .branching import classical_form

_Loose = SSAValue | tuple["_Loose", "_Loose"]
"""A value, or a pair that is not packed yet, since a pattern may be about to take it apart."""


class Outlined:
    """Functions made of parts of patterns, which `rig.call` can run backwards."""

    def __init__(self, taken: set[str | None]) -> None:
        self._names = (name for index in count() if (name := f"pattern.{index}") not in taken)
        self._functions: list[regions.FuncOp] = []

    def add(self, body: Block) -> str:
        self._functions.append(regions.FuncOp(name := next(self._names), body, private=True))
        return name

    def take(self) -> list[regions.FuncOp]:
        functions, self._functions = self._functions, []
        return functions


class Lowering:
    def __init__(
        self, arguments: Iterable[Shape], outlined: Outlined, outer: Lowering | None = None
    ) -> None:
        self.block, self._outlined, self._outer = block_of(arguments), outlined, outer
        self._values: dict[Variables, SSAValue] = {}
        self._owned: Variables = 0

    def finish(self, *results: SSAValue) -> Block:
        self.block.add_op(ops.YieldOp(*results))
        return self.block

    def _add(self, op: Operation) -> Sequence[SSAValue]:
        self.block.add_op(op)
        return op.results

    def _apart(self, arguments: Iterable[Shape]) -> Lowering:
        return Lowering(arguments, self._outlined)

    def _inner(self, borrowed: Sequence[Variable], inputs: Variables) -> Lowering:
        """A region that takes a pattern's variables, and then some that this block owns."""
        keys = [*(variable.uses for variable in borrowed), *_members(inputs)]
        shapes = [variable.shape for variable in borrowed]
        shapes += [shape_of(self._values[key]) for key in keys[len(shapes) :]]
        inner = Lowering(shapes, self._outlined, self)
        inner._values, inner._owned = dict(zip(keys, inner.block.args, strict=True)), inputs
        return inner

    def _use(self, variable: Variables, later: Variables) -> SSAValue:
        if variable & self._owned and not variable & later:
            self._owned ^= variable
            return self._values[variable]
        holder = self
        while variable not in holder._values and holder._outer:
            holder = holder._outer
        return self._add(ops.ShareOp(holder._values[variable]))[0]

    def _use_all(self, variables: Variables, later: Variables) -> list[SSAValue]:
        return [self._use(variable, later) for variable in _members(variables)]

    def _fail(self, inputs: Sequence[SSAValue], results: Sequence[Shape]) -> Sequence[SSAValue]:
        scrutinee = self._apart([])
        unit = scrutinee.value(terms.Unit(), 0)
        return self._add(regions.ControlOp(inputs, results, scrutinee.finish(unit), []))

    def _phase(self, angle: float) -> None:
        if angle := wrap(angle):
            self._add(ops.PhaseOp(angle))

    # Expressions

    def _body(self, term: Expr, erased: Erased = None) -> Sequence[SSAValue]:
        """An expression that ends the life of all that the block owns."""
        if term.traits & ZERO:
            return self._fail(self._use_all(self._owned, 0), _kept_shapes(erased, term.shape))
        self._discard_all_but(term.uses)
        return self._parts(term, erased, 0)

    def _discard_all_but(self, variables: Variables) -> None:
        for value in self._use_all(self._owned & ~variables, 0):
            self._add(ops.DiscardOp(value))

    def _loose(self, term: Expr, later: Variables) -> _Loose:
        match term:
            case terms.Pair(left, right) if not term.traits & ZERO:
                return self._loose(left, later | right.uses), self._loose(right, later)
            case terms.Apply(terms.Lambda(clause=clause), argument) if not term.traits & ZERO:
                return self._let(clause.pattern, self._loose(argument, later), clause.body)
            case _:
                return self.value(term, later)

    def _packed(self, value: _Loose) -> SSAValue:
        if isinstance(value, tuple):
            return self._add(ops.PackOp(self._packed(value[0]), self._packed(value[1])))[0]
        return value

    def _let(self, pattern: Expr, value: _Loose, body: Expr) -> _Loose:
        """The variables of a lambda are numbered apart from those around it."""
        outside = self._values, self._owned, self._outer
        self._values, self._owned, self._outer = {}, 0, None
        self._bind(pattern, value)
        if body.traits & ZERO:
            (result,) = self._body(body)
        else:
            self._discard_all_but(body.uses)
            result = self._loose(body, 0)
        self._values, self._owned, self._outer = outside
        return result

    def value(self, term: Expr, later: Variables) -> SSAValue:
        if term.traits & ZERO:
            inputs = self._use_all(term.uses & self._owned & ~later, 0)
            return self._fail(inputs, [term.shape])[0]
        match term:
            case Variable():
                return self._use(term.uses, later)
            case terms.Pair() | terms.Apply(terms.Lambda(), _):
                return self._packed(self._loose(term, later))
            case terms.Apply(program, argument):
                return self.apply(program, self.value(argument, later))
            case terms.Constant():
                op = ops.CallOp(term.label.symbol, [], [term.shape])
            case terms.Control():
                return self._control(term, None, later)[0]
            case terms.Match():
                op = self._match(term, later)
            case terms.Try(body, handler):
                inputs, (first, second) = self._split(body, handler.uses, later)
                blocks = [self._inner([], first), self._inner([], second)]
                ends = [b.finish(*b._body(e)) for b, e in zip(blocks, (body, handler), strict=True)]
                op = _placed(regions.CatchOp(inputs, *ends), term.place)
            case _:
                op = ops.PackOp()
        return self._add(op)[0]

    def _parts(self, term: Expr, erased: Erased, later: Variables) -> Sequence[SSAValue]:
        """The parts of the term's value that are not erased, from left to right."""
        if erased is None:
            return [self.value(term, later)]
        match term:
            case terms.Control():
                return self._control(term, erased, later)
            case terms.Apply(program, argument):
                self._phase(scalar_of(program) or 0)
                return self._parts(argument, erased, later)
            case terms.Pair(left, right) if isinstance(erased, tuple):
                first = self._parts(left, erased[0], later | right.uses)
                return [*first, *self._parts(right, erased[1], later)]
            case _:
                return []

    def _control(self, term: terms.Control, outer: Erased, later: Variables) -> Sequence[SSAValue]:
        """The arms leave out what this ctrl erases, and what those around it do."""
        erased = _union(outer, term.erased)
        inputs = term.used_in_arms & self._owned & ~term.scrutinee.uses & ~later
        parts = self._add(
            self._branches(regions.ControlOp, term, 0, inputs, erased, self._use_all(inputs, 0))
        )
        return self._regroup(erased, outer, iter(parts), later)

    def _regroup(
        self, erased: Erased, outer: Erased, parts: Iterator[SSAValue], later: Variables
    ) -> list[SSAValue]:
        """Puts back the variables that only `erased` leaves out."""
        if isinstance(outer, Variable):
            return []
        if not isinstance(erased, tuple):
            return [self._use(erased.uses, later) if erased else next(parts)]
        on_left, on_right = outer or (None, None)
        left = self._regroup(erased[0], on_left, parts, later | _variables_in(erased[1]))
        both = [*left, *self._regroup(erased[1], on_right, parts, later)]
        return both if outer else [*self._add(ops.PackOp(*both))]

    def _split(
        self, first: Expr, rest: Variables, later: Variables
    ) -> tuple[list[SSAValue], tuple[Variables, Variables]]:
        """The inputs of an operation that gives some to its first region, and some to the rest."""
        ours, theirs = first.uses & self._owned, rest & self._owned
        return [*self._use_all(ours, later | theirs), *self._use_all(theirs, later)], (ours, theirs)

    def _match(self, term: terms.Match, later: Variables) -> Operation:
        inputs, (first, rest) = self._split(term.scrutinee, term.used_in_arms, later)
        return self._branches(regions.MatchOp, term, first, rest, None, inputs)

    def _branches(
        self,
        kind: type[regions.Branching],
        term: terms.Branching,
        for_scrutinee: Variables,
        for_arms: Variables,
        erased: Erased,
        inputs: Sequence[SSAValue],
    ) -> Operation:
        scrutinee, cases = classical_form(term)
        head = self._inner([], for_scrutinee)

        def arm(variables: Sequence[Variable], body: Expr) -> Block:
            inner = self._inner(variables, for_arms)
            return inner.finish(*inner._body(body, erased))

        # What matches no arm fails anyway.
        otherwise = term.otherwise if term.otherwise and not term.otherwise.traits & ZERO else None
        arms = [
            (pattern, arm(variables, body))
            for pattern, variables, body in cases
            if otherwise or not body.traits & ZERO
        ]
        op = kind(
            inputs,
            _kept_shapes(erased, term.shape),
            head.finish(*head._body(scrutinee)),
            arms,
            arm([], otherwise) if otherwise else None,
        )
        return _placed(op, term.place)

    # Patterns

    def _bind(self, pattern: Expr, given: _Loose) -> None:
        """Runs an expression backwards, which leaves its variables in this block."""
        if isinstance(given, tuple) and isinstance(pattern, terms.Pair):
            self._bind_all([pattern.left, pattern.right], given)
            return
        value = self._packed(given)
        match pattern:
            case Variable() if pattern.uses & self._owned:
                self._add(ops.UnshareOp(value, self._values[pattern.uses]))
            case Variable():
                self._values[pattern.uses] = value
                self._owned |= pattern.uses
            case terms.Pair(left, right):
                first, second = self._add(ops.UnpackOp(value))
                self._bind(left, first)
                self._bind(right, second)
            case terms.Apply(program, argument):
                self._bind(argument, self.apply(program, value, adjoint=True))
            case terms.Constant():
                self._add(ops.CallOp(pattern.label.symbol, [value], [], adjoint=True))
            case terms.Control():
                variables = terms.variables_of(pattern)
                shapes = [variable.shape for variable in variables]
                forward = self._apart(shapes)
                forward._bind_all(variables, forward.block.args)
                name = self._outlined.add(forward.finish(*forward._body(pattern)))
                self._bind_all(
                    variables, self._add(ops.CallOp(name, [value], shapes, adjoint=True))
                )
            case _:
                self._add(ops.UnpackOp(value))

    def _bind_all(self, patterns: Sequence[Expr], values: Sequence[_Loose]) -> None:
        for pattern, value in zip(patterns, values, strict=True):
            self._bind(pattern, value)

    # Programs

    def apply(self, program: Program, value: SSAValue, *, adjoint: bool = False) -> SSAValue:
        result, sign = (program.source, -1) if adjoint else (program.target, 1)
        if program.traits & ZERO:
            return self._fail([value], [result])[0]
        match program:
            case terms.Function():
                op = ops.CallOp(program.label.symbol, [value], [result], adjoint=adjoint)
            case terms.Lambda(clause=clause):
                sides = clause.pattern, clause.body
                return self._packed(self._let(sides[adjoint], value, sides[not adjoint]))
            case terms.Inject(tag=tag):
                op = ops.ProjectOp(tag, value) if adjoint else ops.InjectOp(tag, value, result)
            case terms.U3(angles=(theta, phi, lam)):
                phases = (wrap(1 - lam), wrap(1 - phi)) if adjoint else (phi, lam)
                op = ops.U3Op(value, theta, *phases)
            case terms.GlobalPhase():
                self._phase(sign * program.angle)
                return value
            case terms.RelativePhase():
                self._phase(sign * program.outside)
                if program.pattern.traits & ZERO:
                    return value
                test = self._apart([result])
                test._bind(program.pattern, test.block.args[0])
                angle = wrap(sign * (program.inside - program.outside))
                op = regions.ReflectOp(value, angle, test.finish(*test._use_all(test._owned, 0)))
            case terms.PureMatch():
                return self._pure_match(program, value, adjoint)
            case _:
                assert isinstance(program, terms.Imported)
                op = ops.CircuitOp(program.symbol, [value], [result], adjoint=adjoint)
        return self._add(op)[0]

    def _pure_match(self, program: terms.PureMatch, value: SSAValue, adjoint: bool) -> SSAValue:
        sides = program.patterns, program.bodies
        before, after = sides[adjoint], sides[not adjoint]
        for peel in before.peels:
            value = self._peel(peel, value, adjoint=True)
        arms: list[tuple[Pattern, Pattern, Block]] = []
        for index, (source, patterns) in before.outlines.items():
            target, bodies = after.outlines[index]
            arm = self._apart(pattern.shape for pattern in patterns)
            arm._bind_all(patterns, arm.block.args)
            arm._phase(after.phases[index] - before.phases[index])
            later = [0]
            for body in reversed(bodies):
                later.append(later[-1] | body.uses)
            results = [arm.value(body, later[-2 - k]) for k, body in enumerate(bodies)]
            arms.append((source, target, arm.finish(*results)))
        (value,) = self._add(regions.DirectSumOp(value, after.shape, arms))
        for peel in reversed(after.peels):
            value = self._peel(peel, value, adjoint=False)
        return value

    def _peel(self, peel: Peel, value: SSAValue, *, adjoint: bool) -> SSAValue:
        arms: list[tuple[Pattern, Pattern, Block]] = []
        for sides in peel.arms:
            source, target = sides[adjoint], sides[not adjoint]
            arm = self._apart(layout_of(source, shape_of(value)).hole_shapes)
            results: list[SSAValue] = list(arm.block.args)
            for index, program in enumerate([] if arms else peel.programs):
                if program:
                    results[index] = arm.apply(program, results[index], adjoint=adjoint)
            arms.append((source, target, arm.finish(*results)))
        result = peel.inner if adjoint else peel.outer
        return self._add(regions.DirectSumOp(value, result, arms))[0]


def _placed(op: Operation, place: terms.Place) -> Operation:
    op.location = place.location if isinstance(place, Operation) else location_at(place)
    return op


def _members(variables: Variables) -> Iterator[Variables]:
    while variables:
        yield (lowest := variables & -variables)
        variables ^= lowest


def _union(first: Erased, second: Erased) -> Erased:
    if isinstance(first, tuple) and isinstance(second, tuple):
        return _union(first[0], second[0]), _union(first[1], second[1])
    return first or second


def _variables_in(erased: Erased) -> Variables:
    if isinstance(erased, tuple):
        return _variables_in(erased[0]) | _variables_in(erased[1])
    return erased.uses if erased else 0


def _kept_shapes(erased: Erased, shape: Shape) -> list[Shape]:
    if isinstance(erased, tuple) and isinstance(shape, Product):
        return [*_kept_shapes(erased[0], shape.left), *_kept_shapes(erased[1], shape.right)]
    return [] if erased else [shape]
