"""
The meaning of a Proto-Quipper-K program: what the circuit that it builds does to states.

Bit l of a basis state is the wire with label l. Runs are kept apart only where a test that is
still to come could tell them apart, so a parity of n variables keeps two kinds of run and not 2^n.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from xdsl.ir import Operation

from ..dialects.common import refuse
from ..dialects.gate.circuit import Circuit
from ..dialects.pqk.building import build_circuit
from ..dialects.pqk.crl import (
    TERMINATE,
    Apply,
    BuiltCircuit,
    Controlled,
    Label,
    Lift,
    Operator,
    Relabel,
    Repeat,
    Step,
    When,
    Wire,
    names_read,
    walk,
)
from ..dialects.pqk.diagrams import Diagram, Node, Pair, variables_in
from ..dialects.pqk.formulas import Test, is_met, substituted
from ..dialects.pqk.ops import Definition
from ..support.angles import phase_factor
from ..support.limits import Limit
from ..support.shapes import BIT, array_of
from .base import Meaning, Mixture, RegisterBit, State
from .gate import circuit_meaning
from .meter import STEPS_PER_TERM, spend
from .mixtures import merged, pruned

_Ones = frozenset[str]
"""The lifted variables that are 1."""

_Runs = dict[_Ones, Mixture]

_Tests = frozenset[Test]

_Matrix = tuple[tuple[complex, complex], tuple[complex, complex]]

_HALF = math.sqrt(0.5)
_MATRICES: dict[str, _Matrix] = {
    "Init0": ((1, 0), (0, 1)),
    **dict.fromkeys(("Init1", "X", "CNOT", "Toffoli"), ((0, 1), (1, 0))),
    **dict.fromkeys(("Z", "CZ"), ((1, 0), (0, -1))),
    "Y": ((0, -1j), (1j, 0)),
    "H": ((_HALF, _HALF), (_HALF, -_HALF)),
    "S": ((1, 0), (0, 1j)),
    "T": ((1, 0), (0, _HALF + _HALF * 1j)),
    "Sdg": ((1, 0), (0, -1j)),
    "Tdg": ((1, 0), (0, _HALF - _HALF * 1j)),
}
"""What a gate does to its last wire where the others are 1."""


def meaning_of(function: Operation) -> Meaning:
    if not isinstance(function, Definition) or function.private:
        refuse(function, "only a pqk.def that is not private can be run")
    circuit = build_circuit(function)
    read_at_end = frozenset(circuit.variables[each] for each in variables_in(circuit.result))
    lifted = circuit.register

    def run(shown: Sequence[RegisterBit], state: State) -> Mixture:
        names = [lifted[index] for _, index in shown]
        runs = _run(circuit.steps, {frozenset(): [state]}, read_at_end.union(names))
        results: Mixture = []
        for ones, mixture in runs.items():
            labels = _outputs(circuit, ones)
            extra = sum(1 << k for k, name in enumerate(names, circuit.width) if name in ones)
            for each in mixture:
                results.append({_gather(key, labels) | extra: each[key] for key in each})
        return merged(results)

    return Meaning(
        array_of(len(circuit.inputs), BIT),
        array_of(circuit.width, BIT),
        partial(run, ()),
        all(map(_is_pure, circuit.steps)),
        {"lifted": len(lifted)} if lifted else {},
        lambda shown: partial(run, shown),
    )


def _is_pure(step: Step) -> bool:
    if isinstance(step, Controlled | Repeat):
        return all(map(_is_pure, step.body))
    if not isinstance(step, Apply):
        return isinstance(step, Relabel)
    if step.operator.imported is not None:
        return circuit_meaning(step.operator.imported).is_pure
    return step.operator.name not in ("Meas", "Discard")


def _outputs(circuit: BuiltCircuit, ones: _Ones) -> list[Label]:
    labels, seen, pending = list[Label](), set[Diagram](), [circuit.result]
    while pending:
        if (part := pending.pop()) not in seen:
            seen.add(part)
            if isinstance(part, Node):
                is_one = is_met(circuit.variables[part.first], ones)
                pending.append(part.one if is_one else part.zero)
            elif isinstance(part, Pair):
                pending += part.right, part.left
            elif isinstance(part, Wire):
                labels.append(part.label)
    return labels


def _tests_in(step: Step) -> _Tests:
    if not isinstance(step, When):
        return names_read(step)
    return frozenset([step.test]).union(*map(names_read, step.zero + step.one))


def _run(steps: Sequence[Step], runs: _Runs, read_later: _Tests) -> _Runs:
    needed = [read_later]
    for step in reversed(steps):
        needed.append(needed[-1] | tests if (tests := _tests_in(step)) else needed[-1])
    for step, later in zip(steps, reversed(needed[:-1]), strict=True):
        if not runs:
            break
        parts = _step(step, runs, later)
        runs = _collect(parts if isinstance(step, Apply | Relabel) else _alike(list(parts), later))
    return runs


def _alike(parts: Sequence[tuple[_Ones, State]], later: _Tests) -> Iterable[tuple[_Ones, State]]:
    """Gives the same variables to runs that leave the same of each later test to be asked."""
    kinds = dict.fromkeys(ones for ones, _ in parts)
    known, formulas = frozenset[str]().union(*kinds), [t for t in later if not isinstance(t, str)]
    first: dict[tuple[object, ...], _Ones] = {}

    def representative(ones: _Ones) -> _Ones:
        def value(name: str) -> Test | bool:
            return name in ones if name in known else name

        left_to_ask = ones & later, *(substituted(formula, value) for formula in formulas)
        return first.setdefault(left_to_ask, ones if formulas else ones & later)

    chosen = {ones: representative(ones) for ones in kinds}
    return [(chosen[ones], state) for ones, state in parts]


def _step(step: Step, runs: _Runs, later: _Tests) -> Iterable[tuple[_Ones, State]]:
    if isinstance(step, When):
        for value, arm in enumerate((step.zero, step.one)):
            taken = {ones: runs[ones] for ones in runs if is_met(step.test, ones) == value}
            for ones, mixture in _run(arm, taken, later).items():
                yield from ((ones, state) for state in mixture)
        return
    if isinstance(step, Repeat):
        own = {each.variable for each in walk(step.body) if isinstance(each, Lift)}
        kept = later | (step.names - own)
        for _ in range(step.times):
            ended = _run(step.body, runs, kept)
            runs = _collect((ones - own, state) for ones in ended for state in ended[ones])
        yield from ((ones, state) for ones, mixture in runs.items() for state in mixture)
        return
    for ones, mixture in runs.items():
        for state in mixture:
            if isinstance(step, Lift):
                zero, one = _observe(state, step.label, keep=False)
                yield from ((ones, zero), (ones | {step.variable}, one))
            elif isinstance(step, Controlled):
                yield ones, _run_controlled(step, ones, state)
            else:
                yield from ((ones, each) for each in _transform(step, state))


def _run_controlled(step: Controlled, ones: _Ones, state: State) -> State:
    """The body measures nothing, so it gives at most one state."""
    result, active = _observe(state, step.control, keep=True)
    for mixture in _run(step.body, {ones: [active]}, ones).values():
        (after,) = mixture
        result |= after
    return result


def _collect(parts: Iterable[tuple[_Ones, State]]) -> _Runs:
    runs: _Runs = {}
    size, most = 0, Limit.AMPLITUDES.most
    for ones, state in parts:
        if state:
            runs.setdefault(ones, []).append(state)
            # A state costs far more than one of its amplitudes.
            size += len(state) + 32
            if size > most:
                raise Limit.AMPLITUDES.exceeded()
    spend(STEPS_PER_TERM * size)
    return {ones: merged(mixture) for ones, mixture in runs.items()}


def _transform(step: Apply | Relabel, state: State) -> Mixture:
    inputs, outputs = step.inputs, step.outputs
    if isinstance(step, Relabel):
        rest = ~_scatter(-1, inputs)
        return [_rekeyed(state, lambda key: key & rest | _scatter(_gather(key, inputs), outputs))]
    operator = step.operator
    if operator.imported is not None:
        return _run_imported(operator.imported, inputs, outputs, state)
    if operator.name in ("Meas", "Discard"):
        return _observe(state, inputs[0], keep=bool(outputs))
    if operator.name == TERMINATE:
        return _observe(state, inputs[0], keep=False)[:1]
    if operator.name == "SWAP":
        return _transform(Relabel(inputs, inputs[::-1]), state)
    matrix, controls, target = _matrix_of(operator), _scatter(-1, outputs[:-1]), 1 << outputs[-1]
    result: State = {}
    for key, amplitude in state.items():
        if key & controls != controls:
            result[key] = amplitude
            continue
        for row, image in zip(matrix, (key & ~target, key | target), strict=True):
            result[image] = result.get(image, 0) + row[bool(key & target)] * amplitude
    return [pruned(result)]


def _matrix_of(operator: Operator) -> _Matrix:
    if operator.angle is None:
        return _MATRICES[operator.name]
    turn = phase_factor(operator.angle / 2)
    cosine, sine = turn.real, turn.imag
    return {
        "Rx": ((cosine, -1j * sine), (-1j * sine, cosine)),
        "Ry": ((cosine, -sine), (sine, cosine)),
        "Rz": ((turn.conjugate(), 0), (0, turn)),
        "P": ((1, 0), (0, phase_factor(operator.angle))),
    }[operator.name]


def _observe(state: State, label: Label, *, keep: bool) -> Mixture:
    wire = 1 << label
    cleared = 0 if keep else wire
    return [
        {key: amplitude for key, amplitude in state.items() if not key & wire},
        {key ^ cleared: amplitude for key, amplitude in state.items() if key & wire},
    ]


def _run_imported(
    circuit: Circuit, inputs: Sequence[Label], outputs: Sequence[Label], state: State
) -> Mixture:
    """The other wires go along untouched, so that they stay entangled."""
    occupied = 0
    for key in state:
        occupied |= key & ~_scatter(-1, inputs)
    others = [label for label in range(occupied.bit_length()) if occupied >> label & 1]
    idle = tuple(range(first := circuit.unused_wire(), first + len(others)))
    widened = replace(circuit, inputs=circuit.inputs + idle, outputs=circuit.outputs + idle)
    before, after = [*inputs, *others], [*outputs, *others]
    mixture = circuit_meaning(widened).run(_rekeyed(state, lambda key: _gather(key, before)))
    return [_rekeyed(each, lambda key: _scatter(key, after)) for each in mixture]


def _rekeyed(state: State, change: Callable[[int], int]) -> State:
    return {change(key): amplitude for key, amplitude in state.items()}


def _gather(key: int, labels: Sequence[Label]) -> int:
    return sum((key >> label & 1) << index for index, label in enumerate(labels))


def _scatter(bits: int, labels: Sequence[Label]) -> int:
    return sum((bits >> index & 1) << label for index, label in enumerate(labels))
