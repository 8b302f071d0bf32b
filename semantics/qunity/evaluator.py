"""
Runs terms on whole states at once.

An expression pushes its value, and its adjoint pops one and fills in the variables. `later` is the
set of variables that are still needed. The others are cleared as soon as they are read, so that
paths merge early and the state stays small.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from xdsl.ir import Operation

from ...dialects.common import span_of
from ...dialects.qunity import terms
from ...dialects.qunity.definition import DefOp
from ...dialects.qunity.reader import Reader
from ...dialects.qunity.terms import MIXED, ZERO, Erased, Expr, Program, Variable, Variables
from ...support.angles import phase_factor
from ...support.errors import located_at
from ...support.limits import Limit
from ...support.shapes import UNIT, Product, Shape
from ..base import Meaning, Mixture, State
from ..mixtures import merged
from .ensembles import (
    Columns,
    Ensemble,
    Records,
    cleared,
    failures,
    ones,
    scaled,
    summed,
    transformed,
)
from .promises import BrokenPromise, has_failed, kept_promise
from .work import is_tabulated, work_of


def meaning_of(function: Operation) -> Meaning:
    assert isinstance(function, DefOp)
    definition = Reader().definition(function)
    evaluator = _Evaluator(function)
    Limit.GATES.check(work_of(definition.body), span_of(function))

    def run(state: State) -> Mixture:
        start = {(0, value, 0): amplitude for value, amplitude in state.items()}
        with located_at(span_of(function)):
            if isinstance(definition, terms.Function):
                end = evaluator.call(definition, start, 0, adjoint=False, may_tabulate=False)
            else:
                end = scaled(evaluator.constant(definition), state.get(0, 0))
        mixture = defaultdict[int, State](dict)
        for (record, value, _), amplitude in end.items():
            mixture[record][value] = amplitude
        return merged(mixture.values())

    if isinstance(definition, terms.Function):
        return Meaning(definition.source, definition.target, run, not definition.traits & MIXED)
    return Meaning(UNIT, definition.shape, run, not definition.traits & MIXED)


class _Frame:
    """Where the variables of one program lie, above those of its callers."""

    def __init__(self, base: int, variables: Sequence[Variable] = ()) -> None:
        self.top = base
        self.offsets: dict[Variables, int] = {}
        self._bits: dict[Variables, int] = {}
        self.add(variables)

    def add(self, variables: Sequence[Variable]) -> None:
        for variable in variables:
            if variable.uses not in self.offsets:
                self.offsets[variable.uses] = self.top
                self._bits[variable.uses] = ones(variable.shape.width) << self.top
                self.top += variable.shape.width

    def bits(self, variables: Variables) -> int:
        return sum(bits for variable, bits in self._bits.items() if variable & variables)


class _Evaluator:
    def __init__(self, place: Operation) -> None:
        self._place, self._records = place, Records()
        self._tabulated = 0
        self._constants: dict[terms.Constant, Ensemble] = {}
        self._columns = defaultdict[Hashable, dict[int, list[tuple[int, complex]]]](dict)

    # Expressions

    def forward(self, term: Expr, state: Ensemble, frame: _Frame, later: Variables) -> Ensemble:
        if not state or term.traits & ZERO:
            return {}
        match term:
            case Variable():
                offset, width = frame.offsets[term.uses], term.shape.width
                low = ones(width)
                kept = -1 if term.uses & later else ~(low << offset)
                return {
                    (record, stack << width | held >> offset & low, held & kept): amplitude
                    for (record, stack, held), amplitude in state.items()
                }
            case terms.Pair(left, right):
                state = self.forward(right, state, frame, later | left.uses)
                return self.forward(left, state, frame, later)
            case terms.Apply(_, argument):
                return self._apply(term, self.forward(argument, state, frame, later), frame.top)
            case terms.Constant():
                records, width = self._records.table(), term.shape.width
                pure, values = not term.traits & MIXED, self.constant(term).items()
                return summed(
                    ((r if pure else records[r, own], stack << width | value, held), a * entry)
                    for (r, stack, held), a in state.items()
                    for (own, value, _), entry in values
                )
            case terms.Control():
                ends = (
                    self._finish(self.forward(body, part, frame, later), frame, done & ~later)
                    for body, part, done in self._weighted_arms(term, state, frame)
                )
                return _joined(ends)
            case terms.Match():
                return self._match(term, state, frame, later)
            case terms.Try():
                return self._try(term, state, frame, later)
            case _:
                return state

    def backward(self, term: Expr, state: Ensemble, frame: _Frame, known: Variables) -> Ensemble:
        """The adjoint. Variables that are `known` are compared instead of filled in."""
        if not state or term.traits & ZERO:
            return {}
        match term:
            case Variable():
                return _read_variable(state, term, 0, frame, known, term.shape.width)
            case terms.Pair(left, right):
                state = self.backward(left, state, frame, known)
                return self.backward(right, state, frame, known | left.uses)
            case terms.Apply(_, argument):
                state = self._apply(term, state, frame.top, adjoint=True)
                return self.backward(argument, state, frame, known)
            case terms.Constant():
                bra = {v: [(0, a.conjugate())] for (_, v, _), a in self.constant(term).items()}
                return transformed(state, bra, term.shape.width, 0)
            case terms.Control():
                # Erasure says where the result holds all that the scrutinee depends on.
                for variable, offset in _positions(term.erased, term.shape, 0):
                    state = _read_variable(state, variable, offset, frame, known, 0)
                    known |= variable.uses
                return _joined(
                    self._finish(self.backward(body, part, frame, known | own), frame, own)
                    for body, part, done in self._weighted_arms(term, state, frame)
                    for own in [done & ~term.uses]
                )
            case _:
                return state

    def constant(self, term: terms.Constant) -> Ensemble:
        if term not in self._constants:
            start: Ensemble = {(0, 0, 0): 1}
            end = self.forward(term.body, start, _Frame(0), 0)
            if term.is_isometry and has_failed(start, end):
                raise BrokenPromise(term)
            self._constants[term] = end
        return self._constants[term]

    def _apply(
        self, term: terms.Apply, state: Ensemble, base: int, adjoint: bool = False
    ) -> Ensemble:
        try:
            return self.program(term.program, state, base, adjoint)
        except BrokenPromise as error:
            error.passes(term)
            raise

    def _finish(self, state: Ensemble, frame: _Frame, done: Variables) -> Ensemble:
        return cleared(state, frame.bits(done))

    def _discard(
        self, state: Ensemble, frame: _Frame, lost: Variables, later: Variables
    ) -> Ensemble:
        bits, kept = frame.bits(lost), ~frame.bits(lost & ~later)
        if not bits:
            return state
        return self._records.observed(state, lambda b: (b[2] & bits, (b[0], b[1], b[2] & kept)))

    def _each(
        self, term: Expr, state: Ensemble, frame: _Frame
    ) -> dict[int, dict[tuple[int, int], complex]]:
        """For each valuation of its variables in the state, the term's records and values."""
        bits, width = frame.bits(term.uses), term.shape.width
        outputs = {held & bits: dict[tuple[int, int], complex]() for _, _, held in state}
        labelled: Ensemble = {(0, held, held): 1 for held in outputs}
        for (record, stack, _), amplitude in self.forward(term, labelled, frame, 0).items():
            outputs[stack >> width][record, stack & ones(width)] = amplitude
        return outputs

    def _arms(
        self, term: terms.Branching, values: Iterable[int], frame: _Frame
    ) -> dict[int, tuple[int, int]]:
        """For each value that an arm takes, its index and the valuation of its variables."""
        unmatched: Ensemble = {(value, value, 0): 1 for value in values}
        arms: dict[int, tuple[int, int]] = {}
        for index, clause in enumerate(term.clauses):
            frame.add(clause.variables)
            for value, _, held in list(self.backward(clause.pattern, unmatched, frame, 0)):
                arms[value] = index, held
                del unmatched[value, value, 0]
        if term.otherwise:
            arms |= {value: (len(term.clauses), 0) for value, _, _ in unmatched}
        return arms

    def _weighted_arms(
        self, term: terms.Control, state: Ensemble, frame: _Frame
    ) -> Iterator[tuple[Expr, Ensemble, Variables]]:
        """Each arm, the state weighted by its chance, and the variables of the ctrl and the arm."""
        outputs, bits = self._each(term.scrutinee, state, frame), frame.bits(term.scrutinee.uses)
        arms = self._arms(term, {v for column in outputs.values() for _, v in column}, frame)
        chances = {held: defaultdict[tuple[int, int], float](float) for held in outputs}
        for held, column in outputs.items():
            for (_, value), amplitude in column.items():
                if value in arms:
                    chances[held][arms[value]] += abs(amplitude) ** 2
        parts = defaultdict[int, Ensemble](dict)
        for (record, stack, held), amplitude in state.items():
            for (index, bound), chance in chances[held & bits].items():
                parts[index][record, stack, held | bound] = amplitude * chance
        for index, part in parts.items():
            yield term.bodies[index], part, term.uses | _bound_by(term, index)

    def _match(
        self, term: terms.Match, state: Ensemble, frame: _Frame, later: Variables
    ) -> Ensemble:
        width = term.scrutinee.shape.width
        low, records = ones(width), self._records.table()
        state = self.forward(term.scrutinee, state, frame, later | term.used_in_arms)
        arms = self._arms(term, {stack & low for _, stack, _ in state}, frame)
        parts = defaultdict[int, Ensemble](dict)
        for (record, stack, held), amplitude in state.items():
            if (value := stack & low) in arms:
                index, bound = arms[value]
                parts[index][records[record, value], stack >> width, held | bound] = amplitude
        ends: Ensemble = {}
        for index, part in parts.items():
            body = term.bodies[index]
            lost = (term.used_in_arms | _bound_by(term, index)) & ~body.uses
            ends |= self.forward(body, self._discard(part, frame, lost, later), frame, later)
        return self._records.observed(ends, lambda basis: (0, basis))

    def _try(self, term: terms.Try, state: Ensemble, frame: _Frame, later: Variables) -> Ensemble:
        body, handler = term.body, term.handler
        outputs, width = self._each(body, state, frame), term.shape.width
        bits, records = frame.bits(body.uses), self._records.table()
        kept = ~frame.bits(body.uses & ~later & ~handler.uses)
        succeeded = summed(
            ((records[record, own], stack << width | value, held & kept), amplitude * entry)
            for (record, stack, held), amplitude in state.items()
            for (own, value), entry in outputs[held & bits].items()
        )
        ways = defaultdict[int, list[tuple[int, complex]]](list)
        for way, row in enumerate(failures(outputs)):
            for held, entry in row.items():
                ways[held].append((~way, entry))
        failed = summed(
            ((records[record, way], stack, held & kept), amplitude * entry)
            for (record, stack, held), amplitude in state.items()
            for way, entry in ways[held & bits]
        )
        ends = self._discard(succeeded, frame, handler.uses, later)
        ends |= self.forward(handler, failed, frame, later)
        return self._records.observed(ends, lambda basis: (0, basis))

    # Programs

    def program(self, term: Program, state: Ensemble, base: int, adjoint: bool = False) -> Ensemble:
        """`base` is the first free bit of the frame."""
        if not state or term.traits & ZERO:
            return {}
        widths = term.source.width, term.target.width
        takes, gives, sign = widths[adjoint], widths[not adjoint], -1 if adjoint else 1
        match term:
            case terms.Function():
                return self.call(term, state, base, adjoint)
            case terms.Lambda():
                return self._clause(term.clause, state, base, adjoint)
            case terms.PureMatch():
                return _joined(self._clause(each, state, base, adjoint) for each in term.clauses)
            case terms.Inject(tag=tag):
                values = {stack & ones(takes) for _, stack, _ in state}
                if adjoint:
                    columns = {v: [(v >> 1, 1 + 0j)] for v in values if v & 1 == tag}
                else:
                    columns = {v: [(v << 1 | tag, 1 + 0j)] for v in values}
                return transformed(state, columns, takes, gives)
            case terms.U3():
                return transformed(state, _rotation(*term.angles, adjoint), 1, 1)
            case terms.GlobalPhase():
                return scaled(state, phase_factor(sign * term.angle))
            case terms.RelativePhase():
                frame = _Frame(base, term.variables)
                matched = self.backward(term.pattern, state, frame, 0)
                matched = self.forward(term.pattern, matched, frame, 0)
                inside, outside = (phase_factor(sign * a) for a in (term.inside, term.outside))
                return _joined([scaled(state, outside), scaled(matched, inside - outside)])
            case _:
                from .imported import run_imported

                assert isinstance(term, terms.Imported)
                return run_imported(self._place, term, state, self._records, adjoint)

    def call(
        self,
        function: terms.Function,
        state: Ensemble,
        base: int,
        adjoint: bool,
        may_tabulate: bool = True,
    ) -> Ensemble:
        widths = function.source.width, function.target.width
        takes, gives = widths[adjoint], widths[not adjoint]

        def run(start: Ensemble) -> Ensemble:
            if may_tabulate and is_tabulated(function):
                return transformed(start, self._classical(function, start, adjoint), takes, gives)
            return self.program(function.body, start, base, adjoint)

        return kept_promise(function, adjoint, run, state)

    def _clause(self, clause: terms.Clause, state: Ensemble, base: int, adjoint: bool) -> Ensemble:
        sides, frame = (clause.pattern, clause.body), _Frame(base, clause.variables)
        pattern, body = sides[adjoint], sides[not adjoint]
        state = self.backward(pattern, state, frame, 0)
        state = self._discard(state, frame, pattern.uses & ~body.uses, 0)
        return self.forward(body, state, frame, 0)

    def _classical(self, function: terms.Function, state: Ensemble, adjoint: bool) -> Columns:
        widths = function.source.width, function.target.width
        takes, gives = widths[adjoint], widths[not adjoint]
        columns, low = self._columns[function, adjoint], ones(takes)
        missing = {stack & low for _, stack, _ in state} - columns.keys()
        self._tabulated += len(missing)
        Limit.AMPLITUDES.check(self._tabulated)
        labelled: Ensemble = {(value, value, 0): 1 for value in missing}
        images = self.program(function.body, labelled, 0, adjoint)
        columns.update((value, []) for value in missing)
        for (value, image, _), entry in images.items():
            columns[value].append((image & ones(gives), entry))
        return columns


