"""
What the simulator runs: arithmetic on keys, which are integers with one bit for each live qubit.

Runs are kept apart only by the classical bits that are still to be read, and are merged as soon as
they agree.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from ..support import progress
from ..support.errors import CompileError
from ..support.limits import Limit
from ..support.source import Span
from .base import Mixture, State
from .meter import spend
from .mixtures import NEGLIGIBLE, merged, weight

DIRTY = 1
"""The classical bit that marks a run in which a qubit was wrongly released as zero."""

REMAINDER = 1e-14
"""A loop is followed until no more than this share of the runs that reach it is still in it."""
MOST_ROUNDS = 50_000

_Runs = dict[int, Mixture]
"""Mixtures by the values of the classical bits."""


def gather(key: int, masks: Sequence[int]) -> int:
    return sum(1 << index for index, mask in enumerate(masks) if key & mask)


Move = tuple[int, int, int, complex | None]
"""A mask, what is wanted under it, and what is then flipped and multiplied by. Plain, for speed."""


@dataclass
class Linear:
    apply: Callable[[State], State]
    cost = 8


@dataclass
class Split:
    """Tells apart the runs in which a qubit is 0 and 1."""

    qubit: int
    record: int = 0
    """The classical bit that is set where it is 1."""
    keeps_qubit: bool = False
    live: int = 0


@dataclass
class Choice:
    bit: int
    arms: tuple[Plan, Plan]
    live: int = 0


@dataclass
class Moves:
    """Gates that take basis states to basis states, so that one sweep does them all."""

    moves: list[Move] = field(default_factory=list[Move])

    @property
    def cost(self) -> int:
        return len(self.moves)

    def apply(self, state: State) -> State:
        result: State = {}
        for key, amplitude in state.items():
            for mask, wanted, flipped, factor in self.moves:
                if key & mask == wanted:
                    key ^= flipped
                    if factor is not None:
                        amplitude *= factor
            result[key] = amplitude
        return result


@dataclass
class Flag:
    """Ends the runs in which a qubit is 1."""

    qubit: int
    excuses: bool
    """Whether it also ends those that have wrongly released a qubit as zero."""


@dataclass
class Frame:
    """Runs a plan on keys of its own. The caller's other qubits wait above its `width` bits."""

    plan: Plan
    width: int
    qubits: Sequence[int] = ()
    """The caller's that become its first."""
    times: int = 1


@dataclass
class Rounds:
    """Repeats its body on the runs in which the bit has the value."""

    bit: int
    value: bool
    body: Plan
    span: Span | None
    live: int = 0


Plan = list[Linear | Moves | Split | Choice | Flag | Frame | Rounds]


def rotate(
    matrix: tuple[complex, complex, complex, complex],
    target: int,
    mask: int,
    wanted: int,
    state: State,
) -> State:
    top_left, top_right, bottom_left, bottom_right = matrix
    result: State = {}
    for key, amplitude in state.items():
        if key & mask != wanted:
            result[key] = amplitude
            continue
        if not key & target:
            zero, one = amplitude, state.get(key | target, 0j)
        elif key ^ target in state:
            continue
        else:
            zero, one, key = 0j, amplitude, key ^ target
        if abs(low := top_left * zero + top_right * one) > NEGLIGIBLE:
            result[key] = low
        if abs(high := bottom_left * zero + bottom_right * one) > NEGLIGIBLE:
            result[key | target] = high
    return result


def mark_live_bits(plan: Plan, live: int) -> int:
    """Notes which bits are still to be read after each step, and gives those of the start."""
    for step in reversed(plan):
        if isinstance(step, Split):
            step.live = live
            live &= ~step.record | DIRTY
        elif isinstance(step, Choice):
            step.live = live
            otherwise, then = (mark_live_bits(arm, live) for arm in step.arms)
            live = otherwise | then | step.bit
        elif isinstance(step, Rounds):
            step.live, live = live, live | step.bit
            while (more := live | mark_live_bits(step.body, live)) != live:
                live = more
    return live


