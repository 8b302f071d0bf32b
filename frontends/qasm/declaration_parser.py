"""Parses the declarations of variables, gates and subroutines."""

from __future__ import annotations

from ...support.errors import CompileError
from ...support.parsing import Token
from ...support.source import Span
from . import gates
from . import syntax as ast
from .expression_parser import SCALARS, ExpressionParser
from .syntax import Role, Statements, TypeName


class DeclarationParser(ExpressionParser):
    def declaration(self, first: Span, keyword: str) -> Statements:
        role = {"const": Role.CONSTANT, "input": Role.INPUT, "output": Role.OUTPUT}.get(keyword)
        if role is not None:
            self.advance()
            name, type = self._typed_name(self.type_name())
        elif keyword in (*SCALARS, "array", "complex", "qubit", "qreg", "creg"):
            name, type = self._parameter()
            role = Role.QUBITS if type.kind == "qubit" else Role.VARIABLE
        else:
            self.fail("a statement")
        if type.dimensions is not None and (role is not Role.VARIABLE or not type.dimensions):
            raise CompileError(name.span, "an array must be a plain variable, with its sizes given")
        constant = value = None
        if role is Role.CONSTANT:
            self.expect("=")
            constant = self.constant()
        elif role is Role.VARIABLE and self.accept("="):
            value = self.value()
        span, symbol = self.span_from(first), self.scopes.declare(name, role)
        declaration = ast.Declaration(span, symbol, type, constant)
        if value is None:
            return (declaration,)
        return declaration, ast.Assignment(span, ast.Name(name.span, symbol), value)

    def _parameter(self) -> tuple[Token, TypeName]:
        keyword = self.keyword()
        if keyword not in ("qubit", "qreg", "creg"):
            return self._typed_name(self.type_name())
        self.advance()
        if keyword == "qubit":
            return self._typed_name(TypeName("qubit", self.designator()))
        name = self.expect("name", "a name")
        return name, TypeName("qubit" if keyword == "qreg" else "bit", self.designator())

    def _typed_name(self, type: TypeName) -> tuple[Token, TypeName]:
        return self.expect("name", "a name"), type

    def gate(self, *, is_opaque: bool) -> None:
        name = self.expect("name", "the gate's name")
        gate = ast.GateDefinition(name.text, name.span, [], [], None)

        def declare(role: Role) -> ast.Symbol:
            return self.scopes.declare(self.expect("name", "a name"), role)

        self.scopes.define(name, gate)
        with self.scopes.body_of(gate):
            if self.at("("):
                gate.parameters += self.bracketed("()", lambda: declare(Role.READ_ONLY))
            gate.arguments += self.listed(lambda: declare(Role.QUBITS), "{", ";")
            # Qiskit defines its global phase as a gate with an angle and no qubit.
            if not (gate.arguments or gate.parameters):
                self.fail("a qubit's name")
            if is_opaque:
                self.expect(";")
                return
            gate.body = self.braced()
        for each in gate.body:
            if isinstance(each, ast.GateCall):
                gate.least_size += (
                    1 if isinstance(each.gate, gates.Builtin) else each.gate.least_size
                )

    def subroutine(self) -> None:
        name = self.expect("name", "the subroutine's name")
        subroutine = ast.Subroutine(name.text, name.span)

        def parameter() -> tuple[ast.Symbol, TypeName]:
            access = self.advance().text if self.keyword() in ("readonly", "mutable") else ""
            name, type = self._parameter()
            if bool(access) != (type.dimensions is not None):
                raise CompileError(name.span, "an array, and nothing else, is readonly or mutable")
            subroutine.is_quantum |= type.kind == "qubit"
            role = Role.READ_ONLY if access == "readonly" else Role.VARIABLE
            return self.scopes.declare(name, Role.QUBITS if type.kind == "qubit" else role), type

        self.scopes.define(name, subroutine)
        with self.scopes.body_of(subroutine):
            subroutine.parameters += self.bracketed("()", parameter)
            if self.accept("->"):
                subroutine.result = (
                    self.fail("a scalar type") if self.at_word("array") else self.type_name()
                )
            subroutine.body = self.braced()
