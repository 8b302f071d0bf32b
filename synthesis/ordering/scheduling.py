"""
Orders independent steps so that few qubits are alive at once.

A greedy heuristic, since the best order is NP-complete to find: Sethi, "Complete register
allocation problems", SIAM Journal on Computing, 1975.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Fate,
    Gate,
    If,
    Measure,
    Opaque,
    Release,
    Step,
    Wire,
    changed_by,
    may_fail,
    walk,
    wires_of,
    with_blocks,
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


def tightened(steps: Sequence[Step]) -> Block:
    """Each allocation just before the wire's first use, and each release just after its last."""
    work: list[Step] = []
    unused: dict[Wire, Alloc] = {}
    last_use: dict[Wire, int] = {}
    releases = defaultdict[int, list[Release]](list)
    last_flag = 0
    for step in steps:
        if type(step) is Alloc:
            unused[step.wire] = step
        elif type(step) is Release:
            if unused.pop(step.wire, None):
                continue
            place = last_use.get(step.wire, 0)
            # An ancilla may be zero only in runs that have not failed so far.
            if step.fate is Fate.FLAG:
                last_flag = max(last_flag, place)
            elif step.fate is Fate.ZERO:
                place = max(last_flag, place)
            releases[place].append(step)
        else:
            wires = wires_of(step)
            if type(step) is If:
                step = with_blocks(step, tightened)
                wires = sorted(wires)
            if unused:
                work += map(unused.pop, filter(unused.__contains__, wires))
            work.append(step)
            for wire in wires:
                last_use[wire] = len(work)
            if type(step) is not Gate and may_fail(step):
                last_flag = len(work)
    return (*_interleaved(work, releases), *unused.values())


def _interleaved(work: Sequence[Step], releases: dict[int, list[Release]]) -> Iterator[Step]:
    yield from releases.get(0, ())
    for place, step in enumerate(work, 1):
        yield step
        if place in releases:
            yield from releases[place]


def lowest_peak(steps: Sequence[Step], floor: int) -> Sequence[Step]:
    """The best of a few orders, with ties going to the given one. None can be below `floor`."""
    if peak(steps) <= floor:
        return steps
    needs = _dependencies(steps)
    on_demand = _on_demand(steps, needs)
    orders = _allocating_last(steps, needs, range(len(steps)), on_demand)
    return min(steps, *([steps[index] for index in order] for order in orders), key=peak)


def lazily_allocated(steps: Sequence[Step], urgency: Mapping[Wire, int]) -> list[Step]:
    """Keeps the order on each wire. When nothing else can be done, allocates the most urgent."""
    ranks = [-urgency[step.wire] if type(step) is Alloc else 0 for step in steps]
    order = sorted(range(len(steps)), key=ranks.__getitem__)
    needs = _dependencies(steps, reads_commute=False)
    return [steps[index] for index in next(_allocating_last(steps, needs, order))]


def _dependencies(steps: Sequence[Step], *, reads_commute: bool = True) -> _Needs:
    writer: dict[Hashable, int] = {}
    readers = defaultdict[Hashable, list[int]](list)
    needs: list[list[int]] = []
    last_flag: list[int] = []
    for index, step in enumerate(steps):
        before: list[int] = []
        if type(step) is Gate:
            read, written = [c if c >= 0 else ~c for c in step.controls], step.targets
        elif type(step) is Alloc:
            read, written = (), (step.wire,)
        else:
            read, written = resources(step)
            # An ancilla may be zero only in runs that have not failed so far.
            if last_flag and any(map(may_rely_on_flags, walk([step]))):
                before += last_flag
            if may_fail(step):
                last_flag = [index]
        if not reads_commute:
            read, written = [r for r in read if type(r) is not int], {*written, *wires_of(step)}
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


def may_rely_on_flags(step: Step) -> bool:
    return isinstance(step, Opaque) or (type(step) is Release and step.fate is not Fate.DISCARD)


def resources(step: Step) -> tuple[list[Hashable], list[Hashable]]:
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


def _allocating_last(
    steps: Sequence[Step], needs: _Needs, *orders: Sequence[int]
) -> Iterator[list[int]]:
    """Follows each order, but allocates only when nothing else can be done."""
    followers: list[list[int]] = [[] for _ in steps]
    for index, before in enumerate(needs):
        for needed in before:
            followers[needed].append(index)
    size = len(steps)
    for order in orders:
        rank = [size * (type(step) is Alloc) for step in steps]
        for place, index in enumerate(order):
            rank[index] += place
        missing = list(map(len, needs))
        ready = sorted(rank[index] for index, count in enumerate(missing) if not count)
        scheduled: list[int] = []
        while ready:
            index = order[heappop(ready) % size]
            scheduled.append(index)
            for follower in followers[index]:
                missing[follower] -= 1
                if not missing[follower]:
                    heappush(ready, rank[follower])
        yield scheduled