def execute(plan: Plan, runs: _Runs, *, shows_progress: bool = False) -> _Runs:
    most = Limit.AMPLITUDES.most
    for index, step in enumerate(plan):
        if shows_progress and not index % 64:
            progress.advance(index, len(plan))
        if isinstance(step, Split):
            runs = _split(step, runs)
        elif isinstance(step, Choice):
            runs = _choose(step, runs)
        elif isinstance(step, Rounds):
            runs = _repeat(step, runs)
        elif isinstance(step, Flag):
            runs = _flag(step, runs)
        elif isinstance(step, Frame):
            runs = _call(step, runs, shows_progress=shows_progress)
        else:
            size = 0
            for mixture in runs.values():
                for position, state in enumerate(mixture):
                    spend(len(state) * step.cost)
                    mixture[position] = state = step.apply(state)
                    size += len(state)
            if size > most:
                raise Limit.AMPLITUDES.exceeded()
    return runs


def _flag(step: Flag, runs: _Runs) -> _Runs:
    def passing(mixture: Mixture) -> Mixture:
        return [{k: a for k, a in state.items() if not k & step.qubit} for state in mixture]

    return {
        bits: passing(mixture) if step.excuses or not bits & DIRTY else mixture
        for bits, mixture in runs.items()
    }


def _call(step: Frame, runs: _Runs, *, shows_progress: bool) -> _Runs:
    others, qubits = ~sum(step.qubits), step.qubits

    def enter(key: int) -> int:
        return (key & others) << step.width | gather(key, qubits)

    def leave(key: int) -> int:
        return key >> step.width | sum(mask for k, mask in enumerate(qubits) if key >> k & 1)

    def rekeyed(runs: _Runs, change: Callable[[int], int]) -> _Runs:
        spend(len(qubits) * sum(len(state) for mixture in runs.values() for state in mixture))
        return {b: [{change(k): a for k, a in s.items()} for s in m] for b, m in runs.items()}

    # Charged beforehand, so that an endless loop is refused at once.
    spend(Linear.cost * step.times)
    runs = rekeyed(runs, enter)
    for done in range(step.times):
        if shows_progress and step.times > 1:
            progress.advance(done, step.times)
        runs = execute(step.plan, runs)
    return rekeyed(runs, leave)


def _split(step: Split, runs: _Runs) -> _Runs:
    qubit, cleared = step.qubit, 0 if step.keeps_qubit else step.qubit
    states = (state for mixture in runs.values() for state in mixture)
    if not step.keeps_qubit and not any(key & qubit for state in states for key in state):
        return runs
    parts: list[tuple[int, State]] = []
    for bits, mixture in runs.items():
        low = bits & ~step.record if step.keeps_qubit else bits
        for state in mixture:
            parts.append((low, {k: a for k, a in state.items() if not k & qubit}))
            high = {k ^ cleared: a for k, a in state.items() if k & qubit}
            parts.append((bits | step.record, high))
    return _collect(parts, step.live)


def _choose(step: Choice, runs: _Runs) -> _Runs:
    parts: list[tuple[int, State]] = []
    for value, arm in zip((0, step.bit), step.arms, strict=True):
        taken = {bits: mixture for bits, mixture in runs.items() if bits & step.bit == value}
        for bits, mixture in execute(arm, taken).items():
            parts += ((bits, state) for state in mixture)
    return _collect(parts, step.live)


def _repeat(step: Rounds, runs: _Runs) -> _Runs:
    def parts_of(runs: _Runs) -> list[tuple[int, State]]:
        return [(bits, state) for bits, mixture in runs.items() for state in mixture]

    ended: _Runs = {}
    left = at_first = sum(weight(state) for _, state in parts_of(runs))
    for _ in range(MOST_ROUNDS):
        stopping = [bits for bits in runs if bool(bits & step.bit) != step.value]
        if stopping:
            new = parts_of({bits: runs.pop(bits) for bits in stopping})
            ended = _collect(parts_of(ended) + new, step.live)
        left = sum(weight(state) for _, state in parts_of(runs))
        if left <= REMAINDER * at_first:
            return ended
        runs = execute(step.body, runs)
    problem = f"after {MOST_ROUNDS:,} rounds, this loop is still running with chance {left:.3g}"
    raise CompileError(step.span, problem)


def _collect(parts: Iterable[tuple[int, State]], live: int) -> _Runs:
    runs: _Runs = {}
    for bits, state in parts:
        if state:
            runs.setdefault(bits & live, []).append(state)
    # A run costs far more memory and time than one of its amplitudes.
    size = 16 * sum(map(len, runs.values()))
    Limit.AMPLITUDES.check(size)
    spend(4 * size)
    return {bits: merged(mixture) for bits, mixture in runs.items()}
