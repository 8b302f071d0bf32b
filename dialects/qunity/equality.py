"""Whether two terms are the same, whatever their definitions and variables are called."""

from __future__ import annotations

from collections.abc import Sequence
from weakref import WeakValueDictionary

from . import terms
from .terms import Clause, Expr, Program


class Fingerprint:
    """Equal terms have the same one. It keeps those of its parts alive."""

    def __init__(self, parts: tuple[object, ...]) -> None:
        self.parts = parts


_interned = WeakValueDictionary[tuple[object, ...], Fingerprint]()


def fingerprint(term: Expr | Program) -> Fingerprint:
    found = vars(term).get("fingerprint")
    if found is None:
        found = vars(term)["fingerprint"] = _compute(term)
    return found


def _compute(term: Expr | Program) -> Fingerprint:
    if isinstance(term, terms.Definition) and term.traits != term.body.traits:
        # A promise changes what a failure means.
        promised = "isometry", fingerprint(term.body)
        return _interned.setdefault(promised, Fingerprint(promised))
    if isinstance(term, terms.Constant):
        return fingerprint(term.body)
    if isinstance(term, Program) and (steps := terms.steps_of(term)) and len(steps) == 1:
        return fingerprint(steps[0])
    shapes = (term.shape,) if isinstance(term, Expr) else (term.source, term.target)
    parts = (type(term), *shapes, *_parts(term))
    return _interned.setdefault(parts, Fingerprint(parts))


def _parts(term: Expr | Program) -> Sequence[object]:
    match term:
        case terms.Variable():
            return [term.uses]
        case terms.Pair(first, second) | terms.Apply(first, second) | terms.Try(first, second):
            return [fingerprint(first), fingerprint(second)]
        case terms.Branching():
            otherwise = term.otherwise and fingerprint(term.otherwise)
            return [fingerprint(term.scrutinee), otherwise, *_sides(term.clauses)]
        case terms.U3():
            return term.angles
        case terms.Inject():
            return [term.tag]
        case terms.GlobalPhase():
            return [term.angle]
        case terms.RelativePhase():
            return [fingerprint(term.pattern), term.inside, term.outside]
        case terms.Lambda():
            return _sides([term.clause])
        case terms.PureMatch():
            return _sides(term.clauses)
        case terms.Imported():
            return [term.symbol]
        case _:
            return []


def _sides(clauses: Sequence[Clause]) -> list[Fingerprint]:
    return [fingerprint(side) for clause in clauses for side in (clause.pattern, clause.body)]
