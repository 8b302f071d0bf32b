"""Calls: remembering what a `rig` function did, and splicing in a `gate` function."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import count
from typing import NamedTuple

from ....dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Release,
    Step,
    Wire,
    inverse,
    renamed,
    walk,
)
from ....dialects.logic.graph import negate
from ....support import progress
from ....support.limits import Limit
from ....support.shapes import Shape
from .machine import FIRST_SCRATCH, Machine, Trace, owned
from .rope import Bit, Bits, join

_WIDEST_KEPT_AT_ONCE, _WIDEST_RENAMED = 32, 512


class _Record(NamedTuple):
    steps: list[Step]
    stretch: slice
    """Steps are copied only on replay, or a deep chain of calls would take quadratic time."""
    flags: Sequence[Bit]
    garbage: Sequence[Wire]
    given_wires: Sequence[Wire]
    new_wires: range
    results: list[Bits]
    calls: int


class Memory:
    """
    Code does the same thing on the same bits, so it is run once and then replayed.

    It is also replayed on other wires, unless there are so many that comparing them would cost too
    much. Code on more than a few bits is kept only from its second run, since most runs only once.
    """

    def __init__(self, machine: Machine, most_runs: float, expected_calls: int) -> None:
        """`expected_calls` is what progress is measured against, if it is not 0."""
        self._machine = machine
        self._records: dict[Hashable, _Record] = {}
        self._run_before = set[Hashable]()
        self._most_gates, self._most_wires = Limit.GATES.most, 8 * Limit.QUBITS.most
        self._runs_left = most_runs
        self._calls, self._expected_calls = 0, expected_calls

    def call(self, code: Hashable, inputs: list[Bits], run: Callable[[], list[Bits]]) -> list[Bits]:
        code = code, self._machine.ignores_phases, bool(self._machine.open_attempts)
        key, wires = (code, *inputs), list[Wire]()
        width, is_repeated = sum(map(len, inputs)), code in self._run_before
        if width <= (_WIDEST_RENAMED if is_repeated else _WIDEST_KEPT_AT_ONCE):
            bits = join(inputs)
            key, wires = (code, *[None if type(bit) is int else bit for bit in bits]), owned(bits)
        record = self._records.get(key) if is_repeated else None
        results = (
            self._run(code, key, width, wires, run)
            if record is None
            else self._replay(record, wires)
        )
        if len(self._machine.trace.steps) > self._most_gates:
            raise Limit.GATES.exceeded()
        if self._machine.next_wire > self._most_wires:
            raise Limit.QUBITS.exceeded()
        self._calls += 1 if record is None else 1 + record.calls
        if self._calls < self._expected_calls:
            progress.advance(self._calls, self._expected_calls)
        return results

    def _run(
        self,
        code: Hashable,
        key: Hashable,
        width: int,
        wires: list[Wire],
        run: Callable[[], list[Bits]],
    ) -> list[Bits]:
        self._runs_left -= 1
        if self._runs_left < 0:
            raise Limit.GATES.exceeded()
        machine, trace = self._machine, self._machine.trace
        steps, flags, garbage = len(trace.steps), len(trace.flags), len(trace.garbage)
        first_new, variables, calls = machine.next_wire, len(machine.scope.variables), self._calls
        results = run()
        if code not in self._run_before:
            self._run_before.add(code)
            if max(width, sum(map(len, results))) > _WIDEST_KEPT_AT_ONCE:
                return results
        new_flags = trace.flags[flags:]
        if len(machine.scope.variables) > variables:
            # Signals over wires that the call discarded mean nothing at another call.
            signals = (b for bits in (*results, new_flags) for b in bits if not isinstance(b, int))
            if any(machine.logic.level(signal) >= machine.scope.level for signal in signals):
                return results
        self._records[key] = _Record(
            trace.steps,
            slice(steps, len(trace.steps)),
            new_flags,
            trace.garbage[garbage:],
            wires,
            range(first_new, machine.next_wire),
            results,
            self._calls - calls,
        )
        return results

    def _replay(self, record: _Record, wires: list[Wire]) -> list[Bits]:
        machine = self._machine
        steps = record.steps[record.stretch]
        names = dict(zip(record.new_wires, count(machine.next_wire)))
        machine.next_wire += len(names)
        names.update(zip(record.given_wires, wires, strict=True))
        if all(old == new for old, new in names.items()):
            machine.replay(Trace(steps, list(record.flags), list(record.garbage)))
            return record.results

        def rename(bits: Sequence[Bit]) -> list[Bit]:
            return [names.get(bit, bit) if isinstance(bit, int) else bit for bit in bits]

        garbage = owned(rename(record.garbage))
        machine.replay(Trace(list(renamed(steps, names)), rename(record.flags), garbage))
        return [tuple(rename(bits)) for bits in record.results]


def splice(machine: Machine, circuit: Circuit, bits: Bits, *, backwards: bool, onto: bool) -> Bits:
    """Runs the circuit on the bits. `onto` says that every valid result comes from some input."""
    inputs, outputs = circuit.inputs, circuit.outputs
    allocated = [step.wire for step in circuit.steps if type(step) is Alloc]
    released = [step for step in circuit.steps if type(step) is Release]
    steps = [step for step in circuit.steps if not isinstance(step, Alloc | Release)]
    scratch = dict.fromkeys(step.wire for step in walk(steps) if type(step) is Alloc)
    if backwards:
        is_unitary = onto and all(release.fate is Fate.ZERO for release in released)
        fate = Fate.ZERO if is_unitary else Fate.FLAG
        allocated, released = [r.wire for r in released], [Release(w, fate) for w in allocated]
        inputs, outputs, steps = outputs, inputs, inverse(steps)
    names = dict(zip(inputs, owned(machine.put_on_wires(bits)), strict=True))
    names |= {wire: machine.new_wire() for wire in allocated}
    names |= dict(zip(scratch, count(FIRST_SCRATCH)))
    machine.trace.steps += renamed(steps, names)
    machine.trace.flags += [names[r.wire] for r in released if r.fate is Fate.FLAG]
    machine.trace.garbage += [names[r.wire] for r in released if r.fate is Fate.DISCARD]
    return tuple(names[wire] for wire in outputs)


def require_encoding(machine: Machine, shape: Shape, bits: Bits) -> None:
    """Fails on bit strings that are no value of the shape."""
    with machine.inner_scope():
        if signal := negate(machine.logic.encodes(shape, [machine.read(bit) for bit in bits])):
            machine.trace.flags += machine.put_on_wires([signal])
