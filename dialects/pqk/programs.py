"""Which terms are programs, and which wires go in and come out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xdsl.ir import Operation

from ...support.limits import Limit
from ..common import refuse, span_of
from .diagrams import NO_VARIABLE, TRUE, Constant, Diagram, Diagrams, Node, Pair
from .types import UNIT, Arrow, Bang, Type, Types


class Interface(NamedTuple):
    takes: Sequence[Type]
    """The type of each argument in turn. A closed program has none."""
    inputs: int
    outputs: int
    """On the branch that returns most."""


def interface_of(definition: Operation, term: Arrow, types: Types) -> Interface:
    """A term that gives wires is closed. One that gives a circuit or a function is open."""
    takes, results = list[Type](), [term.gives]
    while not types.are_wires(*results):
        arrows: list[Arrow] = []
        for case, _ in (case for result in results for case in types.cases(result, TRUE)):
            arrow = case.inner if isinstance(case, Bang) else case
            if not isinstance(arrow, Arrow) or not types.are_wires(arrow.takes):
                wanted = "a program gives wires, or a circuit or function from wires to wires"
                refuse(definition, f"{wanted}, but this one has type {types.spell_result(term)}")
            arrows.append(arrow)
        takes.append(arrows[0].takes)
        if any(arrow.takes is not takes[-1] for arrow in arrows):
            wanted = "a program takes the same wires on every branch"
            refuse(definition, f"{wanted}, but this is {types.spell_result(term)}")
        results = list(dict.fromkeys(arrow.gives for arrow in arrows))
    inputs = sum(_width(definition, each) for each in takes)
    return Interface(takes, inputs, max(_width(definition, result) for result in results))


def wire_types(wires: Type) -> list[str]:
    """From left to right. The type depends on no lifted variable."""
    found, pending = list[str](), [wires]
    while pending:
        part = pending.pop()
        if isinstance(part, Pair):
            pending += part.right, part.left
        elif isinstance(part, Constant) and part is not UNIT:
            found.append(part.name)
    return found


def _width(definition: Operation, wires: Type) -> int:
    width = _most_wires(wires)
    Limit.QUBITS.check(width, span_of(definition))
    return width


def _most_wires(whole: Type) -> int:
    diagrams = Diagrams()
    counted: dict[Diagram, Diagram] = {}

    def count(part: Diagram) -> Diagram:
        if part not in counted:
            if isinstance(part, Node):
                truth = diagrams.is_one(part.first)
                counted[part] = diagrams.choose(truth, count(part.one), count(part.zero))
            elif isinstance(part, Pair):
                sides = count(part.left), count(part.right)
                counted[part] = diagrams.spread(sides, NO_VARIABLE, add)
            else:
                counted[part] = diagrams.make(_Count, int(part is not UNIT))
        return counted[part]

    def add(sides: Sequence[Diagram]) -> Diagram:
        return diagrams.make(_Count, sum(side.wires for side in sides if isinstance(side, _Count)))

    counts = (case for case, _ in diagrams.cases(count(whole), TRUE))
    return max(case.wires for case in counts if isinstance(case, _Count))


@dataclass(frozen=True, eq=False)
class _Count(Diagram):
    wires: int
