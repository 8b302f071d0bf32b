"""Parses the statements of OpenQASM 2 and 3, and refuses those that stand where they may not."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence

from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.parsing import END, Token
from ...support.source import SourceFile, Span
from ..import_chain import imported_name, is_file
from . import gates
from . import syntax as ast
from .declaration_parser import DeclarationParser
from .expression_parser import ASSIGNMENTS, COMMENT, check_count
from .scopes import Scopes
from .syntax import Role, Statement, Statements, TypeName
from .values import Duration, Whole

_MODIFIERS = ("ctrl", "negctrl", "inv", "pow")
_ONLY_GLOBAL = ("include", "gate", "opaque", "def", "qubit", "qreg", "input", "output", "array")
_IN_GATES = ("", *_MODIFIERS, "barrier", "for", "if", "const", "let", "box", "break", "continue")
_UNSUPPORTED = {
    **dict.fromkeys(("cal", "defcal", "defcalgrammar"), "pulse-level code is not supported"),
    "extern": "an extern function cannot be compiled; define it with def",
    "OPENQASM": "the version must be the first statement",
}
_DELAY = "delay", None, 1
"""Qiskit writes a delay in OpenQASM 2 as an opaque gate of this name, with one parameter."""

_BLANK = rf"(?:\s|{COMMENT})*+"
_HEAD = re.compile(rf"{_BLANK}(?:OPENQASM\b{_BLANK}(\d+)|include{_BLANK}.(qelib1)\.inc)?")


def is_version_2(source: SourceFile) -> bool:
    """It says so, or else starts by including that version's library."""
    head = _HEAD.match(source.text)
    return head is not None and (head[1] == "2" or head[2] is not None)


