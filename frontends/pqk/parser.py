"""From text to the `pqk` dialect. A nested term gets a name of its own, left to right."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from xdsl.dialects.builtin import ArrayAttr, StringAttr, SymbolRefAttr
from xdsl.ir import Block, SSAValue

from ...dialects.angles import AngleAttr
from ...dialects.common import locate
from ...dialects.pqk import ops
from ...dialects.pqk.annotations import Annotation, AnnotationAttr
from ...dialects.pqk.places import is_bound, locate_binder, locate_operands
from ...dialects.pqk.primitives import PRIMITIVES
from ...support.errors import CompileError, Note, did_you_mean
from ...support.parsing import END, Token
from ...support.reals import to_angle
from ...support.source import SourceFile, Span
from .grammar import Grammar


class Import(NamedTuple):
    path: Token
    entry: str | None
    annotation: Annotation | None


class Declaration(NamedTuple):
    name: Token
    body: Block | Import


class _Term(NamedTuple):
    value: SSAValue
    span: Span


class _PairPattern(NamedTuple):
    left: _Pattern
    right: _Pattern


_Pattern = Token | _PairPattern

_OPEN_ENDED = ("let", "\\", "return", "lift", "if")
"""These start terms that reach as far right as they can."""


def parse(file: SourceFile, entry: str, symbol: Callable[[str], str]) -> dict[str, Declaration]:
    """`symbol` gives a definition's name in the module."""
    declarations = _Parser(file, symbol).declarations()
    if entry not in declarations:
        hint = did_you_mean(entry, declarations)
        raise CompileError(Span(file, 0, 1), f"there is no definition named {entry}{hint}")
    return declarations


