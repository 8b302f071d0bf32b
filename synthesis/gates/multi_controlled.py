"""
Ways to make do with few controls: with clean, conditionally clean, borrowed or no qubits.

Khattar and Gidney, "Rise of conditionally clean ancillae for efficient quantum circuit
constructions", arXiv:2407.17966. With no qubit to borrow: Barenco et al., "Elementary gates for
quantum computation", arXiv:quant-ph/9503016.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence

from ...dialects.gate.circuit import Control, Gate, Kind, Wire, flip, wire_of
from ...support.limits import Limit
from .targets import hadamard, rotation

MOST_IN_GRAY_CODE = 5
"""Up to this many controls, 2^n CX are fewer than the linear ways without a clean qubit take."""
_GATES_PER_PAIR = 30
"""A phase on n controls with no qubit to spare takes about this many times n^2 gates."""


def tree_of_ands(
    controls: Sequence[Control], clean: Sequence[Control], origin: str
) -> tuple[list[Gate], list[Control]]:
    """
    Joins two controls into each of `clean`, which are known to hold. Gives the controls left.

    Flipping a control that holds makes its negation the AND.
    """
    pending = deque(controls)
    gates: list[Gate] = []
    for holder in clean:
        gates.append(flip(wire_of(holder), pending.popleft(), pending.popleft(), origin=origin))
        pending.append(~holder)
    return gates, list(pending)


def conditional_and(
    controls: Sequence[Control], known: Sequence[Control], origin: str
) -> tuple[list[Gate], Control]:
    """
    Toffolis after which one control is the AND of all, wherever those in `known` held.

    It takes one Toffoli less than there are controls, and no further qubit: where the AND of the
    first few holds, they are known as well, and serve as ancillas for the rest.
    """
    if len(controls) <= len(known) + 1:
        gates, (result,) = tree_of_ands(controls, known[: len(controls) - 1], origin)
        return gates, result
    (last, *holders), first = known, controls[: len(known)]
    gates, (head,) = tree_of_ands(first, holders, origin)
    now_known = [*first, *(~holder for holder in holders if ~holder != head)]
    more, tail = conditional_and(controls[len(known) :], now_known, origin)
    return [*gates, *more, flip(wire_of(last), head, tail, origin=origin)], ~last


def with_one_ancilla(
    controls: Sequence[Control], ancilla: Wire, kept: int, widest: int, origin: str
) -> tuple[list[Gate], list[Control]]:
    """Gates that leave at most `kept` controls, which is two or more, and those controls."""
    joined = min(widest, len(controls) - kept + 1)
    first, rest = controls[:joined], controls[joined:]
    gates = [flip(ancilla, *first, origin=origin)]
    if len(rest) < kept:
        return gates, [ancilla, *rest]
    more, result = conditional_and(rest[kept - 2 :], first, origin)
    return gates + more, [ancilla, *rest[: kept - 2], result]


def without_clean_qubits(gate: Gate, idle: Wire | None) -> list[Gate]:
    """The gate with few controls. It may borrow an idle qubit, and gives it back as it was."""
    kind, targets, controls, angle, origin = gate
    if kind is Kind.PHASE and len(controls) > 3:
        *others, last = controls
        wire = wire_of(last)
        if angle == 1 and idle is not None:
            basis = [flip(wire, origin=origin)] * (last < 0) + [hadamard(wire, origin)]
            return [*basis, *_borrowing(flip(wire, *others, origin=origin), idle), *basis[::-1]]
        if len(controls) > MOST_IN_GRAY_CODE:
            Limit.GATES.check(_GATES_PER_PAIR * len(controls) ** 2)
            turn = Gate(Kind.RZ, (wire,), tuple(others), -angle if last < 0 else angle, origin)
            rest = Gate(kind, (), tuple(others), angle / 2, origin)
            return without_clean_qubits(turn, None) + without_clean_qubits(rest, wire)
    elif kind is Kind.X and len(controls) > 2 and idle is not None:
        return _borrowing(gate, idle)
    elif kind is Kind.X and len(controls) >= MOST_IN_GRAY_CODE:
        basis = hadamard(targets[0], origin)
        sign = Gate(Kind.PHASE, (), (*controls, *targets), 1.0, origin)
        return [basis, *without_clean_qubits(sign, None), basis]
    elif len(controls) > MOST_IN_GRAY_CODE:
        return _by_halves(gate)
    return [gate]


def _borrowing(gate: Gate, borrowed: Wire) -> list[Gate]:
    """Where the first two controls hold, exactly one of two rounds sees the borrowed qubit set."""
    _, (target,), controls, _, origin = gate
    if len(controls) < 3:
        return [gate]
    toggle = flip(borrowed, *controls[:2], origin=origin)
    compute, rest = conditional_and(controls[2:], controls[:2], origin)
    one_round = [toggle, *compute, flip(target, borrowed, rest, origin=origin), *compute[::-1]]
    return one_round * 2


def _by_halves(gate: Gate) -> list[Gate]:
    """A rotation from four quarter turns. Each half of the controls borrows from the other."""
    kind, (target,), controls, angle, origin = gate
    if kind is Kind.RX:
        basis = hadamard(target, origin)
        return [basis, *_by_halves(gate._replace(kind=Kind.RZ)), basis]
    first, second = controls[: len(controls) // 2], controls[len(controls) // 2 :]
    quarter = rotation(kind, angle / 4, target, origin)
    return [
        quarter,
        *_borrowing(flip(target, *first, origin=origin), wire_of(second[0])),
        quarter.inverse(),
        *_borrowing(flip(target, *second, origin=origin), wire_of(first[0])),
    ] * 2
