"""Branching on a value that is only read: a decision tree over its tags."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ....dialects.logic.graph import ONE, ZERO, Signal, negate
from ....dialects.rig.patterns import Layout
from .branching import Arm, branch
from .logic import Logic
from .machine import Machine, constant_value, has_signals
from .rope import Bit, Bits

Facts = tuple[Signal, ...]
"""Signals that are known to hold."""


def given(logic: Logic, bits: Bits, facts: Facts) -> Bits:
    """The bits, with those that the facts settle made constant."""
    if not facts or not has_signals(bits):
        return bits
    known: dict[Bit, Bit] = {factor: ONE for fact in facts for factor in logic.factors(fact)}
    known |= {negate(factor): ZERO for fact in facts for factor in logic.factors(fact)}
    if not any(map(bits.__contains__, known)):
        return bits
    return tuple([known.get(bit, bit) for bit in bits])


def can_match(layout: Layout, bits: Sequence[Bit]) -> bool:
    """Whether the pattern has values, and no constant among the bits rules it out."""
    ruled_out = (constant_value(bits[bit]) == 1 - tag for bit, tag in layout.tags.items())
    return layout.matches > 0 and not any(ruled_out)


def common_tags(layouts: Sequence[Layout], tested: frozenset[int]) -> tuple[list[int], list[int]]:
    """The untested tags that every pattern has, and those of them on which all agree."""
    first = layouts[0].tags
    shared = [b for b in first if b not in tested and all(b in each.tags for each in layouts)]
    return shared, [b for b in shared if all(each.tags[b] == first[b] for each in layouts)]


class Case(NamedTuple):
    layout: Layout
    run: Callable[[Facts], Bits]


def _yes(facts: Facts) -> Bits:
    return (ONE,)


def _no(facts: Facts) -> Bits:
    return (ZERO,)


class Decision:
    def __init__(self, machine: Machine, scrutinee: Sequence[Signal]) -> None:
        self._machine = machine
        self._bits = scrutinee

    def matches(self, layouts: Sequence[Layout]) -> Signal:
        """Where any of the patterns applies."""
        trues = [Case(layout, _yes) for layout in layouts]
        (signal,) = self.decide(trues, _no)
        assert not isinstance(signal, int)
        return signal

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
        shared, agreed = common_tags([case.layout for case in cases], tested)
        if len(cases) == 1 and (otherwise is None or not agreed):
            return cases[0].run(facts)
        if agreed and otherwise is None:
            return self.decide(cases, None, facts, tested.union(agreed))

        def arm(
            condition: Signal, among: Sequence[Case], now_tested: Sequence[int], padding: range
        ) -> Arm:
            known = (*facts, condition)
            run = partial(self.decide, among, otherwise, known, tested.union(now_tested))
            return Arm(run, tuple(self._bits[padding.start : padding.stop]))

        if shared and (len(agreed) < 2 or agreed[0] != shared[0]):
            bit = shared[0]
            signal = self._bits[bit]
            high, low = (
                arm(
                    self._literal(bit, tag),
                    [case for case in cases if case.layout.tags[bit] == tag],
                    [bit],
                    first.padding(bit, tag),
                )
                for tag in (1, 0)
            )
            return branch(self._machine, signal, high, low)
        # Several tags that all cases agree on are one test. With no shared tag, one case is.
        group, rest = (cases, cases[:0]) if agreed else (cases[:1], cases[1:])
        bits = agreed or [bit for bit in first.tags if bit not in tested]
        condition = self._machine.logic.all(self._literal(bit, first.tags[bit]) for bit in bits)
        then = arm(condition, group, bits, range(0))
        return branch(self._machine, condition, then, arm(negate(condition), rest, [], range(0)))

    def _literal(self, bit: int, tag: int) -> Signal:
        return self._bits[bit] if tag else negate(self._bits[bit])
