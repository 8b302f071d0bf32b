"""
Typed combinators as plain values: the view of `pi` and `qpi` functions that all else works on.

Terms are shared and never changed. They compare by identity.
"""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from functools import reduce

from xdsl.dialects import func
from xdsl.ir import Operation

from ...support.angles import Angle
from ...support.shapes import BIT, UNIT, Product, Shape, Sum
from ...support.source import Span
from ..gate.circuit import (
    Circuit,
    Fate,
    Foreign,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Reset,
    is_unitary,
    walk,
)
from .isos import LAWS

DEFAULT_PHI: Angle = 1 / 8
"""The angle between the two bases at which they are complementary."""


class Term:
    __slots__ = ("discards", "size", "source", "span", "target")

    def __init__(self, source: Shape, target: Shape, size: int = 1, discards: bool = False) -> None:
        self.source = source
        self.target = target
        self.size = size
        """How many combinators it unfolds to."""
        self.discards = discards
        self.span: Span | None = None


class Identity(Term):
    def __init__(self, shape: Shape) -> None:
        super().__init__(shape, shape, 0)


class Iso(Term):
    def __init__(self, name: str, source: Shape, target: Shape) -> None:
        super().__init__(source, target)
        self.name = name
        self.law = LAWS[name]


class Binary(Term):
    def __init__(self, left: Term, right: Term, source: Shape, target: Shape) -> None:
        super().__init__(source, target, left.size + right.size, left.discards or right.discards)
        self.left = left
        self.right = right


class Then(Binary):
    def __init__(self, left: Term, right: Term) -> None:
        super().__init__(left, right, left.source, right.target)


class Plus(Binary):
    def __init__(self, left: Term, right: Term) -> None:
        super().__init__(
            left, right, Sum(left.source, right.source), Sum(left.target, right.target)
        )


class Times(Binary):
    def __init__(self, left: Term, right: Term) -> None:
        source, target = Product(left.source, right.source), Product(left.target, right.target)
        super().__init__(left, right, source, target)


@dataclass(eq=False)
class Function:
    name: str
    body: Term
    is_quantum: bool
    origin: str = ""
    original: Operation | None = None
    """The operation that it was read from."""


class Call(Term):
    def __init__(self, function: Function, is_inverted: bool = False) -> None:
        body = function.body
        source, target = (body.target, body.source) if is_inverted else (body.source, body.target)
        super().__init__(source, target, max(1, body.size), body.discards)
        self.function = function
        self.is_inverted = is_inverted


class Repeat(Term):
    def __init__(self, count: int, body: Term) -> None:
        super().__init__(body.source, body.target, count * max(1, body.size), body.discards)
        self.count = count
        self.body = body


class Imported(Term):
    """A function of the `gate` dialect, on the bits of a value."""

    def __init__(self, callee: func.FuncOp, like: Term, is_inverted: bool = False) -> None:
        super().__init__(like.source, like.target, like.size, like.discards)
        self.callee = callee
        self.is_inverted = is_inverted


class Arrow(Term):
    """`arrZ` or `arrPhi` of a classical term."""

    def __init__(self, body: Term, *, is_rotated: bool, phi: Angle | None = None) -> None:
        super().__init__(body.source, body.target, body.size)
        self.body = body
        self.is_rotated = is_rotated
        self.phi = phi if is_rotated else None
        """The angle of its basis, unless that is left to `amalgamate`."""


class Rotate(Term):
    """The type's rotation R: by the angle on a sum of two one-element types, else by parts."""

    def __init__(self, angle: Angle, shape: Shape) -> None:
        super().__init__(shape, shape)
        self.angle = angle


class Zero(Term):
    def __init__(self) -> None:
        super().__init__(UNIT, BIT)


class AssertZero(Term):
    def __init__(self) -> None:
        super().__init__(BIT, UNIT)


class Discard(Term):
    def __init__(self, shape: Shape) -> None:
        super().__init__(shape, UNIT, 1, True)


def steps(term: Term) -> list[Term]:
    """The parts of a sequence, none of which is a sequence or an identity."""
    found: list[Term] = []
    pending = [term]
    while pending:
        term = pending.pop()
        if isinstance(term, Then):
            pending += term.right, term.left
        elif not isinstance(term, Identity):
            found.append(term)
    return found


def sequence(source: Shape, parts: Iterable[Term]) -> Term:
    parts = [part for part in parts if not isinstance(part, Identity)]
    return reduce(Then, parts) if parts else Identity(source)


def located(term: Term, span: Span | None) -> Term:
    """The term, with this place for each of its combinators that has none."""
    if term.span or not span:
        return term
    if isinstance(term, Then):
        placed = sequence(term.source, [located(step, span) for step in steps(term)])
    else:
        placed = copy(term)
        if isinstance(placed, Binary):
            placed.left, placed.right = located(placed.left, span), located(placed.right, span)
        elif isinstance(placed, Arrow | Repeat):
            placed.body = located(placed.body, span)
    placed.span = span
    return placed


def inverse(term: Term) -> Term:
    """The adjoint of a term that discards nothing."""
    inverted = _inverse(term)
    inverted.span = term.span
    return inverted


def _inverse(term: Term) -> Term:
    match term:
        case Identity():
            return term
        case Iso():
            return Iso(term.law.inverse, term.target, term.source)
        case Then():
            return sequence(term.target, [inverse(step) for step in reversed(steps(term))])
        case Plus() | Times():
            return type(term)(inverse(term.left), inverse(term.right))
        case Call():
            return Call(term.function, not term.is_inverted)
        case Repeat():
            return Repeat(term.count, inverse(term.body))
        case Imported():
            return Imported(
                term.callee, Term(term.target, term.source, term.size), not term.is_inverted
            )
        case Arrow():
            return Arrow(inverse(term.body), is_rotated=term.is_rotated, phi=term.phi)
        case Rotate():
            return Rotate(-term.angle, term.source)
        case Zero():
            return AssertZero()
        case _:
            assert isinstance(term, AssertZero)
            return Zero()


def imported(callee: func.FuncOp, source: Shape, target: Shape, circuit: Circuit) -> Imported:
    all_steps = list(walk(circuit.steps))
    discards = any(type(step) is Release and step.fate is Fate.DISCARD for step in all_steps)
    return Imported(callee, Term(source, target, 1 + len(all_steps), discards))


def why_not_importable(circuit: Circuit, *, is_quantum: bool) -> str | None:
    all_steps = list(walk(circuit.steps))
    if is_quantum:
        measures = any(isinstance(step, Measure | Reset | If | Foreign) for step in all_steps)
        return "measures or resets a qubit" if measures else None
    if not is_unitary(circuit.steps):
        return "may fail or discard, so it is not an isomorphism"
    kinds = {step.kind for step in all_steps if isinstance(step, Gate)}
    return None if kinds <= {Kind.X, Kind.SWAP} else "has quantum gates, and Π is classical"
