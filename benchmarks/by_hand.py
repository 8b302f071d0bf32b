"""
The benchmarks' algorithms as an expert writes them in Qiskit, with its best library circuits.

Run as `python -m benchmarks.by_hand FAMILY SIZE`, this builds one, transpiles it to the `cx` gate
set and prints its CX count.
"""

import math
import sys
from collections.abc import Callable, Sequence

from qiskit import QuantumCircuit, transpile
from qiskit.synthesis import synth_mcx_1_clean_kg24, synth_qft_full

from .qiskit_arithmetic import add, allocate, modular_power, modular_product

CX_GATE_SET = ["cx", "x", "y", "z", "h", "s", "sdg", "t", "tdg", "sx", "rx", "ry", "rz", "p"]


def _mcx(circuit: QuantumCircuit, controls: Sequence[int], target: int) -> None:
    """The circuit's last qubit is a clean ancilla."""
    if len(controls) > 2:
        qubits = [*controls, target, circuit.num_qubits - 1]
        circuit.compose(synth_mcx_1_clean_kg24(len(controls)), qubits, inplace=True)
    elif controls:
        circuit.mcx(list(controls), target)
    else:
        circuit.x(target)


def _mark(circuit: QuantumCircuit, width: int, value: int) -> None:
    zeros = [k for k in range(width) if not value >> k & 1]
    for qubit in zeros:
        circuit.x(qubit)
    circuit.h(width - 1)
    _mcx(circuit, range(width - 1), width - 1)
    circuit.h(width - 1)
    for qubit in zeros:
        circuit.x(qubit)


def phase_and(width: int) -> QuantumCircuit:
    circuit = QuantumCircuit(width + 1)
    _mark(circuit, width, 2**width - 1)
    return circuit


def grover(width: int, target: int, rounds: int) -> QuantumCircuit:
    circuit = QuantumCircuit(width + 1)
    circuit.h(range(width))
    for _ in range(rounds):
        _mark(circuit, width, target)
        circuit.h(range(width))
        _mark(circuit, width, 0)
        circuit.h(range(width))
    return circuit


def grover_lists(capacity: int) -> QuantumCircuit:
    """One round that looks for lists with an odd number of ones."""
    width = 2 * capacity
    lists = QuantumCircuit(width + 1)
    for cell in range(capacity):
        angle = 2 * math.acos(1 / math.sqrt(2 ** (capacity - cell + 1) - 1))
        if cell:
            lists.cry(angle, 2 * cell - 2, 2 * cell)
        else:
            lists.ry(angle, 0)
        lists.ch(2 * cell, 2 * cell + 1)
    circuit = lists.copy()
    circuit.z(range(1, width, 2))
    circuit.compose(lists.inverse(), inplace=True)
    _mark(circuit, width, 0)
    return circuit.compose(lists)


def qft(width: int, *, swaps: bool = False) -> QuantumCircuit:
    return synth_qft_full(width, do_swaps=swaps)


def phase_estimation(width: int, turn: float) -> QuantumCircuit:
    circuit = QuantumCircuit(width)
    circuit.h(range(width))
    for k in range(width):
        circuit.p(2 * math.pi * turn * 2**k, k)
    return circuit.compose(qft(width).inverse(), range(width - 1, -1, -1))


def adder(width: int) -> QuantumCircuit:
    circuit, (a, b, (ancilla,)) = allocate(width, width, 1)
    add(circuit, a, b, ancilla)
    return circuit


def _add_one(circuit: QuantumCircuit, controls: Sequence[int], bits: Sequence[int]) -> None:
    for top in reversed(range(len(bits))):
        _mcx(circuit, [*controls, *bits[:top]], bits[top])


def increment(width: int) -> QuantumCircuit:
    """A ladder of relative-phase Toffolis computes each carry once."""
    circuit = QuantumCircuit(2 * width - 3)
    carries = [0, *range(width, 2 * width - 3)]
    for k in range(1, width - 2):
        circuit.rccx(carries[k - 1], k, carries[k])
    circuit.ccx(carries[-1], width - 2, width - 1)
    for k in reversed(range(1, width - 2)):
        circuit.cx(carries[k], k + 1)
        circuit.rccx(carries[k - 1], k, carries[k])
    circuit.cx(0, 1)
    circuit.x(0)
    return circuit


def add_constant(width: int, constant: int) -> QuantumCircuit:
    """For an odd constant: each carry is an AND or an OR of the one before and a bit."""
    circuit = QuantumCircuit(2 * width - 2)
    carries = [None, 0, *range(width, 2 * width - 2)]

    def toggle_carry(k: int) -> None:
        flipped = [carries[k], k] if constant >> k & 1 else []
        for qubit in flipped:
            circuit.x(qubit)
        circuit.rccx(carries[k], k, carries[k + 1])
        for qubit in flipped:
            circuit.x(qubit)

    for k in range(1, width - 1):
        toggle_carry(k)
        if constant >> k & 1:
            circuit.x(carries[k + 1])
    for k in reversed(range(1, width)):
        circuit.cx(carries[k], k)
        if constant >> k & 1:
            circuit.x(k)
        if k > 1:
            if constant >> (k - 1) & 1:
                circuit.x(carries[k])
            toggle_carry(k - 1)
    circuit.x(0)
    return circuit


def _times(circuit: QuantumCircuit, controls: Sequence[int], bits: Sequence[int], k: int) -> None:
    for low in reversed(range(len(bits) - 1)):
        above = bits[low + 1 :]
        for shift in range(len(above)):
            if (k - 1) // 2 >> shift & 1:
                _add_one(circuit, [*controls, bits[low]], above[shift:])


def times(width: int, factor: int) -> QuantumCircuit:
    circuit = QuantumCircuit(width + 1)
    _times(circuit, [], range(width), factor)
    return circuit


def order_finding(width: int, base: int) -> QuantumCircuit:
    circuit = QuantumCircuit(2 * width + 1)
    circuit.h(range(width))
    circuit.x(width)
    for k in range(width):
        _times(circuit, [k], range(width, 2 * width), pow(base, 2**k, 2**width))
    return circuit.compose(qft(width).inverse(), range(width - 1, -1, -1))


def tilted(circuit: QuantumCircuit, width: int) -> QuantumCircuit:
    start = QuantumCircuit(circuit.num_qubits)
    start.ry(1, range(width))
    return start.compose(circuit)


def uniform(circuit: QuantumCircuit, qubits: Sequence[int]) -> QuantumCircuit:
    start = QuantumCircuit(circuit.num_qubits)
    start.h(qubits)
    return start.compose(circuit)


def _and_between_layers(width: int) -> QuantumCircuit:
    circuit = tilted(phase_and(width), width)
    circuit.h(range(width))
    return circuit


FAMILIES: dict[str, Callable[[int], QuantumCircuit]] = {
    "adder": lambda n: tilted(adder(n), 2 * n),
    "add_const": lambda n: tilted(add_constant(n, 2**n // 3 | 1), n),
    "and": _and_between_layers,
    "grover": lambda rounds: grover(16, 40503, rounds),
    "grover_lists": grover_lists,
    "modexp": lambda n: modular_power(60491, 12345, 2 * n),
    "mulmod": modular_product,
    "order_finding": lambda n: order_finding(n, 13),
    "qft": lambda n: tilted(qft(n, swaps=True), n),
}

if __name__ == "__main__":
    built = FAMILIES[sys.argv[1]](int(sys.argv[2]))
    print(transpile(built, basis_gates=CX_GATE_SET, seed_transpiler=0).count_ops()["cx"])
