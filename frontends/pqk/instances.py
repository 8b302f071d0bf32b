"""
Which members of its families a program uses.

This follows only the numbers, so a recursion or a loop that runs away meets its limit before any
operation is made.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple, cast

from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.parsing import Token
from ...support.source import Span
from . import syntax
from .numbers import Bindings, Instance, Numbers

_Fork = syntax.Use | syntax.If | syntax.Each | syntax.For | syntax.Scoped | syntax.LocalConst
"""The parts of a term at which numbers decide what is written out."""

_Use = tuple[Instance, Span]


class _Outline(NamedTuple):
    size: int
    forks: list[_Fork]


class Instances:
    def __init__(self, definitions: Mapping[str, syntax.Def], numbers: Numbers) -> None:
        self.in_order: list[Instance] = []
        """Each after those that it uses, unless they use it too."""
        self._definitions, self._numbers = definitions, numbers
        self._first_use: dict[Instance, tuple[Instance | None, Span]] = {}
        self._outlines: dict[int, _Outline] = {}

    def add(self, root: Instance) -> None:
        span = self._definitions[root.name].name.span
        path: list[tuple[Instance | None, Iterator[_Use]]] = [(None, iter([(root, span)]))]
        while path:
            user, uses = path[-1]
            for used, span in uses:
                if used not in self._first_use:
                    self._first_use[used] = user, span
                    path.append((used, iter(self._uses_of(used, len(path), span))))
                    break
            else:
                self.in_order += [user] if user else []
                path.pop()

    @contextmanager
    def explaining(self, instance: Instance) -> Generator[None]:
        """Adds to an error the uses that gave the instance its numbers."""
        try:
            yield
        except CompileError as fault:
            while instance.arguments and (user := self._first_use[instance][0]):
                fault.called_from(self._first_use[instance][1], str(instance))
                instance = user
            raise

    def _uses_of(self, instance: Instance, depth: int, span: Span) -> list[_Use]:
        definition, uses = self._definitions[instance.name], list[_Use]()
        with self.explaining(instance):
            if instance.arguments:
                Limit.NESTING.check(depth, span)
                Limit.INSTANCES.check(len(self._first_use), span)
            self._visit(definition.body, instance.bindings(definition.parameters), uses, span)
        return uses

    def _visit(self, part: object, bound: Bindings, uses: list[_Use], span: Span) -> Bindings:
        numbers, (size, forks) = self._numbers, self._outline(part)
        numbers.spend(size, span)
        for fork in forks:
            match fork:
                case syntax.Use(name):
                    parameters = self._definitions[name.text].parameters
                    uses.append((numbers.instance(name, parameters, bound), name.span))
                case syntax.If():
                    test, arms = numbers.test(fork.condition, bound), (fork.zero, fork.one)
                    for arm in [arms[test]] if isinstance(test, bool) else arms:
                        self._visit(arm, bound, uses, span)
                case syntax.Each(body, counter) | syntax.For(counter, body):
                    self._visit_loop(counter, body, bound, uses)
                case syntax.Scoped(statements, result):
                    self._visit(result, self._visit(statements, bound, uses, span), uses, span)
                case syntax.LocalConst(name, value):
                    bound = {**bound, name: numbers.real(value, bound)}
        return bound

    def _visit_loop(
        self, counter: syntax.Counter, body: object, bound: Bindings, uses: list[_Use]
    ) -> None:
        size, forks = self._outline(body)
        if forks:
            span = counter.values.span
            self._numbers.each(counter, bound, lambda inner: self._visit(body, inner, uses, span))
        else:
            self._numbers.values(counter.values, bound, cost=max(size, 1))

    def _outline(self, whole: object) -> _Outline:
        if id(whole) not in self._outlines:
            size, forks, pending = 0, list[_Fork](), [whole]
            while pending:
                part = pending.pop()
                size += isinstance(part, syntax.Term)
                if isinstance(part, _Fork):
                    forks.append(part)
                elif isinstance(part, tuple) and not isinstance(part, Token | Span):
                    pending += reversed(cast(Sequence[object], part))
            self._outlines[id(whole)] = _Outline(size, forks)
        return self._outlines[id(whole)]
