"""Runs two arms under a condition, and merges what they did into one trace."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from collections.abc import Set as AbstractSet
from functools import partial
from itertools import groupby, pairwise, zip_longest
from typing import NamedTuple

from ....dialects.gate.circuit import (
    Alloc,
    Conjugate,
    Controlled,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    flip,
    highest_allocated,
    size_of,
    wire_of,
)
from ....dialects.logic.graph import ONE, ZERO, Signal, is_constant, negate
from ....dialects.logic.oracles import Flip
from ....support.angles import Angle, add_angles
from ....support.limits import Limit
from ....synthesis.tables.exclusive_arms import rotated_by
from .alignment import Outcome, homes_for, rename_towards, swaps_to
from .covers import Cube
from .hoisting import Unit, common_end, common_start, steps_of, touched_by, touches, units_of
from .idleness import WithTail, grouped
from .logic import Zeros
from .machine import FIRST_SCRATCH, Machine, Trace, owned
from .passing import passing
from .rope import Bit, Bits, replaced
from .unconditional import marked_if_conditional


class Arm(NamedTuple):
    run: Callable[[], Bits]
    zeros: Bits = ()
    """Bits that are zero where this arm is taken, since they are padding there."""


class _Run(NamedTuple):
    """Steps in a row that need the same condition: an arm's, or with None, none."""

    side: int | None
    units: list[Unit]


def branch(machine: Machine, condition: Signal, then: Arm, otherwise: Arm) -> Bits:
    if is_constant(condition):
        return (then if condition else otherwise).run()

    def in_own_scope(arm: Arm) -> Bits:
        with machine.inner_scope():
            return machine.outlive_scope(arm.run())

    first_new = machine.next_wire
    traces = machine.alternatives([partial(in_own_scope, arm) for arm in (otherwise, then)])
    return _Merge(machine, condition, (otherwise, then), traces, first_new).finish()


