"""The erasure judgment: each arm of a `ctrl` returns the scrutinee's variables in the same way."""

from __future__ import annotations

from collections.abc import Sequence

from . import terms
from .terms import ZERO, Apply, Control, Erased, Expr, Pair, Program, Variable, Variables


def find_erased(bodies: Sequence[Expr], wanted: Variables) -> tuple[Erased, Variables]:
    """Where all the bodies have the same one of the wanted variables, and which those are."""
    results = _results(bodies) if any(body.uses & wanted for body in bodies) else []
    if not results:
        return None, 0
    first = results[0]
    if isinstance(first, Variable) and all(result is first for result in results):
        return first, first.uses
    pairs = [result for result in results if isinstance(result, Pair)]
    if len(pairs) < len(results):
        return None, 0
    left, on_left = find_erased([pair.left for pair in pairs], wanted)
    right, on_right = find_erased([pair.right for pair in pairs], wanted)
    return (left, right) if left or right else None, on_left | on_right


def _results(bodies: Sequence[Expr]) -> list[Expr]:
    """The bodies, looking through global phases and into the arms of a `ctrl`."""
    results: list[Expr] = []
    pending = list(bodies)
    while pending:
        body = pending.pop()
        if body.traits & ZERO:
            continue
        if isinstance(body, Control):
            pending += body.bodies
        elif isinstance(body, Apply) and scalar_of(body.program) is not None:
            pending.append(body.argument)
        else:
            results.append(body)
    return results


def scalar_of(program: Program) -> float | None:
    """The angle, if the program is made of global phases alone."""
    if isinstance(program, terms.GlobalPhase):
        return program.angle
    facts = vars(program)
    if "scalar" not in facts:
        steps = terms.steps_of(program)
        angles = [angle for step in steps or () if (angle := scalar_of(step)) is not None]
        facts["scalar"] = (
            sum(angles) % 2 if steps is not None and len(angles) == len(steps) else None
        )
    return facts["scalar"]
