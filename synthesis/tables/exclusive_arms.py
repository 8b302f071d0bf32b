"""
Reads nests of controls as tables. Steps under exclusive controls commute, whatever they do.

Gathering the rotations of one target gives the uniformly controlled rotations of Möttönen,
Vartiainen, Bergholm and Salomaa (arXiv:quant-ph/0407010).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import invert
from typing import NamedTuple

from ...dialects.gate.circuit import (
    ROTATIONS,
    Block,
    Control,
    Controlled,
    Gate,
    Kind,
    Step,
    Wire,
    changed_by,
    is_unitary,
    walk,
    wire_of,
    wires_of,
)
from ...dialects.gate.subcircuits import Subcircuit
from ..costs import rotation_cost

DEEPEST = 10
_FEWEST_ROTATIONS = 3
_FEWEST_INDEX_BITS = 3
_MOST_RIVALS = 1 << DEEPEST


def exclusive_groups(steps: Sequence[Step]) -> Iterator[list[Step]]:
    """The steps in order, grouped where no two of a group ever both act."""
    group: list[Step] = []
    for step in steps:
        if group and not (len(group) < _MOST_RIVALS and _excludes_all(step, group)):
            yield group
            group = []
        group.append(step)
    if group:
        yield group


def _excludes_all(step: Step, others: Sequence[Step]) -> bool:
    opposites = set(map(invert, _controls_of(step)))
    return not any(map(opposites.isdisjoint, map(_controls_of, others)))


def _controls_of(step: Step) -> tuple[Control, ...]:
    return step.controls if isinstance(step, (Gate, Controlled)) else ()


class _Layer(NamedTuple):
    key: tuple[Wire, bool]
    """A target, and whether the gates are phases on it."""
    gates: list[Gate]


def rotations_by_target(group: Sequence[Step]) -> list[Gate] | None:
    """The gates with all their controls and each target's together, if multiplexors are cheaper."""
    layers = _layers(group, ()) or []
    gates = [gate for layer in layers for gate in layer.gates]
    rotations = [gate for gate in gates if gate.kind in ROTATIONS]
    if len(rotations) < max(_FEWEST_ROTATIONS, len(gates) / 4):
        return None
    selectors = [{wire_of(c) for gate in layer.gates for c in gate.controls} for layer in layers]
    if max(map(len, selectors)) > DEEPEST:
        return None
    sizes = [2 ** len(w) >> layer.key[1] for w, layer in zip(selectors, layers, strict=True)]
    apart = sum(rotation_cost(min(len(gate.controls), 2)) for gate in gates)
    return gates if sum(sizes) <= apart else None


def rotated_by(steps: Sequence[Step]) -> set[Wire]:
    """The targets of the rotations, if the steps are one-qubit gates under shallow controls."""
    layers = _layers(steps, ()) or []
    return {layer.key[0] for layer in layers if any(g.kind in ROTATIONS for g in layer.gates)}


def _layers(steps: Sequence[Step], controls: tuple[Control, ...]) -> list[_Layer] | None:
    layers: list[_Layer] = []
    for group in exclusive_groups(steps):
        merged: list[_Layer] = []
        for step in group:
            own = None
            if type(step) is Gate and step.kind is not Kind.SWAP:
                gate = step.under(controls)
                target = wire_of((*gate.targets, *gate.controls[::-1], 0)[0])
                own = [_Layer((target, not gate.targets), [gate])]
            elif type(step) is Controlled and len(controls) < DEEPEST:
                own = _layers(step.body, controls + step.controls)
            if own is None:
                return None
            merged = _aligned(merged, own) if merged else own
        layers += merged
    return layers


def _aligned(first: list[_Layer], second: list[_Layer]) -> list[_Layer]:
    """Each keeps its order, and as many layers as can be found become one."""
    from difflib import SequenceMatcher

    keys = ([layer.key for layer in layers] for layers in (first, second))
    merged: list[_Layer] = []
    for tag, a, a_end, b, b_end in SequenceMatcher(None, *keys, autojunk=False).get_opcodes():
        if tag == "equal":
            pairs = zip(first[a:a_end], second[b:b_end], strict=True)
            merged += [_Layer(one.key, one.gates + other.gates) for one, other in pairs]
        else:
            merged += first[a:a_end] + second[b:b_end]
    return merged


def arms_by_index(group: Sequence[Step]) -> tuple[list[Wire], dict[int, Block]] | None:
    """The wires that the group branches on, and what it does for each of their values."""
    index = _index_of(group)
    if not _FEWEST_INDEX_BITS <= len(index) <= DEEPEST:
        return None
    inner = list(walk(group))
    if not is_unitary(group) or any(isinstance(step, Subcircuit) for step in inner):
        return None
    places = {wire: 1 << position for position, wire in enumerate(index)}
    arms: dict[int, list[Step]] = {}
    leaves = 0
    for known, values, step in _leaves(group, places, 0, 0):
        if not places.keys().isdisjoint(wires_of(step)):
            return None
        rows = [values]
        for place in places.values():
            rows += [] if known & place else [row | place for row in rows]
        leaves += 1
        for arm in (arms.setdefault(row, []) for row in rows):
            if arm and type(step) is Gate and arm[-1] == step.inverse():
                arm.pop()
            else:
                arm.append(step)
    arms = {row: arm for row, arm in arms.items() if arm}
    # A step that tests only some of the bits would be written out for each value of the others.
    if len(arms) <= len(index) or 2 * leaves < sum(map(len, arms.values())):
        return None
    return index, {row: tuple(arm) for row, arm in sorted(arms.items())}


def _index_of(group: Sequence[Step]) -> list[Wire]:
    """The wires that tell arms apart, and those that all of them ask for."""
    index: set[Wire] = set()
    pending = [(group, 0)]
    while pending:
        steps, depth = pending.pop()
        for arms in exclusive_groups(steps):
            literals = {control for arm in arms for control in _controls_of(arm)}
            index.update(control for control in literals if control >= 0 and ~control in literals)
            nests = [arm for arm in arms if type(arm) is Controlled and depth < DEEPEST]
            pending += [(nest.body, depth + 1) for nest in nests]
    if not index:
        return []
    tested = [set(map(wire_of, _controls_of(step))) for step in group]
    changed = {wire for step in group for wire in changed_by(step)}
    return sorted((index | set[Wire].intersection(*tested)) - changed)


def _leaves(
    steps: Sequence[Step], places: dict[Wire, int], known: int, values: int
) -> Iterator[tuple[int, int, Step]]:
    """Each step less its controls on the index, with masks of those and of what they ask for."""
    for step in steps:
        tested = [control for control in _controls_of(step) if wire_of(control) in places]
        if not isinstance(step, Gate | Controlled) or not tested:
            yield known, values, step
            continue
        now_known = known | sum(places[wire_of(control)] for control in tested)
        now_values = values | sum(places[control] for control in tested if control >= 0)
        others = tuple(control for control in step.controls if control not in tested)
        if isinstance(step, Gate):
            yield now_known, now_values, step._replace(controls=others)
        elif others:
            yield now_known, now_values, Controlled(others, step.body, origin=step.origin)
        else:
            yield from _leaves(step.body, places, now_known, now_values)
