"""Checked terms and patterns, with their parameters filled in and their angles still exact."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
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
    otherwise: Term | None
    span: Span


@dataclass(eq=False, slots=True)
class Power(Term):
    base: Term
    exponent: int


@dataclass(eq=False, slots=True)
class Named(Term):
    """An instance of a definition."""

    body: Term
    name: str
    definition: Span
    use: Span | None = None
    """Only for the prelude's gates, which have no place of their own in the program."""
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
    otherwise: Sequence[Statement]
    span: Span


class Scratch(NamedTuple):
    """Statements with further wires, which start and end as |0>."""

    wires: Sequence[int]
    body: Sequence[Statement]
    span: Span


Statement = Placed | Match | Scratch


@dataclass(eq=False, slots=True)
class Wired(Term):
    """What a gate with variables comes to. Its wires count from 0."""

    statements: Sequence[Statement]


def identity(width: int) -> Term:
    return Identity(width, width, 0)


def qubits(count: int) -> str:
    return f"{count} qubit{'s' * (count != 1)}"


def size_of(statements: Sequence[Statement]) -> int:
    return sum(map(_size, statements))


def _size(statement: Statement) -> int:
    match statement:
        case Placed(term):
            return term.size
        case Match(pattern, body, otherwise):
            return 2 * size_of(pattern) + size_of(body) + 2 * size_of(otherwise)
        case Scratch(_, body):
            return size_of(body)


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
                otherwise = term.otherwise and self._scale(term.otherwise, exponent, span)
                if isinstance(body, str):
                    return body
                if isinstance(otherwise, str):
                    return otherwise
                return IfLet(*head, term.pattern, body, otherwise, term.span)
            case Named():
                body = self._scale(term.body, exponent, span)
                return body if isinstance(body, str) else replace(term, body=body, is_power=True)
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
