"""Which steps do nothing while some wires are zero."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from itertools import chain, groupby

from ....dialects.gate.circuit import (
    Alloc,
    Block,
    Conjugate,
    Controlled,
    Gate,
    Release,
    Step,
    Wire,
    changed_by,
    walk,
    with_blocks,
)
from ....dialects.logic.graph import Graph, Signal
from ....dialects.logic.oracles import Oracle
from .hoisting import Unit, steps_of, touched_by
from .machine import owned
from .rope import Rope

_SHORTEST_GROUP = 16


class WithTail(AbstractSet[Wire]):
    """Some wires, and the tail of a long list, which is not worth copying."""

    def __init__(self, others: AbstractSet[Wire], tail: Rope) -> None:
        self._others, self.tail = others, tail

    def __contains__(self, wire: object) -> bool:
        return wire in self._others or wire in self.tail

    def __iter__(self) -> Iterator[Wire]:
        return chain(self._others, owned(self.tail))

    def __len__(self) -> int:
        return len(self._others) + len(self.tail)

    def including(self, wires: AbstractSet[Wire]) -> WithTail:
        return WithTail(self._others | wires, self.tail)


@dataclass(frozen=True)
class _Group(Controlled):
    """Steps under no control, which are idle while the tail is zero, and so for any longer tail."""

    tail: Rope = field(compare=False)


def grouped(units: list[Unit], zeros: AbstractSet[Wire]) -> list[Unit]:
    """Saves each level of a recursion over a list a look at the steps of all the later levels."""
    if not isinstance(zeros, WithTail) or len(units) < _SHORTEST_GROUP:
        return units
    result: list[Unit] = []
    only_tail = WithTail(frozenset(), zeros.tail)
    for are_idle, group in groupby(units, lambda unit: is_idle(unit, only_tail)):
        run = list(group)
        result += [(_Group((), tuple(steps_of(run)), zeros.tail),)] if are_idle else run
    return result


def ungrouped(steps: Sequence[Step]) -> Sequence[Step]:
    def block(steps: Sequence[Step]) -> Block:
        result: list[Step] = []
        pending = list(reversed(steps))
        while pending:
            step = pending.pop()
            if isinstance(step, Controlled) and not step.controls:
                pending += reversed(step.body)
            else:
                result.append(with_blocks(step, block))
        return tuple(result)

    has_groups = any(isinstance(step, Controlled) and not step.controls for step in walk(steps))
    return block(steps) if has_groups else steps


def is_idle(unit: Unit, zeros: AbstractSet[Wire]) -> bool:
    """Whether the unit does nothing while these wires are zero."""
    if len(unit) == 1:
        return _is_idle(unit[0], zeros)
    new = {step.wire for step in unit if type(step) is Alloc}
    return _all_idle(unit, zeros.including(new) if isinstance(zeros, WithTail) else zeros | new)


def _all_idle(steps: Sequence[Step], zeros: AbstractSet[Wire]) -> bool:
    return bool(zeros) and all(_is_idle(step, zeros) for step in steps)


def _is_idle(step: Step, zeros: AbstractSet[Wire]) -> bool:
    match step:
        case Gate():
            is_swap = len(step.targets) == 2
            return not zeros.isdisjoint(step.controls) or (is_swap and zeros >= set(step.targets))
        case _Group() if isinstance(zeros, WithTail) and zeros.tail.shows_all_of(step.tail):
            return True
        case Controlled(controls, body):
            return not zeros.isdisjoint(controls) or _all_idle(body, zeros)
        case Conjugate(compute, action):
            remaining = set(filter(zeros.__contains__, touched_by([(step,)]) if zeros else ()))
            for each in compute:
                if not _is_idle(each, remaining):
                    remaining.difference_update(changed_by(each))
            return _all_idle(action, remaining)
        case Oracle(graph):
            return _vanishes(graph, [wire in zeros for wire in step.inputs])
        case _:
            return isinstance(step, Alloc | Release)


def _vanishes(graph: Graph, is_zero: Sequence[bool]) -> bool:
    """Whether the outputs are zero with these inputs, however the graph is simplified."""
    known = {0: True} | {node: False for node, zero in enumerate(is_zero, 1) if zero}

    def value(signal: Signal) -> bool | None:
        return bool(sum(map(known.__getitem__, signal)) % 2) if signal <= known.keys() else None

    for node, operands in graph.numbered_ands():
        values = list(map(value, operands))
        if False in values or None not in values:
            known[node] = all(values)
    return all(map(value, graph.assumptions)) and all(value(s) is False for s in graph.outputs)
