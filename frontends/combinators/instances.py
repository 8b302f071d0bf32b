"""
Inferred terms, and how the uses of a definition come by them.

A first use takes the inferred term itself and solves its unknowns in place, so that a deep nest of
polymorphic definitions costs no more than its length. If another use follows, the definition is
inferred once more and kept, and every use from then on gets a copy of its type.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...dialects.pi.terms import Term
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.shapes import Shape
from ...support.source import Span
from .arguments import Argument
from .syntax import Definition
from .types import Type, Types, resolved


class Instance(NamedTuple):
    head: Definition | Argument
    is_quantum: bool
    arguments: tuple[Argument, ...]


@dataclass(eq=False, slots=True)
class Typed:
    """A term whose types may have unknowns."""

    form: str
    """An operator, a built-in, or `use` or `import`."""
    source: Type
    target: Type
    parts: Sequence[Typed] = ()
    detail: int | Instance | Term | None = None
    """The count of `repeat`, what `use` uses, or what is imported."""
    size: int = 1
    discards: bool = False
    span: Span | None = None
    """Where the program names it, unless that is in the prelude."""
    written: int = field(init=False)
    """Its size if what it uses or repeats counts once."""

    def __post_init__(self) -> None:
        self.written = 1 if self.form == "use" else max(1, sum(p.written for p in self.parts))


class Instances:
    def __init__(self, types: Types, infer: Callable[[Instance], Typed]) -> None:
        self._types = types
        self._infer = infer
        self.seen = set[Instance]()
        self._in_progress = set[Instance]()
        self._unused: dict[Instance, Typed] = {}
        self._taken = set[Instance]()
        self._kept: dict[Instance, Typed] = {}

    def check(self, instance: Instance, span: Span) -> None:
        if instance not in self.seen:
            self._unused[instance] = self._inferred(instance, span)

    def use(self, instance: Instance, span: Span) -> Typed:
        if instance in self._taken and instance not in self._kept:
            # What it uses in turn need not be copied just because it is inferred again.
            outer, self._taken = self._taken, set[Instance]()
            try:
                self._kept[instance] = self._inferred(instance, span)
            finally:
                self._taken = outer
        body = self._kept.get(instance) or self._unused.pop(instance, None)
        body = body or self._inferred(instance, span)
        source, target = body.source, body.target
        if instance in self._kept or _has_fixed_type(instance, body):
            self._kept[instance] = body
            copies: dict[Type, Type] = {}
            source, target = self._types.copy(source, copies), self._types.copy(target, copies)
        else:
            self._taken.add(instance)
        return Typed("use", source, target, (body,), instance, body.size, body.discards)

    def _inferred(self, instance: Instance, span: Span) -> Typed:
        if instance in self._in_progress:
            raise CompileError(span, f"{span.text[:40]} is defined in terms of itself")
        Limit.INSTANCES.check(len(self.seen) + len(self._in_progress), span)
        self._in_progress.add(instance)
        try:
            typed = self._infer(instance)
        finally:
            self._in_progress.remove(instance)
        self.seen.add(instance)
        return typed


def _has_fixed_type(instance: Instance, body: Typed) -> bool:
    """Whether it has no unknowns, or only the variables of a signature, which cannot be solved."""
    head = instance.head
    if isinstance(head, Definition) and head.signature and not head.parameters:
        return True
    return all(isinstance(resolved(side), Shape) for side in (body.source, body.target))
