"""Which definition a name means. Π and the arrow layer each have their own names."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from ...dialects.pi.isos import LAWS
from ...support.errors import CompileError, Note, did_you_mean
from ...support.reals import FUNCTIONS
from ...support.source import SourceFile
from ..numbers import OPERATORS
from . import syntax
from .parser import Parser
from .syntax import Declarations, Definition, Node

_IN_BOTH = {"id": 0, "inv": 1, "repeat": 2}

BUILT_INS = {
    False: _IN_BOTH | dict.fromkeys(LAWS, 0),
    True: _IN_BOTH
    | {name: 0 for name, law in LAWS.items() if law.is_multiplicative}
    | {"arrZ": 1, "arrPhi": 1, "zero": 0, "assertZero": 0, "discard": 0},
}
"""How many arguments each takes, in Π and in the arrow layer."""

_SYNONYMS = ("copyX", "measureX")
"""The prelude's second names for arrows. A file's own Π term of such a name hides them too."""


class Scope:
    def __init__(self, outer: Scope | None, declarations: Declarations, is_quantum: bool) -> None:
        self._is_quantum = is_quantum
        self.types = declarations.types
        self.numbers: dict[str, Node] = {}
        self.layers: dict[Definition, tuple[bool, ...]] = {}
        """Whether each definition may be an arrow, a Π term, or either."""
        self._outer = outer
        self._names: dict[tuple[str, bool], Definition] = {}
        self._namesakes: dict[str, list[Definition]] = {}
        self._guesses: dict[Definition, tuple[bool, ...]] = {}
        for definition in declarations.definitions:
            self._namesakes.setdefault(definition.name.text, []).append(definition)
        self._is_number: dict[Definition, bool] = {}
        for definition in declarations.definitions:
            if self._defines_number(definition):
                _refuse_twice(self._namesakes[definition.name.text])
                self.numbers[definition.name.text] = definition.body
                continue
            self.layers[definition] = self._layers_of(definition) if is_quantum else (False,)
            for each in self.layers[definition]:
                first = self._names.setdefault((definition.name.text, each), definition)
                if first is not definition:
                    _refuse_twice([first, definition])

    def find(self, name: str, is_quantum: bool) -> tuple[Definition, Scope] | None:
        if definition := self._names.get((name, is_quantum)):
            return definition, self
        return self._outer.find(name, is_quantum) if self._outer else None

    def has(self, name: str, is_quantum: bool) -> bool:
        return name in BUILT_INS[is_quantum] or self.find(name, is_quantum) is not None

    def is_pi(self, name: str) -> bool:
        return name in ("pi", "π") and name not in self._namesakes

    def is_function(self, name: str) -> bool:
        return name in FUNCTIONS and name not in self._namesakes

    def names_number(self, name: str) -> bool:
        return name in self.numbers or self.is_pi(name) or self.is_function(name)

    def unknown(self, name: syntax.Name, is_quantum: bool, parameters: list[str]) -> CompileError:
        if self.has(name.text, not is_quantum):
            advice = (
                "is a Π term; lift it with arrZ or arrPhi"
                if is_quantum
                else "is a QuantumΠ arrow, but a Π term is needed here"
            )
            return CompileError(name.span, f"{name.text} {advice}")
        hint = did_you_mean(name.text, [*parameters, *self.numbers, *self._known(is_quantum)])
        return CompileError(name.span, f"{name.text} is not defined{hint}")

    def check_names(self, node: Node, parameters: list[str]) -> None:
        pending = [node]
        while pending:
            node = pending.pop()
            pending += reversed(syntax.parts_of(node))
            if not isinstance(node, syntax.Name) or (name := node.text) in parameters:
                continue
            if not (self.has(name, False) or self.has(name, True) or self.names_number(name)):
                raise self.unknown(node, self._is_quantum, parameters)

    def _defines_number(self, definition: Definition) -> bool:
        """Its first operand tells, and may be the name of another definition."""
        followed: list[Definition] = []
        answer = False
        while definition not in self._is_number:
            self._is_number[definition] = False
            followed.append(definition)
            if definition.parameters or definition.signature:
                break
            node = _first_operand(definition.body)
            if not isinstance(node, syntax.Name):
                answer = isinstance(node, syntax.Literal)
            elif node.text in self._namesakes:
                definition = self._namesakes[node.text][0]
                answer = self._is_number.get(definition, False)
            else:
                answer = self.names_number(node.text)
        self._is_number |= dict.fromkeys(followed, answer)
        return self._is_number[followed[0] if followed else definition]

    def _known(self, is_quantum: bool) -> list[str]:
        outer = self._outer._known(is_quantum) if self._outer else BUILT_INS[is_quantum]
        return [*outer, *(name for name, layer in self._names if layer == is_quantum)]

    def _layers_of(self, definition: Definition) -> tuple[bool, ...]:
        if definition not in self._guesses:
            self._guesses[definition] = ()  # So that it does not count among its own namesakes.
            self._guesses[definition] = self._guess(definition) or (True, False)
        return self._guesses[definition]

    def _guess(self, definition: Definition) -> tuple[bool, ...]:
        if definition.signature:
            return (definition.signature.arrow.kind == "<=>",)
        return self._layers_in(definition.body, definition)

    def _layers_in(self, node: Node, definition: Definition) -> tuple[bool, ...]:
        while isinstance(node, syntax.Application):
            is_wrapped = isinstance(node.head, syntax.Name) and node.head.text in ("inv", "repeat")
            node = node.arguments[-1] if is_wrapped else node.head
        if isinstance(node, syntax.Choice):
            guesses = [self._layers_in(each, definition) for each in (node.then, node.otherwise)]
            return min(filter(None, guesses), key=len, default=())
        if isinstance(node, syntax.Chain):
            if node.symbol == "^":
                return self._layers_in(node.parts[0], definition)
            return (node.symbol in syntax.QUANTUM_OPERATORS,)
        if not isinstance(node, syntax.Name) or node.text in definition.parameters:
            return ()
        name = node.text
        own = [layer for each in self._namesakes.get(name, ()) for layer in self._layers_of(each)]
        if own and name in _SYNONYMS:
            return tuple(each for each in (True, False) if each in own)
        return tuple(each for each in (True, False) if each in own or self.has(name, each))


def _first_operand(node: Node) -> Node:
    while True:
        match node:
            case syntax.Chain() if node.symbol in OPERATORS:
                node = node.parts[0]
            case syntax.Application():
                node = node.head
            case syntax.Choice():
                node = node.then
            case _:
                return node


def _refuse_twice(namesakes: list[Definition]) -> None:
    for second in namesakes[1:]:
        note = Note(namesakes[0].name.span, "first defined here")
        raise CompileError(second.name.span, f"{second.name.text} is defined twice", [note])


@cache
def prelude(is_quantum: bool) -> Scope:
    path = Path(__file__).with_name("prelude.qpi" if is_quantum else "prelude.pi")
    source = SourceFile(path.name, path.read_text(encoding="utf-8"), is_library=True)
    outer = prelude(False) if is_quantum else None
    return Scope(outer, Parser(source).declarations(), is_quantum)
