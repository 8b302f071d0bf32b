"""Branching on a value that is only read: a decision tree over its tags."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ...dialects.rig.patterns import Layout
from .branching import Arm, branch
from .logic import ONE, ZERO, Form, Logic, negate
from .machine import Bit, Bits, Machine, constant_value, has_forms

Facts = tuple[Form, ...]
"""Forms that are known to hold."""


def given(logic: Logic, bits: Bits, facts: Facts) -> Bits:
    """The bits, with those that the facts settle made constant."""
    if not facts or not has_forms(bits):
        return bits
    known: dict[Bit, Bit] = {factor: ONE for fact in facts for factor in logic.factors(fact)}
    known |= {negate(factor): ZERO for fact in facts for factor in logic.factors(fact)}
    return tuple([known.get(bit, bit) for bit in bits])


class Case(NamedTuple):
    layout: Layout
    run: Callable[[Facts], Bits]


def _yes(facts: Facts) -> Bits:
    return (ONE,)


def _no(facts: Facts) -> Bits:
    return (ZERO,)


class Decision:
    def __init__(self, machine: Machine, scrutinee: Sequence[Form]) -> None:
        self._machine = machine
        self._bits = scrutinee

    def possible(self, cases: Sequence[Case]) -> list[Case]:
        return [
            case
            for case in cases
            if all(
                constant_value(self._bits[bit]) != 1 - tag for bit, tag in case.layout.tags.items()
            )
        ]

    def matches(self, layouts: Sequence[Layout]) -> Form:
        """Where any of the patterns applies."""
        trues = [Case(layout, _yes) for layout in layouts]
        (form,) = self.decide(trues, _no)
        assert not isinstance(form, int)
        return form

    def decide(
        self,
        cases: Sequence[Case],
        otherwise: Callable[[Facts], Bits] | None,
        facts: Facts = (),
        tested: frozenset[int] = frozenset(),
    ) -> Bits:
        """Without `otherwise`, one of the cases must apply."""
        if not cases:
            assert otherwise is not None
            return otherwise(facts)
        first = cases[0].layout
        shared = [
            bit
            for bit in first.tags
            if bit not in tested and all(bit in case.layout.tags for case in cases)
        ]
        agreed = [b for b in shared if all(c.layout.tags[b] == first.tags[b] for c in cases)]
        if len(cases) == 1 and (otherwise is None or not agreed):
            return cases[0].run(facts)
        if agreed and otherwise is None:
            return self.decide(cases, None, facts, tested.union(agreed))

        def arm(
            condition: Form, among: Sequence[Case], now_tested: Sequence[int], padding: range
        ) -> Arm:
            known = (*facts, condition)
            run = partial(self.decide, among, otherwise, known, tested.union(now_tested))
            return Arm(run, self._bits[padding.start : padding.stop])

        if shared and (len(agreed) < 2 or agreed[0] != shared[0]):
            bit = shared[0]
            form = self._bits[bit]
            high, low = (
                arm(
                    self._literal(bit, tag),
                    [case for case in cases if case.layout.tags[bit] == tag],
                    [bit],
                    first.padding(bit, tag),
                )
                for tag in (1, 0)
            )
            return branch(self._machine, form, high, low)
        # Several tags that all cases agree on are one test. With no shared tag, one case is.
        group, rest = (cases, cases[:0]) if agreed else (cases[:1], cases[1:])
        bits = agreed or [bit for bit in first.tags if bit not in tested]
        condition = self._machine.logic.all(self._literal(bit, first.tags[bit]) for bit in bits)
        then = arm(condition, group, bits, range(0))
        return branch(self._machine, condition, then, arm(negate(condition), rest, [], range(0)))

    def _literal(self, bit: int, tag: int) -> Form:
        return self._bits[bit] if tag else negate(self._bits[bit])
