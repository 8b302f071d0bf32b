"""Bringing two branches together, so that what follows them is built once."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from .crl import Apply, Label, Lift, Relabel, Step, When, Wire, labels_of, relabelled, renamed_value
from .diagrams import Diagram, Diagrams, Pair
from .formulas import Test


@dataclass
class Arm:
    steps: list[Step]
    value: Diagram


def join(diagrams: Diagrams, test: Test, zero: Arm, one: Arm, first_new: Label) -> list[Step]:
    """
    The steps of both arms, with what they have in common outside the condition.

    Wires in the same place of the arms' values get the same label wherever that label is free, and
    the values change to match. The arms made the labels from `first_new` on.
    """
    for arm, other in ((one, zero), (zero, one)):
        _rename_new_wires(diagrams, arm, other, first_new)
    # An arm with steps pays for the moves, so that an empty one stays empty.
    for arm, other in ((one, zero), (zero, one)) if one.steps else ((zero, one), (one, zero)):
        _move_wires(diagrams, arm, other, first_new)
    before = _common_length(zero.steps, one.steps)
    after = _common_length(zero.steps[before:][::-1], one.steps[before:][::-1])
    arms = [tuple(arm.steps[before : len(arm.steps) - after]) for arm in (zero, one)]
    middle = [When(test, *arms)] if any(arms) else []
    return [*zero.steps[:before], *middle, *zero.steps[len(zero.steps) - after :]]


def _common_length(first: Sequence[Step], second: Sequence[Step]) -> int:
    pairs = enumerate(zip(first, second, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(first), len(second)))


def _differences(value: Diagram, other: Diagram) -> dict[Label, Label]:
    found: dict[Label, Label] = {}
    pending, seen = [(value, other)], set[tuple[Diagram, Diagram]]()
    while pending:
        mine, theirs = parts = pending.pop()
        if mine is theirs or parts in seen:
            continue
        seen.add(parts)
        if isinstance(mine, Wire) and isinstance(theirs, Wire):
            found[mine.label] = theirs.label
        elif isinstance(mine, Pair) and isinstance(theirs, Pair):
            pending += (mine.right, theirs.right), (mine.left, theirs.left)
    return found


def _rename_new_wires(diagrams: Diagrams, arm: Arm, other: Arm, first_new: Label) -> None:
    """A wire that the arm made takes the other's label from the start, which costs nothing."""
    wanted = {a: b for a, b in _differences(arm.value, other.value).items() if a >= first_new}
    if not wanted:
        return
    diagrams.spend(len(arm.steps))
    first, last = dict[Label, int](), dict[Label, int]()
    for index, step in enumerate(arm.steps):
        for label in labels_of(step):
            first.setdefault(label, index)
            last[label] = index
    ended = _ended(arm.steps, set())
    free = {
        new
        for old, new in wanted.items()
        if (new in ended and last[new] < first[old]) or (new >= first_new and new not in last)
    }
    names = _feasible(wanted, free)
    arm.steps = relabelled(arm.steps, names)
    arm.value = renamed_value(diagrams, arm.value, names)


def _move_wires(diagrams: Diagrams, arm: Arm, other: Arm, first_new: Label) -> None:
    wanted = _differences(arm.value, other.value)
    if not wanted:
        return
    used = {label for step in arm.steps for label in labels_of(step)}
    unused = {label for label in wanted.values() if label >= first_new and label not in used}
    if names := _feasible(wanted, _ended(arm.steps, set()) | unused):
        arm.steps.append(Relabel(tuple(names), tuple(names.values())))
        arm.value = renamed_value(diagrams, arm.value, names)


def _feasible(wanted: Mapping[Label, Label], free: set[Label]) -> dict[Label, Label]:
    """The changes to labels that are free, or that another of the changes frees."""
    names, source_of = dict(wanted), {new: old for old, new in wanted.items()}
    for blocked in [new for new in source_of if new not in free and new not in wanted]:
        while blocked in source_of:
            blocked = source_of[blocked]
            del names[blocked]
    return names


def _ended(steps: Iterable[Step], ended: set[Label]) -> set[Label]:
    """Adds the labels that the steps leave without a wire, on all their branches."""
    for step in steps:
        if isinstance(step, When):
            ended = _ended(step.zero, set(ended)) & _ended(step.one, ended)
        elif isinstance(step, Lift):
            ended.add(step.label)
        elif isinstance(step, Apply | Relabel):
            ended.update(step.inputs)
            ended.difference_update(step.outputs)
        else:
            ended = _ended(step.body, ended)
    return ended
