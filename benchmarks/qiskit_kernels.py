"""The kernels by hand in Qiskit. Ancillas come after the result."""

from collections.abc import Callable
from functools import partial

from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import StatePreparation
from qiskit.synthesis import synth_mcx_1_clean_kg24

from . import kernel_functions as data
from .by_hand import CX_GATE_SET
from .qiskit_arithmetic import (
    Bits,
    Modular,
    add,
    allocate,
    less,
    subtract,
    undone,
    write_and,
    write_less,
)


def optimised(circuit: QuantumCircuit) -> QuantumCircuit:
    return transpile(
        circuit,
        basis_gates=CX_GATE_SET,
        optimization_level=3,
        seed_transpiler=0,
        qubits_initially_zero=False,
    )


def _comparator(width: int) -> QuantumCircuit:
    circuit, (a, b, (flag, ancilla)) = allocate(width, width, 2)
    less(circuit, a, b, flag, ancilla)
    return circuit


def _controlled_adder() -> QuantumCircuit:
    circuit, (control, a, b, (ancilla,)) = allocate(1, 32, 32, 1)
    add(circuit, a, b, ancilla, control)
    return circuit


def _subtractor() -> QuantumCircuit:
    circuit, (a, b, (ancilla,)) = allocate(32, 32, 1)
    subtract(circuit, a, b, ancilla)
    return circuit


def _multiplier() -> QuantumCircuit:
    """Shift and add."""
    circuit, (a, b, product, (ancilla,)) = allocate(16, 16, 16, 1)
    for source, target in zip(b, product, strict=True):
        write_and(circuit, a[0], source, target)
    for k in range(1, 16):
        add(circuit, b[:-k], product[k:], ancilla, [a[k]])
    return circuit


def _modular_adder() -> QuantumCircuit:
    field = Modular(data.MODULUS_32, 32, 32)
    field.add(*field.registers)
    return field.circuit


def _controlled_modular_multiplier() -> QuantumCircuit:
    field = Modular(data.MODULUS_16, 1, 16, 16, 1)
    (control,), x, product, (both,) = field.registers
    field.multiply(control, data.FACTOR_16, x, product, both)
    return field.circuit


def _iterate(
    circuit: QuantumCircuit,
    index: Bits,
    ancillas: Bits,
    count: int,
    arm: Callable[[int, int], None],
) -> None:
    """Unary iteration (arXiv:1805.03662): `arm(k, qubit)` acts under a qubit that is index == k."""

    def visit(control: int, level: int, first: int) -> None:
        if level < 0:
            arm(first, control)
            return
        bit, node, second = index[level], ancillas[level], first + 2**level
        circuit.x(bit)
        write_and(circuit, control, bit, node)
        visit(node, level - 1, first)
        if second < count:
            circuit.x(bit)
            circuit.cx(control, node)
            visit(node, level - 1, second)
        circuit.s(node)
        circuit.rccx(control, bit, node)
        if second >= count:
            circuit.x(bit)

    for first in (0, 2 ** (len(index) - 1)):
        circuit.x(index[-1])
        visit(index[-1], len(index) - 2, first)


def _look_up(
    circuit: QuantumCircuit, table: list[int], index: Bits, entry: Bits, ancillas: Bits
) -> None:
    def write(k: int, control: int) -> None:
        for place, qubit in enumerate(entry):
            if table[k] >> place & 1:
                circuit.cx(control, qubit)

    _iterate(circuit, index, ancillas, len(table), write)


def _qrom() -> QuantumCircuit:
    circuit, registers = allocate(6, 8, 5)
    _look_up(circuit, data.TABLE, *registers)
    return circuit


def _sbox() -> QuantumCircuit:
    """Looks the value up, erases the input by the inverse table, and moves the value there."""
    circuit, (x, y, ancillas) = allocate(8, 8, 7)
    _look_up(circuit, data.SBOX, x, y, ancillas)
    _look_up(circuit, [data.SBOX.index(k) for k in range(256)], y, x, ancillas)
    circuit.cx(y, x)
    circuit.cx(x, y)
    return circuit


