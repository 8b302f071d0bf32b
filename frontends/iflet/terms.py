"""Checked terms and patterns, with their parameters filled in and their angles still exact."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...support import reals
from ...support.errors import CompileError
from ...support.source import Span


@dataclass(eq=False, slots=True)
class Term:
    """An isometry from `free` qubits to `width` qubits. A term is a pattern that is onto."""

    width: int
    free: int
    size: int
    """How many clauses it unfolds to."""


@dataclass(eq=False, slots=True)
class Identity(Term):
    pass


@dataclass(eq=False, slots=True)
class Phase(Term):
    radians: reals.Real
    span: Span


@dataclass(eq=False, slots=True)
class Ket(Term):
    states: str


@dataclass(eq=False, slots=True)
class Chain(Term):
    symbol: str
    parts: Sequence[Term]


@dataclass(eq=False, slots=True)
class IfLet(Term):
    pattern: Term
    body: Term


@dataclass(eq=False, slots=True)
class Power(Term):
    base: Term
    exponent: int


@dataclass(eq=False, slots=True)
class Named(Term):
    """An instance of a definition."""

    body: Term
    name: str
    is_power: bool = False


@dataclass(eq=False, slots=True)
class Imported(Term):
    symbol: str


@dataclass(eq=False, slots=True)
class Swap(Term):
    pass


class Placed(NamedTuple):
    """A term or a ket on chosen wires."""

    term: Term
    wires: Sequence[int]


class Match(NamedTuple):
    """An `if let` on chosen wires. The pattern's factors come outermost first."""

    pattern: Sequence[Statement]
    body: Sequence[Statement]


Statement = Placed | Match


@dataclass(eq=False, slots=True)
class Wired(Term):
    """What a gate with variables comes to. Its wires count from 0."""

    statements: Sequence[Statement]


def identity(width: int) -> Term:
    return Identity(width, width, 0)


def qubits(count: int) -> str:
    return f"{count} qubit{'s' * (count != 1)}"


def size_of(statements: Sequence[Statement]) -> int:
    return sum(
        each.term.size
        if isinstance(each, Placed)
        else 2 * size_of(each.pattern) + size_of(each.body)
        for each in statements
    )


class Powers:
    """Scales angles as they are written, and each shared term only once."""

    def __init__(self, spend: Callable[[int, Span], None]) -> None:
        self._spend = spend
        self._scaled: dict[tuple[Term, reals.Real], Term | str] = {}

    def of(self, term: Term, exponent: reals.Real, span: Span) -> Term:
        scaled = self._scale(term, exponent, span)
        if isinstance(scaled, Term):
            return scaled
        if isinstance(exponent, float) and exponent.is_integer():
            exponent = int(exponent)
        if not isinstance(exponent, int):
            raise CompileError(
                span,
                f"this term {scaled}, so it has only integer powers,"
                f" not {reals.format_real(exponent)}",
            )
        if not exponent or not term.size:
            return identity(term.width)
        return Power(term.width, term.width, abs(exponent) * term.size, term, exponent)

    def _scale(self, term: Term, exponent: reals.Real, span: Span) -> Term | str:
        """The power, or why the term has no angles to scale."""
        self._spend(3, span)
        if (term, exponent) not in self._scaled:
            self._scaled[term, exponent] = self._scale_anew(term, exponent, span)
        return self._scaled[term, exponent]

    def _scale_anew(self, term: Term, exponent: reals.Real, span: Span) -> Term | str:
        head = term.width, term.free, term.size
        match term:
            case Identity():
                return term
            case Phase():
                return Phase(*head, reals.calculate("*", term.radians, exponent, span), term.span)
            case Chain(symbol="x"):
                scaled = [self._scale(part, exponent, span) for part in term.parts]
                reasons = [part for part in scaled if isinstance(part, str)]
                parts = [part for part in scaled if isinstance(part, Term)]
                return reasons[0] if reasons else Chain(*head, "x", parts)
            case IfLet():
                body = self._scale(term.body, exponent, span)
                return body if isinstance(body, str) else IfLet(*head, term.pattern, body)
            case Named():
                body = self._scale(term.body, exponent, span)
                return body if isinstance(body, str) else Named(*head, body, term.name, True)
            case Power():
                reason = self._scale(term.base, exponent, span)
                assert isinstance(reason, str), "a base that can be scaled is never repeated"
                return reason
            case Chain():
                return f"contains '{term.symbol}' outside its patterns"
            case Imported():
                return "contains an imported gate"
            case _:
                return "contains a gate written with variables"
