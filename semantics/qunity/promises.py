"""Checks the promise of `isometry def`, on the values that a run gives the definition."""

from __future__ import annotations

from xdsl.ir import Operation

from ...dialects.common import span_at
from ...dialects.qunity import terms
from ...support.errors import CompileError, Note
from ...support.source import Span
from .ensembles import Ensemble

_ROUNDING = 1e-10
_UNSEEN = 1e-20


class BrokenPromise(CompileError):
    """The library has no places, so its promises are blamed on the user's call."""

    def __init__(self, definition: terms.Definition, how: str = "") -> None:
        name = definition.label.origin or "this definition"
        message = f"{name} is promised never to fail, but it fails{how}"
        super().__init__(_span_of(definition.label.place), message)

    def __reduce__(self) -> tuple[object, ...]:
        return CompileError, (self.span, self.message, self.notes)

    def passes(self, call: terms.Apply) -> None:
        program, span = call.program, _span_of(call.place)
        if span and isinstance(program, terms.Function):
            if self.span and self.span != span:
                self.notes.append(Note(span, f"in {program.label.origin or 'this'}, used here"))
            self.span = self.span or span


def is_promised(function: terms.Function, adjoint: bool) -> bool:
    """An isometry between types of one size is unitary, so its adjoint never fails either."""
    return function.is_isometry and (not adjoint or function.source.count == function.target.count)


def has_failed(before: Ensemble, after: Ensemble) -> bool:
    had, has = (sum(abs(each) ** 2 for each in state.values()) for state in (before, after))
    return had - has > _ROUNDING * had + _UNSEEN


def _span_of(place: terms.Place | None) -> Span | None:
    return span_at(place.location) if isinstance(place, Operation) else place
