"""Keeps the AND of controls that neighbouring gates have in common."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, count, islice

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Control,
    Gate,
    If,
    Kind,
    Release,
    Step,
    Wire,
    flip,
)
from ..base import CircuitPass
from .blocks import in_arms, measured_outputs, widths
from .costs import CX, Costs, check_gate_set
from .targets import with_plain_targets
from .trace import Trace
from ..optimize.values import Value

_LOOKAHEAD = (1 << 1024) - 1
_USERS_COUNTED = 8
_MOST_IDLE = 32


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
        check_gate_set(self.gate_set)
        costs, fresh = Costs(self.gate_set, self.dynamic), count(circuit.unused_wire())

        def block(steps: Sequence[Step], live: int, measured: Sequence[Wire] = ()) -> list[Step]:
            steps = with_plain_targets(steps)
            counts = widths(steps, live)
            for index, step in enumerate(steps):
                if type(step) is If:
                    steps[index] = in_arms(step, lambda arm, live=counts[index]: block(arm, live))
            if sum(type(step) is Gate and len(step.controls) > 1 for step in steps) < 2:
                return steps
            return _Sharer(Trace(steps, measured), counts, costs, fresh, self.max_qubits).run()

        steps = block(circuit.steps, len(circuit.inputs), measured_outputs(circuit))
        return replace(circuit, steps=steps)


@dataclass(eq=False)
class _Term:
    """One control, or the AND of smaller terms."""

    values: frozenset[Value]
    parts: tuple[_Term, ...] = ()


@dataclass(eq=False)
class _Held:
    """An AND that is on an ancilla. Once evicted, it is undone right after its last use."""

    term: _Term
    wire: Wire
    last_use: int = 0
    undo: Gate | None = None
    readers: int = 0
    """How many held terms have it as a part."""


@dataclass(eq=False)
class _Operand:
    term: _Term
    users: int
    """A mask of the coming gates that have all of its controls, the next gate lowest."""


@dataclass
class _Turn:
    """The gate at hand."""

    index: int
    rank: int
    """Its place among the gates with several controls."""
    gate: Gate
    controls: dict[Value, Control]
    prelude: list[Step] = field(default_factory=list[Step])


class _Sharer:
    def __init__(
        self,
        trace: Trace,
        counts: Sequence[int],
        costs: Costs,
        fresh: Iterator[Wire],
        max_qubits: int | None,
    ) -> None:
        self._trace, self._counts, self._costs, self._fresh = trace, counts, costs, fresh
        self._gates = [
            (index, step)
            for index, step in enumerate(trace.steps)
            if type(step) is Gate
            and 1 < len(step.controls) == len(set(trace.seen[index].controls))
            and (step.kind is not Kind.PHASE or len(step.controls) > 2)
        ]
        chains = [counts[index] + max(1, len(gate.controls) - 2) for index, gate in self._gates]
        self._budget = max(*chains, *counts, 0) if max_qubits is None else max_qubits
        self._most_held = _MOST_IDLE + max((len(g.controls) for _, g in self._gates), default=0)
        self._held: dict[frozenset[Value], _Held] = {}
        self._shapes: dict[int, list[_Term]] = {}
        self._after = defaultdict[int, list[Step]](list)
        self._users = self._look_ahead()
        self._next_use: dict[Value, int | None] = {}

    def _look_ahead(self) -> list[dict[Value, int]]:
        """For each gate and each of its controls, the mask of later gates with that control."""
        users: list[dict[Value, int]] = []
        later: dict[Value, tuple[int, int]] = {}
        for rank, (index, _) in reversed(list(enumerate(self._gates))):
            masks: dict[Value, int] = {}
            for value in self._trace.seen[index].controls:
                masks[value] = 0
                if value in later and (gap := later[value][0] - rank) <= _LOOKAHEAD.bit_length():
                    masks[value] = ((later[value][1] << 1 | 1) << gap - 1) & _LOOKAHEAD
                later[value] = rank, masks[value]
            users.append(masks)
        return users[::-1]

    def run(self) -> list[Step]:
        replaced: dict[int, list[Step]] = {}
        ranks = {index: rank for rank, (index, _) in enumerate(self._gates)}
        for index, step in enumerate(self._trace.steps):
            if (rank := ranks.get(index)) is not None:
                replaced[index] = self._rewrite(rank)
            elif type(step) is Alloc:
                self._make_room(index, 0)
            elif type(step) is If:
                self._make_room(index, self._budget)
        self._make_room(len(self._counts) - 1, self._budget, everything=True)
        result: list[Step] = []
        for index, step in enumerate(self._trace.steps):
            if index in replaced:
                result += replaced[index] + self._after[index]
            else:
                result.append(step)
        return result

    def _rewrite(self, rank: int) -> list[Step]:
        index, gate = self._gates[rank]
        controls = dict(zip(self._trace.seen[index].controls, gate.controls, strict=True))
        turn = _Turn(index, rank, gate, controls)
        for value, users in self._users[rank].items():
            self._next_use[value] = rank + (users & -users).bit_length() if users else None
        shape = self._shapes.pop(self._trace.partners.get(index, index), None)
        terms = self._choose(turn) if shape is None else self._repeat(turn, shape)
        if index in self._trace.partners:
            self._shapes[index] = terms
        if len(terms) > self._kept(index, gate):
            self._make_room(index, 1)
        if len(terms) == len(controls):
            return [gate]
        return [*turn.prelude, gate._replace(controls=self._controls(turn, terms))]

    def _is_relaxed(self, index: int, gate: Gate) -> bool:
        return gate.kind is Kind.X and self._trace.is_relaxed(index)

    def _kept(self, index: int, gate: Gate) -> int:
        return self._costs.controls_kept(gate, self._is_relaxed(index, gate))

    def _repeat(self, turn: _Turn, shape: Sequence[_Term]) -> list[_Term]:
        """The same ANDs as the gate's partner has, so that the two remain partners."""
        terms: list[_Term] = []
        for term in shape:
            if term.values in self._held:
                term = self._held[term.values].term
                self._use(turn, term)
            elif term.parts:
                parts = self._repeat(turn, term.parts)
                if len(parts) > len(term.parts) or not self._make_room(turn.index, 2):
                    terms += parts
                    continue
                term = self._compute(turn, parts)
            terms.append(term)
        return terms

    def _choose(self, turn: _Turn) -> list[_Term]:
        operands = self._reuse(turn)
        kept = self._kept(turn.index, turn.gate)
        while len(operands) > 1:
            group, users = self._best_group(turn, operands)
            left = len(operands) - len(group) + 1
            if not group or not self._make_room(turn.index, 1 + (left > kept)):
                break
            term = self._compute(turn, [operand.term for operand in group])
            operands = [each for each in operands if each not in group] + [_Operand(term, users)]
        return [operand.term for operand in operands]

    def _reuse(self, turn: _Turn) -> list[_Operand]:
        """The gate's controls, with the largest ANDs that are held already."""
        masks = self._users[turn.rank]
        left = set(masks)
        operands: list[_Operand] = []
        for values in sorted(self._held, key=len, reverse=True):
            if values <= left:
                left -= values
                users = _LOOKAHEAD
                for value in values:
                    users &= masks[value]
                operands.append(_Operand(self._held[values].term, users))
                self._use(turn, operands[-1].term)
        return operands + [_Operand(_Term(frozenset((v,))), masks[v]) for v in masks if v in left]

    def _best_group(self, turn: _Turn, operands: Sequence[_Operand]) -> tuple[list[_Operand], int]:
        """Two or three operands whose AND pays for itself, if any, and the gates that share it."""
        wanted = [operand for operand in operands if operand.users]
        if len(wanted) > 6:
            best = max(wanted, key=lambda operand: operand.users.bit_count())
            pairs = [(best, other) for other in wanted if other is not best]
        else:
            pairs = list(combinations(wanted, 2))
        if not pairs:
            return [], 0
        group = list(max(pairs, key=lambda pair: (pair[0].users & pair[1].users).bit_count()))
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

    def _gain(self, turn: _Turn, operands: int, group: Sequence[_Operand], users: int) -> int:
        """The CX saved by joining the group's last operand to the others."""
        joined = sum(len(operand.term.values) for operand in group)
        gates = [(turn.index, turn.gate, operands)]
        for offset in islice(_set_bits(users), _USERS_COUNTED):
            index, gate = self._gates[turn.rank + 1 + offset]
            gates.append((index, gate, len(gate.controls) - joined + 2))
        savings = [
            self._costs.saving(gate, controls, self._is_relaxed(index, gate))
            for index, gate, controls in gates
        ]
        return sum(savings) - self._costs.and_cost

    def _controls(self, turn: _Turn, terms: Sequence[_Term]) -> tuple[Control, ...]:
        return tuple(
            self._held[term.values].wire if term.parts else turn.controls[min(term.values)]
            for term in terms
        )

    def _compute(self, turn: _Turn, parts: Sequence[_Term]) -> _Term:
        term = _Term(frozenset[Value]().union(*(part.values for part in parts)), tuple(parts))
        if term.values in self._held:
            term = self._held[term.values].term
            self._use(turn, term)
            return term
        held = self._held[term.values] = _Held(term, next(self._fresh), turn.index)
        held.undo = flip(held.wire, *self._controls(turn, parts), origin=turn.gate.origin)
        turn.prelude += Alloc(held.wire), held.undo
        for part in parts:
            if part.parts:
                self._held[part.values].readers += 1
        return term

    def _use(self, turn: _Turn, term: _Term) -> None:
        """Records where the term's values are now, for the gate that will undo it."""
        if term.parts:
            held = self._held[term.values]
            held.last_use = turn.index
            parts = [self._held[part.values].term if part.parts else part for part in term.parts]
            held.undo = flip(held.wire, *self._controls(turn, parts), origin=turn.gate.origin)
            for part in parts:
                self._use(turn, part)

    def _make_room(self, index: int, wanted: int, *, everything: bool = False) -> bool:
        """Evicts the terms that are needed latest. Those of the gate at hand stay."""
        most = (
            0 if everything else min(self._budget - self._counts[index] - wanted, self._most_held)
        )
        while len(self._held) > max(most, 0):
            unread = [
                held
                for held in self._held.values()
                if not held.readers and (everything or held.last_use < index)
            ]
            if not unread:
                break
            self._evict(max(unread, key=self._earliest_reuse))
        return len(self._held) <= most

    def _earliest_reuse(self, held: _Held) -> int:
        never = len(self._gates)
        return max(self._next_use[value] or never for value in held.term.values)

    def _evict(self, held: _Held) -> None:
        assert held.undo is not None
        del self._held[held.term.values]
        self._after[held.last_use] += held.undo, Release(held.wire)
        for part in held.term.parts:
            if part.parts:
                self._held[part.values].readers -= 1


def _set_bits(mask: int) -> Iterator[int]:
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1
