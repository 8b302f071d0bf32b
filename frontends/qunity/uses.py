"""Uses of expressions and programs by name, with the arguments that they leave out filled in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...support.errors import CompileError, Note
from .evaluation import Evaluator
from .omitted import Matcher
from .syntax import Declaration, Node, given_arguments, mentions
from .types import UNIT_TYPE, VOID_TYPE, Type, Unknown, spell, unify
from .values import Closed, Open, Operator, Parameters, Value

Probe = Callable[[Node, Sequence[Type]], None]
"""Unifies these types with what can be told of an argument."""


class Waiting(NamedTuple):
    attempt: Callable[[], bool]
    error: Callable[[], CompileError]


class Agenda:
    """The uses and literals that wait for their types."""

    def __init__(self) -> None:
        self._waiting: list[Waiting] = []

    def add(self, attempt: Callable[[], bool], error: Callable[[], CompileError]) -> None:
        self._waiting.append(Waiting(attempt, error))

    def settle(self) -> list[Waiting]:
        """Types flow both ways, so the sweeps alternate. Gives what is stuck, in its order."""
        step, idle = -1, 0
        while self._waiting and idle < 2:
            waiting, self._waiting = self._waiting, []
            stuck = [each for each in waiting[::step] if not each.attempt()][::step]
            self._waiting = stuck + self._waiting
            step, idle = -step, idle + 1 if len(stuck) == len(waiting) else 0
        return self._waiting


class Omission:
    """A use that leaves out sizes or types."""

    def __init__(
        self, use: Node, declaration: Declaration, outer: Parameters, evaluator: Evaluator
    ) -> None:
        self._use, self._declaration, self._evaluator = use, declaration, evaluator
        self._given = given_arguments(declaration, use)
        self._names = [each.name for each in declaration.parameters if not each.signature]
        self.found: Parameters = {
            name: (evaluator.numeric if name[0] == "#" else evaluator.type)(node, outer)
            for name, node in self._given.items()
            if name in self._names
        }
        self._is_constructor = use.text != declaration.name
        payloads = [c.payload for c in declaration.constructors if c.name == use.text and c.payload]
        self._signature = [*payloads, *declaration.signature]
        self._misfit: tuple[str, Node, Type] | None = None

    @staticmethod
    def of(use: Node, outer: Parameters, evaluator: Evaluator) -> Omission | None:
        if use.text in outer:
            return None
        declaration = evaluator.names.lookup(use, outer)
        expected = declaration.parameters
        if len(use.parts) >= len(expected) and not any(part.text == "_" for part in use.parts):
            return None
        given = given_arguments(declaration, use)
        lacking = [each for each in expected if each.name not in given]
        if len(use.parts) > len(expected) or not lacking or any(e.signature for e in lacking):
            return None
        return Omission(use, declaration, outer, evaluator)

    def _lacking(self) -> list[str]:
        return [name for name in self._names if name not in self.found]

    def solve(self, types: Sequence[Type], matcher: Matcher, probe: Probe) -> bool:
        """Whether these types, and those of the other arguments, settle all that is left out."""
        names, found = self._names, self.found
        if self._is_constructor:
            found |= {**(matcher.instance(self._declaration, types[-1], found) or {}), **found}
        own = types[: len(self._signature)]
        matcher.all(self._signature, own, names, found)
        for parameter in self._declaration.parameters:
            signature = parameter.signature
            if not parameter.indices and any(mentions(n, self._lacking()) for n in signature):
                holes = self._share_parts(own, matcher)
                known = [matcher.known_part(node, holes, found) for node in signature]
                probe(self._given[parameter.name], known)
                matcher.all([*signature, *self._signature], [*known, *own], names, found)
        self._misfit = None
        verbs = ("takes", "gives") if len(types) == 2 else ("has type",)
        for verb, node, type_ in zip(verbs, self._signature, types, strict=False):
            if self._lacking() and not matcher.all([node], [type_], names, found):
                self._misfit = self._misfit or (verb, node, type_)
        if self._lacking() and self._is_rest_irrelevant():
            found |= dict.fromkeys(self._lacking(), UNIT_TYPE)
        if self._lacking() and not self._misfit:
            self._share_parts(own, matcher)
        return not self._lacking()

    def _share_parts(self, types: Sequence[Type], matcher: Matcher) -> dict[str, Unknown]:
        """A part of a type may be known, on either side, where the whole is not."""
        holes = {name: Unknown() for name in self._lacking()}
        for node, type_ in zip(self._signature, types, strict=True):
            unify(matcher.known_part(node, holes, self.found), type_)
        return holes

    def _is_rest_irrelevant(self) -> bool:
        """The elements of an empty array may have any type."""
        lacking, signature = self._lacking(), self._signature
        if self._is_constructor or self._misfit or any(name[0] == "#" for name in lacking):
            return False
        trials = (self.found | dict.fromkeys(lacking, each) for each in (UNIT_TYPE, VOID_TYPE))
        one, other = ([self._evaluator.type(n, t).shape for n in signature] for t in trials)
        return one == other and all(any(mentions(n, [t]) for n in signature) for t in lacking)

    def error(self) -> CompileError:
        name = self._use.text
        if self._misfit:
            verb, node, type_ = self._misfit
            return _mismatch(self._use, verb, " ".join(node.span.text.split()), type_)
        listed = ", ".join(each.name for each in self._declaration.parameters)
        advice = f"write {name}{{{listed}}} in full, or give a type, as in (x : Num{{4}})"
        message = f"the types here do not settle {' and '.join(self._lacking())} of {name}"
        return CompileError(self._use.span, message, [Note(None, advice)])


def checked(value: Value, use: Node, types: Sequence[Type]) -> Value:
    if isinstance(value, Operator):
        expect(use, "takes", value.source, types[0])
        expect(use, "gives", value.target, types[1])
    else:
        assert isinstance(value, Closed | Open)
        expect(use, "has type", value.type, types[0])
    return value


def expect(node: Node, verb: str, found: Type, expected: Type) -> None:
    if not unify(found, expected):
        raise _mismatch(node, verb, spell(found), expected)


def _mismatch(node: Node, verb: str, found: str, expected: Type) -> CompileError:
    clash = "is given {}" if verb == "takes" else "{} is expected here"
    message = f"{node.text or 'this'} {verb} {found}, but {clash.format(spell(expected))}"
    return CompileError(node.span, message)