def _joined(states: Iterable[Ensemble]) -> Ensemble:
    return summed(term for state in states for term in state.items())


def _bound_by(term: terms.Branching, index: int) -> Variables:
    return term.clauses[index].pattern.uses if index < len(term.clauses) else 0


def _positions(erased: Erased, shape: Shape, offset: int) -> list[tuple[Variable, int]]:
    if isinstance(erased, tuple) and isinstance(shape, Product):
        left = _positions(erased[0], shape.left, offset)
        return left + _positions(erased[1], shape.right, offset + shape.left.width)
    return [(erased, offset)] if isinstance(erased, Variable) else []


def _read_variable(
    state: Ensemble, variable: Variable, position: int, frame: _Frame, known: Variables, popped: int
) -> Ensemble:
    """Takes its value from a position on the stack, and then pops some bits."""
    offset, low = frame.offsets[variable.uses], ones(variable.shape.width)
    is_new = not variable.uses & known
    return {
        (record, stack >> popped, held | (stack >> position & low) << offset): amplitude
        for (record, stack, held), amplitude in state.items()
        if is_new or stack >> position & low == held >> offset & low
    }


def _rotation(theta: float, phi: float, lam: float, adjoint: bool) -> Columns:
    cosine, sine = math.cos(math.pi * theta / 2), math.sin(math.pi * theta / 2)
    rows = [
        [complex(cosine), -phase_factor(lam) * sine],
        [phase_factor(phi) * sine, phase_factor(phi + lam) * cosine],
    ]
    return {
        j: [(i, rows[j][i].conjugate() if adjoint else rows[i][j]) for i in (0, 1)] for j in (0, 1)
    }
