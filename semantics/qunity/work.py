"""How long the evaluator would take, so that a program that unfolds too far is refused at once."""

from __future__ import annotations

from ...dialects.qunity import terms
from ...dialects.qunity.terms import MIXED, SUPERPOSES, Expr, Program


def is_tabulated(function: terms.Function) -> bool:
    """A function that takes basis states to basis states is run only once on each."""
    return not function.traits & (MIXED | SUPERPOSES)


def work_of(root: Expr | Program) -> int:
    """Applications of programs on the longest run, counting what is remembered once."""
    known: dict[terms.Definition, int] = {}

    def work(term: Expr | Program) -> int:
        match term:
            case terms.Constant() | terms.Function():
                if term in known:
                    return known[term]
                amount = work(term.body)
                is_remembered = isinstance(term, terms.Constant) or is_tabulated(term)
                known[term] = 1 if is_remembered else amount
                return amount
            case terms.Lambda(clause=clause):
                return work(clause.pattern) + work(clause.body)
            case terms.PureMatch():
                return max((work(c.pattern) + work(c.body) for c in term.clauses), default=0)
            case terms.Branching():
                return work(term.scrutinee) + max(map(work, term.bodies), default=0)
            case terms.RelativePhase():
                return 1 + 2 * work(term.pattern)
            case _:
                return isinstance(term, terms.Apply) + sum(map(work, terms.parts_of(term)))

    return work(root)