def _select() -> QuantumCircuit:
    circuit, (index, spins, ancillas) = allocate(4, 6, 3)

    def term(k: int, control: int) -> None:
        if k < 5:
            circuit.cz(control, spins[k : k + 2])
        else:
            circuit.cx(control, spins[k - 5])

    _iterate(circuit, index, ancillas, 11, term)
    return circuit


def _mark_unless(circuit: QuantumCircuit, broken: Bits, ancilla: int) -> None:
    """Negates the state if no constraint is broken, and undoes the circuit so far."""
    circuit.x(broken)
    circuit.h(broken[-1])
    with undone(circuit, 0):
        circuit.compose(synth_mcx_1_clean_kg24(len(broken) - 1), [*broken, ancilla], inplace=True)


def _satisfiability() -> QuantumCircuit:
    circuit, (x, broken, (ancilla,)) = allocate(20, len(data.CLAUSES), 1)
    for clause, target in zip(data.CLAUSES, broken, strict=True):
        start = len(circuit)
        for v in clause:
            if v > 0:
                circuit.x(x[v - 1])
        with undone(circuit, start):
            circuit.rcccx(*(x[abs(v) - 1] for v in clause), target)
    _mark_unless(circuit, broken, ancilla)
    return circuit


def _colouring() -> QuantumCircuit:
    circuit, (*colours, broken, (ancilla,)) = allocate(*[2] * 10, len(data.EDGES), 1)
    for (u, v), target in zip(data.EDGES, broken, strict=True):
        start = len(circuit)
        circuit.cx(colours[u], colours[v])
        circuit.x(colours[v])
        with undone(circuit, start):
            circuit.rccx(*colours[v], target)
    _mark_unless(circuit, broken, ancilla)
    return circuit


def _sorting_network() -> QuantumCircuit:
    circuit, (*numbers, flags, (ancilla,)) = allocate(*[4] * 8, len(data.NETWORK), 1)
    for (low, high), flag in zip(data.NETWORK, flags, strict=True):
        write_less(circuit, numbers[high], numbers[low], flag, ancilla)
        for pair in zip(numbers[high], numbers[low], strict=True):
            circuit.cswap(flag, *pair)
    return circuit


def _euclid() -> QuantumCircuit:
    """Four rounds in place, a copy of the result, and the rounds undone."""
    circuit, (a, b, result, flags, (ancilla,)) = allocate(8, 8, 16, 4, 1)
    for flag in flags:
        write_less(circuit, a, b, flag, ancilla)
        start = len(circuit)
        circuit.cx(a, b)
        for pair in zip(b, a, strict=True):
            circuit.rccx(flag, *pair)
        circuit.cx(a, b)
        with undone(circuit, start):
            subtract(circuit, b, a, ancilla)
    with undone(circuit, 0):
        circuit.cx([*a, *b], result)
    return circuit


def _state() -> QuantumCircuit:
    circuit = QuantumCircuit(5)
    circuit.append(StatePreparation(data.AMPLITUDES, normalize=True), range(5))
    return circuit


KERNELS: dict[str, Callable[[], QuantumCircuit]] = {
    "less32": partial(_comparator, 32),
    "less128": partial(_comparator, 128),
    "cadd32": _controlled_adder,
    "sub32": _subtractor,
    "mul16": _multiplier,
    "modadd32": _modular_adder,
    "cmodmul16": _controlled_modular_multiplier,
    "qrom64": _qrom,
    "sbox_inplace": _sbox,
    "sat20": _satisfiability,
    "colour10": _colouring,
    "sort8x4": _sorting_network,
    "gcd8x4": _euclid,
    "stateprep32": _state,
    "ising_select": _select,
}
