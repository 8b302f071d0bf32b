"""From inferred terms to terms on shapes, with a function for each type of each definition."""

from __future__ import annotations

from xdsl.ir import Operation

from ...dialects.pi import terms
from ...dialects.pi.terms import Function, Term
from ...support.angles import Angle
from ...support.limits import Limit
from ...support.shapes import Shape
from .instances import Instance, Typed
from .syntax import Definition
from .types import Type, Types

_WRITTEN_OUT = 3


class Specialiser:
    def __init__(self, types: Types, phi: Angle | None) -> None:
        self.imports: list[Operation] = []
        """The imported functions that are used."""
        self._types = types
        self._phi = phi
        self._terms: dict[tuple[Instance, Shape, Shape], Term] = {}
        self._functions: dict[Term, Function] = {}

    def term(self, typed: Typed, shapes: dict[Type, Shape], is_quantum: bool) -> Term:
        """`shapes` says what the unknowns are, and is added to."""
        term = self._term(typed, shapes, is_quantum)
        return terms.located(term, typed.span) if typed.span else term

    def _term(self, typed: Typed, shapes: dict[Type, Shape], is_quantum: bool) -> Term:
        source = self._types.shape(typed.source, shapes)
        target = self._types.shape(typed.target, shapes)
        if typed.form == "use":
            return self._use(typed, source, target, shapes)
        inside = is_quantum and not typed.form.startswith("arr")
        parts = [self.term(part, shapes, inside) for part in typed.parts]
        match typed.form:
            case "id":
                return terms.Identity(source)
            case ";":
                return terms.sequence(source, parts)
            case "+" | "*":
                return (terms.Plus if typed.form == "+" else terms.Times)(*parts)
            case "inv":
                return terms.inverse(parts[0])
            case "repeat":
                assert isinstance(typed.detail, int)
                return (
                    terms.Repeat(typed.detail, parts[0]) if typed.detail else terms.Identity(source)
                )
            case "arrZ" | "arrPhi":
                return terms.Arrow(parts[0], is_rotated=typed.form == "arrPhi", phi=self._phi)
            case "zero":
                return terms.Zero()
            case "assertZero":
                return terms.AssertZero()
            case "discard":
                return terms.Discard(source)
            case "import":
                assert isinstance(typed.detail, terms.Imported)
                self.imports.append(typed.detail.callee)
                return typed.detail
            case _:
                return terms.Iso(typed.form, source, target)

    def _use(self, use: Typed, source: Shape, target: Shape, shapes: dict[Type, Shape]) -> Term:
        """Arguments, imports and the prelude's shortest terms are written out where they stand."""
        (typed,), instance = use.parts, use.detail
        assert isinstance(instance, Instance)
        key = instance, source, target
        if key not in self._terms:
            if use.source is not typed.source or use.target is not typed.target:
                shapes = {}
                self._types.match(typed.source, source, shapes)
                self._types.match(typed.target, target, shapes)
            self._terms[key] = self.term(typed, shapes, instance.is_quantum)
        body = self._terms[key]
        if not isinstance(instance.head, Definition) or isinstance(body, terms.Imported):
            return body
        name = instance.head.name
        is_library = name.span.file.is_library
        if is_library and body.size <= _WRITTEN_OUT:
            return body
        if body not in self._functions:
            Limit.INSTANCES.check(len(self._functions), self._types.place)
            # Without an origin, the prelude's gates are charged to the definition that uses them.
            origin = "" if is_library else name.text
            self._functions[body] = Function(
                name.text, _unwrapped(body), instance.is_quantum, origin
            )
        return terms.Call(self._functions[body])


def _unwrapped(body: Term) -> Term:
    """A definition that only names a term of the prelude holds that term itself."""
    if isinstance(body, terms.Call) and not body.function.origin and not body.is_inverted:
        return body.function.body
    return body
