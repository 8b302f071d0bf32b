"""Follows a sparse state through a Qiskit circuit. It shares nothing with qopt's evaluators."""

import math
import random
from collections.abc import Sequence

from qiskit import QuantumCircuit
from qiskit.circuit import Clbit, IfElseOp, Instruction
from qiskit.quantum_info import Operator

from .kernel_functions import Function, Preparation, State, packed

_MOST_AMPLITUDES = 100_000

_Columns = dict[int, list[tuple[int, complex]]]


class WrongResult(Exception):
    pass


def check(name: str, circuit: QuantumCircuit, function: Function | Preparation) -> None:
    """Values, relative phases and clean ancillas. Only a measured ancilla may be left as 1."""
    before, wanted = function.probe()
    run = _Run(before)
    run.follow(circuit, range(circuit.num_qubits))
    state, size = run.state, 2 ** sum(function.outputs)
    if run.bits and len({index // size for index in state}) == 1:
        state = {index % size: amplitude for index, amplitude in state.items()}
    overlap = abs(sum(a.conjugate() * state.get(index, 0) for index, a in wanted.items()))
    overlap /= math.sqrt(_weight(state) * _weight(wanted))
    if overlap < 1 - 1e-6:
        raise WrongResult(f"{name}: the overlap with the right state is {overlap:.6f}")


def _weight(state: State) -> float:
    return sum(abs(amplitude) ** 2 for amplitude in state.values())


class _Run:
    """One run, with a random outcome for each measurement."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.bits: dict[Clbit, int] = {}
        self._rng = random.Random(0)
        self._columns: dict[tuple[object, ...], _Columns] = {}

    def follow(self, circuit: QuantumCircuit, places: Sequence[int]) -> None:
        place = dict(zip(circuit.qubits, places, strict=True))
        for step in circuit.data:
            operation, qubits = step.operation, [place[qubit] for qubit in step.qubits]
            if isinstance(operation, IfElseOp):
                register, value = operation.condition
                bits = [self.bits.get(bit, 0) for bit in register]
                if packed(bits, [1] * len(bits)) == value:
                    self.follow(operation.blocks[0], qubits)
            elif step.name == "measure":
                self.bits[step.clbits[0]] = self._measure(*qubits)
            elif step.name == "reset":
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
