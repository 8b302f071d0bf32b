"""Structural recursion: a definition may call itself only on the tail of one list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from xdsl.ir import Operation, SSAValue

from ..common import refuse
from ..rig.patterns import Hole, Pair, Pattern, Tagged, count_holes
from .ops import Clause, ClausesOp, Definition, InstanceOp, LetOp, Value

_Path = tuple[int, ...]
"""The way to one component of nested pairs."""
_Tails = dict[_Path, SSAValue]


def is_recursive(let: LetOp, definition: Definition) -> bool:
    """Whether it calls the definition, or another that the same source gave for other numbers."""
    callee = let.iso.owner
    return (
        isinstance(callee, InstanceOp) and callee.definition.source_name == definition.source_name
    )


def verify_recursion(definition: Definition, instances: Iterable[InstanceOp]) -> None:
    name = definition.source_name
    own = [instance for instance in instances if instance.definition is definition]
    if not own:
        return
    tails_at = {let: tails for clause, tails in _own_clauses(definition) for let in clause.lets}
    for instance in own:
        if any(use.operation not in tails_at for use in instance.iso.uses):
            refuse(
                instance,
                f"the recursion is not structural: {name} can be used inside itself only as "
                f"`let ... = {name} ... in`, directly in one of its own clauses",
            )
    shrinking: set[_Path] | None = None
    calls = {instance.iso for instance in own}
    for let, tails in tails_at.items():
        if let.iso not in calls:
            continue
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


def _own_clauses(definition: Definition) -> list[tuple[Clause, _Tails]]:
    """Each with the tails of the argument's lists that it holds. A second stage is handed some."""
    top = definition.returned.owner
    if not isinstance(top, ClausesOp):
        return []
    stages = _stages(top)
    first = [
        (clause, dict(_tails(clause.left))) for clause in (stages[0] if stages else top).clauses
    ]
    if stages is None:
        return first
    handed: dict[Pattern, set[tuple[_Path, int]]] = {}
    for clause, tails in first:
        for _, (pattern, variables) in clause.end.terms:
            places = {(path, variables.index(v)) for path, v in tails.items() if v in variables}
            handed[pattern] = handed.get(pattern, places) & places
    if handed.keys() != set(stages[1].patterns.data):
        return first
    return first + [
        (clause, {path: clause.left.variables[k] for path, k in handed[clause.left.pattern]})
        for clause in stages[1].clauses
    ]


def _stages(top: ClausesOp) -> tuple[ClausesOp, ClausesOp] | None:
    """The two sets of clauses of `x <-> let y = {...} x in let z = {...} y in ...`."""
    match top.clauses:
        case [Clause(Value(Hole()) as left, (first, second))] if (
            first.argument == left and second.argument == first.result
        ):
            one, other = first.iso.owner, second.iso.owner
            is_only_use = first.iso.has_one_use() and second.iso.has_one_use()
            if is_only_use and isinstance(one, ClausesOp) and isinstance(other, ClausesOp):
                return one, other
        case _:
            pass
    return None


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


def verify_no_cycles(definitions: Sequence[Definition]) -> None:
    uses: Mapping[Definition, list[InstanceOp]] = {each: instances_in(each) for each in definitions}
    is_open: dict[Definition, bool] = {}

    def visit(definition: Definition) -> None:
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


def instances_in(definition: Definition) -> list[InstanceOp]:
    found: list[InstanceOp] = []
    holders: list[Operation] = [definition]
    for holder in holders:
        for op in (op for region in holder.regions for op in region.ops):
            if isinstance(op, InstanceOp):
                found.append(op)
            elif isinstance(op, ClausesOp):
                holders.append(op)
    return found