class Parser(DeclarationParser):
    def __init__(self, file: SourceFile, scopes: Scopes, includers: Sequence[str] = ()) -> None:
        super().__init__(file, scopes)
        self._open_files = (*includers, os.path.realpath(file.name))

    def program(self) -> Iterator[Statement]:
        """One at a time, so that a long file's tree is never held."""
        if self.at(END) and len(self._open_files) == 1:
            raise CompileError(self.file.span_at(1, 1), "there is no program in this file")
        if self.accept_word("OPENQASM"):
            version = self.expect("number", "a version")
            if not re.fullmatch(r"[23](\.\d+)?", version.text):
                raise CompileError(version.span, f"OpenQASM {version.text[:9]} is not supported")
            self.expect(";")
        while not self.at(END):
            yield from self._include() if self.keyword() == "include" else self._statement()

    def _include(self) -> Iterator[Statement]:
        self.advance()
        path = self.expect("string", "a file name in quotes")
        self.expect(";")
        if path.text[1:-1] in gates.LIBRARIES:
            self.scopes.include(path.text[1:-1], path.span)
            return
        name = imported_name(path.text[1:-1], path.span)
        if not is_file(name):
            raise CompileError(path.span, f"there is no file {name!r} to include")
        if os.path.realpath(name) in self._open_files:
            raise CompileError(path.span, f"{name} includes itself")
        try:
            Limit.CIRCUIT_SIZE.check(os.path.getsize(name), path.span)
            with open(name, "rb") as stream:
                file = SourceFile.decode(name, stream.read())
        except OSError as error:
            raise CompileError(path.span, f"cannot read {name}: {error.strerror}") from None
        try:
            yield from Parser(file, self.scopes, self._open_files).program()
        except CompileError as error:
            error.notes.append(Note(path.span, f"{name} is included here"))
            raise

    def _statement(self) -> Statements:
        self.forget()
        first, keyword, scopes = self.peek(), self.keyword(), self.scopes
        if first.kind in ("@", "#") or keyword == "pragma":
            return self._remark(first)
        if first.kind == "/*":
            raise CompileError(first.span, "this comment is never closed")
        if keyword in _UNSUPPORTED:
            raise CompileError(first.span, _UNSUPPORTED[keyword])
        if keyword in _ONLY_GLOBAL and not scopes.is_global:
            raise CompileError(first.span, f"{keyword} may stand only at the top level")
        if isinstance(scopes.inside, ast.GateDefinition) and keyword not in _IN_GATES:
            raise CompileError(first.span, f"{keyword} cannot stand in a gate")
        if first.kind == "{":
            return (ast.Scope(first.span, self._body()),)
        if keyword in ("gate", "opaque", "def"):
            self.advance()
            if keyword == "def":
                self.subroutine()
            else:
                self.gate(is_opaque=keyword == "opaque")
            return ()
        if keyword in ("if", "for", "while", "switch", "box"):
            self.advance()
            return self._compound(keyword, first.span)
        statements = self._simple(first, keyword)
        if not self.accept(";"):
            last = self.span_from(first.span)
            if "\n" in self.file.text[last.end : self.peek().span.start]:
                raise CompileError(Span(self.file, last.end, last.end + 1), "expected ';'")
            self.fail("';'")
        return statements

    def _remark(self, first: Token) -> Statements:
        """A pragma or an annotation. Either takes the rest of its line."""
        if not re.compile(r"#?pragma\b|@[^\W\d]").match(self.file.text, first.span.start):
            self.fail("a statement")
        self.skip_line()
        if first.kind != "@":
            return (ast.Ignored(first.span, "a pragma"),)
        with self.nested():
            return ast.Ignored(first.span, "an annotation"), *self._statement()

    def _simple(self, first: Token, keyword: str) -> Statements:
        """Up to its semicolon."""
        if keyword in _MODIFIERS or (not keyword and self._at_gate_call(first)):
            return (self._gate_call(first.span),)
        match keyword:
            case "" | "measure":
                return (self._assignment(first),)
            case "reset" | "barrier" | "delay":
                self.advance()
                duration = self.enclosed("[]", self.expression) if keyword == "delay" else None
                operands = self.listed(self.operand, ";")
                in_gate = isinstance(self.scopes.inside, ast.GateDefinition)
                if not operands and (keyword == "reset" or in_gate):
                    self.fail("a qubit")
                return (ast.Instruction(self.span_from(first.span), keyword, operands, duration),)
            case "break" | "continue" | "return" | "end":
                return (self._exit(self.advance()),)
            case "let":
                self.advance()
                name = self.expect("name", "a name")
                self.expect("=")
                target = self.value()
                symbol = self.scopes.declare(name, Role.ALIAS)
                return (ast.Alias(self.span_from(first.span), symbol, target),)
            case _:
                return self.declaration(first.span, keyword)

    def _at_gate_call(self, first: Token) -> bool:
        if first.kind != "name":
            self.fail("a statement")
        following = self.peek(1).kind
        if following == "[" and self.scopes.find(first.text) is None:
            raise CompileError(first.span, f"{first.text} is not a variable that is defined here")
        is_call = following == "(" and self.scopes.subroutine(first.text)
        return not (following in ASSIGNMENTS or following == "[" or is_call)

    def _gate_call(self, first: Span) -> Statement:
        modifiers: list[ast.Modifier] = []
        while (keyword := self.keyword()) in _MODIFIERS:
            self.advance()
            argument = None
            if keyword == "pow" or (keyword != "inv" and self.at("(")):
                argument = self.enclosed(
                    "()", self.expression if keyword == "pow" else self.constant
                )
            modifiers.append(ast.Modifier(keyword, argument))
            self.expect("@")
        name = self.expect("name", "a gate")
        gate = self.scopes.gate(name)
        angles = self.bracketed("()", self.expression) if self.at("(") else ()
        operands = self.listed(self.operand, ";")
        call = ast.GateCall(
            self.span_from(first), name.text, gate, tuple(modifiers), angles, operands
        )
        check_count(call.span, name.text, "angle", gate.angles, len(angles))
        if isinstance(gate, ast.GateDefinition) and (gate.name, gate.body, gate.angles) == _DELAY:
            return ast.Instruction(call.span, "delay", operands, _in_samples(*angles))
        if not self.scopes.is_global:
            _check_without_running(call)
        return call

    def _assignment(self, first: Token) -> Statement:
        if self.keyword() == "measure":
            value = self.value()
            target = self._target() if self.accept("->") else None
            return ast.Assignment(self.span_from(first.span), target, value)
        if isinstance(self.scopes.inside, ast.GateDefinition):
            raise CompileError(first.span, "a gate can only apply other gates")
        if self.peek(1).kind == "(":
            call = self.expression()
            return ast.Assignment(call.span, None, call)
        target = self._target()
        sign = self.accept(*ASSIGNMENTS) or self.fail("'='")
        value = self.value()
        return ast.Assignment(self.span_from(first.span), target, value, sign.kind[:-1])

    def _target(self) -> ast.Expression:
        name = self.expect("name", "a variable")
        symbol = self.scopes.variable(name)
        if symbol.role not in (Role.VARIABLE, Role.OUTPUT, Role.INPUT, Role.ALIAS):
            raise CompileError(
                name.span, f"{name.text} is {symbol.role.value}, so it cannot be set"
            )
        return self.indexed(ast.Name(name.span, symbol))

    def _exit(self, word: Token) -> Statement:
        inside, value = self.scopes.inside, None
        if word.text in ("break", "continue") and not self.scopes.loops:
            raise CompileError(word.span, f"{word.text} may stand only in a loop")
        if word.text == "end" and inside:
            raise CompileError(word.span, "end is not supported in a subroutine")
        if word.text == "return":
            if not isinstance(inside, ast.Subroutine):
                raise CompileError(word.span, "return may stand only in a subroutine")
            value = None if self.at(";") else self.value()
            if (value is None) != (inside.result is None):
                raise CompileError(
                    word.span, f"{inside.name} returns {'no' if value else 'a'} value"
                )
        return ast.Exit(self.span_from(word.span), word.text, value)

    def braced(self) -> Statements:
        opening = self.expect("{")
        statements: list[Statement] = []
        with self.nested():
            while not self.at("}", END):
                statements += self._statement()
        self.close("}", opening)
        return tuple(statements)

    def _body(self, *, is_loop: bool = False) -> Statements:
        with self.scopes.level(is_loop=is_loop):
            return self._block()

    def _block(self) -> Statements:
        if self.at("{"):
            return self.braced()
        with self.nested():
            return self._statement()

    def _compound(self, keyword: str, first: Span) -> Statements:
        if keyword == "box":
            duration = self.enclosed("[]", self.expression) if self.at("[") else None
            box = ast.Scope(first, self._body() if self.at("{") else self.fail("'{'"))
            return (
                (ast.Ignored(duration.span, "the duration of a box"), box) if duration else (box,)
            )
        if keyword == "for":
            return (self._for(first),)
        condition = self.enclosed("()", self.expression)
        span = self.span_from(first)
        if keyword == "while":
            return (ast.While(span, condition, self._body(is_loop=True)),)
        return (
            self._branch(span, condition) if keyword == "if" else self._switch(span, condition),
        )

    def _branch(self, span: Span, condition: ast.Expression) -> Statement:
        cases = [(condition, self._body())]
        while self.keyword() == "else":
            self.advance()
            if not self.accept_word("if"):
                return ast.Branch(span, tuple(cases), self._body())
            calls, condition = self.subroutine_calls, self.enclosed("()", self.expression)
            if self.subroutine_calls > calls:
                with self.nested():
                    return ast.Branch(
                        span, tuple(cases), (self._branch(condition.span, condition),)
                    )
            cases.append((condition, self._body()))
        return ast.Branch(span, tuple(cases), ())

    def _for(self, first: Span) -> Statement:
        type = (
            TypeName("int")
            if self.peek(1).text == "in" and not self.keyword()
            else self.type_name()
        )
        name = self.expect("name", "the loop's variable")
        self.expect_word("in")
        values = self.enclosed("[]", self.index) if self.at("[") else self.value()
        span = self.span_from(first)
        with self.scopes.level(is_loop=True):
            return ast.For(
                span, self.scopes.declare(name, Role.VARIABLE), type, values, self._block()
            )

    def _switch(self, span: Span, subject: ast.Expression) -> Statement:
        """Also in Qiskit's earlier form: `case 0: case 1: { } break;`."""
        opening = self.expect("{")
        cases: list[tuple[tuple[ast.Expression, ...], Statements]] = []
        default: Statements | None = None
        while default is None and self.at_word("case", "default"):
            labels: list[ast.Expression] = []
            is_default = has_colon = False
            while not self.at("{"):
                if self.accept_word("default"):
                    is_default = True
                else:
                    self.expect_word("case")
                    labels += self.listed(self.constant, "{") or self.fail("a value")
                if not (has_colon := bool(self.accept(":"))) and not self.at("{"):
                    self.fail("'{'")
            body = self._body()
            if has_colon:
                self.expect_word("break")
                self.expect(";")
            if is_default:
                default = body
            else:
                cases.append((tuple(labels), body))
        self.close("}", opening)
        return ast.Switch(span, subject, tuple(cases), default or ())


def _in_samples(number: ast.Expression) -> ast.Expression:
    return ast.Binary(number.span, "*", number, ast.Literal(number.span, Duration(1.0, "dt")))


def _check_without_running(call: ast.GateCall) -> None:
    """A body may never run, and its faults must show all the same."""
    names = [each.symbol for each in call.operands if isinstance(each, ast.Name)]
    if len(set(names)) < len(names):
        raise CompileError(call.span, f"{call.name} uses a qubit twice")
    controls = 0
    for keyword, argument in call.modifiers:
        match keyword, argument:
            case "inv" | "pow", _:
                pass
            case _, None:
                controls += 1
            case _, ast.Literal(value=Whole(number=int(number))):
                controls += number
            case _:
                return
    check_operands(call, controls)


def check_operands(call: ast.GateCall, controls: int) -> None:
    given, wanted = len(call.operands), controls + call.gate.qubits
    if controls > given:
        raise CompileError(call.span, f"{call.name} has more controls than qubits")
    # A global phase may name qubits, to no effect.
    if call.gate is not gates.GPHASE:
        check_count(call.span, call.name, "qubit", wanted, given)