class _Merge:
    """Side 1 is the arm that is taken where the condition holds."""

    def __init__(
        self,
        machine: Machine,
        condition: Signal,
        arms: Sequence[Arm],
        traces: Sequence[tuple[Trace, Bits]],
        first_new: Wire,
    ) -> None:
        self._machine = machine
        self._conditions = negate(condition), condition
        self._first_new = first_new
        logic = machine.logic
        self._results, self._open, zeros, self._tails = passing(
            [results for _, results in traces], [arm.zeros for arm in arms], first_new
        )
        signals = [[bit for bit in bits if not isinstance(bit, int)] for bits in zeros]
        self._zero_signals = [Zeros(logic, each) for each in signals]
        self._padding = [set(owned(bits)) for bits in zeros]
        self._pinned_zeros = [
            {wire for signal in each if (wire := logic.as_wire(signal)) is not None}
            for each in signals
        ]
        self._signal_flags = [[f for f in t.flags if not isinstance(f, int)] for t, _ in traces]
        self._phases = [0.0, 0.0]
        self._outcomes = [self._outcome(side, *traces[side]) for side in (0, 1)]

    def _outcome(self, side: int, trace: Trace, results: Bits) -> Outcome:
        steps: list[Step] = []
        for step in trace.steps:
            if type(step) is Gate and not step.targets and not step.controls:
                self._phases[side] = add_angles(self._phases[side], step.angle)
            else:
                steps.append(step)
        flags, bits = owned(trace.flags), [results[index] for index in self._open]
        return Outcome(units_of(steps), bits, flags, trace.garbage, bool(trace.flags))

    def finish(self) -> Bits:
        machine, (low, high) = self._machine, self._outcomes
        if low.units or high.units or low.live() != high.live() or _differ(low, high):
            self._emit(self._runs())
        self._merge_phases(*self._phases)
        results = self._merge_results()
        for first, second in zip_longest(*self._signal_flags, fillvalue=ZERO):
            machine.require(self._choose(first, second), 0)
        machine.trace.flags += dict.fromkeys([*low.flags, *high.flags])
        machine.trace.garbage += dict.fromkeys([*low.garbage, *high.garbage])
        return results

    def _runs(self) -> list[_Run]:
        machine, outcomes = self._machine, self._outcomes
        start, outcomes[0].units, outcomes[1].units = common_start(*(o.units for o in outcomes))
        begun = touched_by(start)
        sizes = [size_of(steps_of(outcome.units)) for outcome in outcomes]
        Limit.GATES.check(sum(sizes))
        large = int(sizes[1] >= sizes[0])
        small = 1 - large
        new = set(range(self._first_new, machine.next_wire)) - begun
        rename_towards(machine, outcomes[small], outcomes[large], new, self._padding[small] - begun)
        self._use_padding(outcomes[large], outcomes[small], new, self._padding[large] - begun)
        new = set(range(self._first_new, machine.next_wire)) - begun
        end, outcomes[0].units, outcomes[1].units = common_end(*(o.units for o in outcomes))

        # The large arm goes first, while all that is new or padding in the other is still zero.
        zeros_before = (new | self._padding[small] | self._pinned_zeros[small]) - begun
        in_play = outcomes[0].live() | outcomes[1].live() | new | self._padding[large]
        zeros_after = self._zeros_left(large, in_play) - touched_by(end)
        zeros_after |= self._pinned_zeros[large]
        if self._tails[small]:
            zeros_before = WithTail(zeros_before, self._tails[small])
        turned = rotated_by(steps_of(outcomes[small].units))
        if turned and not turned.isdisjoint(rotated_by(steps_of(outcomes[large].units))):
            # Rotations that keep all their controls can join in multiplexors, which saves more.
            zeros_before = zeros_after = set[Wire]()
        return [
            _Run(None, start),
            *_split(large, outcomes[large].units, zeros_before),
            *_split(small, outcomes[small].units, zeros_after),
            _Run(None, end),
            *self._moves(large, in_play),
        ]

    def _zeros_left(self, side: int, in_play: set[Wire]) -> set[Wire]:
        outcome = self._outcomes[side]
        return set() if outcome.may_fail else in_play - outcome.live()

    @staticmethod
    def _use_padding(arm: Outcome, other: Outcome, new: set[Wire], padding: set[Wire]) -> None:
        """A result on a new wire may as well be on padding, if the other arm has it there."""
        if not new or not padding:
            return
        pairs = zip(arm.results, other.results, strict=True)
        names = {
            mine: theirs
            for mine, theirs in pairs
            if isinstance(mine, int)
            and isinstance(theirs, int)
            and mine in new
            and theirs in padding
        }
        if names:
            busy = touched_by(arm.units) | arm.live()
            arm.rename({mine: theirs for mine, theirs in names.items() if theirs not in busy})

    def _moves(self, large: int, in_play: set[Wire]) -> list[_Run]:
        """Brings one arm's wires into line with the other's."""
        machine, outcomes = self._machine, self._outcomes
        if not all(outcome.live() for outcome in outcomes):
            return []
        spare = sorted(in_play)
        plans = {side: homes_for(outcomes[side], outcomes[1 - side], spare) for side in (0, 1)}

        def cost(side: int) -> tuple[int, int, int, bool]:
            homes = plans[side]
            moved = [home for wire, home in homes.items() if home != wire]
            on_new = sum(home is None or home >= self._first_new for home in moved)
            # An arm that has shuffled its wires should be the one to put them back.
            disorder = sum(a > b for a, b in pairwise(owned(outcomes[1 - side].results)))
            swaps = swaps_to({w: ~w if home is None else home for w, home in homes.items()})
            return len(swaps), on_new, disorder, side == large

        side = min((0, 1), key=cost)
        homes = {w: machine.new_wire() if h is None else h for w, h in plans[side].items()}
        outcome = outcomes[side]
        zeros = self._zeros_left(1 - side, in_play | set(homes.values()))
        gates: list[Gate] = []
        for source, home, is_empty in swaps_to(homes):
            if is_empty and not outcome.may_fail and (source in zeros) != (home in zeros):
                gates += (
                    flip(*pair, origin=machine.origin) for pair in ((home, source), (source, home))
                )
            else:
                gates.append(Gate(Kind.SWAP, (source, home), origin=machine.origin))
        outcome.units = []
        outcome.rename(homes)
        return _split(side, [(gate,) for gate in gates], zeros)

    def _emit(self, runs: Sequence[_Run]) -> None:
        machine = self._machine
        runs = [run for run in runs if run.units]
        guarded = [index for index, run in enumerate(runs) if run.side is not None]
        if not guarded:
            machine.trace.steps += [step for run in runs for step in steps_of(run.units)]
            return
        first, last = guarded[0], guarded[-1] + 1
        self._emit(runs[:first])
        machine.trace.steps += self._under_condition(runs[first:last])
        self._emit(runs[last:])

    def _under_condition(self, runs: Sequence[_Run]) -> list[Step]:
        machine = self._machine
        units = [unit for run in runs for unit in run.units]
        side = runs[0].side
        assert side is not None
        condition = self._conditions[side]
        if len(runs) == 1 and (target := _flipped_by(units)) is not None:
            return machine.flips({target: condition})
        cube = machine.logic.as_controls(condition)
        is_enough = cube is not None and (len(runs) == 1 or len(cube) == 1)
        if cube and is_enough and not touches(units, set(map(wire_of, cube))):
            return _controlled_runs(runs, cube)
        flag = max(FIRST_SCRATCH, highest_allocated(steps_of(units)) + 1)
        graph, inputs = machine.logic.extract([condition])
        compute = Flip(graph, (*inputs, flag), origin=machine.origin)
        action = tuple(_controlled_runs(runs, (flag,)))
        return [Alloc(flag), Conjugate((compute,), action), Release(flag)]

    def _merge_phases(self, low: Angle, high: Angle) -> None:
        self._machine.phase_where(ONE, low)
        self._machine.phase_where(self._conditions[1], add_angles(high, -low))

    def _choose(self, low: Signal, high: Signal) -> Signal:
        difference = low ^ high
        if not difference or self._zero_signals[0].vanishes(difference):
            return high
        if self._zero_signals[1].vanishes(difference):
            return low
        return self._machine.logic.choose(self._conditions[1], high, low)

    def _merge_results(self) -> Bits:
        pending: list[tuple[Wire, Signal]] = []
        merged: dict[int, Bit] = {}
        columns = zip(self._open, *(outcome.results for outcome in self._outcomes), strict=True)
        for index, low, high in columns:
            if isinstance(low, int):
                merged[index] = low
                if not isinstance(high, int) and high:
                    pending.append((low, self._choose(ZERO, high)))
            elif isinstance(high, int):
                merged[index] = high
                if low:
                    pending.append((high, self._choose(low, ZERO)))
            else:
                merged[index] = self._choose(low, high)
        self._machine.xor_into(pending)
        return replaced(self._results, merged)


