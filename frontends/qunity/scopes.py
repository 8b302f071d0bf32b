"""Which variable each name in an expression means."""

from __future__ import annotations

from functools import cached_property
from itertools import count

from ...dialects.qunity import terms
from ...support.errors import CompileError, Note, did_you_mean
from .syntax import Node
from .types import Type, Unknown, shape_of


class Binding:
    def __init__(self, name: str, type_: Type, index: int, is_classical: bool) -> None:
        self.name, self.type, self._index, self._is_classical = name, type_, index, is_classical

    @cached_property
    def term(self) -> terms.Variable:
        shape = shape_of(self.type)
        return terms.Variable(self.name, shape, self._index, is_classical=self._is_classical)


class Scope:
    """
    The variables of one pattern. While `is_binding`, a name that is new adds to them.

    An arm sees the scope around it. A `let` is a lambda, which does not, so each outer variable
    that its body names is passed in beside its value.
    """

    def __init__(self, outer: Scope | None, *, is_arm: bool = False, is_let: bool = False) -> None:
        self.is_binding = False
        self.passed: list[tuple[Binding, Binding]] = []
        """Outer variables, each with the one that stands for it here."""
        self._outer, self._is_arm, self._is_let = outer, is_arm, is_let
        self._indices = outer._indices if outer and is_arm else count()
        self._bindings: list[Binding] = []
        self._named: dict[str, Binding] = {}

    def variables(self) -> list[terms.Variable]:
        return [binding.term for binding in self._bindings]

    def is_in_pattern(self) -> bool:
        scope = self
        while not scope.is_binding and (scope._is_arm or scope._is_let) and scope._outer:
            scope = scope._outer
        return scope.is_binding

    def find(self, use: Node) -> Binding:
        name, scope, lets = use.text, self, list[Scope]()
        while True:
            if scope.is_binding and (name == "_" or name not in scope._named):
                scope._add(name, Unknown())
            if name in scope._named:
                break
            if not (scope._outer and (scope._is_arm or (scope._is_let and name != "_"))):
                raise self._unbound(use)
            lets += [scope] * scope._is_let
            scope = scope._outer
        if name == "_" and not scope.is_binding and sum(b.name == "_" for b in scope._bindings) > 1:
            raise CompileError(use.span, "each _ is a fresh variable, so this one is ambiguous")
        binding = scope._named[name]
        for let in reversed(lets):
            let.passed.append((binding, binding := let._add(name, binding.type)))
        return binding

    def _add(self, name: str, type_: Type) -> Binding:
        binding = self._named[name] = Binding(name, type_, next(self._indices), self._is_arm)
        self._bindings.append(binding)
        return binding

    def _unbound(self, use: Node) -> CompileError:
        name, scope, known = use.text, self, list[str]()
        while scope:
            if name in scope._named and name != "_":
                advice = Note(None, "a let passes on the variables that its body needs")
                cause = "a lambda or pmatch sees only the variables of its own pattern"
                return CompileError(use.span, f"{name} is not in scope: {cause}", [advice])
            known += scope._named
            scope = scope._outer
        return CompileError(use.span, f"{name} is not defined{did_you_mean(name, known)}")
