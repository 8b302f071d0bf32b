"""
Which qubits hold which XORs, and the CX gates that bring a wanted XOR onto one qubit.

A CX is never undone for its own sake: the frame absorbs it, and the next XOR is built from there.
This is the lazy synthesis of Martiel and Goubault de Brugière (arXiv:2012.09663), with each choice
made by the readings that are to come.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import permutations
from typing import NamedTuple

from ...dialects.gate.circuit import Control, Wire, wire_of
from ..gf2 import lowest_bit, set_bits

Toggle = tuple[Wire, tuple[Control, ...]]
"""An X gate's target and controls."""

Column = int
"""Bit k says that the signal read in slot k has this qubit in its XOR."""

_MOST_COMPARED = 4
_HORIZONS = tuple(((1 << 2 * pairs) - 1) // 3 for pairs in (4, 12, 36, 108))


class _Alignment(NamedTuple):
    form: int
    gates: list[tuple[Wire, Wire]]
    columns: dict[Wire, Column]


def _in_form(columns: dict[Wire, Column], slot: int, form: int) -> dict[Wire, Column]:
    if form == 2:
        return columns
    return {w: c ^ (c >> slot + 1 - form & 1) << slot + form for w, c in columns.items()}


def _alignments(columns: dict[Wire, Column], slot: int, form: int) -> Iterator[_Alignment]:
    """One for each choice of the two wires that end with the operands."""
    for targets in permutations(sorted(columns, reverse=True), 2):
        option = _Alignment(form, [], dict(_in_form(columns, slot, form)))
        for bit, target in zip((1 << slot, 2 << slot), targets, strict=True):
            if not option.columns[target] & bit:
                break
            for wire, column in option.columns.items():
                if wire != target and column & bit:
                    option.gates.append((wire, target))
                    option.columns[wire] ^= option.columns[target]
        else:
            yield option


class Frame:
    """
    Slots number the readings in time. The two operands of an AND have an even slot and the next.

    `read_only` wires are never the target of a gate that gathers an XOR.
    """

    def __init__(self, columns: Sequence[Column], ones: Column) -> None:
        self.gates: list[Toggle] = []
        self.columns: list[Column] = [0] * len(columns)
        self.ones = ones
        """The column of the constant 1."""
        self.inputs = len(columns)
        self.read_only: Collection[Wire] = ()
        self.foreseen: Column = -1
        """The readings by which choices are made."""
        self._now = 0
        self._next_read = defaultdict[int, set[Wire]](set)
        self._free: list[Wire] = []
        for wire, column in enumerate(columns):
            self.add_to(wire, column)

    @property
    def ancillas_in_use(self) -> int:
        return len(self.columns) - self.inputs - len(self._free)

    def new_wire(self, column: Column) -> Wire:
        """It holds 0, so it may be part of any reading."""
        if not self._free:
            self._free.append(len(self.columns))
            self.columns.append(0)
        self.add_to(self._free[-1], column)
        return self._free.pop()

    def release(self, wire: Wire) -> None:
        """It holds 0. An input cannot be given up, so it takes over from an ancilla."""
        if wire < self.inputs:
            ancilla = min(set(range(self.inputs, len(self.columns))).difference(self._free))
            self.add_to(wire, self.columns[ancilla])
            self.cx(ancilla, wire)
            self.cx(wire, ancilla)
            wire = ancilla
        self._free.append(wire)

    def add_to(self, wire: Wire, column: Column) -> None:
        if old := self.columns[wire]:
            self._next_read[lowest_bit(old)].remove(wire)
        new = self.columns[wire] = old ^ column
        if new:
            self._next_read[lowest_bit(new)].add(wire)

    def add_control_to(self, control: Control, column: Column) -> None:
        """The readings in the column take the control's value as a further term."""
        self.add_to(wire_of(control), column)
        if control < 0:
            self.ones ^= column

    def cx(self, control: Wire, target: Wire) -> None:
        self.gates.append((target, (control,)))
        self.add_to(control, self.columns[target])

    def invert(self, wire: Wire) -> None:
        self.gates.append((wire, ()))
        self.ones ^= self.columns[wire]

    def wires_in(self, slot: int) -> list[Wire]:
        """Of the next reading."""
        self._now = slot & ~1
        return sorted(self._next_read.get(slot, ()))

    def is_negated(self, slot: int) -> bool:
        return bool(self.ones >> slot & 1)

    def read(self, slot: int) -> list[Wire]:
        wires = self.wires_in(slot)
        for wire in wires:
            self.add_to(wire, 1 << slot)
        return wires

    def weight(self, column: Column) -> int:
        """How much this column burdens the readings to come, of which the next count most."""
        column &= self.foreseen
        near = column >> self._now & _HORIZONS[-1] * 3
        near |= near >> 1
        return 4 * sum([(near & mask).bit_count() for mask in _HORIZONS]) + column.bit_count()

    def saving(self, wire: Wire, column: Column) -> int:
        return self.weight(self.columns[wire]) - self.weight(self.columns[wire] ^ column)

    def _best_cx(self, pairs: Iterable[tuple[Wire, ...]]) -> tuple[Wire, ...]:
        """On a tie, it is better to change an ancilla or a result than an input."""
        return max(pairs, key=lambda pair: (self.saving(pair[0], self.columns[pair[1]]), pair[1]))

    def _add_up(self, wires: list[Wire]) -> Wire:
        """Puts their XOR on one of them."""
        while len(wires) > 1:
            control, target = self._best_cx(permutations(wires[-_MOST_COMPARED:], 2))
            self.cx(control, target)
            wires.remove(control)
        return wires[0]

    def gather(self, slots: Sequence[int]) -> list[Control]:
        """Reads the slots as controls, whose AND is that of their signals."""
        controls: dict[Wire, Control] = {}
        for slot in slots:
            # Where one factor holds, it adds only a constant to the XOR of another.
            for wire in controls.keys() & self.wires_in(slot):
                self.add_control_to(~controls[wire], 1 << slot)
            wires = self.wires_in(slot)
            free = [wire for wire in wires if wire not in self.read_only]
            target = self._add_up(free or [self.new_wire(1 << slot)])
            for wire in wires:
                if wire in self.read_only:
                    self.cx(wire, target)
            self.read(slot)
            controls[target] = ~target if self.is_negated(slot) else target
        return list(controls.values())

    def align_pair(self, slot: int, product: Column, forms: Sequence[int]) -> int:
        """
        Puts the operands of an AND on a wire each.

        Form 0 or 1 replaces that operand by the negated XOR of the two, which leaves their AND as
        it is. Form 2 does not. This gives the form that it has taken.
        """
        kinds = defaultdict[int, list[Wire]](list)
        for wire in (*self.wires_in(slot), *self.wires_in(slot + 1)):
            kinds[self.columns[wire] >> slot & 3].append(wire)
        if 3 not in kinds and 2 in forms and all(len(wires) == 1 for wires in kinds.values()):
            return 2
        wires = [self._add_up(each) for each in kinds.values()]
        burden = cache(self.weight)

        def score(option: _Alignment) -> tuple[int, int]:
            # Negating a control can take the product's own readings off the other.
            weights = (
                min(burden(column), burden(column ^ product))
                if column >> slot & 3
                else burden(column)
                for column in option.columns.values()
            )
            return len(option.gates), sum(weights)

        columns = {wire: self.columns[wire] for wire in wires}
        best = min((each for form in forms for each in _alignments(columns, slot, form)), key=score)
        if best.form < 2:
            for wire, column in _in_form(columns, slot, best.form).items():
                self.add_to(wire, column ^ columns[wire])
            self.ones ^= (not self.is_negated(slot + 1 - best.form)) << slot + best.form
        for control, target in best.gates:
            self.cx(control, target)
        return best.form

    def with_column(
        self, column: Column, slots: Column, busy: Iterable[Wire], *, is_thorough: bool
    ) -> list[Wire] | None:
        """
        Wires that are not busy, and that can be flipped to change just these readings in `slots`.

        Unless it `is_thorough`, this tries only wires whose next AND has to change.
        """
        rows: dict[int, tuple[Column, set[Wire]]] = {}
        tried = set(busy)

        def reduced(column: Column, wires: set[Wire]) -> tuple[Column, set[Wire]]:
            while column and (row := rows.get(lowest_bit(column))):
                column, wires = column ^ row[0], wires ^ row[1]
            return column, wires

        column, chosen = column & slots, set[Wire]()
        while column:
            slot = lowest_bit(column)
            candidates = (self._next_read[slot] | self._next_read[slot ^ 1]) - tried
            if not candidates and is_thorough:
                earlier = (2 << slot) - 1
                candidates = {w for w, each in enumerate(self.columns) if each & earlier} - tried
            if not candidates:
                return None
            tried |= candidates
            for wire in sorted(candidates, reverse=True):
                if (row := reduced(self.columns[wire] & slots, {wire}))[0]:
                    rows[lowest_bit(row[0])] = row
            column, chosen = reduced(column, chosen)
        return sorted(chosen)

    def merge(self, wires: Iterable[Wire], kept: Wire | None = None) -> Wire:
        """Gives one of them, a flip of which then does what a flip of all the wires did."""
        # Wires that are read together are merged first, and those that are read last.
        wires = sorted(wires, key=lambda wire: (wire != kept, lowest_bit(self.columns[wire])))
        while len(wires) > 1:
            pairs = [pair for pair in permutations(wires[-_MOST_COMPARED:], 2) if pair[1] != kept]
            control, target = self._best_cx(pairs)
            self.cx(control, target)
            wires.remove(target)
        return wires[0]

    def settle(self, slots: Sequence[int], homes: Sequence[Wire]) -> list[Wire]:
        """Puts each reading on a wire: the first on their homes, and the others on ancillas."""
        counted = sum(1 << slot for slot in slots)
        strings = {slot: set[Wire]() for slot in slots}
        for wire, column in enumerate(self.columns):
            for slot in set_bits(column & counted):
                strings[slot].add(wire)

        def cx(control: Wire, target: Wire) -> None:
            for slot in set_bits(self.columns[target] & counted):
                strings[slot] ^= {control}
            self.cx(control, target)

        placed: dict[int, Wire] = dict(zip(slots, homes, strict=False))
        done = set[Wire]()
        for slot in sorted(slots, key=lambda slot: (slot not in placed, len(strings[slot]))):
            string = strings[slot]
            lightest = min(
                string - done, key=lambda w: (self.columns[w].bit_count(), w), default=None
            )
            if lightest is None:
                lightest = self.new_wire(1 << slot)
                string.add(lightest)
            home = placed.setdefault(slot, lightest)
            if home not in string:
                cx(home, lightest)
            for wire in sorted(string - {home}):
                cx(wire, home)
            if self.is_negated(slot):
                self.invert(home)
            self.add_to(home, 1 << slot)
            done.add(home)
        return [placed[slot] for slot in slots]
