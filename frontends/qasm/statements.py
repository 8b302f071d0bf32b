"""
From statements to steps on the declared qubits and bits.

Qiskit's importer keeps the declarations, aliases and scopes. Gates do not pass through a Qiskit
circuit, which would change the phases of `U` and `u3`, and would lose where each was written.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from openqasm3 import ast
from qiskit_qasm3_import import types
from qiskit_qasm3_import.converter import ConvertVisitor
from qiskit_qasm3_import.data import Symbol
from qiskit_qasm3_import.exceptions import ConversionError, raise_from_node
from qiskit_qasm3_import.state import GateScope, LocalScope, State

from ...dialects.gate.circuit import Bit, Block, Measure, Reset, Step, Wire
from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.source import SourceFile, Span
from .calls import Gates
from .conditions import Conditions
from .expressions import INTEGER, REAL, Resolver
from .parsing import span_of

_UNSUPPORTED: dict[type, str] = {
    ast.WhileLoop: "a while loop",
    ast.DelayInstruction: "a delay",
    ast.SubroutineDefinition: "a subroutine",
    ast.ClassicalAssignment: "assigning to a classical variable",
    ast.IODeclaration: "an input or output variable",
    ast.Pragma: "a pragma",
    ast.ExpressionStatement: "an expression as a statement",
}


@dataclass
class Listing:
    """A program as it is written: each qubit lives from the start to the end."""

    steps: list[Step] = field(default_factory=list[Step])
    qubits: int = 0
    registers: dict[str, tuple[Bit, ...]] = field(default_factory=dict[str, tuple[Bit, ...]])
    uses: dict[Bit, list[Span | None]] = field(default_factory=dict[Bit, list[Span | None]])
    """Where each bit is measured into or tested."""
    warnings: list[Note] = field(default_factory=list[Note])


def read_statements(program: ast.Program, source: SourceFile) -> Listing:
    reader = _Reader(source, is_version_2=(program.version or "").startswith("2"))
    return reader.read(program.statements)


class _Reader:
    def __init__(self, source: SourceFile, *, is_version_2: bool) -> None:
        self._source, self._is_version_2 = source, is_version_2
        self._listing = Listing()
        self._importer = ConvertVisitor()
        self._gates = Gates(self._gate_body, is_version_2=is_version_2)
        self._state = State()
        self._barrier: ast.QASMNode | None = None
        self._warnings: dict[str, Span | None] = {}

    def read(self, statements: Sequence[ast.Statement | ast.Pragma]) -> Listing:
        listing, state = self._listing, self._state
        listing.steps = list(self._block(statements, state))
        listing.qubits = len(self._circuit(state).qubits)
        listing.warnings = [Note(span, message) for message, span in self._warnings.items()]
        return listing

    def _block(self, statements: Iterable[ast.Statement | ast.Pragma], state: State) -> Block:
        steps: list[Step] = []
        for statement in statements:
            resolver = Resolver(state, is_version_2=self._is_version_2)
            try:
                steps += self._statement(statement, state, resolver)
            except Exception as error:
                raise self._located(error, statement) from None
            if resolver.rounded:
                self._warn(resolver.rounded[0], "dividing integers rounds down; write 1.0 for 1")
        return tuple(steps)

    def _statement(
        self, node: ast.Statement | ast.Pragma, state: State, resolver: Resolver
    ) -> Block:
        if isinstance(node, ast.Statement) and node.annotations:
            raise_from_node(node, "annotations are not supported")
        match node:
            case ast.QuantumGate() | ast.QuantumPhase():
                return self._call(node, state, resolver)
            case ast.QuantumMeasurementStatement(measure=ast.QuantumMeasurement() as measurement):
                return self._measure(node, measurement, node.target, state, resolver)
            case ast.QuantumReset():
                self._gates.count(len(wires := self._wires(node.qubits, state, resolver)))
                return tuple(map(Reset, wires))
            case ast.QuantumBarrier():
                for operand in node.qubits:
                    resolver.qubits(operand)
                self._barrier = node
                return ()
            case ast.BranchingStatement():
                return self._branch(node, state, resolver)
            case ast.ForInLoop():
                return self._loop(node, state, resolver)
            case ast.CompoundStatement():
                return self._scoped(node.statements, state)
            case ast.Box() if node.duration is None:
                return self._scoped(node.body, state)
            case _:
                return self._declare(node, state, resolver)

    def _declare(self, node: ast.Statement | ast.Pragma, state: State, resolver: Resolver) -> Block:
        match node:
            case ast.Include():
                self._gates.include(node)
            case ast.QuantumGateDefinition():
                self._gates.define(node)
            case ast.AliasStatement():
                value, kind = resolver.visit(node.value)
                if not isinstance(kind, types.QubitArray | types.Qubit | types.BitArray):
                    raise_from_node(node, f"an alias names qubits or bits, not {kind.pretty()}")
                _insert(state, node.target.name, value, kind, node)
            case ast.QubitDeclaration():
                size = _size(node.size, resolver)
                Limit.QUBITS.check(len(self._circuit(state).qubits) + (size.value if size else 1))
                self._importer.visit(_placed(ast.QubitDeclaration(node.qubit, size), node), state)
            case ast.ClassicalDeclaration(type=ast.BitType() as kind):
                return self._declare_bits(node, _size(kind.size, resolver), state, resolver)
            case ast.ClassicalDeclaration() | ast.ConstantDeclaration():
                # Nothing can be assigned to, so every number is a constant.
                if not isinstance(value := node.init_expression, ast.Expression):
                    raise_from_node(node, "the only variables are bits; a number needs a value")
                _bind(state, node.identifier.name, resolver.number(value, node.type), node)
            case _:
                words = re.sub(r"(?<=.)[A-Z]", r" \g<0>", type(node).__name__).lower()
                raise_from_node(
                    node, f"{_UNSUPPORTED.get(type(node), f'this {words}')} is not supported"
                )
        return ()

    def _declare_bits(
        self,
        node: ast.ClassicalDeclaration,
        size: ast.IntegerLiteral | None,
        state: State,
        resolver: Resolver,
    ) -> Block:
        Limit.QUBITS.check(len(self._circuit(state).clbits) + (size.value if size else 1))
        bare = ast.ClassicalDeclaration(ast.BitType(size), node.identifier, None)
        self._importer.visit(_placed(bare, node), state)
        bits = self._bits(node.identifier, state, resolver)
        self._listing.registers[node.identifier.name] = tuple(bits)
        if node.init_expression is None:
            return ()
        if not isinstance(node.init_expression, ast.QuantumMeasurement):
            if resolver.visit(node.init_expression)[0] == 0:
                return ()
            raise_from_node(node, "bits start as 0, and only a measurement can set them")
        return self._measure(node, node.init_expression, node.identifier, state, resolver)

    def _call(
        self, node: ast.QuantumGate | ast.QuantumPhase, state: State, resolver: Resolver
    ) -> Block:
        if self._barrier is not None:
            self._warn(
                self._barrier, "a barrier does not stop gates from being optimised across it"
            )
        operands = [resolver.qubits(operand) for operand in node.qubits]
        lengths = {len(qubits) for qubits, is_array in operands if is_array} or {1}
        if len(lengths) > 1:
            raise_from_node(node, "these registers differ in length")
        rows = [
            [self._number(qubits[row if is_array else 0], state) for qubits, is_array in operands]
            for row in range(min(lengths))
        ]
        return self._gates.call(node, rows, resolver)

    def _gate_body(self, node: ast.QuantumGateDefinition, arguments: Sequence[float]) -> Block:
        """On the wires from 0 up."""
        with GateScope(self._state) as state:
            for name, value in zip(node.arguments, arguments, strict=True):
                _bind(state, name.name, value, node)
            for wire, name in enumerate(node.qubits):
                _insert(state, name.name, _Formal(wire), types.Qubit(), node)
            return self._block(node.body, state)

    def _measure(
        self,
        node: ast.QASMNode,
        measurement: ast.QuantumMeasurement,
        target: ast.QASMNode | None,
        state: State,
        resolver: Resolver,
    ) -> Block:
        if target is None:
            raise_from_node(node, "a measurement must store its result in a bit")
        wires = self._wires(measurement.qubit, state, resolver)
        bits = self._use(target, node, state, resolver)
        if len(wires) != len(bits):
            raise_from_node(node, f"{len(wires)} qubits cannot be measured into {len(bits)} bits")
        self._gates.count(len(wires))
        return tuple(map(Measure, wires, bits))

    def _branch(self, node: ast.BranchingStatement, state: State, resolver: Resolver) -> Block:
        test = node.condition
        if not resolver.reads_bits(test):
            return self._scoped(node.if_block if resolver.truth(test) else node.else_block, state)
        then, otherwise = (self._scoped(arm, state) for arm in (node.if_block, node.else_block))
        conditions = Conditions(
            resolver, lambda bits: self._use(bits, test, state, resolver), self._gates.count
        )
        return conditions.branch(test, then, otherwise)

    def _loop(self, node: ast.ForInLoop, state: State, resolver: Resolver) -> Block:
        steps: list[Step] = []
        over = node.set_declaration
        if isinstance(over, ast.DiscreteSet):
            values = [resolver.number(each, node.type) for each in over.values]
        else:
            values = resolver.integers(over)
        for value in values:
            self._gates.count_instance()
            with LocalScope(state) as inner:
                is_real = isinstance(node.type, ast.FloatType | ast.AngleType)
                _bind(inner, node.identifier.name, float(value) if is_real else value, node)
                steps += self._block(node.block, inner)
        return tuple(steps)

    def _scoped(self, statements: Iterable[ast.Statement], state: State) -> Block:
        with LocalScope(state) as inner:
            return self._block(statements, inner)

    def _wires(self, node: ast.QASMNode, state: State, resolver: Resolver) -> list[Wire]:
        return [self._number(qubit, state) for qubit in resolver.qubits(node)[0]]

    def _bits(self, node: ast.QASMNode, state: State, resolver: Resolver) -> list[Bit]:
        return [self._number(bit, state) for bit in resolver.bits(node)]

    def _use(
        self, node: ast.QASMNode, user: ast.QASMNode, state: State, resolver: Resolver
    ) -> list[Bit]:
        bits, span = self._bits(node, state, resolver), span_of(user, self._source)
        for bit in bits:
            self._listing.uses.setdefault(bit, []).append(span)
        return bits

    def _number(self, bit: Any, state: State) -> int:
        return bit.wire if isinstance(bit, _Formal) else self._circuit(state).find_bit(bit).index

    @staticmethod
    def _circuit(state: State) -> Any:
        return state.circuit  # pyright: ignore[reportUnknownMemberType, reportUnknownVariableType]

    def _warn(self, node: ast.QASMNode, message: str) -> None:
        self._warnings.setdefault(message, span_of(node, self._source))

    def _located(self, error: Exception, statement: ast.QASMNode) -> Exception:
        span = span_of(statement, self._source)
        match error:
            case CompileError():
                error.span = error.span or span
                return error
            case ConversionError():
                # The parser's columns of names are not reliable, so the statement is blamed.
                message = re.sub(r"^\d+,\d+: ", "", str(error)).rstrip(".")
                return CompileError(span, message[:1].lower() + message[1:])
            case ZeroDivisionError():
                return CompileError(span, "division by zero")
            case OverflowError():
                return CompileError(span, "a number here is too large")
            case RecursionError() | MemoryError():
                return error
            case _:
                # Qiskit's resolver and circuit refuse in many ways of their own.
                return CompileError(span, f"this cannot be evaluated: {error}")


class _Formal(NamedTuple):
    """A qubit that a gate definition takes."""

    wire: Wire


def _bind(state: State, name: str, value: float, definer: ast.QASMNode) -> None:
    _insert(state, name, value, INTEGER if isinstance(value, int) else REAL, definer)


def _insert(state: State, name: str, value: Any, kind: types.Type, definer: ast.QASMNode) -> None:
    symbol = Symbol(name, value, kind, state.scope, definer)
    state.symbol_table.insert(symbol)  # pyright: ignore[reportUnknownMemberType]


def _size(node: ast.Expression | None, resolver: Resolver) -> ast.IntegerLiteral | None:
    if node is None:
        return None
    if (size := resolver.integer(node)) < 0:
        raise_from_node(node, f"a register cannot have {size} elements")
    return ast.IntegerLiteral(size)


def _placed(node: ast.Statement, original: ast.QASMNode) -> ast.Statement:
    node.span = original.span
    return node
