"""Numbers in one instance of a definition: real ones, which stay exact, and amplitudes."""

from __future__ import annotations

import cmath
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...support import reals
from ...support.errors import CompileError, did_you_mean
from ...support.reals import Real
from ...support.source import Span
from ..numbers import Arithmetic, Constants, Function, Literal, Name, Node, value_of
from . import syntax

COMPLEX_FUNCTIONS = {"sqrt": cmath.sqrt, "exp": cmath.exp, "sin": cmath.sin, "cos": cmath.cos}
_COMPLEX_OPERATORS: dict[str, Callable[[complex, complex], complex]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: left / right,
    "^": lambda left, right: left**right,
}


@dataclass(frozen=True)
class Numbers:
    constants: Constants | None
    """The prelude sees none."""
    parameters: Mapping[str, Real]

    def has(self, name: str) -> bool:
        return name in self.parameters or bool(self.constants and name in self.constants.bodies)

    def real(self, node: Node) -> Real:
        match node:
            case Name(text=name) | syntax.Use(name=name, arguments=()):
                return self._named(name, node.span)
            case syntax.Use(name=name, arguments=(argument,)) if name in reals.FUNCTIONS:
                return reals.call_function(name, self.real(argument), node.span)
            case Literal() | Arithmetic() | Function():
                return value_of(node, self.real)
            case _:
                raise CompileError(node.span, "a number is needed here, not an iso")

    def _named(self, name: str, span: Span) -> Real:
        if name in self.parameters:
            return self.parameters[name]
        if self.constants and name in self.constants.bodies:
            return self.constants.value(name, span)
        if name == "pi":
            return reals.PI
        known = [*self.parameters, *(self.constants.bodies if self.constants else ()), "pi"]
        hint = ": only amplitudes are complex" if name == "i" else did_you_mean(name, known)
        raise CompileError(span, f"there is no number named {name}{hint}")

    def amplitude(self, node: Node) -> complex:
        match node:
            case Name(text="i") if not self.has("i"):
                return 1j
            case Arithmetic(operator=symbol) if symbol.kind in _COMPLEX_OPERATORS:
                sides = self.amplitude(node.left), self.amplitude(node.right)
                return finite(symbol.span, _COMPLEX_OPERATORS[symbol.kind], *sides)
            case Function(name=name) if name in COMPLEX_FUNCTIONS:
                return finite(node.span, COMPLEX_FUNCTIONS[name], self.amplitude(node.argument))
            case _:
                value = self.real(node)
                return finite(node.span, lambda: complex(reals.to_float(value)))


def finite(span: Span, compute: Callable[..., complex], *arguments: complex) -> complex:
    try:
        number = compute(*arguments)
    except ZeroDivisionError:
        raise CompileError(span, "division by zero") from None
    except (OverflowError, ValueError):
        number = complex(cmath.inf)
    if not cmath.isfinite(number):
        raise CompileError(span, "this number is too large")
    # Adding zero leaves no -0.0 to put sqrt(-1) on the wrong branch.
    return number + 0j
