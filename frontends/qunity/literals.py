"""Numbers and lists where an expression stands. They take their types from their places."""

from __future__ import annotations

from collections.abc import Callable

from ...dialects.qunity.terms import Expr, tuple_of
from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.reals import format_real
from ...support.shapes import BIT
from . import sugar
from .evaluation import Evaluator, as_real, as_whole
from .syntax import Node
from .types import UNIT_TYPE, Type, Unknown, bit_count, resolve, shape_of, spell, split, unify
from .uses import Agenda
from .values import NumberList, Numeric, length_of


def element_type(node: Node, array: Type, length: int, evaluator: Evaluator) -> Type:
    evaluator.has_literals |= not node.span.file.is_library
    element, rest, expected = Unknown(), array, spell(array)
    for _ in range(length):
        if not (halves := split(rest)) or not unify(element, halves[0]):
            break
        rest = halves[1]
    else:
        if unify(rest, UNIT_TYPE):
            return element
    raise CompileError(node.span, f"expected {expected}, but this is an array of {length}")


def literal(
    value: Numeric, node: Node, type_: Type, evaluator: Evaluator, agenda: Agenda
) -> Callable[[], Expr]:
    if isinstance(value, NumberList):
        Limit.INSTANCES.check(length_of(value.items), node.span)
        element = element_type(node, type_, len(value.items), evaluator)
        items = [literal(item, node, element, evaluator, agenda) for item in value.items]
        return lambda: tuple_of([item() for item in items])
    number = as_whole(as_real(value, node), node)
    evaluator.has_literals |= not node.span.file.is_library

    def unsettled() -> CompileError:
        shown = format_real(number)
        advice = Note(None, f"give it a type, as in ({shown} : Num{{8}})")
        return CompileError(node.span, f"nothing settles the width of {shown}", [advice])

    def make() -> Expr:
        is_bit = shape_of(type_) is BIT
        if (width := 1 if is_bit else bit_count(type_)) is None:
            raise CompileError(node.span, f"expected {spell(type_)}, but this is a number")
        evaluator.warn_unless_fits(number, width, node.span)
        return sugar.bit(number) if is_bit else sugar.number(number, width)

    if not resolve(type_).shape:
        agenda.add(lambda: bool(resolve(type_).shape), unsettled)
    return make
