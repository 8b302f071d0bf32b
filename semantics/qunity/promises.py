"""Checks the promise of `isometry def`, on the values that a run gives the definition."""

from __future__ import annotations

from collections.abc import Callable

from xdsl.ir import Operation

from ...dialects.common import span_at
from ...dialects.qunity import terms
from ...support.errors import CompileError, Note
from ...support.shapes import format_bits
from ...support.source import Span
from .ensembles import Ensemble, ones

_ROUNDING = 1e-10
_UNSEEN = 1e-20


class BrokenPromise(CompileError):
    """The library has no places, so its promises are blamed on the user's call."""

    def __init__(self, definition: terms.Definition, how: str = "") -> None:
        name = definition.label.origin or "this definition"
        message = f"{name} is promised never to fail, but it fails{how}"
        super().__init__(_span_of(definition.label.place), message)

    def passes(self, call: terms.Apply) -> None:
        program, span = call.program, _span_of(call.place)
        if span and isinstance(program, terms.Function):
            if self.span and self.span != span:
                self.notes.append(Note(span, f"in {program.label.origin or 'this'}, used here"))
            self.span = self.span or span


def kept_promise(
    function: terms.Function, adjoint: bool, run: Callable[[Ensemble], Ensemble], state: Ensemble
) -> Ensemble:
    """An isometry between types of one size is unitary, so its adjoint never fails either."""
    if not function.is_isometry or (adjoint and function.source.count != function.target.count):
        return run(state)

    def whole(start: Ensemble) -> Ensemble | None:
        try:
            end = run(start)
        except BrokenPromise as inner:
            # Of the library's promises, the outermost is the one that the user knows.
            if inner.span:
                raise
            return None
        return None if has_failed(start, end) else end

    if (end := whole(state)) is not None:
        return end
    how = " when run backwards" * adjoint
    width = (function.target if adjoint else function.source).width
    for value in sorted({stack & ones(width) for _, stack, _ in state if width}):
        if whole({(0, value, 0): 1}) is None:
            raise BrokenPromise(function, f"{how} on the bits {format_bits(value, width)}")
    raise BrokenPromise(function, how)


def has_failed(before: Ensemble, after: Ensemble) -> bool:
    had, has = (sum(abs(each) ** 2 for each in state.values()) for state in (before, after))
    return had - has > _ROUNDING * had + _UNSEEN


def _span_of(place: terms.Place | None) -> Span | None:
    return span_at(place.location) if isinstance(place, Operation) else place
