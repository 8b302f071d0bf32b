"""From text to a syntax tree, in which each name is known as a variable, a definition or a gate."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator
from contextlib import contextmanager
from typing import TypeVar

from ...dialects.pqk.primitives import PRIMITIVES
from ...support.errors import CompileError, Note, did_you_mean
from ...support.parsing import END, Token
from ...support.source import SourceFile, Span
from . import syntax
from .grammar import GROUND, Grammar
from .syntax import Name, Pattern, Statement, Term

_OPEN_ENDED = ("let", "\\", "return", "lift", "if")
"""These start terms that reach as far right as they can."""

_ATOMS = ("name", "(", "*", "apply", "force", "box")

_Declaration = TypeVar("_Declaration", syntax.Def, syntax.Const, syntax.Alias)


def parse(file: SourceFile) -> syntax.File:
    return _Parser(file).declarations()


def parse_entry(text: str) -> Name:
    """`main`, or a member of a family such as `ghz[5]`."""
    file = SourceFile("--entry", text)
    if "[" not in text:
        return Name(Span(file, 0, len(text)), text)
    grammar = Grammar(file)
    name = grammar.name("the name of a definition")
    grammar.expect(END)
    return name


class _Parser(Grammar):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(file)
        self._bound: list[str] = []
        self._locals = Counter[str]()
        self._globals = set[str]()
        self._arrays = set[str]()

    def declarations(self) -> syntax.File:
        self._find_globals()
        file = syntax.File({}, {}, {})
        while not self.at(END):
            if self.at_import():
                _declare(file.definitions, self._import())
            elif self.accept_word("const"):
                _declare(file.constants, syntax.Const(*self._header(), self.separated(self.number)))
            elif self.accept_word("type"):
                if self.at_word(*GROUND, "Circ"):
                    raise CompileError(self.peek().span, f"{self.peek().text} is a built-in type")
                _declare(file.aliases, syntax.Alias(*self._header(), self.type()))
            else:
                self.expect("def", "'def', 'const', 'type' or 'import'")
                self._arrays.clear()
                header, body = self._header(), self._term()
                _declare(file.definitions, syntax.Def(*header, body, frozenset(self._arrays)))
        return file

    def _find_globals(self) -> None:
        """A definition may be used above its place, and hides a built-in circuit of its name."""
        while not self.at(END):
            if self.at_import():
                self._globals.add(self._import().name.text)
            elif self.advance().kind == "def":
                self._globals.add(self.peek().text)
        self.position = 0

    def _header(self) -> tuple[Token, tuple[str, ...]]:
        name = self.expect("name", "a name")
        parameters = self.in_brackets(lambda: self.expect("name", "a name for a number").text)
        if len(set(parameters)) < len(parameters):
            raise CompileError(self.span_from(name.span), "the parameters' names must differ")
        self.expect("=")
        return name, parameters

    def _import(self) -> syntax.Def:
        path, entry = self.import_header(
            lambda: self.accept("sigil") or self.expect("name", "the name of an entry")
        )
        name = self.expect("name", "a name")
        written = self.type() if self.accept(":") else None
        return syntax.Def(name, (), syntax.Import(path, entry and entry.unquoted, written))

    def _at_keyword(self, *words: str) -> bool:
        """These words are not reserved: a variable, a definition or a lifted variable wins."""
        word = self.peek().text
        is_taken = word not in words or self._locals[word] or word in self._globals
        return not is_taken and self.peek(1).kind != "{"

    def _at_declaration(self, *words: str) -> bool:
        if not self.at_word(*words) or self.peek(1).kind != "name":
            return False
        return self.peek(2).kind == "=" or self._at_keyword(*words)

    @contextmanager
    def _scope(self) -> Generator[None]:
        mark = len(self._bound)
        yield
        self._locals.subtract(self._bound[mark:])
        del self._bound[mark:]

    def _term(self) -> Term:
        with self.nested(), self._scope():
            statements = self._statements()
            result = self._tail()
        return syntax.Scoped(statements, result) if statements else result

    def _statements(self, *, in_loop: bool = False) -> tuple[Statement, ...]:
        statements: list[Statement] = []
        while True:
            first = self.peek()
            if self._at_keyword("for"):
                counter, opening = self.counter(), self.expect("{")
                with self.nested():
                    statements.append(syntax.For(counter, self._statements(in_loop=True)))
                if not self.accept("}"):
                    self.fail("'let', 'const', 'for' or '}'", Note(opening.span, "in this loop"))
                if self.at("in"):
                    raise CompileError(self.peek().span, "a loop has no 'in' after its braces")
                continue
            if self.accept("let"):
                pattern = self._pattern()
                self.expect("=")
                statements.append(syntax.Let(pattern, self._term()))
                self._bind(pattern)
            elif self._at_declaration("const"):
                self.advance()
                name = self.advance().text
                self.expect("=")
                statements.append(syntax.LocalConst(name, self.number()))
            else:
                return tuple(statements)
            if not (in_loop and self.at("}")):
                self.close("in", first)

    def _tail(self) -> Term:
        first = self.peek()
        if self.accept("return"):
            return self._term()
        if self.accept("lift"):
            return syntax.Prefixed("lift", self._term(), self.span_from(first.span))
        if self.accept("\\"):
            return self._lambda(first)
        if self.accept("if"):
            condition = self._condition()
            self.close("then", first)
            one = self._term()
            self.close("else", first)
            return syntax.If(*condition, self._term(), one, self.span_from(first.span))
        if self.accept("{"):
            inner = self._term()
            self.close("}", first)
            return inner
        if self._at_keyword("hide"):
            self.advance()
            return syntax.Hide(self._lifted_names(), self._term(), self.span_from(first.span))
        if self._at_keyword("when"):
            return self._when()
        term = self._atom()
        if isinstance(term, syntax.Apply) and term.lifts and self._at_keyword("when"):
            # The paper's display (6) puts the two side by side.
            return syntax.Scoped((syntax.Let(Name(term.span, "_"), term),), self._when())
        while self.at(*_ATOMS, *_OPEN_ENDED) and not self._at_end_of_call():
            term = syntax.Call(term, self._atom(), self.span_from(first.span))
        return term

    def _at_end_of_call(self) -> bool:
        return self.at_import() or self._at_keyword("for") or self._at_declaration("const", "type")

    def _condition(self) -> tuple[syntax.Expression, Span]:
        first = self.peek().span
        return self.condition(), self.span_from(first)

    def _when(self) -> Term:
        keyword, condition = self.advance(), self._condition()
        first, one = self.peek(), self._term()
        span = self.span_from(first.span)
        if (zero := _without_gates(one, span, is_outermost=True)) is one:
            raise CompileError(span, "when needs an apply or a call, which it can leave out")
        return syntax.If(*condition, zero, one, self.span_from(keyword.span), is_when=True)

    def _lambda(self, first: Token) -> Term:
        parameter, parameter_span = self._pattern(), self.span_from(first.span)
        self.expect(":", "':' and the parameter's type")
        takes = self.type()
        self.expect(".")
        with self._scope():
            self._bind(parameter)
            body = self._term()
        return syntax.Lambda(parameter, parameter_span, takes, body, self.span_from(first.span))

    def _atom(self) -> Term:
        if self.at(*_OPEN_ENDED) or self._at_keyword("hide", "when"):
            return self._term()
        if self.at("number"):
            raise CompileError(self.peek().span, "a number is not a term; name one with const")
        if not self.at(*_ATOMS):
            self.fail("a term")
        first = self.peek()
        with self.nested():
            if first.kind == "name" and not self._at_keyword("control", "reverse", "repeat"):
                return self._named()
            match self.advance().text:
                case "*":
                    return syntax.Tuple((), first.span)
                case "(":
                    return self._tuple(first)
                case "apply":
                    return self._apply(first)
                case "box":
                    opening = self.expect("[", "'[' and the type of the circuit's input")
                    takes = self.type()
                    self.close("]", opening)
                    return syntax.Box(takes, self._atom(), self.span_from(first.span))
                case "repeat":
                    opening = self.expect("[", "'[' and how often to repeat the circuit")
                    times = self.number()
                    self.close("]", opening)
                    return syntax.Repeat(times, self._atom(), self.span_from(first.span))
                case keyword:
                    return syntax.Prefixed(keyword, self._atom(), self.span_from(first.span))

    def _tuple(self, opening: Token) -> Term:
        parts = self.separated(self._term)
        counter = self.counter() if len(parts) == 1 and self.at_word("for") else None
        self.close(")", opening)
        span = self.span_from(opening.span)
        return syntax.Each(parts[0], counter, span) if counter else syntax.Tuple(parts, span)

    def _lifted_names(self) -> tuple[Name, ...]:
        return self.in_brackets(lambda: self.name("a name for a lifted variable"))

    def _apply(self, keyword: Token) -> Term:
        names, opening = self._lifted_names(), self.expect("(")
        circuit = self._term()
        self.expect(",", "',' and the wires to apply the circuit to")
        wires = self._term()
        self.close(")", opening)
        return syntax.Apply(names, circuit, wires, self.span_from(keyword.span))

    def _arm(self) -> Term:
        opening = self.expect("{")
        term = self._term()
        self.close("}", opening)
        return term

    def _named(self) -> Term:
        name = self.name("a term")
        text, subscripts, span = name.text, name.subscripts, name.span
        if self.at("{"):
            return syntax.If(name, span, self._arm(), self._arm(), self.span_from(span))
        if self._locals[text]:
            self._arrays.update([text] if subscripts else [])
            return syntax.Variable(name)
        if text in self._globals:
            return syntax.Use(name)
        if text not in PRIMITIVES:
            hint = did_you_mean(text, [*self._bound, *sorted(self._globals), *PRIMITIVES])
            raise CompileError(span, f"unknown name {text}{hint}")
        if subscripts:
            raise CompileError(span, f"{text} takes no subscript")
        angle = None
        if PRIMITIVES[text].has_angle:
            opening = self.expect("(", f"an angle, as in {text}(pi / 2)")
            angle = self.number()
            self.close(")", opening)
        return syntax.Primitive(text, angle, self.span_from(span))

    def _pattern(self) -> Pattern:
        opening = self.accept("(")
        if opening is None:
            return self.name("a name or a tuple of names")
        with self.nested():
            parts = self.separated(self._pattern)
        self.close(")", opening)
        return syntax.Patterns(parts)

    def _bind(self, pattern: Pattern) -> None:
        if isinstance(pattern, syntax.Patterns):
            for part in pattern.parts:
                self._bind(part)
        elif pattern.text != "_":
            self._bound.append(pattern.text)
            self._locals[pattern.text] += 1
            self._arrays.update([pattern.text] if pattern.subscripts else [])


def _declare(table: dict[str, _Declaration], declaration: _Declaration) -> None:
    name = declaration.name
    if name.text in table:
        note = Note(table[name.text].name.span, "it was first defined here")
        raise CompileError(name.span, f"{name.text} is defined twice", [note])
    table[name.text] = declaration


def _without_gates(term: Term, span: Span, *, is_outermost: bool = False) -> Term:
    """What `when` gives where its condition fails: the wires that the term starts from."""
    match term:
        case syntax.Apply(wires=inner) | syntax.Call(argument=inner):
            makes_wires = isinstance(inner, syntax.Tuple) and not inner.parts
            return term if makes_wires and not is_outermost else _without_gates(inner, span)
        case syntax.If(is_when=True):
            return term.zero
        case syntax.Tuple():
            return term._replace(parts=tuple(_without_gates(part, span) for part in term.parts))
        case syntax.Each():
            return term._replace(item=_without_gates(term.item, span))
        case syntax.Variable() | syntax.Use():
            return term
        case _:
            message = "when cannot tell which wires this term starts from; write if ... else"
            raise CompileError(span, message)
