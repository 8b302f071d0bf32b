"""Applies gates, with their modifiers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...dialects.gate.circuit import (
    Block,
    Circuit,
    Conjugate,
    Controlled,
    Gate,
    Step,
    Wire,
    is_unitary,
    renamed,
    renamed_controls,
    walk,
    wires_of,
)
from ...dialects.gate.origins import Origin
from ...dialects.gate.subcircuits import Call, Definition
from ...support.angles import from_radians
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.reals import format_real
from . import gates
from . import syntax as ast
from .expressions import Evaluator
from .listing import Copy, Rounds, Store, Test, origin_at
from .memory import NumberCell
from .parser import check_operands
from .places import Qubits
from .powers import power
from .values import FLOAT, Real

_CONTROLLED_U = (
    "U has the specification's phase, exp(i theta/2) times Qiskit's, which shows under a control;"
    " if Qiskit wrote this, export it with stdgates.inc"
)


class _Instance(NamedTuple):
    """On the wires from 0 up."""

    body: Block
    size: int


class Gates:
    def __init__(
        self, evaluator: Evaluator, run: Callable[[ast.Statements], None], *, keeps_pairs: bool
    ) -> None:
        self._evaluator, self._machine, self._run = evaluator, evaluator.machine, run
        self._instances: dict[tuple[object, tuple[float, ...], bool], _Instance] = {}
        self._keeps_pairs = keeps_pairs
        self._definitions: dict[tuple[str, Block], Definition] = {}
        self._uses = Counter[str]()
        self._unfolding: list[str] = []
        self._is_amplified = False
        """Within a power, an angle that looks like rounding noise may matter."""

    @property
    def is_unfolding(self) -> bool:
        """Whether the body of a gate is running."""
        return bool(self._unfolding)

    def apply(self, call: ast.GateCall) -> None:
        evaluator = self._evaluator
        radians = tuple([evaluator.real(angle) for angle in call.angles])
        signs, exponents = self._modifiers(call)
        check_operands(call, len(signs))
        if signs and call.gate is gates.BUILT_IN["U"] and radians[0]:
            evaluator.warn(call.span, _CONTROLLED_U)
        rows = _rows(call, [evaluator.qubits(operand) for operand in call.operands])
        was_amplified = self._is_amplified
        self._is_amplified |= any(abs(exponent) > 1 for exponent in exponents)
        try:
            body, size = self._instance(call, radians)
        finally:
            self._is_amplified = was_amplified
        if call.modifiers and not is_unitary(body):
            raise CompileError(None, f"{call.name} holds a barrier, so it can take no modifier")
        for exponent in reversed(exponents):
            body = power(body, call.gate.qubits, exponent)
            size = sum(1 for _ in walk(body))
        origin = origin_at(call.span, self._unfolding[-1] if self._unfolding else "")
        for row in rows:
            steps = _placed(body, row[len(signs) :], origin)
            if signs:
                controls = [wire if high else ~wire for wire, high in zip(row, signs, strict=False)]
                steps = gates.controlled(tuple(controls), steps)
            if self._keeps_pairs and len(row) == 2 and not self._unfolding:
                steps = self._as_one_gate(call.name, steps, row, origin)
            self._machine.emit(steps, size)

    def _as_one_gate(self, name: str, steps: Block, row: Sequence[Wire], origin: str) -> Block:
        """What is written as one two-qubit gate stays one, as a call if it must."""
        on_both = [step for step in steps if len([*wires_of(step)]) == 2]
        if not is_unitary(steps) or [type(step) for step in on_both] in ([], [Gate]):
            return steps
        body = renamed(steps, {wire: index for index, wire in enumerate(row)})
        if (name, body) not in self._definitions:
            self._uses[name] += 1
            unique = f"{name}_{self._uses[name]}" if self._uses[name] > 1 else name
            definition = Definition.in_place(unique, Circuit((0, 1), body, (0, 1)))
            self._definitions[name, body] = definition
        return (Call(self._definitions[name, body], tuple(row), origin=origin),)

    def _modifiers(self, call: ast.GateCall) -> tuple[list[bool], list[float]]:
        """What each control asks for, and the exponents from the outside in."""
        signs: list[bool] = []
        exponents: list[float] = []
        for keyword, argument in call.modifiers:
            if argument is None and keyword == "inv":
                exponents.append(-1)
            elif argument is not None and keyword == "pow":
                value = self._evaluator.value(argument)
                is_integer = value.type.kind in ("int", "uint")
                operators = self._evaluator.operators
                exponents.append(operators.integer(value) if is_integer else operators.real(value))
            else:
                amount = 1 if argument is None else self._evaluator.integer(argument)
                if not 0 < amount <= len(call.operands):
                    raise CompileError(
                        None, f"this gate cannot have {format_real(amount)} controls"
                    )
                signs += [keyword == "ctrl"] * amount
        return signs, exponents

    def _instance(self, call: ast.GateCall, radians: tuple[float, ...]) -> _Instance:
        gate, strictly = call.gate, self._is_amplified
        if isinstance(gate, gates.Builtin):
            body = gate.body(*[from_radians(each, strictly=strictly) for each in radians])
            return _Instance(body, len(body))
        if (key := (gate, radians, strictly)) not in self._instances:
            try:
                self._instances[key] = self._unfold(gate, radians)
            except CompileError as error:
                if error.span:
                    error.called_from(call.span, gate.name)
                raise
        return self._instances[key]

    def _unfold(self, gate: ast.GateDefinition, radians: Sequence[float]) -> _Instance:
        if (statements := gate.body) is None:
            raise CompileError(None, f"{gate.name} is opaque, so there is nothing to compile")
        Limit.GATES.check(gate.least_size)
        if self._unfolding:
            self._machine.count_instance()
        places, memory = self._evaluator.places, self._machine.memory
        for symbol, value in zip(gate.parameters, radians, strict=True):
            places[symbol] = NumberCell(memory, FLOAT, Real(value))
        places |= {symbol: Qubits((wire,), False) for wire, symbol in enumerate(gate.arguments)}
        self._unfolding.append(gate.name)
        try:
            Limit.NESTING.check(len(self._unfolding))
            (lines, size), _ = self._machine.aside(lambda: self._run(statements))
        finally:
            self._unfolding.pop()
        body = [line for line in lines if not isinstance(line, Test | Rounds | Store | Copy)]
        return _Instance(tuple(body), size)


def _rows(call: ast.GateCall, operands: Sequence[Qubits]) -> list[list[Wire]]:
    """A gate on registers applies to their first qubits, then to their second, and so on."""
    lengths = {len(wires) for wires, is_array in operands if is_array} or {1}
    if len(lengths) > 1:
        raise CompileError(None, "these registers differ in length")
    rows = [
        [wires[row if is_array else 0] for wires, is_array in operands]
        for row in range(lengths.pop())
    ]
    if any(len(set(row)) < len(row) for row in rows):
        raise CompileError(None, f"{call.name} uses a qubit twice")
    return rows


def _placed(body: Block, wires: Sequence[Wire], origin: str) -> Block:
    """On these wires. Gates that have no origin get this one."""
    steps: list[Step] = []
    for step in body:
        if type(step) is Gate:
            targets = tuple([wires[wire] for wire in step.targets])
            controls = tuple([wires[c] if c >= 0 else ~wires[~c] for c in step.controls])
            own = step.origin if type(step.origin) is Origin else origin
            steps.append(Gate(step.kind, targets, controls, step.angle, own))
        elif type(step) is Conjugate:
            steps.append(Conjugate(*(_placed(block, wires, origin) for block in step.blocks)))
        elif type(step) is Controlled:
            controls = renamed_controls(step.controls, dict(enumerate(wires)))
            steps.append(Controlled(controls, _placed(step.body, wires, origin)))
        else:
            steps += renamed([step], dict(enumerate(wires)))
    return tuple(steps)
