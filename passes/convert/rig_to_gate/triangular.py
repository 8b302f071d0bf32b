"""
Applies a classical permutation in place, when each bit is flipped by a function of earlier bits.

Arithmetic that branches on a carry at every bit unfolds to exponential size, but is of this kind.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

from ....dialects.gate.circuit import Conjugate, Step, flip
from ....synthesis.decision_diagrams import TooLarge
from .logic import Form, Logic
from .oracles import Oracle
from .resynthesis import Functions, cost_of

_WORK_PER_ATOM = 150
_LEAST_WORK = 5_000


def triangular_circuit(
    logic: Logic, inputs: Sequence[Form], outputs: Sequence[Form], most_cx: int, origin: str
) -> list[Step] | None:
    """Steps on wires 0, 1, ..., which hold the inputs, if there are any within that cost."""
    changes = [before ^ after for before, after in zip(inputs, outputs, strict=True)]
    allowance = _LEAST_WORK + _WORK_PER_ATOM * len(logic.cone(changes))
    wires = list(range(len(inputs)))
    for order in (wires, wires[::-1]):
        with suppress(TooLarge, CycleError):
            functions = Functions(logic, [max(inputs[wire]) for wire in order], allowance)
            edges = [functions.of(change) for change in changes]
            reads = [sorted(order[k] for k in functions.diagrams.support(edge)) for edge in edges]
            sequence = list(TopologicalSorter(dict(enumerate(reads))).static_order())
            forms = functions.expand(edges)
            if cost_of(logic, forms) < most_cx:
                return _nest(logic, [(wire, forms[wire]) for wire in sequence], origin)
    return None


def _nest(logic: Logic, changes: Sequence[tuple[int, Form]], origin: str) -> list[Step]:
    """Later bits change first, and each AND is uncomputed before a bit that it reads changes."""
    oracle = Oracle(logic, [form for _, form in changes], origin)
    levels: list[tuple[list[Step], list[Step]]] = []
    for wire, form in changes:
        action = oracle.once_per_term([(form, flip(wire, origin=origin))])
        levels.append((oracle.take_steps(), action))
    steps: list[Step] = []
    for compute, action in reversed(levels):
        steps += action
        if compute:
            steps = [Conjugate(tuple(compute), tuple(steps))]
    return oracle.with_scratch(steps)
