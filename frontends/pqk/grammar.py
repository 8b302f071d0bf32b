"""Tokens, types and angles: the parts of the syntax that hold no terms."""

from __future__ import annotations

from ...dialects.pqk.annotations import Annotation, Form
from ...support import reals
from ...support.errors import CompileError, did_you_mean
from ...support.parsing import Lexicon, TokenParser
from ...support.source import SourceFile

_LEXICON = Lexicon(
    comment=r"--[^\n]*",
    classes={
        "name": r"(?![λπ])[^\W\d][\w'′]*",
        "number": r"(?:[0-9]*\.)?[0-9]+(?:[eE][-+]?[0-9]+)?",
        "sigil": r"[@$][\w']+",
        "string": r'"[^"\n]*"',
    },
    symbols=[*"()[]{},.:=*\\!+-/^", "-o"],
    keywords=["def", "let", "in", "return", "lift", "force", "box", "apply", "if", "then", "else"],
    aliases={
        **dict.fromkeys("⊗×∗·", "*"),
        **dict.fromkeys("⊸→", "-o"),
        "λ": "\\",
        "π": "pi",
        "𝟙": "1",
        "−": "-",
        "⟨": "(",
        "⟩": ")",
    },
)

_GROUND = {"1": Form.UNIT, "Bit": Form.BIT, "Qubit": Form.QUBIT}


class Grammar(TokenParser):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(_LEXICON, file)

    def annotation(self) -> Annotation:
        with self.nested():
            takes = self._tensor()
            if self.accept("-o"):
                return Annotation(Form.FUNCTION, (takes, self.annotation()))
            return takes

    def _tensor(self) -> Annotation:
        with self.nested():
            left = self._type_atom()
            return Annotation(Form.TENSOR, (left, self._tensor())) if self.accept("*") else left

    def _type_atom(self) -> Annotation:
        if self.at("(", "{"):
            return self._bracketed_type(self.peek().kind)
        if self.accept("!"):
            with self.nested():
                return Annotation(Form.BANG, (self._type_atom(),))
        token = self.peek()
        if token.text in _GROUND:
            return Annotation(_GROUND[self.advance().text])
        self.expect("name", "a type")
        if self.at("{"):
            arms = self._bracketed_type("{"), self._bracketed_type("{")
            return Annotation(Form.LIFTED, arms, token.text)
        if token.text != "Circ":
            hint = did_you_mean(token.text, [*_GROUND, "Circ"])
            raise CompileError(token.span, f"unknown type {token.text}{hint}")
        opening = self.expect("(")
        takes = self.annotation()
        self.expect(",")
        gives = self.annotation()
        self.close(")", opening)
        return Annotation(Form.CIRCUIT, (takes, gives))

    def _bracketed_type(self, bracket: str) -> Annotation:
        opening = self.expect(bracket)
        inner = self.annotation()
        self.close(")" if bracket == "(" else "}", opening)
        return inner

    def real(self) -> reals.Real:
        total = self._product()
        while operator := self.accept("+", "-"):
            total = reals.calculate(operator.kind, total, self._product(), operator.span)
        return total

    def _product(self) -> reals.Real:
        product = self._power()
        while operator := self.accept("*", "/"):
            product = reals.calculate(operator.kind, product, self._power(), operator.span)
        return product

    def _power(self) -> reals.Real:
        with self.nested():
            if minus := self.accept("-"):
                return reals.calculate("-", 0, self._power(), minus.span)
            base = self._real_atom()
            if operator := self.accept("^"):
                return reals.calculate("^", base, self._power(), operator.span)
            return base

    def _real_atom(self) -> reals.Real:
        token = self.peek()
        if self.accept("number"):
            number = reals.parse_number(token.text, token.span)
            if self.peek().text != "pi":
                return number
            return reals.calculate("*", number, self._real_atom(), token.span)
        if token.text == "pi":
            self.advance()
            return reals.PI
        function = self.advance().text if token.text in reals.FUNCTIONS else None
        opening = self.expect("(", "'('" if function else "an angle")
        inner = self.real()
        self.close(")", opening)
        return reals.call_function(function, inner, token.span) if function else inner