def _controlled_runs(runs: Sequence[_Run], cube: Cube) -> list[Step]:
    """The cube is the first run's condition. With other runs, it is one control."""
    steps: list[Step] = []
    for run in runs:
        controls = () if run.side is None else cube if run.side == runs[0].side else (~cube[0],)
        steps += controlled(controls, steps_of(run.units))
    return steps


def controlled(controls: Cube, steps: Sequence[Step]) -> Sequence[Step]:
    if not controls or not steps:
        return steps
    match steps:
        case [Gate() as gate]:
            return [gate.under(controls)]
        case [Controlled(inner, body)]:
            return [Controlled(controls + inner, body)]
        case _:
            return [Controlled(controls, tuple(steps))]


def _differ(low: Outcome, high: Outcome) -> bool:
    """Whether the same wires have different roles."""
    pairs = zip(low.results, high.results, strict=True)
    moved = any(a != b and (isinstance(a, int) or isinstance(b, int)) for a, b in pairs)
    return moved or set(low.flags) != set(high.flags)


def _flipped_by(units: Sequence[Unit]) -> Wire | None:
    match units:
        case [(Gate(Kind.X, (target,), ()),)]:
            return target
        case _:
            return None


def _split(side: int, units: Sequence[Unit], zeros: AbstractSet[Wire]) -> list[_Run]:
    """Steps that do nothing in the other arm, where `zeros` are zero, go without the condition."""
    groups = groupby(marked_if_conditional(units, zeros), lambda pair: pair[0])
    runs = [(needed, [unit for _, unit in group]) for needed, group in groups]
    return [_Run(side, run) if needed else _Run(None, grouped(run, zeros)) for needed, run in runs]
