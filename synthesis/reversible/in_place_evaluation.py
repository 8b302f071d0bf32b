"""
From the moves of a pebble game to X gates, on as few ancillas as the moves allow.

A product overwrites a qubit wherever, for as long as it lives, only their XOR is read. For a
majority that gives the carry of Cuccaro, Draper, Kutin and Moulton (arXiv:quant-ph/0410184). On
an ancilla it gives Gidney's (arXiv:1709.06648), which a measurement can undo.
"""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from ...dialects.gate.circuit import Control, Wire, wire_of
from ...dialects.logic.graph import Node, Signal
from .parity_frames import Column, Frame, Toggle
from .pebbling import Act, Move, read_by
from .products import Network

_SLOTS_AFTER_A_LIFE = 8
"""What is read soon after a product is uncomputed still bears on how to compute it."""


class Role(Enum):
    """What is known of a gate's target, which decides what the gate costs."""

    FROM_ZERO = auto()
    TO_ZERO = auto()
    PAIRED = auto()
    """The gate comes twice on the same values, so it may have a relative phase."""
    LONE = auto()


class Stage(NamedTuple):
    compute: Sequence[Toggle]
    actions: list[tuple[int, tuple[Control, ...]]]
    """The index of an output, and controls. The output is the XOR of all that it is given."""


class Stuck(Exception):
    """A product was put in place, and cannot be taken out again."""


class _Life(NamedTuple):
    """How a product was computed. It is uncomputed by the same gate, on the same values."""

    is_clean: bool
    form: int
    negations: tuple[bool, ...]
    unmet: Column
    """The readings that the gate has changed and should not have, or the reverse."""


def _slot_of(factor: int, factors: int) -> int:
    return factor if factors == 2 else 2 * factor


