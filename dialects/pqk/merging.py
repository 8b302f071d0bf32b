"""Branches on one condition become one branch, if nothing between them is in the way."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .crl import Apply, Label, Lift, Step, When, labels_of, names_read, walk, with_blocks
from .formulas import Test


@dataclass
class _Group:
    """One step, or branches that will be one."""

    position: int
    steps: list[Step]
    can_sink: bool
    """It may move to the end, since nothing after it has touched its wires."""


def merged(steps: Sequence[Step]) -> list[Step]:
    tests = [step.test for step in steps if isinstance(step, When)]
    if len(set(tests)) < len(tests):
        steps = [_as_one(group.steps) for group in _groups(steps)]
    return [with_blocks(step, merged) for step in steps]


def _groups(steps: Sequence[Step]) -> list[_Group]:
    groups: list[_Group] = []
    last: dict[Label | str, _Group] = {}
    latest: dict[Test, _Group] = {}
    previous = None
    for position, step in enumerate(steps):
        inner = list(walk([step]))
        writes = [*labels_of(step), *(each.variable for each in inner if isinstance(each, Lift))]
        awaited = [last[each] for each in (*writes, *names_read(step)) if each in last]
        # Moving a step that makes or ends a wire could cost a qubit.
        can_move = all(map(_keeps_wires, inner))
        group = latest.get(step.test) if isinstance(step, When) else None
        if group is None:
            pass
        elif group is previous or (can_move and all(e.position <= group.position for e in awaited)):
            group.can_sink &= can_move
        elif group.can_sink:
            group.position, group.can_sink = position, can_move
        else:
            group = None
        if group is None:
            groups.append(group := _Group(position, [], can_move))
        group.steps.append(step)
        for each in awaited:
            each.can_sink &= each is group
        last |= dict.fromkeys(writes, group)
        if isinstance(step, When):
            latest[step.test] = group
        if previous is None or group.position >= previous.position:
            previous = group
    return sorted(groups, key=lambda group: group.position)


def _keeps_wires(step: Step) -> bool:
    if isinstance(step, Apply):
        return step.inputs == step.outputs
    return not isinstance(step, Lift)


def _as_one(steps: Sequence[Step]) -> Step:
    if len(steps) == 1:
        return steps[0]
    branches = [step for step in steps if isinstance(step, When)]
    zero = tuple(step for branch in branches for step in branch.zero)
    return When(branches[0].test, zero, tuple(step for branch in branches for step in branch.one))
