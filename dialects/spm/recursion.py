"""Structural recursion: a definition may call itself only on the tail of one list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from xdsl.ir import Operation, SSAValue

from ..common import refuse
from ..rig.patterns import Hole, Pair, Pattern, Tagged
from .ops import ClausesOp, InstanceOp, IsoOp, LetOp, Value, count_holes

_Path = tuple[int, ...]
"""The way to one component of nested pairs."""


def is_recursive(let: LetOp, definition: IsoOp) -> bool:
    callee = let.iso.owner
    return isinstance(callee, InstanceOp) and callee.definition is definition


def verify_recursion(definition: IsoOp, instances: Iterable[InstanceOp]) -> None:
    name, top = definition.source_name, definition.returned.owner
    own = [instance for instance in instances if instance.definition is definition]
    for instance in own:
        for user in (use.operation for use in instance.iso.uses):
            if not isinstance(user, LetOp) or user.parent_op() is not top:
                refuse(
                    instance,
                    f"the recursion is not structural: {name} can be used inside itself only as "
                    f"`let ... = {name} ... in`, directly in one of its own clauses",
                )
    if not own or not isinstance(top, ClausesOp):
        return
    shrinking: set[_Path] | None = None
    for clause in top.clauses:
        for let in (let for let in clause.lets if is_recursive(let, definition)):
            tails = dict(_tails(clause.left))
            here = {path for path, used in _components(let.argument) if _is(used, tails.get(path))}
            if not here:
                refuse(
                    let,
                    f"the recursion is not structural: {name} must be given the tail of a list "
                    "from this clause's left side, in the position where that list was",
                )
            shrinking = here if shrinking is None else shrinking & here
            if not shrinking:
                refuse(
                    let,
                    f"the recursion is not structural: this call of {name} shortens a different "
                    "list from the calls before it",
                )


def _is(value: Value, variable: SSAValue | None) -> bool:
    return value.variables == (variable,)


def _components(value: Value, path: _Path = ()) -> list[tuple[_Path, Value]]:
    pattern, variables = value
    if not isinstance(pattern, Pair):
        return [(path, value)]
    split = count_holes(pattern.left)
    left = _components(Value(pattern.left, variables[:split]), (*path, 0))
    return left + _components(Value(pattern.right, variables[split:]), (*path, 1))


def _tails(value: Value) -> Iterator[tuple[_Path, SSAValue]]:
    for path, (pattern, variables) in _components(value):
        if not isinstance(pattern, Hole) and isinstance(_after_heads(pattern), Hole):
            yield path, variables[-1]


def _after_heads(pattern: Pattern) -> Pattern:
    while isinstance(pattern, Tagged) and pattern.tag and isinstance(pattern.payload, Pair):
        pattern = pattern.payload.right
    return pattern


def verify_no_cycles(definitions: Sequence[IsoOp]) -> None:
    uses: Mapping[IsoOp, list[InstanceOp]] = {each: instances_in(each) for each in definitions}
    is_open: dict[IsoOp, bool] = {}

    def visit(definition: IsoOp) -> None:
        is_open[definition] = True
        for instance in uses.get(definition, ()):
            callee = instance.definition
            if callee not in is_open:
                visit(callee)
            elif is_open[callee] and callee is not definition:
                refuse(
                    instance,
                    f"{definition.source_name} and {callee.source_name} use each other; "
                    "an iso may recurse only by calling itself",
                )
        is_open[definition] = False

    for definition in definitions:
        if definition not in is_open:
            visit(definition)


def instances_in(definition: IsoOp) -> list[InstanceOp]:
    found: list[InstanceOp] = []
    holders: list[Operation] = [definition]
    for holder in holders:
        for op in (op for region in holder.regions for op in region.ops):
            if isinstance(op, InstanceOp):
                found.append(op)
            elif isinstance(op, ClausesOp):
                holders.append(op)
    return found
