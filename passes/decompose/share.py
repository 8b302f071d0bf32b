"""Keeps the AND of controls that neighbouring gates have in common."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, count, islice, permutations

from ...dialects.gate.circuit import Alloc, Circuit, Gate, If, Kind, Step, Wire
from ...synthesis.analysis.releases import with_clean_releases
from ...synthesis.analysis.trace import Trace
from ...synthesis.analysis.value_numbering import Value
from ...synthesis.costs import CX, Costs, check_gate_set
from ...synthesis.gates.targets import with_plain_targets
from ...synthesis.gf2 import set_bits
from ..base import CircuitPass
from .blocks import in_arms, measured_outputs, spliced, widths
from .held_ands import EVERY_GATE, HeldAnds, Term, Turn

_HORIZONS = tuple((1 << gates) - 1 for gates in (2, 8, 32, 128, 1024))
_USERS_COUNTED = 8
_MOST_IDLE = 32
_MOST_COMPARED = 6


@dataclass(frozen=True)
class ShareControls(CircuitPass):
    """
    Computes the AND of controls once for all the nearby gates that have them, where that saves CX.

    Controls are compared by value, so other gates may lie between. The circuit gets no wider than
    `max_qubits`, or by default than its widest gate would make it with an ancilla for each AND.
    """

    name = "share-controls"

    gate_set: str = CX
    max_qubits: int | None = None
    dynamic: bool = False

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        check_gate_set(self.gate_set)
        costs, fresh = Costs(self.gate_set, self.dynamic), count(circuit.unused_wire())

        def block(steps: Sequence[Step], live: int, measured: Sequence[Wire] = ()) -> list[Step]:
            steps = with_plain_targets(steps)
            counts = widths(steps, live, circuit.no_reset)
            for index, step in enumerate(steps):
                if type(step) is If:
                    steps[index] = in_arms(step, lambda arm, live=counts[index]: block(arm, live))
            if sum(type(step) is Gate and len(step.controls) > 1 for step in steps) < 2:
                return steps
            return _Sharer(Trace(steps, measured), counts, costs, fresh, self.max_qubits).run()

        steps = block(circuit.steps, len(circuit.inputs), measured_outputs(circuit))
        return replace(circuit, steps=steps)


def usual_budget(steps: Sequence[Step], counts: Sequence[int], costs: Costs) -> int:
    """The qubits that the widest gate would take with an ancilla for each of its ANDs."""
    chains = [
        taken + max(1, len(step.controls) - min(2, costs.controls_kept(step, False)))
        for step, taken in zip(steps, counts, strict=True)
        if type(step) is Gate and _may_share(step)
    ]
    return max([*chains, *counts], default=0)


def _may_share(gate: Gate) -> bool:
    return len(gate.controls) > 1 + (not gate.targets)


@dataclass(eq=False)
class _Operand:
    term: Term
    users: int
    """A mask of the coming gates that have all of its controls."""


class _Sharer:
    def __init__(
        self,
        trace: Trace,
        counts: Sequence[int],
        costs: Costs,
        fresh: Iterator[Wire],
        max_qubits: int | None,
    ) -> None:
        self._trace, self._counts, self._costs = trace, counts, costs
        self._gates = [
            (index, step)
            for index, step in enumerate(trace.steps)
            if type(step) is Gate
            and _may_share(step)
            and len(step.controls) == len(set(trace.seen[index].controls))
        ]
        self._budget = (
            usual_budget(trace.steps, counts, costs) if max_qubits is None else max_qubits
        )
        self._most_held = _MOST_IDLE + max((len(g.controls) for _, g in self._gates), default=0)
        self._ands = HeldAnds(fresh)
        self._shapes: dict[int, list[Term]] = {}

    def _look_ahead(self) -> list[dict[Value, int]]:
        """For each gate and each of its controls, the later gates that could share it."""
        users: list[dict[Value, int]] = []
        later: dict[Value, tuple[int, int]] = {}
        end = len(self._counts)
        for rank, (index, _) in reversed(list(enumerate(self._gates))):
            if max(self._counts[index:end]) >= self._budget:
                later.clear()
            masks = dict.fromkeys(self._trace.seen[index].controls, 0)
            for value in masks:
                if value in later and (gap := later[value][0] - rank) <= EVERY_GATE.bit_length():
                    masks[value] = ((later[value][1] << 1 | 1) << gap - 1) & EVERY_GATE
                later[value] = rank, masks[value]
            users.append(masks)
            end = index + 1
        return users[::-1]

    def run(self) -> list[Step]:
        turns: list[Turn] = []
        ranks = {index: rank for rank, (index, _) in enumerate(self._gates)}
        users, partners = self._look_ahead(), self._trace.partners
        for index, step in enumerate(self._trace.steps):
            if type(step) is Gate and (rank := ranks.get(index)) is not None:
                controls = dict(zip(self._trace.seen[index].controls, step.controls, strict=True))
                has_partner = index in partners
                turns.append(Turn(index, rank, step, controls, users[rank], has_partner))
                self._rewrite(turns[-1])
            elif type(step) is Alloc:
                self._make_room(index, 0)
            elif type(step) is Gate and step.controls[1:] and self._is_split(index, step):
                self._make_room(index, 1)
            elif type(step) is If:
                self._ands.keep_at_most(0, index)
        self._ands.keep_at_most(0, len(self._counts))
        undoing = self._ands.undoing
        replaced = {turn.index: [*turn.prelude, turn.gate, *undoing[turn.index]] for turn in turns}
        return spliced(self._trace.steps, replaced)

    def _make_room(self, index: int, wanted: int) -> bool:
        room = self._budget - self._counts[index] - wanted
        return self._ands.keep_at_most(min(room, self._most_held), index)

    def _rewrite(self, turn: Turn) -> None:
        index, gate = turn.index, turn.gate
        shape = self._shapes.pop(self._trace.partners.get(index, index), None)
        terms = self._choose(turn) if shape is None else self._repeat(turn, shape)
        if turn.has_partner:
            self._shapes[index] = terms
        if len(terms) > self._kept(index, gate):
            self._make_room(index, 1)
        if (controls := self._ands.controls(turn, terms)) != gate.controls:
            turn.gate = gate._replace(controls=controls)

    def _is_relaxed(self, index: int, gate: Gate) -> bool:
        return gate.kind is Kind.X and self._trace.is_relaxed(index)

    def _kept(self, index: int, gate: Gate) -> int:
        return self._costs.controls_kept(gate, self._is_relaxed(index, gate))

    def _is_split(self, index: int, gate: Gate) -> bool:
        return len(gate.controls) > self._kept(index, gate)

    def _repeat(self, turn: Turn, shape: Sequence[Term]) -> list[Term]:
        """The same ANDs as the gate's partner has, so that the two remain partners."""
        terms: list[Term] = []
        for term in shape:
            if held := self._ands.find(term.values):
                self._ands.use(turn, held)
                terms.append(held)
            elif not term.parts:
                terms.append(term)
            else:
                parts = self._repeat(turn, term.parts)
                if len(parts) == len(term.parts) and self._make_room(turn.index, 1):
                    parts = [self._ands.compute(turn, parts, 0)]
                terms += parts
        return terms

    def _choose(self, turn: Turn) -> list[Term]:
        operands = self._reuse(turn)
        kept = self._kept(turn.index, turn.gate)
        while len(operands) > 1:
            group, users, term = self._switch(turn, operands)
            if term is None:
                group, users = self._best_group(turn, operands)
                left = len(operands) - len(group) + 1
                if not group or not self._make_room(turn.index, 1 + (left > kept)):
                    break
                term = self._ands.compute(turn, [operand.term for operand in group], users)
            operands = [each for each in operands if each not in group] + [_Operand(term, users)]
        return [operand.term for operand in operands]

    def _reuse(self, turn: Turn) -> list[_Operand]:
        """The gate's controls, with the largest ANDs that are held already."""
        left = set(turn.controls)
        terms: list[Term] = []
        for term in self._ands.largest_first():
            if term.values <= left:
                left -= term.values
                terms.append(term)
        terms += [Term(frozenset((value,))) for value in turn.controls if value in left]
        return [_Operand(term, self._ands.use(turn, term)) for term in terms]

    def _switch(
        self, turn: Turn, operands: Sequence[_Operand]
    ) -> tuple[list[_Operand], int, Term | None]:
        """Two operands whose AND is one CX away from a term that is held."""
        if self._ands.is_empty:
            return [], 0, None
        if len(operands) <= _MOST_COMPARED:
            pairs = list(permutations(operands, 2))
        else:
            stem = max(operands, key=lambda operand: len(operand.term.values))
            pairs = [(stem, other) for other in operands if other is not stem]
        for stem, leaf in pairs:
            users = stem.users & leaf.users
            if not leaf.term.parts and (
                term := self._ands.switch(turn, stem.term, leaf.term, users)
            ):
                return [stem, leaf], users, term
        return [], 0, None

    def _best_group(self, turn: Turn, operands: Sequence[_Operand]) -> tuple[list[_Operand], int]:
        """Two or three operands whose AND pays for itself, if any, and the gates that share it."""
        wanted = [operand for operand in operands if operand.users]
        if len(wanted) <= _MOST_COMPARED:
            pairs = list(combinations(wanted, 2))
        else:
            best = max(wanted, key=lambda operand: _demand(operand.users))
            pairs = [(best, other) for other in wanted if other is not best]
        if not pairs:
            return [], 0
        group = list(max(pairs, key=lambda pair: _demand(pair[0].users & pair[1].users)))
        users = group[0].users & group[1].users
        if self._gain(turn, len(operands), group, users) <= 0:
            return [], 0
        if self._costs.widest_and > 2:
            for third in wanted:
                if third not in group and third.users & users == users:
                    if self._gain(turn, len(operands) - 1, [*group, third], users) >= 0:
                        group.append(third)
                    break
        return group, users

    def _gain(self, turn: Turn, operands: int, group: Sequence[_Operand], users: int) -> int:
        """The CX saved by joining the group's last operand to the others."""
        joined = sum(len(operand.term.values) for operand in group)
        gates = [(turn.index, turn.gate, operands)]
        for offset in islice(set_bits(users), _USERS_COUNTED):
            index, gate = self._gates[turn.rank + 1 + offset]
            gates.append((index, gate, len(gate.controls) - joined + 2))
        savings = [
            self._costs.saving(gate, controls, self._is_relaxed(index, gate))
            for index, gate, controls in gates
        ]
        return sum(savings) - self._costs.and_cost


def _demand(users: int) -> list[int]:
    """Nearer users count for more."""
    return [(users & horizon).bit_count() for horizon in _HORIZONS]