class _Parser(Grammar):
    def __init__(self, file: SourceFile, symbol: Callable[[str], str]) -> None:
        super().__init__(file)
        self._symbol = symbol
        self._block = Block()
        self._locals: dict[str, list[SSAValue]] = {}
        self._bound: list[str] = []
        self._globals: dict[str, Token] = {}

    def declarations(self) -> dict[str, Declaration]:
        self._find_globals()
        declarations: dict[str, Declaration] = {}
        while not self.at(END):
            if self.at_import():
                declaration = self._import()
            else:
                self.expect("def", "'def' or 'import'")
                name = self.expect("name", "a name")
                self.expect("=")
                declaration = Declaration(name, self._region(Block()))
            name = declaration.name
            if name.text in declarations:
                note = Note(declarations[name.text].name.span, "it was first defined here")
                raise CompileError(name.span, f"{name.text} is defined twice", [note])
            declarations[name.text] = declaration
        return declarations

    def _find_globals(self) -> None:
        """A definition may be used above its place, and hides a built-in circuit of its name."""
        while not self.at(END):
            if self.at_import():
                name = self._import().name
                self._globals[name.text] = name
            elif self.advance().kind == "def":
                self._globals[self.peek().text] = self.peek()
        self.position = 0

    def _import(self) -> Declaration:
        path, entry = self.import_header(
            lambda: self.accept("sigil") or self.expect("name", "the name of an entry")
        )
        name = self.expect("name", "a name")
        annotation = self.annotation() if self.accept(":") else None
        return Declaration(name, Import(path, entry and entry.unquoted, annotation))

    def _emit(self, op: ops.PqkOp, first: Span, *operands: _Term) -> _Term:
        span = self.span_from(first)
        self._block.add_op(op)
        locate(op, span)
        if operands:
            locate_operands(op, [operand.span for operand in operands])
        return _Term((op.results or op.operands)[0], span)

    def _region(self, block: Block, parameter: tuple[_Pattern, Span] | None = None) -> Block:
        outer, self._block, mark = self._block, block, len(self._bound)
        if parameter is not None:
            self._bind(parameter[0], _Term(block.args[0], parameter[1]), set())
        result = self._term()
        self._emit(ops.ReturnOp.of(result.value), result.span, result)
        self._forget_since(mark)
        self._block = outer
        return block

    def _forget_since(self, mark: int) -> None:
        while len(self._bound) > mark:
            self._locals[self._bound.pop()].pop()

    def _term(self) -> _Term:
        with self.nested():
            mark = len(self._bound)
            while keyword := self.accept("let"):
                pattern = self._pattern()
                self.expect("=")
                bound = self._term()
                self.close("in", keyword)
                self._bind(pattern, bound, set())
            result = self._tail()
            self._forget_since(mark)
            return result

    def _tail(self) -> _Term:
        first = self.peek()
        if self.accept("return"):
            return self._term()
        if self.accept("lift"):
            return self._emit(ops.LiftOp.of(blocks=[self._region(Block())]), first.span)
        if self.accept("\\"):
            parameter = self._pattern(), self.span_from(first.span)
            self.expect(":", "':' and the parameter's type")
            takes = AnnotationAttr(self.annotation())
            self.expect(".")
            body = self._region(Block(arg_types=[ops.VALUE]), parameter)
            return self._emit(ops.LambdaOp.of(blocks=[body], takes=takes), first.span)
        if self.accept("if"):
            variable = self.expect("name", "a lifted variable")
            self.close("then", first)
            one = self._region(Block())
            self.close("else", first)
            return self._branch(variable, self._region(Block()), one)
        if self.accept("{"):
            inner = self._term()
            self.close("}", first)
            return inner
        function = self._atom()
        while self.at("name", "(", "*", "apply", "force", "box", *_OPEN_ENDED):
            if self.at_import():
                break
            argument = self._atom()
            call = ops.CallOp.of(function.value, argument.value)
            function = self._emit(call, first.span, function, argument)
        return function

    def _atom(self) -> _Term:
        if self.at(*_OPEN_ENDED):
            return self._term()
        if not self.at("name", "(", "*", "apply", "force", "box"):
            self.fail("a term")
        first = self.advance()
        with self.nested():
            match first.kind:
                case "*":
                    return self._emit(ops.UnitOp.of(), first.span)
                case "(":
                    inner = self._tuple()
                    self.close(")", first)
                    return _Term(inner.value, self.span_from(first.span))
                case "apply":
                    return self._apply(first)
                case "force":
                    suspended = self._atom()
                    return self._emit(ops.ForceOp.of(suspended.value), first.span, suspended)
                case "box":
                    opening = self.expect("[", "'[' and the type of the circuit's input")
                    takes = AnnotationAttr(self.annotation())
                    self.close("]", opening)
                    function = self._atom()
                    box = ops.BoxOp.of(function.value, takes=takes)
                    return self._emit(box, first.span, function)
                case _ if self.at("{"):
                    return self._branch(first, self._arm(), self._arm())
                case _:
                    return self._name(first)

    def _tuple(self) -> _Term:
        with self.nested():
            left = self._term()
            if not self.accept(","):
                return left
            right = self._tuple()
            return self._emit(ops.PairOp.of(left.value, right.value), left.span, left, right)

    def _apply(self, keyword: Token) -> _Term:
        names: list[StringAttr] = []
        if opening := self.accept("["):
            while not self.at("]") and (not names or self.accept(",")):
                names.append(StringAttr(self.expect("name", "a name for a lifted variable").text))
            self.close("]", opening)
        opening = self.expect("(")
        circuit = self._term()
        self.expect(",", "',' and the wires to apply the circuit to")
        wires = self._term()
        self.close(")", opening)
        apply = ops.ApplyOp.of(circuit.value, wires.value, lifts=ArrayAttr(names))
        return self._emit(apply, keyword.span, circuit, wires)

    def _arm(self) -> Block:
        opening = self.expect("{")
        block = self._region(Block())
        self.close("}", opening)
        return block

    def _branch(self, variable: Token, zero: Block, one: Block) -> _Term:
        branch = ops.BranchOp.of(blocks=[zero, one], variable=StringAttr(variable.text))
        term = self._emit(branch, variable.span)
        locate(branch, variable.span)
        return term

    def _name(self, token: Token) -> _Term:
        name = token.text
        if self._locals.get(name):
            return _Term(self._locals[name][-1], token.span)
        if name in self._globals:
            use = ops.UseOp.of(definition=SymbolRefAttr(self._symbol(name)))
            return self._emit(use, token.span)
        if name not in PRIMITIVES:
            hint = did_you_mean(name, [*self._bound, *self._globals, *PRIMITIVES])
            raise CompileError(token.span, f"unknown name {name}{hint}")
        primitive = ops.PrimitiveOp.of(gate=StringAttr(name))
        if PRIMITIVES[name].has_angle:
            opening = self.expect("(", f"an angle, as in {name}(pi / 2)")
            primitive.angle = AngleAttr(to_angle(self.real(), self.span_from(opening.span)))
            self.close(")", opening)
        return self._emit(primitive, token.span)

    def _pattern(self) -> _Pattern:
        opening = self.accept("(")
        if opening is None:
            return self.expect("name", "a name or a tuple of names")
        with self.nested():
            parts = [self._pattern()]
            while self.accept(","):
                parts.append(self._pattern())
        self.close(")", opening)
        pattern = parts.pop()
        while parts:
            pattern = _PairPattern(parts.pop(), pattern)
        return pattern

    def _bind(self, pattern: _Pattern, term: _Term, seen: set[str]) -> None:
        if isinstance(pattern, _PairPattern):
            unpair = ops.UnpairOp.of(term.value)
            self._emit(unpair, term.span, term)
            for part, value in zip(pattern, unpair.results, strict=True):
                self._bind(part, _Term(value, term.span), seen)
            return
        name, value = pattern.text, term.value
        if name in seen:
            raise CompileError(pattern.span, f"this pattern binds {name} twice")
        if is_bound(value):
            value = self._emit(ops.LetOp.of(value), term.span, term).value
        locate_binder(value, pattern.span)
        if name == "_":
            return
        if name.isascii() and name.isidentifier():
            value.name_hint = name
        seen.add(name)
        self._bound.append(name)
        self._locals.setdefault(name, []).append(value)
