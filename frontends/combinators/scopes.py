"""Which definition a name means. Π and the arrow layer each have their own names."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from ...dialects.pi.isos import LAWS
from ...support.errors import CompileError, Note, did_you_mean
from ...support.source import SourceFile
from . import parser
from .parser import Declarations, Definition, Node

_IN_BOTH = {"id": 0, "inv": 1, "repeat": 2}

BUILT_INS = {
    False: _IN_BOTH | dict.fromkeys(LAWS, 0),
    True: _IN_BOTH
    | {name: 0 for name, law in LAWS.items() if law.is_multiplicative}
    | {"arrZ": 1, "arrPhi": 1, "zero": 0, "assertZero": 0, "discard": 0},
}
"""How many arguments each takes, in Π and in the arrow layer."""


class Scope:
    def __init__(self, outer: Scope | None, declarations: Declarations, is_quantum: bool) -> None:
        self._is_quantum = is_quantum
        self.types = declarations.types
        self.layers: dict[Definition, tuple[bool, ...]] = {}
        """Whether each definition may be an arrow, a Π term, or either."""
        self._outer = outer
        self._names: dict[tuple[str, bool], Definition] = {}
        self._namesakes: dict[str, list[Definition]] = {}
        self._guesses: dict[Definition, tuple[bool, ...]] = {}
        for definition in declarations.definitions:
            self._namesakes.setdefault(definition.name.text, []).append(definition)
        for definition in declarations.definitions:
            self.layers[definition] = self._layers_of(definition) if is_quantum else (False,)
            name = definition.name
            for each in self.layers[definition]:
                first = self._names.setdefault((name.text, each), definition)
                if first is not definition:
                    note = Note(first.name.span, "first defined here")
                    raise CompileError(name.span, f"{name.text} is defined twice", [note])

    def find(self, name: str, is_quantum: bool) -> tuple[Definition, Scope] | None:
        if definition := self._names.get((name, is_quantum)):
            return definition, self
        return self._outer.find(name, is_quantum) if self._outer else None

    def has(self, name: str, is_quantum: bool) -> bool:
        return name in BUILT_INS[is_quantum] or self.find(name, is_quantum) is not None

    def unknown(self, name: parser.Name, is_quantum: bool, parameters: list[str]) -> CompileError:
        if self.has(name.text, not is_quantum):
            advice = (
                "is a Π term; lift it with arrZ or arrPhi"
                if is_quantum
                else "is a QuantumΠ arrow, but a Π term is needed here"
            )
            return CompileError(name.span, f"{name.text} {advice}")
        hint = did_you_mean(name.text, [*parameters, *self._known(is_quantum)])
        return CompileError(name.span, f"{name.text} is not defined{hint}")

    def check_names(self, node: Node, parameters: list[str]) -> None:
        match node:
            case parser.Name(text=name) if name not in parameters:
                if not self.has(name, False) and not self.has(name, True):
                    raise self.unknown(node, self._is_quantum, parameters)
            case parser.Application():
                for part in (node.head, *node.arguments):
                    self.check_names(part, parameters)
            case parser.Chain():
                for part in node.parts:
                    self.check_names(part, parameters)
            case _:
                pass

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
        node: Node = definition.body
        while isinstance(node, parser.Application):
            is_wrapped = isinstance(node.head, parser.Name) and node.head.text in ("inv", "repeat")
            node = node.arguments[-1] if is_wrapped else node.head
        if isinstance(node, parser.Chain):
            return (node.symbol in parser.QUANTUM_OPERATORS,)
        if not isinstance(node, parser.Name) or node.text in definition.parameters:
            return ()
        name = node.text
        own = [layer for each in self._namesakes.get(name, ()) for layer in self._layers_of(each)]
        return tuple(each for each in (True, False) if each in own or self.has(name, each))


@cache
def prelude(is_quantum: bool) -> Scope:
    path = Path(__file__).with_name("prelude.qpi" if is_quantum else "prelude.pi")
    source = SourceFile(path.name, path.read_text(encoding="utf-8"), is_library=True)
    outer = prelude(False) if is_quantum else None
    return Scope(outer, parser.Parser(source).declarations(), is_quantum)
