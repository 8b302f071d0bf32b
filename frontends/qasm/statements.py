"""Runs statements: what is constant is decided, and the rest becomes lines of the circuit."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from ...dialects.gate.circuit import Gate, Reset
from ...dialects.gate.subcircuits import Repeat, looped
from ...dialects.gate.timing import Barrier, Delay
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.reals import format_real
from ...support.source import Span
from ..base import Request
from . import places
from . import syntax as ast
from .calls import Gates
from .decisions import USUAL, WITHOUT_SPARE_QUBIT
from .declarations import Declarations
from .expressions import Evaluator
from .formulas import FALSE, TRUE, Formula
from .listing import origin_at
from .machine import Action, Machine
from .memory import BitCell, NumberCell, Undecided
from .places import Array, Bits, Place, Qubits
from .values import INT, Duration, Value, Whole

_MOST_UNROLLED = 64


class _Exits(NamedTuple):
    """Where each is true, the statements that follow are skipped. `end` counts as a return."""

    returned: BitCell
    broken: BitCell
    continued: BitCell


class Interpreter(Evaluator):
    def __init__(self, request: Request, *, is_version_2: bool) -> None:
        self._keeps_layout = bool(request.keep_layout)
        budget = WITHOUT_SPARE_QUBIT if self._keeps_layout else USUAL
        machine = Machine(budget, request.source.span_at(1, 1))
        super().__init__(machine, is_version_2=is_version_2)
        self.declarations = Declarations(self, request.defines)
        self.crossed_timing: Span | None = None
        """A barrier or delay that is dropped, and that gates follow."""
        self._timing: Span | None = None
        self._gates = Gates(self, self._block, keeps_pairs=self._keeps_layout)
        self._exits = self._new_exits()
        self._result: NumberCell | None = None
        self._depth = 0

    def run(self, statements: Iterable[ast.Statement]) -> None:
        for statement in statements:
            if self._exits.returned.value == FALSE or type(statement) in (
                ast.Declaration,
                ast.Alias,
            ):
                self._statement(statement)
            else:
                self._unless_exited(partial(self._statement, statement))
            self.memory.log.clear()

    def physical(self, node: ast.Physical) -> Qubits:
        return self.declarations.physical(node)

    def call(self, subroutine: ast.Subroutine, arguments: Sequence[ast.Expression]) -> Value | None:
        pairs = zip(subroutine.parameters, arguments, strict=True)
        passed = {symbol: self._argument(type, argument) for (symbol, type), argument in pairs}
        wires = [
            wire for each in passed.values() if isinstance(each, Qubits) for wire in each.items
        ]
        if len(set(wires)) < len(wires):
            raise CompileError(None, f"{subroutine.name} is given a qubit twice")
        self.machine.count_instance()
        Limit.NESTING.check(self._depth)
        shadowed = {each: self.places[each] for each in subroutine.symbols if each in self.places}
        outer = self._exits, self._result, self.machine.span
        self.places |= passed
        self._exits = self._new_exits()
        self._result = result = subroutine.result and NumberCell(
            self.memory, self.type(subroutine.result)
        )
        self._depth += 1
        try:
            self._block(subroutine.body)
            if result and self._exits.returned.value == FALSE:
                raise CompileError(subroutine.span, f"{subroutine.name} ends without a return")
        except CompileError as error:
            error.called_from(outer[2], subroutine.name)
            raise
        finally:
            self._depth -= 1
            self._exits, self._result, self.machine.span = outer
            self.places |= shadowed
        return self.memory.read(result) if result else None

    def _argument(self, name: ast.TypeName, node: ast.Expression) -> Place:
        """Qubits and arrays are passed by reference, and all else by value."""
        type = self.type(name)
        if type.kind != "qubit" and name.dimensions is None:
            return NumberCell(self.memory, type, self.operators.convert(self.value(node), type))
        place = element = self.place(node)
        sizes: list[int] = []
        while isinstance(element, Array) and element.items:
            sizes.append(len(element.items))
            element = element.items[0]
        wanted = [self.integer(size) for size in name.dimensions or ()]
        fits = sizes == wanted or (bool(sizes) and name.dimensions == ())
        if not fits or places.type_of(element) != type:
            expected = type if name.dimensions is None else f"an array of {type} of the right size"
            raise CompileError(node.span, f"expected {expected}, not {places.type_of(place)}")
        return place

    def _new_exits(self, returned: BitCell | None = None) -> _Exits:
        return _Exits(returned or BitCell(self.memory), BitCell(self.memory), BitCell(self.memory))

    def _exited(self) -> Formula:
        returned, broken, continued = self._exits
        if returned.value == broken.value == continued.value == FALSE:
            return FALSE
        return self.memory.formulas.any([cell.value for cell in self._exits])

    def _unless_exited(self, action: Action) -> None:
        def go_on() -> None:
            self._clear_exits()
            action()

        self.machine.branch([(self._exited() ^ 1, go_on)])

    def _clear_exits(self) -> None:
        for cell in self._exits:
            if cell.value != FALSE:
                self.memory.set(cell, FALSE)

    def _block(self, statements: ast.Statements) -> None:
        for index, statement in enumerate(statements):
            if self._exited() != FALSE:
                return self._unless_exited(partial(self._block, statements[index:]))
            self._statement(statement)

    def _statement(self, node: ast.Statement) -> None:
        self.machine.span = node.span
        try:
            if type(node) is ast.Declaration:
                self.declarations.declare(node)
            elif type(node) is ast.Alias:
                self.declarations.alias(node)
            else:
                self.machine.by_cases(partial(self._execute, node))
        except CompileError as error:
            error.span = error.span or node.span
            raise
        except Undecided:
            raise CompileError(node.span, "a declaration cannot depend on a measurement") from None
        except OverflowError:
            raise CompileError(node.span, "a number here is too large") from None

    def _execute(self, node: ast.Statement) -> None:
        match node:
            case ast.GateCall():
                self.crossed_timing = self.crossed_timing or self._timing
                self._gates.apply(node)
            case ast.Assignment():
                self._assignment(node)
            case ast.Instruction():
                self._instruction(node)
            case ast.Branch():
                cases = ((self.truth(test), partial(self._block, arm)) for test, arm in node.cases)
                self.machine.branch(cases, partial(self._block, node.default))
            case ast.Switch():
                self._switch(node)
            case ast.For() | ast.While():
                outer, self._exits = self._exits, self._new_exits(self._exits.returned)
                try:
                    self._for(node) if isinstance(node, ast.For) else self._while(node)
                finally:
                    self._exits = outer
            case ast.Exit():
                if node.value is not None and self._result is not None:
                    self._assign(self._result, self.place(node.value))
                returned, broken, continued = self._exits
                cell = {"break": broken, "continue": continued}.get(node.keyword, returned)
                self.memory.set(cell, TRUE)
            case ast.Scope():
                self._block(node.body)
            case _:
                assert isinstance(node, ast.Ignored)
                self.warn(node.span, f"{node.what} is ignored")

    def _instruction(self, node: ast.Instruction) -> None:
        wires = [wire for operand in node.operands for wire in self.qubits(operand).items]
        origin = origin_at(node.span)
        if node.keyword == "reset":
            return self.machine.emit([Reset(wire, origin=origin) for wire in wires], len(wires))
        duration = node.duration and self.value(node.duration)
        if duration is not None and (not isinstance(duration, Duration) or duration.amount < 0):
            raise CompileError(None, "expected a duration, such as 100ns")
        if not self._keeps_layout:
            self._timing = node.span
            return
        every = tuple(dict.fromkeys(wires) if node.operands else range(self.declarations.qubits))
        if duration is None:
            step = Barrier(every, origin=origin)
        elif math.isfinite(duration.amount):
            amount = repr(abs(duration.amount)).removesuffix(".0")
            step = Delay(every, amount + duration.unit, origin=origin)
        else:
            raise CompileError(None, "only a delay of a known length, in dt or in seconds, is kept")
        self.machine.emit([step] if every else [], len(every))

    def _assignment(self, node: ast.Assignment) -> None:
        if node.target is None:
            if isinstance(node.value, ast.Call) and not isinstance(node.value.function, str):
                self.call(node.value.function, node.value.arguments)
            else:
                self.value(node.value)
            return
        target = self.place(node.target)
        if node.operator:
            value = self.value(ast.Binary(node.span, node.operator, node.target, node.value))
            self._assign(target, NumberCell(self.memory, value.type, value))
        elif isinstance(node.value, ast.Measurement) and isinstance(target, Bits):
            wires, cells = self.qubits(node.value.qubits).items, target.items
            if len(wires) != len(cells):
                problem = f"{len(wires)} qubits cannot be measured into {len(cells)} bits"
                raise CompileError(None, problem)
            for wire, cell in zip(wires, cells, strict=True):
                self.machine.measure(wire, cell)
        else:
            self._assign(target, self.place(node.value))

    def _assign(self, target: Place, source: Place) -> None:
        """All is read before anything is written, since two parts of an array may overlap."""
        pending, writes = [(target, source)], list[tuple[Place, Value]]()
        while pending:
            target, source = pending.pop()
            type, given = places.type_of(target), places.type_of(source)
            if isinstance(target, Array) and isinstance(source, Array) and type == given:
                pending += zip(target.items, source.items, strict=True)
            elif isinstance(target, Array | Qubits):
                raise CompileError(None, f"{type} cannot be set to {given}")
            else:
                value = places.read(self.memory, source)
                writes.append((target, self.operators.convert(value, type)))
        for target, value in writes:
            places.write(self.memory, target, value)

    def _switch(self, node: ast.Switch) -> None:
        subject, formulas = self.value(node.subject), self.memory.formulas
        if not isinstance(subject, Whole) or subject.type.kind == "angle":
            raise CompileError(node.subject.span, f"a switch needs an integer, not {subject.type}")
        seen, cases = set[int](), list[tuple[Formula, Action]]()
        for labels, body in node.cases:
            matches: list[Formula] = []
            for label in labels:
                if (number := self.integer(label)) in seen:
                    raise CompileError(label.span, f"{format_real(number)} has a case already")
                seen.add(number)
                matches.append(formulas.equal(subject.number, number))
            cases.append((formulas.any(matches), partial(self._block, body)))
        self.machine.branch(cases, partial(self._block, node.default))

    def _round(self, body: ast.Statements) -> None:
        self.machine.count_instance()
        self._block(body)
        if self._exits.continued.value != FALSE:
            self.memory.set(self._exits.continued, FALSE)

    def _for(self, node: ast.For) -> None:
        type = self.type(node.type)

        def one_round(value: Value) -> None:
            first = self.operators.convert(value, type)
            self.places[node.symbol] = NumberCell(self.memory, type, first)
            self._round(node.body)

        if isinstance(node.values, ast.Range):
            numbers = self.integers(node.values)
            if self._as_counted_loop(node, numbers):
                return
            values = (Whole(INT, number) for number in numbers)
        else:
            whole = self.place(node.values)
            indices = range(places.length_of(whole))
            values = [places.read(self.memory, places.picked(whole, index)) for index in indices]
        for value in values:
            if self._exited() == TRUE:
                break
            self._unless_exited(partial(one_round, value))

    def _as_counted_loop(self, node: ast.For, numbers: range) -> bool:
        """Many rounds of the same gates stay a loop. Gives False and does nothing for others."""
        may_stay = not (self._keeps_layout or self._gates.is_unfolding) and self._exited() == FALSE
        if not (may_stay and numbers[_MOST_UNROLLED:]) or ast.mentions(node.body, node.symbol):
            return False
        (lines, size), changes = self.machine.aside(partial(self._round, node.body))
        steps = [line for line in lines if isinstance(line, Gate | Repeat)]
        if changes or not steps or len(steps) < len(lines):
            return False
        self.machine.emit([looped(steps, numbers.index(numbers[-1]) + 1)], size)
        return True

    def _while(self, node: ast.While) -> None:
        """It is unrolled for as long as its condition is a constant."""
        machine, again = self.machine, BitCell(self.memory)

        def test() -> None:
            machine.span = node.span
            machine.by_cases(lambda: self.memory.set(again, self.truth(node.condition)))

        def one_round() -> None:
            self._clear_exits()
            self._round(node.body)
            self.memory.set(again, FALSE)
            self._unless_exited(test)
            machine.span = node.span

        test()
        while again.value == TRUE:
            mark = machine.mark()
            one_round()
            if again.value > TRUE:
                machine.go_back(mark)
                if machine.repeat(again, one_round, only_if_plain=True):
                    return
                one_round()
        if again.value == FALSE:
            return
        _, changes = machine.aside(one_round)
        if changes[again] == FALSE:
            machine.branch([(again.value, one_round)])
        else:
            machine.repeat(again, one_round)
