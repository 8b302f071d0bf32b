"""Follows a sparse state through a circuit. It shares nothing with qopt's evaluators."""

import math
import random
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from qiskit import QuantumCircuit, qasm2
from qiskit.circuit import Instruction
from qiskit.quantum_info import Operator

from .kernel_functions import Function, Preparation, State

_MOST_AMPLITUDES = 100_000

_Columns = dict[int, list[tuple[int, complex]]]


class WrongResult(Exception):
    pass


class Step(NamedTuple):
    operation: Instruction
    qubits: Sequence[int]
    bit: str = ""
    """Where a measurement goes."""
    conditions: Sequence[tuple[str, int]] = ()


def check(name: str, circuit: QuantumCircuit | str, function: Function | Preparation) -> None:
    """
    Checks a Qiskit circuit, or OpenQASM 3 as qopt prints it, up to a global phase.

    Values and relative phases must be right. Only a measured ancilla may be left as 1.
    """
    before, wanted = function.probe()
    run = _Run(before)
    run.follow(_read(circuit) if isinstance(circuit, str) else _steps(circuit))
    state, size = run.state, 2 ** sum(function.outputs)
    if run.bits and len({index // size for index in state}) == 1:
        state = {index % size: amplitude for index, amplitude in state.items()}
    overlap = abs(sum(a.conjugate() * state.get(index, 0) for index, a in wanted.items()))
    overlap /= math.sqrt(_weight(state) * _weight(wanted))
    if overlap < 1 - 1e-6:
        raise WrongResult(f"{name}: the overlap with the right state is {overlap:.6f}")


def _steps(circuit: QuantumCircuit) -> Iterator[Step]:
    place = {qubit: index for index, qubit in enumerate(circuit.qubits)}
    return (Step(each.operation, [place[qubit] for qubit in each.qubits]) for each in circuit.data)


def _read(text: str) -> Iterator[Step]:
    """Qiskit would take minutes over OpenQASM 3, so each operation is read as OpenQASM 2."""
    (width,) = re.findall(r"^qubit\[(\d+)\] q;", text, re.MULTILINE)
    lines = [f'include "qelib1.inc"; qreg q[{width}]; creg c[1];']
    contexts: list[tuple[str, Sequence[tuple[str, int]]]] = []
    conditions: list[tuple[str, int]] = []
    for line in map(str.strip, text.splitlines()):
        if test := re.fullmatch(r"if \((!?)(\w+\[\d+\])\) {", line):
            conditions.append((test[2], int(not test[1])))
        elif line == "} else {":
            conditions[-1] = conditions[-1][0], 1 - conditions[-1][1]
        elif line == "}":
            conditions.pop()
        elif "q[" in line and not line.startswith("//"):
            bit, _, operation = line.rpartition(" = ")
            lines.append(operation.replace(";", " -> c[0];") if bit else operation)
            contexts.append((bit, tuple(conditions)))
    circuit = qasm2.loads("\n".join(lines), custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    for step, context in zip(_steps(circuit), contexts, strict=True):
        yield Step(step.operation, step.qubits, *context)


def _weight(state: State) -> float:
    return sum(abs(amplitude) ** 2 for amplitude in state.values())


class _Run:
    """One run, with a random outcome for each measurement."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.bits: dict[str, int] = {}
        self._rng = random.Random(0)
        self._columns: dict[tuple[object, ...], _Columns] = {}

    def follow(self, steps: Iterable[Step]) -> None:
        for operation, qubits, bit, conditions in steps:
            if any(self.bits.get(tested, 0) != value for tested, value in conditions):
                continue
            if operation.name == "measure":
                self.bits[bit] = self._measure(*qubits)
            elif operation.name == "reset":
                flip = self._measure(*qubits) << qubits[0]
                self.state = {index ^ flip: a for index, a in self.state.items()}
            else:
                self._apply(operation, qubits)

    def _measure(self, qubit: int) -> int:
        weights = [abs(amplitude) ** 2 for amplitude in self.state.values()]
        outcome = self._rng.choices(list(self.state), weights)[0] >> qubit & 1
        kept = {index: a for index, a in self.state.items() if index >> qubit & 1 == outcome}
        norm = math.sqrt(_weight(kept))
        self.state = {index: a / norm for index, a in kept.items()}
        return outcome

    def _apply(self, gate: Instruction, qubits: Sequence[int]) -> None:
        key = gate.name, *gate.params, *qubits
        if key not in self._columns:
            self._columns[key] = _columns(gate, qubits)
        columns, mask = self._columns[key], sum(1 << qubit for qubit in qubits)
        after: State = {}
        for index, amplitude in self.state.items():
            for flip, entry in columns[index & mask]:
                after[index ^ flip] = after.get(index ^ flip, 0) + entry * amplitude
        self.state = {index: a for index, a in after.items() if abs(a) > 1e-7}
        if len(self.state) > _MOST_AMPLITUDES:
            raise MemoryError("the state is too dense to follow")


def _columns(gate: Instruction, qubits: Sequence[int]) -> _Columns:
    """For each value of the gate's qubits: the bits to flip, and with what amplitude."""
    spread = [0]
    for qubit in qubits:
        spread += [index | 1 << qubit for index in spread]
    return {
        old: [(old ^ new, entry) for new, entry in zip(spread, column, strict=True) if entry]
        for old, column in zip(spread, Operator(gate).data.T.tolist(), strict=True)
    }
