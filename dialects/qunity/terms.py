"""
A `qunity` function as plain values: the typed expressions and programs of the core language.

Each term knows its free variables and its traits from the moment it is made. The terms whose
typing rules have side conditions are made by `rules`, which checks them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple, NoReturn, TypeAlias

from xdsl.ir import Operation

from ...support.angles import Angle, wrap
from ...support.errors import CompileError, Note
from ...support.shapes import BIT, UNIT, Product, Shape, Sum
from ...support.source import Span
from ..common import refuse
from ..rig.patterns import Pattern

Place = Span | Operation
"""What to blame: source text, or the operation that the term was read from."""

Variables = int
"""A set of variables, as the union of their `uses`."""

Traits = int
"""A union of the following. A term has those of its parts, unless its rule says otherwise."""

MIXED = 1
"""It discards, so it has only a mixed type and no adjoint."""
PARTIAL = 2
"""The isometry judgment does not hold: it may fail."""
PHASED = 4
"""It may put phases on basis states."""
SUPERPOSES = 8
"""It may take a basis state to a superposition."""
ZERO = 16
"""It always fails, as `ctrl () []` does, and so it can stand for the use of any variable."""


def fail(place: Place, message: str, *notes: Note) -> NoReturn:
    if isinstance(place, Operation):
        refuse(place, message)
    raise CompileError(place, message, notes)


class Expr:
    shape: Shape
    uses: Variables = 0
    quantum: Variables = 0
    """Those of its free variables that are in the quantum context."""
    traits: Traits = 0


class Program:
    source: Shape
    target: Shape
    traits: Traits = 0


class Unit(Expr):
    shape = UNIT


class Variable(Expr):
    """`index` is unique within a program. The patterns of `ctrl` and `match` bind classically."""

    def __init__(self, name: str, shape: Shape, index: int, *, is_classical: bool) -> None:
        self.name, self.shape, self.uses = name, shape, 1 << index
        self.quantum = 0 if is_classical else self.uses


class Pair(Expr):
    __match_args__ = ("left", "right")

    def __init__(self, left: Expr, right: Expr) -> None:
        self.left, self.right = left, right
        self.shape = Product(left.shape, right.shape)
        self.uses, self.quantum = left.uses | right.uses, left.quantum | right.quantum
        self.traits = left.traits | right.traits


class Apply(Expr):
    __match_args__ = ("program", "argument")

    def __init__(self, program: Program, argument: Expr, place: Place | None = None) -> None:
        self.place = place
        self.program, self.argument, self.shape = program, argument, program.target
        self.uses, self.quantum = argument.uses, argument.quantum
        self.traits = program.traits | argument.traits


class Clause:
    """`pattern -> body`, where the pattern has exactly these variables."""

    def __init__(
        self,
        variables: Sequence[Variable],
        pattern: Expr,
        body: Expr,
        pattern_place: Place,
        body_place: Place,
        round_: str = "",
    ) -> None:
        self.round = round_
        """Which of the arms of a `for` it is, as in `#i = 2`."""
        self.variables, self.pattern, self.body = variables, pattern, body
        self.pattern_place, self.body_place = pattern_place, body_place

    @property
    def dimension(self) -> int:
        return prod(variable.shape.count for variable in self.variables)

    @property
    def is_reachable(self) -> bool:
        return not self.pattern.traits & ZERO and all(v.shape.count for v in self.variables)

    @property
    def unused(self) -> list[Variable]:
        return [variable for variable in self.variables if not variable.uses & self.body.uses]


class Outline(NamedTuple):
    """An expression as a classical pattern, and what stands in its holes."""

    pattern: Pattern
    holes: list[Expr]


class Peel(NamedTuple):
    """An isometry from `inner` to `outer`, given by pairs of patterns in that order."""

    inner: Shape
    outer: Shape
    arms: list[tuple[Pattern, Pattern]]
    programs: list[Program | None]
    """What is applied to each hole of the first arm. The other arms only move values."""


class Separation(NamedTuple):
    """
    The evidence that expressions are orthogonal.

    Each is its outline with its phase, and then the peels from last to first.
    """

    peels: list[Peel]
    shape: Shape
    outlines: dict[int, Outline]
    phases: dict[int, Angle]


Erased: TypeAlias = "Variable | tuple[Erased, Erased] | None"
"""A value seen as nested pairs, with the variables that stand in it. None is any other part."""


class Branching(Expr):
    def __init__(
        self,
        scrutinee: Expr,
        clauses: Sequence[Clause],
        otherwise: Expr | None,
        shape: Shape,
        separation: Separation,
        place: Place,
    ) -> None:
        self.scrutinee, self.clauses, self.otherwise = scrutinee, clauses, otherwise
        self.shape, self.separation, self.place = shape, separation, place
        self.bodies = [clause.body for clause in clauses] + ([otherwise] if otherwise else [])
        bound = in_arms = quantum = 0
        for clause in clauses:
            bound |= clause.pattern.uses
        for body in self.bodies:
            in_arms |= body.uses
            quantum |= body.quantum
        self.used_in_arms = in_arms & ~bound
        self.uses = scrutinee.uses | self.used_in_arms
        self.quantum = scrutinee.quantum | quantum


class Control(Branching):
    erased: Erased = None
    """Where every arm's result holds the scrutinee's quantum variables."""


class Match(Branching):
    pass


class Try(Expr):
    __match_args__ = ("body", "handler")

    def __init__(self, body: Expr, handler: Expr, traits: Traits, place: Place) -> None:
        self.body, self.handler, self.shape = body, handler, body.shape
        self.uses, self.quantum = body.uses | handler.uses, body.quantum | handler.quantum
        self.traits, self.place = traits, place


class U3(Program):
    source = target = BIT

    def __init__(self, theta: Angle, phi: Angle, lam: Angle) -> None:
        self.angles = theta, phi, lam
        is_not = (wrap(theta, 4), wrap(phi), wrap(lam)) == (1, 0, 1)
        self.traits = 0 if is_not else PHASED | SUPERPOSES if theta % 1 else PHASED


class Inject(Program):
    def __init__(self, tag: int, target: Sum) -> None:
        self.tag, self.source, self.target = tag, target.arm(tag), target


class GlobalPhase(Program):
    traits = PHASED

    def __init__(self, angle: Angle, shape: Shape) -> None:
        self.angle, self.source, self.target = angle, shape, shape


class RelativePhase(Program):
    """One phase for what matches the pattern, and another for the rest."""

    def __init__(
        self, variables: Sequence[Variable], pattern: Expr, inside: Angle, outside: Angle
    ) -> None:
        self.variables, self.pattern = variables, pattern
        self.inside, self.outside = inside, outside
        self.source = self.target = pattern.shape
        self.traits = PHASED | pattern.traits & ~ZERO


class Lambda(Program):
    def __init__(self, clause: Clause, traits: Traits) -> None:
        self.clause, self.traits = clause, traits
        self.source, self.target = clause.pattern.shape, clause.body.shape


@dataclass(eq=False)
class PureMatch(Program):
    clauses: Sequence[Clause]
    patterns: Separation
    bodies: Separation


class Imported(Program):
    """A function of the `gate` dialect."""

    def __init__(
        self, symbol: str, source: Shape, target: Shape, *, is_pure: bool, is_unitary: bool
    ) -> None:
        self.symbol, self.source, self.target = symbol, source, target
        self.traits = PHASED | SUPERPOSES | (0 if is_pure else MIXED)
        self.traits |= 0 if is_unitary else PARTIAL


@dataclass(frozen=True)
class Label:
    """What a definition is called."""

    symbol: str
    origin: str | None
    """The name to charge its gates to. Without one, they go to its caller."""
    place: Place


class Constant(Expr):
    """A definition of a closed expression. `is_isometry` promises that it never fails."""

    def __init__(self, label: Label, body: Expr, *, is_isometry: bool = False) -> None:
        self.label, self.body, self.shape, self.is_isometry = label, body, body.shape, is_isometry
        self.traits = body.traits & ~(PARTIAL | ZERO) if is_isometry else body.traits


class Function(Program):
    """A definition of a program. `is_isometry` promises that it never fails."""

    def __init__(self, label: Label, body: Program, *, is_isometry: bool = False) -> None:
        self.label, self.body, self.is_isometry = label, body, is_isometry
        self.source, self.target = body.source, body.target
        self.traits = body.traits & ~(PARTIAL | ZERO) if is_isometry else body.traits


Definition = Constant | Function


def tuple_of(parts: Sequence[Expr]) -> Expr:
    """`(a, (b, ()))`"""
    whole: Expr = Unit()
    for part in reversed(parts):
        whole = Pair(part, whole)
    return whole


def steps_of(program: Program) -> list[Program] | None:
    """The programs that this one only applies in turn, the last first. `lambda x -> x` has none."""
    if isinstance(program, Function):
        return [program.body]
    if not isinstance(program, Lambda) or not isinstance(program.clause.pattern, Variable):
        return None
    steps: list[Program] = []
    body = program.clause.body
    while isinstance(body, Apply):
        steps.append(body.program)
        body = body.argument
    return steps if body is program.clause.pattern else None


def parts_of(term: Expr | Program) -> Sequence[Expr | Program]:
    """The terms that it runs forwards, apart from the arms of a `pmatch`."""
    match term:
        case Pair(first, second) | Apply(first, second) | Try(first, second):
            return first, second
        case Branching():
            return [term.scrutinee, *term.bodies]
        case Constant() | Function():
            return [term.body]
        case Lambda():
            return [term.clause.body]
        case _:
            return []


def variables_of(term: Expr) -> list[Variable]:
    """Its free variables."""
    found: dict[Variable, None] = {}
    pending: list[Expr | Program] = [term]
    while pending:
        part = pending.pop()
        if isinstance(part, Expr) and part.uses & term.uses:
            if isinstance(part, Variable):
                found[part] = None
            pending += reversed(parts_of(part))
    return list(found)
