"""
Orders independent steps so that few qubits are alive at once.

A greedy heuristic, since the best order is NP-complete to find: Sethi, "Complete register
allocation problems", SIAM Journal on Computing, 1975.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from heapq import heappop, heappush

from ..dialects.gate.circuit import (
    Alloc,
    Fate,
    Gate,
    If,
    Measure,
    Opaque,
    Release,
    Step,
    changed_by,
    may_fail,
    walk,
    wires_of,
)

_Needs = Sequence[Sequence[int]]
"""For each step, the earlier ones that it must follow."""


def peak(steps: Iterable[Step]) -> int:
    """The most qubits alive at once, beyond those alive at the start."""
    alive = most = 0
    for step in steps:
        if type(step) is Alloc:
            alive += 1
            most = max(most, alive)
        elif type(step) is Release:
            alive -= 1
        elif type(step) is If:
            most = max(most, alive + peak(step.then), alive + peak(step.otherwise))
    return most


def lowest_peak(steps: Sequence[Step], floor: int) -> Sequence[Step]:
    """The best of a few orders, with ties going to the given one. None can be below `floor`."""
    if peak(steps) <= floor:
        return steps
    needs = _dependencies(steps)
    on_demand = _on_demand(steps, needs)
    orders = (_allocating_last(steps, needs, each) for each in (range(len(steps)), on_demand))
    return min(steps, *([steps[index] for index in order] for order in orders), key=peak)


def _dependencies(steps: Sequence[Step]) -> _Needs:
    writer: dict[Hashable, int] = {}
    readers = defaultdict[Hashable, list[int]](list)
    needs: list[list[int]] = []
    last_flag: list[int] = []
    for index, step in enumerate(steps):
        before: list[int] = []
        if type(step) is Gate:
            read, written = [c if c >= 0 else ~c for c in step.controls], step.targets
        else:
            read, written = _resources(step)
            # An ancilla may be zero only in runs that have not failed so far.
            if any(map(_may_rely_on_flags, walk([step]))):
                before += last_flag
            if may_fail(step):
                last_flag = [index]
        for resource in read:
            if resource in writer:
                before.append(writer[resource])
            readers[resource].append(index)
        for resource in written:
            if resource in writer:
                before.append(writer[resource])
            before += readers.pop(resource, ())
            writer[resource] = index
        needs.append(before)
    return needs


def _may_rely_on_flags(step: Step) -> bool:
    return isinstance(step, Opaque) or (type(step) is Release and step.fate is not Fate.DISCARD)


def _resources(step: Step) -> tuple[list[Hashable], list[Hashable]]:
    """The wires and bits that a step only reads, and those that it changes."""
    if type(step) is Alloc or type(step) is Release:
        return [], [step.wire]
    read: dict[Hashable, None] = dict.fromkeys(sorted(wires_of(step)))
    written: dict[Hashable, None] = dict.fromkeys(sorted(changed_by(step)))
    for inner in walk([step]):
        if isinstance(inner, If):
            read["bit", inner.bit] = None
        elif isinstance(inner, Measure):
            written["bit", inner.bit] = None
        elif isinstance(inner, Opaque):
            written.update({("bit", bit): None for bit in inner.used_bits})
            if not inner.is_unitary:
                written["order"] = None
    return [each for each in read if each not in written], list(written)


def _on_demand(steps: Sequence[Step], needs: _Needs) -> list[int]:
    """Works towards one release at a time, and does only what that release needs."""
    goals = [index for index, step in enumerate(steps) if type(step) is Release]
    seen = [False] * len(steps)
    order: list[int] = []
    for goal in (*goals, *range(len(steps))):
        if seen[goal]:
            continue
        seen[goal] = True
        cone = [goal]
        for index in cone:
            for needed in needs[index]:
                if not seen[needed]:
                    seen[needed] = True
                    cone.append(needed)
        order += sorted(cone)
    return order


def _allocating_last(steps: Sequence[Step], needs: _Needs, order: Sequence[int]) -> list[int]:
    """Follows `order`, but allocates only when nothing else can be done."""
    rank = [0] * len(steps)
    for place, index in enumerate(order):
        rank[index] = place + len(steps) * (type(steps[index]) is Alloc)
    followers: list[list[int]] = [[] for _ in steps]
    missing = [len(before) for before in needs]
    for index, before in enumerate(needs):
        for needed in before:
            followers[needed].append(index)
    ready = sorted(rank[index] for index, count in enumerate(missing) if not count)
    scheduled: list[int] = []
    while ready:
        index = order[heappop(ready) % len(steps)]
        scheduled.append(index)
        for follower in followers[index]:
            missing[follower] -= 1
            if not missing[follower]:
                heappush(ready, rank[follower])
    return scheduled
