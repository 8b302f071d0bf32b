"""The laws by which neighbouring Π combinators fuse and identities vanish."""

from __future__ import annotations

from ...dialects.pi import terms
from ...dialects.pi.terms import Function, Term

_TINY = 3
"""A call of this size is always inlined, so that it can cancel."""
_SMALL = 32
"""A call of this size is inlined on an uneven type, so that its rearrangements can fuse."""


def is_even(term: Term) -> bool:
    """Whether every bit string is a value, on both sides."""
    return term.source.is_even and term.target.is_even


def side_by_side(kind: type[terms.Plus | terms.Times], left: Term, right: Term) -> Term:
    joined = kind(left, right)
    is_idle = isinstance(left, terms.Identity) and isinstance(right, terms.Identity)
    return terms.Identity(joined.source) if is_idle else joined


def then(first: Term, second: Term) -> Term:
    """The sequence of two simplified terms, which is again simplified."""
    for step in terms.steps(second):
        start, last = (
            (first.left, first.right)
            if isinstance(first, terms.Then)
            else (terms.Identity(first.source), first)
        )
        if (fused := _fuse(last, step)) is not None:
            first, step = start, fused
        if not isinstance(step, terms.Identity):
            first = step if isinstance(first, terms.Identity) else terms.Then(first, step)
    return first


def _fuse(first: Term, second: Term) -> Term | None:
    match first, second:
        case (terms.Plus(), terms.Plus()) | (terms.Times(), terms.Times()):
            left, right = then(first.left, second.left), then(first.right, second.right)
            return side_by_side(type(first), left, right)
        case terms.Iso(), terms.Iso():
            cancels = first.law.inverse == second.name and first.source is second.target
        case terms.Call(), terms.Call() if first.function is second.function:
            cancels = first.is_inverted != second.is_inverted or (
                first.size <= _SMALL and _is_involution(first.function.body)
            )
        case _:
            cancels = False
    return terms.Identity(first.source) if cancels else None


def _is_involution(term: Term) -> bool:
    return isinstance(then(term, term), terms.Identity)


class Simplifier:
    """For classical terms. Each function is simplified once."""

    def __init__(self) -> None:
        self._functions: dict[Function, Function] = {}

    def function(self, function: Function) -> Function:
        if function not in self._functions:
            body = self.term(function.body)
            simpler = Function(function.name, body, False, function.origin, function.original)
            self._functions[function] = self._functions[simpler] = simpler
        return self._functions[function]

    def term(self, term: Term) -> Term:
        result: Term = terms.Identity(term.source)
        for step in terms.steps(term):
            result = then(result, self._step(step))
        return result

    def _step(self, term: Term) -> Term:
        match term:
            case terms.Plus() | terms.Times():
                return side_by_side(type(term), self.term(term.left), self.term(term.right))
            case terms.Call():
                call = terms.Call(self.function(term.function), term.is_inverted)
                is_inlined = call.size <= (_TINY if is_even(call) else _SMALL)
                return terms.located(body_of(call) if is_inlined else call, term.span)
            case terms.Repeat():
                return self._repeat(term.count, self.term(term.body))
            case _:
                return term

    def _repeat(self, count: int, body: Term) -> Term:
        if not count or isinstance(body, terms.Identity):
            return terms.Identity(body.source)
        if count == 1:
            return body
        if count * body.size > _SMALL and not _is_involution(body):
            return terms.Repeat(count, body)
        half = self._repeat(count // 2, then(body, body))
        return then(half, body) if count % 2 else half


def body_of(call: terms.Call) -> Term:
    return terms.inverse(call.function.body) if call.is_inverted else call.function.body
