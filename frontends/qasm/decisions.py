"""
Turns formulas into nested tests of one bit each, in a size that is linear in the formulas'.

A decision tree needs no qubit, but may be exponential. So it is tried within a budget, and beyond
that the formula, or a part of it, is first stored in a bit.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from ...dialects.gate.circuit import Bit, Gate, Kind, wires_of
from ...support.source import Span
from .formulas import FALSE, TRUE, Formula
from .listing import TOGGLE, Line, Lines, Store, Test
from .memory import Continuation, Home, Memory


class Arm(NamedTuple):
    lines: Lines
    size: int


Case = tuple[Formula, Arm]

_NOTHING = Arm((), 0)
_WORTH_SHARING = 12


class Budget(NamedTuple):
    """What a tree may take."""

    depth: int
    tests: int
    """Beyond a few for each atom."""
    copies: int
    """Steps beyond one copy of each arm."""


USUAL = Budget(depth=40, tests=32, copies=256)
"""Qiskit's importer overflows Python's stack at some sixty nested blocks."""
WITHOUT_SPARE_QUBIT = Budget(depth=10_000, tests=10_000, copies=20_000)


class _TooLarge(Exception):
    pass


class Decisions:
    """The lines for one statement. They read the bits as they are before it."""

    def __init__(self, memory: Memory, budget: Budget, span: Span) -> None:
        self.lines: list[Line] = []
        self.size = 0
        self._memory, self._formulas = memory, memory.formulas
        self._budget, self._span = budget, span

    def branch(self, cases: Sequence[Case], default: Arm) -> None:
        """Runs the first arm whose formula holds."""
        (formula, arm), *others = cases
        if self._formulas.weight(formula) > self._budget.depth:
            for part in self._shared_parts(formula):
                self.store(Home(self._memory), part)
        if not others and not default.lines and _undoes_itself(arm.lines):
            trees = [self._tree([(term, arm)]) for term in self._terms(formula)]
        else:
            trees = [self._tree(cases, default)]
        if None not in trees:
            self.lines += self._joined(trees)
            return
        if others:
            # An arm may overwrite what a later case tests, so each case gets a new bit first.
            tests: list[Test] = []
            taken = FALSE
            for formula, arm in (*cases, (TRUE, default)):
                self.store(home := Home(self._memory), self._formulas.both(formula, taken ^ 1))
                taken = self._formulas.either(taken, formula)
                tests.append(Test(home.bit, arm.lines))
        else:
            self.store(home := Home(self._memory), formula)
            tests = [Test(home.bit, arm.lines, default.lines)]
        self.lines += tests
        self.size += default.size + sum(1 + arm.size for _, arm in cases)

    def store(self, home: Home, formula: Formula) -> None:
        pending = [(home, formula)]
        while pending:
            target, wanted = pending[-1]
            if target is not home and self._memory.holder(wanted):
                pending.pop()
                continue
            terms = self._terms(wanted)
            trees = [self._tree([(term, Arm(TOGGLE, 1))], per_atom=1) for term in terms]
            if None in trees:
                large = (term for term, tree in zip(terms, trees, strict=True) if tree is None)
                # The oldest first, since the others may be made of it.
                parts = sorted({self._largest_part(term) for term in large}, reverse=True)
                pending += [(Home(self._memory), part) for part in parts]
                continue
            self.lines.append(Store(target.bit, self._joined(trees), self._span))
            self._memory.set(target, wanted)
            pending.pop()

    def _joined(self, trees: Sequence[Arm | None]) -> list[Line]:
        self.size += sum(tree.size for tree in trees if tree)
        return [line for tree in trees if tree for line in tree.lines]

    def _shared_parts(self, formula: Formula) -> list[Formula]:
        """Large parts that an earlier condition had too, such as a register's high bits."""
        shared, seen, pending = list[Formula](), set[Formula](), [formula & ~1]
        while pending:
            part = pending.pop()
            if (
                part in seen
                or self._formulas.weight(part) < _WORTH_SHARING
                or self._memory.holder(part)
            ):
                continue
            seen.add(part)
            if part in self._formulas.repeated:
                shared.append(part)
            else:
                pending += [inner & ~1 for inner in self._formulas.parts(part) or ()]
        return sorted(shared)

    def _largest_part(self, formula: Formula) -> Formula:
        parts = self._formulas.parts(formula) or ()
        unheld = [part for part in parts if part > TRUE and not self._memory.holder(part)]
        return max(unheld, key=self._formulas.weight)

    def _terms(self, formula: Formula) -> list[Formula]:
        """Formulas whose XOR it is."""
        terms: list[Formula] = []
        sign, pending = formula & 1, [-(formula & ~1)]
        while pending and (term := -heappop(pending)):
            if pending and pending[0] == -term:
                heappop(pending)
                continue
            parts = None if self._memory.holder(term) else self._formulas.parts(term)
            if parts is None or parts[1] != parts[2] ^ 1:
                terms.append(term)
                continue
            for part in parts[::2]:
                sign ^= part & 1
                heappush(pending, -(part & ~1))
        if len(terms) == 1:
            return [terms[0] ^ sign]
        return terms[::-1] + [TRUE] * sign

    def _tree(
        self, cases: Sequence[Case], default: Arm = _NOTHING, per_atom: int = 4
    ) -> Arm | None:
        """None if it is over the budget. Once a spare qubit is taken, more stores cost little."""
        memory, budget = self._memory, self._budget
        tests = budget.tests + per_atom * sum(self._formulas.weight(each) for each, _ in cases)
        size = budget.copies + default.size + sum(arm.size for _, arm in cases)
        moves = tests * (16 + 4 * len(cases))
        known: dict[Bit, bool] = {}

        def grow(index: int, formula: Formula, rest: Continuation) -> Arm:
            nonlocal tests, size, moves
            while (moves := moves - 1) > 0:
                if formula > TRUE:
                    if (holder := memory.holder(formula)) is None:
                        parts = self._formulas.parts(formula)
                        assert parts, "an atom is always held"
                        formula, rest = parts[0], (parts[1], parts[2], rest)
                    elif holder[0] in known:
                        formula = int(known[holder[0]] != holder[1])
                    else:
                        return test(*holder, index, rest)
                elif rest is not None:
                    formula, rest = rest[0] if formula else rest[1], rest[2]
                elif not formula and index + 1 < len(cases):
                    index += 1
                    formula = cases[index][0]
                else:
                    arm = cases[index][1] if formula else default
                    size -= arm.size
                    return arm
            raise _TooLarge

        def test(bit: Bit, is_negated: bool, index: int, rest: Continuation) -> Arm:
            nonlocal tests
            tests -= 1
            if min(tests, size) < 0 or len(known) == budget.depth:
                raise _TooLarge
            arms: list[Arm] = []
            for value in (True, False):
                known[bit] = value
                arms.append(grow(index, int(value != is_negated), rest))
            del known[bit]
            then, otherwise = arms
            if then.lines is otherwise.lines:
                return then
            return Arm((Test(bit, then.lines, otherwise.lines),), 1 + then.size + otherwise.size)

        try:
            tree = grow(0, cases[0][0], None)
        except _TooLarge:
            return None
        return tree if size >= 0 else None


def _undoes_itself(lines: Lines) -> bool:
    """Then it can run once for each term of an XOR."""
    wires: list[int] = []
    for line in lines:
        if type(line) is not Gate or line.angle != (line.kind is Kind.PHASE):
            return False
        wires += wires_of(line)
    return len(wires) == len(set(wires))
