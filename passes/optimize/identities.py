"""Identities on two or three neighbouring gates, each of which leaves something cheaper."""

from __future__ import annotations

from collections.abc import Iterable

from ...dialects.gate.circuit import Control, Gate, Kind, Wire, phase, wire_of
from ...support.angles import Angle, add_angles

_SELF_INVERSE = frozenset({Kind.X, Kind.Y, Kind.H, Kind.SWAP})


def _is_reflection(gate: Gate) -> bool:
    return gate.angle == 1 if gate.kind is Kind.PHASE else gate.kind in _SELF_INVERSE


def cost(gate: Gate) -> int:
    """Roughly its CX count, given ancillas."""
    count = len(gate.controls)
    if gate.kind is Kind.SWAP:
        return 2 + max(1, 6 * count)
    if gate.kind is Kind.PHASE:
        count -= 1
    if count <= 0:
        return 0
    if _is_reflection(gate):
        return max(1, 6 * count - 6)
    return 6 * count - 4


def _total_angle(first: Gate, second: Gate) -> Angle:
    return add_angles(first.angle, second.angle, 2.0 if first.kind is Kind.PHASE else 4.0)


def fuse(first: Gate, second: Gate) -> list[Gate] | None:
    """At most one gate for two of one kind on the same targets."""
    difference = set(first.controls).symmetric_difference(second.controls)
    if not difference:
        angle = _total_angle(first, second)
        return [first._replace(angle=angle)] if angle else []
    if len(difference) == 1 and not _total_angle(first, second):
        (extra,) = difference
        wide, narrow = (first, second) if extra in first.controls else (second, first)
        controls = tuple([~c if c == extra else c for c in wide.controls])
        return [narrow._replace(controls=controls)]
    if len(difference) == 2 and first.angle == second.angle:
        one, other = difference
        if one == ~other:
            controls = tuple([c for c in first.controls if c not in difference])
            return [first._replace(controls=controls)]
    return None


def with_controls(gate: Gate, controls: Iterable[Control]) -> list[Gate]:
    """The gate on other controls, which may repeat. Nothing if they conflict."""
    distinct = dict.fromkeys(controls)
    if any(~control in distinct for control in distinct):
        return []
    return [gate._replace(controls=tuple(distinct))]


def conjugate(outer: Gate, inner: Gate, *, target_is_zero: bool) -> list[Gate] | None:
    """Cheaper gates for `outer`, `inner`, `outer`, where `outer` is a controlled X."""
    (target,) = outer.targets
    read = next((c for c in inner.controls if wire_of(c) == target), None)
    changed = [c for c in outer.controls if wire_of(c) in inner.targets]
    if target in inner.targets:
        return None
    others = [c for c in inner.controls if c != read]
    kept = [c for c in outer.controls if c not in changed]
    if read is None:
        if inner.kind is not Kind.X:
            return None
        gates = [inner, *with_controls(outer, (*kept, *inner.controls))]
    elif changed:
        return _as_swap(outer, inner, kept, others) if read >= 0 and changed[0] >= 0 else None
    elif target_is_zero and read >= 0:
        return with_controls(inner, (*outer.controls, *others))
    elif target_is_zero:
        undone = with_controls(inner.inverse(), (*outer.controls, *others))
        gates = [*with_controls(inner, others), *undone]
    elif _is_reflection(inner):
        gates = [inner, *with_controls(inner, (*outer.controls, *others))]
    else:
        return None
    # A Toffoli that is undone costs half: it may leave a relative phase.
    before = cost(inner) + max(2, 2 * cost(outer) - 6)
    return gates if sum(map(cost, gates)) <= before else None


def _as_swap(
    outer: Gate, inner: Gate, outer_rest: list[Control], inner_rest: list[Control]
) -> list[Gate] | None:
    if inner.kind is not Kind.X or not set(outer_rest) <= set(inner_rest):
        return None
    targets = tuple(sorted(outer.targets + inner.targets))
    return [Gate(Kind.SWAP, targets, tuple(inner_rest), origin=inner.origin)]


def between_hadamards(wire: Wire, gate: Gate) -> Gate | None:
    """What the gate becomes with an H on either side of one wire, if that is one gate."""
    if gate.kind is Kind.PHASE:
        if gate.angle != 1 or wire not in gate.controls:
            return None
        controls = tuple([c for c in gate.controls if c != wire])
        return Gate(Kind.X, (wire,), controls, origin=gate.origin)
    if gate.targets != (wire,):
        return None
    match gate.kind:
        case Kind.X:
            return phase(1.0, *gate.controls, wire, origin=gate.origin)
        case Kind.RX:
            return gate._replace(kind=Kind.RZ)
        case Kind.RZ:
            return gate._replace(kind=Kind.RX)
        case Kind.RY:
            return gate.inverse()
        case _:
            return None
