"""
The functional and the imperative variants, checked and turned into statements on wires.

A functional variable is linear and names the wires that hold its value now. An imperative one names
the same wires for ever. A pattern runs forwards on wires of its own, which then become those of
its scrutinee.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count, islice
from typing import NamedTuple

from ...support.errors import CompileError, Note, did_you_mean
from ...support.limits import Limit
from ...support.source import Span
from . import syntax, terms
from .evaluator import Bindings, Evaluator
from .syntax import Node
from .terms import Match, Placed, Scratch, Statement, Term, qubits

Wires = list[int]

_SWAP = terms.Swap(2, 2, 1)


class _Bound(NamedTuple):
    wires: Wires
    span: Span


_Scope = dict[str, _Bound]


def wire_up(node: syntax.Abstraction, evaluator: Evaluator, bindings: Bindings) -> Term:
    checker = _Checker(evaluator, node.is_functional)
    scope: _Scope = {}
    wires = [wire for each in node.variables for wire in checker.declare(each, scope, bindings)]
    Limit.QUBITS.check(len(wires), node.span)
    if node.is_functional:
        statements = checker.function(node.body, scope, wires, bindings)
    else:
        statements = checker.procedure(node.body, scope, bindings)
    return terms.Wired(len(wires), len(wires), terms.size_of(statements), statements)


class _Flow:
    """A functional term or a pattern, as far as it has run."""

    def __init__(self, scope: _Scope, *, is_pattern: bool) -> None:
        self.scope = dict(scope)
        self.used: dict[str, Span] = {}
        self.statements: list[Statement] = []
        self.is_pattern = is_pattern
        self.inputs: _Scope = {}
        """The variables that a pattern binds, in the order in which they appear."""


class _Checker:
    def __init__(self, evaluator: Evaluator, is_functional: bool) -> None:
        self._evaluator = evaluator
        self._is_functional = is_functional
        self._wires = count()
        self._matched = set[int]()
        """The wires of the scrutinees around here, but for those that their patterns name."""

    def declare(
        self, variable: syntax.Variable, scope: _Scope, bindings: Bindings, default: int = 1
    ) -> Wires:
        if variable.name in scope:
            raise CompileError(variable.span, f"{variable.name} is bound twice")
        width = self._evaluator.width(variable.width, bindings) if variable.width else default
        self._evaluator.spend(width, variable.span)
        scope[variable.name] = _Bound(list(islice(self._wires, width)), variable.span)
        return scope[variable.name].wires

    def procedure(self, node: Node, scope: _Scope, bindings: Bindings) -> list[Statement]:
        self._evaluator.spend(2, node.span)
        match node:
            case syntax.Chain(symbol=";"):
                return [s for part in node.parts for s in self.procedure(part, scope, bindings)]
            case syntax.Loop(symbol=";"):
                rounds = self._evaluator.iterations(node, bindings)
                return [s for inner in rounds for s in self.procedure(node.body, scope, inner)]
            case syntax.Choice():
                return self.procedure(self._evaluator.chosen(node, bindings), scope, bindings)
            case syntax.Identity():
                return []
            case syntax.Apply():
                wires = self._locations(node.argument, scope, bindings)
                return [self._apply(node.gate, wires, node.span, bindings)]
            case syntax.IfLet(scrutinee=Node() as scrutinee):
                wires = self._locations(scrutinee, scope, bindings)
                pattern, bound = self._match(node.pattern, wires, bindings)
                # The body reaches the scrutinee only through the pattern's variables.
                renewed = {
                    wire: next(self._wires) for each in bound.values() for wire in each.wires
                }
                inner = {n: _Bound([renewed[w] for w in b.wires], b.span) for n, b in bound.items()}
                self._matched.update(wires)
                body = self.procedure(node.body, scope | inner, bindings)
                other = node.otherwise and self.procedure(node.otherwise, scope | inner, bindings)
                self._matched.difference_update(wires)
                names = {new: old for old, new in renewed.items()}
                return [
                    Match(pattern, _renamed(body, names), _renamed(other or (), names), node.span)
                ]
            case syntax.Scratch():
                own: _Scope = {}
                wires = [w for each in node.variables for w in self.declare(each, own, bindings)]
                return [Scratch(wires, self.procedure(node.body, scope | own, bindings), node.span)]
            case syntax.Chain() | syntax.Let() | syntax.Variable() | syntax.Index():
                raise CompileError(node.span, "a proc has statements, such as H[a], joined by ';'")
            case _:
                return [self._apply(node, [], node.span, bindings)]

    def _locations(self, node: Node, scope: _Scope, bindings: Bindings) -> Wires:
        wires: dict[int, None] = {}
        for factor in _factors(node):
            variable = factor.whole if isinstance(factor, syntax.Index) else factor
            if not isinstance(variable, syntax.Variable):
                raise CompileError(factor.span, "only variables, joined by 'x', can stand here")
            own = self._look_up(variable, scope, bindings)
            if isinstance(factor, syntax.Index):
                own = own[self._evaluator.positions(factor, len(own), bindings)]
            if not self._matched.isdisjoint(own):
                raise CompileError(
                    factor.span, f"{factor.span.text} is being matched, so the body cannot use it"
                )
            if not wires.keys().isdisjoint(own):
                raise CompileError(factor.span, f"{factor.span.text} is given twice")
            self._evaluator.spend(len(own), factor.span)
            wires |= dict.fromkeys(own)
        return list(wires)

    def _look_up(self, variable: syntax.Variable, scope: _Scope, bindings: Bindings) -> Wires:
        if variable.name not in scope:
            hint = did_you_mean(variable.name, scope)
            raise CompileError(variable.span, f"there is no variable or gate {variable.name}{hint}")
        wires = scope[variable.name].wires
        if variable.width and (width := self._evaluator.width(variable.width, bindings)) != len(
            wires
        ):
            raise CompileError(variable.span, f"{variable.name} is q{len(wires)}, not q{width}")
        return wires

    def _apply(self, gate: Node, wires: Wires, span: Span, bindings: Bindings) -> Placed:
        term = self._evaluator.term(gate, bindings)
        if term.width != len(wires):
            raise CompileError(
                span, f"this gate acts on {qubits(term.width)}, but is given {qubits(len(wires))}"
            )
        return Placed(term, wires)

    def function(
        self, node: Node, scope: _Scope, homes: Wires, bindings: Bindings
    ) -> list[Statement]:
        """Uses up exactly the variables in scope, and leaves its result on `homes`."""
        flow = _Flow(scope, is_pattern=False)
        result = self._value(node, flow, bindings)
        _check_all_used(flow.scope)
        return [*flow.statements, *_swaps(result, homes)]

    def _value(self, node: Node, flow: _Flow, bindings: Bindings) -> Wires:
        self._evaluator.spend(2, node.span)
        match node:
            case syntax.Variable():
                return self._consume(node, flow, bindings)
            case syntax.Chain(symbol="x"):
                return [wire for part in node.parts for wire in self._value(part, flow, bindings)]
            case syntax.Choice():
                return self._value(self._evaluator.chosen(node, bindings), flow, bindings)
            case syntax.Apply():
                return self._through([node.gate], node.argument, flow, bindings)
            case syntax.Chain(symbol="."):
                return self._through(node.parts[-2::-1], node.parts[-1], flow, bindings)
            case syntax.Let() if self._is_functional:
                return self._let(node, flow, bindings)
            case syntax.IfLet(scrutinee=Node() as scrutinee) if self._is_functional:
                wires = self._value(_copattern(scrutinee), flow, bindings)
                pattern, bound = self._match(node.pattern, wires, bindings)
                homes = [wire for each in bound.values() for wire in each.wires]
                body = self.function(node.body, bound, homes, bindings)
                other = node.otherwise and self.function(node.otherwise, bound, homes, bindings)
                flow.statements.append(Match(pattern, body, other or (), node.span))
                return wires
            case syntax.Chain() | syntax.Loop(symbol=";"):
                raise CompileError(node.span, "there is no ';' between values; use 'let ... in'")
            case syntax.Index():
                raise CompileError(node.span, "only a proc's own variables can be indexed")
            case syntax.Scratch():
                raise CompileError(node.span, "only a proc can have scratch qubits")
            case _:
                return self._constant(node, flow, bindings)

    def _through(
        self, gates: Sequence[Node], inner: Node, flow: _Flow, bindings: Bindings
    ) -> Wires:
        wires = self._value(inner, flow, bindings)
        for gate in gates:
            flow.statements.append(self._apply(gate, wires, gate.span, bindings))
        return wires

    def _constant(self, node: Node, flow: _Flow, bindings: Bindings) -> Wires:
        """A phase, or a pattern that leaves no qubit free."""
        pattern = self._evaluator.pattern(node, bindings)
        if pattern.free:
            raise CompileError(node.span, "this gate must be applied to variables, as in H[a]")
        if pattern.width and not flow.is_pattern:
            raise CompileError(node.span, "a ket is not unitary, so it can only be in a pattern")
        wires = list(islice(self._wires, pattern.width))
        flow.statements.append(Placed(pattern, wires))
        return wires

    def _consume(
        self, node: syntax.Variable, flow: _Flow, bindings: Bindings, rest: int = 1
    ) -> Wires:
        if node.name not in flow.scope:
            if first := flow.used.get(node.name):
                note = Note(first, "first used here")
                raise CompileError(node.span, f"{node.name} is used twice", [note])
            if flow.is_pattern:
                flow.used[node.name] = node.span
                return self.declare(node, flow.inputs, bindings, rest)
            raise CompileError(
                node.span,
                f"there is no variable or gate {node.name}{did_you_mean(node.name, flow.scope)}",
                [Note(None, "in a fun, the body of an 'if let' sees only its pattern's variables")],
            )
        wires = self._look_up(node, flow.scope, bindings)
        del flow.scope[node.name]
        flow.used[node.name] = node.span
        return wires

    def _let(self, node: syntax.Let, flow: _Flow, bindings: Bindings) -> Wires:
        wires = self._value(node.bound, flow, bindings)
        _, bound = self._match(_copattern(node.copattern), wires, bindings)
        hidden = {name: flow.scope[name] for name in bound if name in flow.scope}
        flow.scope |= bound
        result = self._value(node.body, flow, bindings)
        _check_all_used({name: flow.scope[name] for name in bound if name in flow.scope})
        flow.scope |= hidden
        return result

    def _match(
        self, node: Node, wires: Wires, bindings: Bindings
    ) -> tuple[list[Statement], _Scope]:
        """The pattern's factors and its variables, on the scrutinee's wires."""
        flow, factors = _Flow({}, is_pattern=True), _factors(node)
        bare = [each for each in factors if isinstance(each, syntax.Variable) and not each.width]
        made = {f: self._value(f, flow, bindings) for f in factors if f not in bare[-1:]}
        for last in bare[-1:]:
            rest = max(0, len(wires) - sum(map(len, made.values())))
            made[last] = self._consume(last, flow, bindings, rest)
        own = [wire for factor in factors for wire in made[factor]]
        if len(own) != len(wires):
            raise CompileError(
                node.span, f"this matches {qubits(len(own))}, but is given {qubits(len(wires))}"
            )
        names = dict(zip(own, wires, strict=True))
        in_order = sorted(flow.inputs.items(), key=lambda each: each[1].span.start)
        scope = {name: _Bound([names[w] for w in b.wires], b.span) for name, b in in_order}
        return _renamed(reversed(flow.statements), names), scope


def _factors(node: Node) -> list[Node]:
    if isinstance(node, syntax.Chain) and node.symbol == "x":
        return [factor for part in node.parts for factor in _factors(part)]
    return [node]


def _copattern(node: Node) -> Node:
    for factor in _factors(node):
        if not isinstance(factor, syntax.Variable):
            raise CompileError(factor.span, "only variables, joined by 'x', can stand here")
    return node


def _check_all_used(left_over: _Scope) -> None:
    for name, bound in left_over.items():
        raise CompileError(bound.span, f"{name} is never used, and a qubit cannot be dropped")


def _renamed(statements: Iterable[Statement], names: dict[int, int]) -> list[Statement]:
    if not names:
        return list(statements)
    return [_rename(statement, names) for statement in statements]


def _rename(statement: Statement, names: dict[int, int]) -> Statement:
    match statement:
        case Placed(term, wires):
            return Placed(term, [names.get(wire, wire) for wire in wires])
        case Match(pattern, body, otherwise, span):
            body, otherwise = _renamed(body, names), _renamed(otherwise, names)
            return Match(_renamed(pattern, names), body, otherwise, span)
        case Scratch(wires, body, span):
            return Scratch(wires, _renamed(body, names), span)


def _swaps(held: Wires, homes: Wires) -> list[Statement]:
    """Brings what `held[k]` holds to `homes[k]`."""
    home_of = dict(zip(held, homes, strict=True))
    swaps: list[Statement] = []
    for wire in homes:
        while (home := home_of[wire]) != wire:
            swaps.append(Placed(_SWAP, [wire, home]))
            home_of[wire], home_of[home] = home_of[home], home
    return swaps