class Evaluation:
    """
    Wire k is input k, and ancillas follow. `final` are the signals to be read after the moves.

    Products get ancillas while fewer than `clean_up_to` are in use. Later they go in place where
    that takes one CX at most, or with `is_thrifty` wherever they can.
    """

    def __init__(
        self,
        network: Network,
        moves: Sequence[Move],
        final: Sequence[Signal],
        clean_up_to: float = 0,
        is_thrifty: bool = False,
    ) -> None:
        self.roles = Counter[tuple[Role, int]]()
        """How many gates there are of each role and number of controls, for products."""
        self.could_share_more = False
        self._stages: list[Stage] = []
        self._clean_up_to, self._is_thrifty = clean_up_to, is_thrifty
        self._columns = defaultdict[Node, Column](int)
        self._end = 0
        self._lives: dict[Node, _Life] = {}
        self._checks: Column = 0
        """Of the products that are in place."""
        self._output_slots: dict[int, int] = {}
        slots: list[Sequence[int]] = []
        for move in moves:
            slots.append(self._slots_for(read_by(move, network)))
            if move.act is Act.UNCOMPUTE:
                slots[-1] = [*slots[-1], *self._slots_for([frozenset()])]
            elif move.act is Act.OUTPUT:
                self._output_slots[move.subject] = slots[-1][0]
        self.final_slots = [slot for signal in final for slot in self._slots_for([signal])]
        inputs = [self._columns[node] for node in range(1, network.inputs + 1)]
        self.frame = Frame(inputs, self._columns[0])
        self._play(network, moves, slots)

    def _slots_for(self, signals: Sequence[Signal]) -> list[int]:
        slots = [self._end + _slot_of(k, len(signals)) for k in range(len(signals))]
        self._end = (slots[-1] | 1) + 1
        for slot, signal in zip(slots, signals, strict=True):
            for node in signal:
                self._columns[node] |= 1 << slot
        return slots

    def _play(self, network: Network, moves: Sequence[Move], slots: list[Sequence[int]]) -> None:
        toggles = defaultdict[Node, deque[Sequence[int]]](deque)
        for (act, subject), its_slots in zip(moves, slots, strict=True):
            if act not in (Act.OUTPUT, Act.TERM):
                toggles[subject].append(its_slots)
        for (act, subject), its_slots in zip(moves, slots, strict=True):
            if act is Act.OUTPUT:
                self._output(subject, its_slots[0])
                continue
            if act is Act.TERM:
                self._term(network.terms[subject], its_slots)
                continue
            later = toggles[subject]
            later.popleft()
            if act is Act.UNCOMPUTE:
                self._uncompute(subject, its_slots[:-1], its_slots[-1])
                continue
            # The readings after it is computed again belong to that life.
            end = later[1][0] if len(later) > 1 else self._end
            column = self._columns[subject] & (1 << end) - 1
            self._columns[subject] ^= column
            self._compute(subject, its_slots, column, later[0][-1] if later else None, act)

    def stages(self) -> list[Stage]:
        """Each is nested in the one before."""
        return [*self._stages, Stage(self.frame.gates, [])] if self.frame.gates else self._stages

    def act(self, output: int, controls: Sequence[Control]) -> None:
        if self.frame.gates or not self._stages:
            self._stages.append(Stage(self.frame.gates, []))
            self.frame.gates = []
        self._stages[-1].actions.append((output, tuple(controls)))

    def _gather(
        self, slots: Sequence[int], product: Column, forms: Sequence[int] = (2, 1, 0)
    ) -> tuple[list[Control], int]:
        """Controls for a product, and their form if they are two."""
        form = self.frame.align_pair(slots[0], product, forms) if len(slots) == 2 else 2
        return self.frame.gather(slots), form

    def _negate_some(
        self, controls: list[Control], column: Column, negations: Sequence[bool] | None = None
    ) -> tuple[bool, ...]:
        """Negating one of two controls adds the other to the target, so that CX is free."""
        chosen: list[bool] = []
        for side in range(2) if len(controls) == 2 else ():
            other = controls[1 - side]
            # A qubit that holds a product in place has another value once that is uncomputed.
            checks = self.frame.columns[wire_of(other)] & self._checks
            saves = self.frame.saving(wire_of(other), column & (checks & -checks) - 1) > 0
            chosen.append(saves if negations is None else negations[side])
            if chosen[-1]:
                controls[side] = ~controls[side]
                self.frame.add_control_to(other, column)
        return tuple(chosen)

    def _compute(
        self, node: Node, slots: Sequence[int], column: Column, check: int | None, act: Act
    ) -> None:
        """`check` is the slot in which its target is read before it is uncomputed, if it is."""
        frame = self.frame
        life = (1 << (check or self._end)) - 1
        frame.foreseen = (life + 1 << _SLOTS_AFTER_A_LIFE) - 1
        controls, form = self._gather(slots, column)
        if act is Act.ABSORB:
            wires = self._must_flip(column, controls)
        else:
            wires = self._may_flip(column, life, controls) if len(slots) == 2 or not check else []
        # The target's value should come back, which is likelier for an input than for a result.
        inputs = [wire for wire in wires if wire < frame.inputs and check and len(wires) > 2]
        kept = max(inputs, key=lambda wire: frame.weight(frame.columns[wire]), default=None)
        target = frame.merge(wires, kept) if wires else frame.new_wire(column)
        frame.foreseen = life
        negations = self._negate_some(controls, frame.columns[target])
        frame.foreseen = -1
        if check:
            self._lives[node] = _Life(not wires, form, negations, column ^ frame.columns[target])
            frame.add_to(target, 1 << check)
            self._checks |= bool(wires) << check
        self._toggle(
            target, controls, Role.FROM_ZERO if not wires else Role.PAIRED if check else Role.LONE
        )

    def _may_flip(self, column: Column, life: Column, controls: Sequence[Control]) -> list[Wire]:
        """The wires that can take a product in place, or none if it is better on an ancilla."""
        if self.frame.ancillas_in_use < self._clean_up_to:
            return []
        wires = self.frame.with_column(column, life, map(wire_of, controls), is_thorough=False)
        # On an ancilla, the product would take one CX to join its XOR.
        if wires and len(wires) > 2 and not self._is_thrifty:
            self.could_share_more = True
            return []
        return wires or []

    def _must_flip(self, column: Column, controls: Sequence[Control]) -> list[Wire]:
        """If need be, a product in place is uncomputed on another value than it left."""
        for slots in (-1, ~self._checks):
            busy = map(wire_of, controls)
            if wires := self.frame.with_column(column, slots, busy, is_thorough=True):
                return wires
            self.roles[Role.LONE, 2] += 1
        raise Stuck

    def _uncompute(self, node: Node, slots: Sequence[int], check: int) -> None:
        frame, life = self.frame, self._lives.pop(node)
        controls, _ = self._gather(slots, 0, [life.form])
        self._checks &= ~(1 << check)
        holders, wires = frame.wires_in(check), self._must_flip(life.unmet | 1 << check, controls)
        target = max(
            wires,
            key=lambda wire: (
                life.is_clean and wire >= frame.inputs,
                wire in holders,
                frame.weight(frame.columns[wire]),
            ),
        )
        frame.merge(wires, target)
        for wire in frame.wires_in(check):
            if wire != target:
                frame.cx(wire, target)
        if frame.is_negated(check):
            frame.invert(target)
        frame.read(check)
        self._negate_some(controls, frame.columns[target], life.negations)
        self._toggle(target, controls, Role.TO_ZERO if life.is_clean else Role.PAIRED)
        if life.is_clean:
            frame.release(target)

    def _toggle(self, target: Wire, controls: Sequence[Control], role: Role) -> None:
        self.frame.gates.append((target, tuple(controls)))
        self.roles[role, len(controls)] += 1

    def _term(self, output: int, slots: Sequence[int]) -> None:
        column = 1 << self._output_slots[output]
        controls, _ = self._gather(slots, column)
        self._negate_some(controls, column)
        self.act(output, controls)

    def _output(self, output: int, slot: int) -> None:
        frame, alike = self.frame, dict[Column, Wire]()
        # Qubits that are read only together, and often, are worth adding up once.
        for wire in reversed(frame.wires_in(slot)):
            column = frame.columns[wire]
            if column.bit_count() > 2 and alike.setdefault(column, wire) != wire:
                frame.cx(wire, alike[column])
        for wire in frame.read(slot):
            self.act(output, [wire])
        if frame.is_negated(slot):
            self.act(output, [])
