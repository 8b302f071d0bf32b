"""
The T gates of a Clifford+T circuit as Pauli rotations, which can be merged and regrouped.

After Zhang and Chen, "Optimizing T gates in Clifford+T circuit as pi/4 rotations around Paulis"
(arXiv:1903.12456). The Clifford gates stay where they are, and so the global phase is exact.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...dialects.gate.circuit import Gate, Kind, Step, phase, walk
from ..effort import Effort
from ..gf2 import set_bits
from .diagonal_blocks import DiagonalBlock
from .parity_tables import FEWEST_REDUCIBLE, cheapest, echelon_basis, signature
from .paulis import Frame, Pauli

MOST_VARIABLES = 120
"""A step of TODD takes time as the square of this, times the square of the T gates."""


def is_t_gate(step: Step) -> bool:
    return (
        type(step) is Gate
        and abs(step.angle) == 0.25
        and step.kind is Kind.PHASE
        and len(step.controls) == 1
        and step.controls[0] >= 0
    )


def t_count(steps: Iterable[Step]) -> int:
    return sum(map(is_t_gate, walk(steps)))


class Rotation(NamedTuple):
    position: int
    pauli: Pauli
    """As it is at the start of the circuit."""
    eighths: int
    frame: Frame


def rotations_in(gates: Sequence[Gate], width: int) -> list[Rotation]:
    frame, rotations = Frame(width), list[Rotation]()
    for position, gate in enumerate(gates):
        if is_t_gate(gate):
            pauli = frame.z_on(gate.controls[0])
            rotations.append(Rotation(position, pauli, round(4 * gate.angle), frame.copy()))
        else:
            frame.apply(gate)
    return rotations


def merged(gates: Sequence[Gate], width: int) -> list[Gate]:
    """Two rotations about one axis, with only commuting ones between, are a Clifford gate."""
    frame, result = Frame(width), list[Gate | None]()
    standing: dict[int, Pauli] = {}
    latest: dict[int, int] = {}
    for gate in gates:
        if not is_t_gate(gate):
            frame.apply(gate)
            result.append(gate)
            continue
        pauli = frame.z_on(gate.controls[0])
        place = latest.pop(pauli.vector(width), None)
        if place is None or _is_blocked(pauli, place, standing):
            latest[pauli.vector(width)], standing[len(result)] = len(result), pauli
            result.append(gate)
            continue
        earlier, result[place] = result[place], None
        assert earlier is not None
        is_negated = standing.pop(place) != pauli
        if is_negated:
            result.append(phase(earlier.angle, origin=gate.origin))
        if angle := gate.angle + (-earlier.angle if is_negated else earlier.angle):
            result.append(joined := gate._replace(angle=angle))
            frame.apply(joined)
    return [gate for gate in result if gate is not None]


def _is_blocked(pauli: Pauli, place: int, standing: dict[int, Pauli]) -> bool:
    for position in reversed(standing):
        if position == place:
            break
        if pauli.anticommutes(standing[position]):
            return True
    return False


def commuting_groups(paulis: Sequence[Pauli]) -> list[tuple[int, int]]:
    """Places, each with a mask of the rotations that commute and can all move there."""
    has_x, has_z = defaultdict[int, int](int), defaultdict[int, int](int)
    for index, pauli in enumerate(paulis):
        for mask, table in ((pauli.x, has_x), (pauli.z, has_z)):
            for wire in set_bits(mask):
                table[wire] |= 1 << index
    conflicts = [0] * len(paulis)
    for index, pauli in enumerate(paulis):
        for mask, table in ((pauli.x, has_z), (pauli.z, has_x)):
            for wire in set_bits(mask):
                conflicts[index] ^= table[wire]
    arriving = [0] * len(paulis)
    """For each place, the rotations that can move back to it and no further."""
    for index, mask in enumerate(conflicts):
        arriving[(mask & (1 << index) - 1).bit_length()] |= 1 << index
    groups: dict[int, int] = {}
    earlier = later = 0
    for place, mask in enumerate(conflicts):
        later |= arriving[place]
        if mask & earlier or place == len(paulis) - 1:
            for first, second in ((earlier, later), (later, earlier)):
                fitting = (index for index in set_bits(second) if not conflicts[index] & first)
                groups.setdefault(first | sum(1 << index for index in fitting), place)
        earlier, later = earlier & ~mask | 1 << place, later & ~(1 << place)
    ordered = sorted(groups, key=lambda group: -group.bit_count())
    largest = [g for k, g in enumerate(ordered) if all(g & ~other for other in ordered[:k])]
    return [(groups[group], group) for group in largest]


class GroupReducer:
    """Runs TODD on commuting groups, the largest first. It needs no qubit and no measurement."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        self._tried = set[tuple[int, ...]]()
        """The signatures of tables that did not shrink, since circuits repeat themselves."""

    def run(self, gates: list[Gate], width: int, share: float) -> list[Gate]:
        """`share` is the part of the effort that this circuit deserves."""
        searched = set[tuple[int, ...]]()
        while self._effort.spend(4 * len(gates)):
            if not (better := self._step(gates, width, share, searched)):
                break
            gates = merged(better, width)
        return gates

    def _step(
        self, gates: Sequence[Gate], width: int, share: float, searched: set[tuple[int, ...]]
    ) -> list[Gate] | None:
        rotations = rotations_in(gates, width)
        self._effort.spend(len(rotations) * (10 + width + len(rotations) / 20))
        for place, group in commuting_groups([rotation.pauli for rotation in rotations]):
            members = [rotations[index] for index in set_bits(group)]
            vectors = [member.pauli.vector(width) for member in members]
            key = signature(vectors)
            variables = max(key).bit_length()
            # Each gate that TODD saves needs parities that depend on each other.
            is_hopeless = len(members) < max(FEWEST_REDUCIBLE, variables + 4)
            if is_hopeless or variables > MOST_VARIABLES or key in self._tried:
                continue
            if (span := tuple(echelon_basis(vectors))) in searched:
                continue
            searched.add(span)
            if not self._effort.spend(len(members) * (20 + 2 * width)):
                break
            here = rotations[place]
            moved = [(here.frame.forward(each.pauli), each.eighths) for each in members]
            block = DiagonalBlock(moved, gates[here.position].origin)
            own_share = share * len(members) / len(rotations)
            table = cheapest(block.parities, self._effort, own_share).table
            if len(table) < len(members):
                return _replaced(gates, members, block, table, here.position)
            self._tried.add(key)
        return None


def _replaced(
    gates: Sequence[Gate],
    members: Sequence[Rotation],
    block: DiagonalBlock,
    table: Sequence[int],
    position: int,
) -> list[Gate]:
    """A T gate whose parity is in the table stays where it is."""
    new, changed = dict.fromkeys(table), list[int]()
    for index, parity in enumerate(block.parities):
        if parity in new:
            del new[parity]
        else:
            changed.append(index)
    gone = {members[index].position for index in changed}
    before, after = (
        [gates[k] for k in part if k not in gone]
        for part in (range(position), range(position, len(gates)))
    )
    return [*before, *block.with_t_gates(list(new), changed), *after]
