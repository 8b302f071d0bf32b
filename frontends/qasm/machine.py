"""Collects a program's lines, and runs its measurements, branches and loops on formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ...dialects.gate.circuit import Bit, Measure, Wire, changed_by
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.source import Span
from .decisions import Arm, Budget, Decisions
from .formulas import FALSE, TRUE, Formula, bits_of, from_bits
from .listing import TOGGLE, Copy, Line, Rounds, Store, Test, origin_at
from .memory import BitCell, Cell, Home, Memory, NumberCell, Undecided
from .values import Whole, wrapped

Action = Callable[[], None]

Changes = dict[Cell[Any], Any]

_RECENT = 256
"""How many lines back a measurement is looked for, to repeat it."""


class Mark(NamedTuple):
    log: int
    lines: int
    size: int


class Machine:
    def __init__(self, budget: Budget, span: Span) -> None:
        self.memory = Memory()
        self.lines: list[Line] = []
        self.span = span
        """Of the statement that is running."""
        self._formulas, self._budget = self.memory.formulas, budget
        self._size = self._instances = 0
        self._round_start = 0
        """The first line of the innermost loop of the circuit."""
        self._most_gates = Limit.GATES.most

    def emit(self, lines: Iterable[Line], size: int) -> None:
        self._size += size
        if self._size > self._most_gates:
            raise Limit.GATES.exceeded()
        self.lines += lines

    def count_instance(self) -> None:
        self._instances += 1
        Limit.INSTANCES.check(self._instances)

    def mark(self) -> Mark:
        return Mark(len(self.memory.log), len(self.lines), self._size)

    def go_back(self, mark: Mark) -> None:
        self.memory.undo(mark.log)
        del self.lines[mark.lines :]
        self._size = mark.size

    def aside(self, action: Action) -> tuple[Arm, Changes]:
        """What the action would write, and would leave in the cells that are there already."""
        mark, first_new = self.mark(), next(self.memory.serials)
        try:
            action()
            touched = (cell for cell, _ in self.memory.log[mark.log :] if cell.serial < first_new)
            arm = Arm(tuple(self.lines[mark.lines :]), self._size - mark.size)
            return arm, {cell: cell.value for cell in touched}
        finally:
            self.go_back(mark)

    def measure(self, wire: Wire, cell: BitCell | None = None) -> Formula:
        (atom, own), origin = self.memory.new_atom(), origin_at(self.span)
        if cell is None:
            self.emit([Measure(wire, own, origin=origin)], 1)
            return atom
        self.emit([Measure(wire, cell.home.bit, origin=origin), Copy(wire, own, self.span)], 1)
        self.memory.set(cell.home, atom)
        self.memory.set(cell, atom)
        return atom

    def branch(
        self, cases: Iterable[tuple[Formula, Action]], default: Action | None = None
    ) -> None:
        """Runs the first action whose formula holds."""
        span, open_cases = self.span, list[tuple[Formula, Action]]()
        for formula, action in cases:
            if formula == TRUE:
                default = action
                break
            open_cases += [(formula, action)] if formula != FALSE else []
        if not open_cases:
            return default() if default else None
        tried = [(formula, *self.aside(action)) for formula, action in open_cases]
        last, last_changes = self.aside(default or (lambda: None))
        self.span = span
        if last.lines or any(arm.lines for _, arm, _ in tried):
            decisions = self._decisions()
            decisions.branch([(formula, arm) for formula, arm, _ in tried], last)
            self.emit(decisions.lines, decisions.size)
        for cell in dict.fromkeys([*last_changes, *(c for *_, changes in tried for c in changes)]):
            value = last_changes.get(cell, cell.value)
            for formula, _, changes in reversed(tried):
                value = cell.joined(self.memory, formula, changes.get(cell, cell.value), value)
            self.memory.set(cell, value)

    def by_cases(self, action: Action) -> None:
        """Runs it once for each value of the measured bits that it needs as constants."""
        mark, first_new = self.mark(), self._formulas.unused
        try:
            return action()
        except Undecided as undecided:
            formula = undecided.formula
        if self._formulas.newest_atom(formula) >= first_new:
            problem = "an angle or index here depends on what this very statement measures"
            raise CompileError(None, f"{problem}; put that in a variable first")
        self.go_back(mark)
        self.count_instance()

        def assuming(value: Formula) -> None:
            assumed = self.memory.assumed
            assumed[formula], assumed[formula ^ 1] = value, value ^ 1
            try:
                self.by_cases(action)
            finally:
                del assumed[formula], assumed[formula ^ 1]

        self.branch([(formula, lambda: assuming(TRUE))], lambda: assuming(FALSE))

    def repeat(self, again: BitCell, one_round: Action, *, only_if_plain: bool = False) -> bool:
        """
        A loop of the circuit, which runs while the cell is true. Each round sets the cell.

        With `only_if_plain`, gives False and does nothing unless a variable's bit is the condition.
        """
        mark, span = self.mark(), self.span
        # The variables that rounds change are found by trying: one may hide another at first.
        carried: dict[Cell[Any], list[Home]] = {}
        while True:
            self.span = span
            loop, is_plain, changed = self._try_loop(again, one_round, carried)
            if not changed:
                break
            self.go_back(mark)
            carried |= {cell: self._homes_for(cell) for cell in changed}
        if only_if_plain and not is_plain:
            self.go_back(mark)
            return False
        self.emit([loop], 1)
        self._forget(carried)
        return True

    def final_bit(self, cell: BitCell, taken: set[Bit]) -> Bit:
        """A bit of the circuit that ends with the cell's value: its home, or one not taken."""
        if cell.home.value == cell.value:
            return cell.home.bit
        holders = self.memory.holders(cell.value)
        bit = next((bit for bit, negated in holders if not negated and bit not in taken), None)
        if bit is None:
            self._store([(home := Home(self.memory, FALSE), cell.value)])
            bit = home.bit
        taken.add(bit)
        return bit

    def _try_loop(
        self, again: BitCell, one_round: Action, carried: dict[Cell[Any], list[Home]]
    ) -> tuple[Rounds, bool, list[Cell[Any]]]:
        """The loop, whether it tests a variable's bit, and what else its rounds change."""
        span, own = self.span, Home(self.memory)
        homes = [*(home for each in carried.values() for home in each), own]
        # For each home, at the start and after a round: how it differs from the condition.
        differences: list[list[Formula]] = []

        def store_all() -> None:
            self.span = span
            formulas = [*(bit for cell in carried for bit in _bits_in(cell)), again.value]
            differences.append([formula ^ again.value for formula in formulas])
            self._store(zip(homes, formulas, strict=True))

        def body() -> None:
            self.memory.set(own, None)
            self._forget(carried)
            outer_start, self._round_start = self._round_start, len(self.lines)
            self.memory.loops += 1
            try:
                one_round()
                store_all()
            finally:
                self.memory.loops -= 1
                self._round_start = outer_start

        store_all()
        arm, changes = self.aside(body)
        self.emit((), arm.size)
        self.memory.set(own, None)
        tests = zip(homes, *differences, strict=True)
        home, sign = next((home, first) for home, first, later in tests if first == later <= 1)
        changed = [
            c for c in changes if type(c) is not Home and c is not again and c not in carried
        ]
        return Rounds(home.bit, not sign, arm.lines, span), home is not own, changed

    def _homes_for(self, cell: Cell[Any]) -> list[Home]:
        if isinstance(cell, BitCell):
            return [cell.home]
        if isinstance(cell, NumberCell) and not isinstance(cell.value, Whole):
            problem = f"a loop that measurements end cannot change a {cell.type} from outside it"
            raise CompileError(self.span, problem)
        return [Home(self.memory, None if self.memory.loops else FALSE) for _ in _bits_in(cell)]

    def _forget(self, carried: dict[Cell[Any], list[Home]]) -> None:
        """From here on, the cells hold whatever their homes do."""
        for cell, homes in carried.items():
            atoms: list[Formula] = []
            for home in homes:
                atom, own = self.memory.new_atom()
                self.emit([Store(own, [Test(home.bit, TOGGLE)], self.span)], 0)
                self.memory.set(home, atom)
                atoms.append(atom)
            if isinstance(cell, NumberCell):
                self.memory.set(cell, wrapped(cell.type, from_bits(atoms)))
            else:
                self.memory.set(cell, atoms[0])

    def _store(self, stores: Iterable[tuple[Home, Formula]]) -> None:
        for home, formula in stores:
            if home.value == formula:
                continue
            if (wire := self._qubit_with(formula)) is not None:
                self.emit([Copy(wire, home.bit, self.span)], 1)
                self.memory.set(home, formula)
                continue
            decisions = self._decisions()
            decisions.store(home, formula)
            self.emit(decisions.lines, decisions.size)

    def _qubit_with(self, formula: Formula) -> Wire | None:
        """One that was just measured with this outcome, and has not changed since."""
        if formula & 1 or formula == FALSE or self._formulas.parts(formula):
            return None
        *_, (own, _) = self.memory.holders(formula)
        changed = set[Wire]()
        for line in reversed(self.lines[max(self._round_start, len(self.lines) - _RECENT) :]):
            if isinstance(line, Copy | Measure) and line.bit == own:
                return None if line.wire in changed else line.wire
            if isinstance(line, Test | Rounds):
                return None
            if not isinstance(line, Copy | Measure | Store):
                changed.update(changed_by(line))
        return None

    def _decisions(self) -> Decisions:
        return Decisions(self.memory, self._budget, self.span)


def _bits_in(cell: Cell[Any]) -> list[Formula]:
    value = cell.value
    return bits_of(value.number, value.type.width) if isinstance(value, Whole) else [value]
