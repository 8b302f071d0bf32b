"""
Arithmetic by hand in Qiskit, on the ripple carries of Cuccaro et al. (arXiv:quant-ph/0410184).

Every Toffoli that is undone later is a relative-phase one, of 3 CX in place of 6.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise

from qiskit import QuantumCircuit

Bits = Sequence[int]


def allocate(*widths: int) -> tuple[QuantumCircuit, list[Bits]]:
    ends = pairwise(accumulate(widths, initial=0))
    return QuantumCircuit(sum(widths)), [range(*each) for each in ends]


@contextmanager
def undone(circuit: QuantumCircuit, start: int) -> Iterator[None]:
    """After the body, inverts the gates that were added from `start` up to the body."""
    steps = circuit.data[start:]
    yield
    for step in reversed(steps):
        circuit.append(step.operation.inverse(), step.qubits, copy=False)


def _toggle(circuit: QuantumCircuit, controls: Bits, target: int) -> None:
    (circuit.cx, circuit.ccx)[len(controls) - 1](*controls, target)


def write_and(circuit: QuantumCircuit, a: int, b: int, zero: int) -> None:
    """On a zero, S† mends the relative phase."""
    circuit.rccx(a, b, zero)
    circuit.sdg(zero)


def _majorities(circuit: QuantumCircuit, a: Bits, b: Bits, ancilla: int) -> Bits:
    """Leaves the carry out of each bit of a + b in the qubit that is given back for it."""
    carries = [ancilla, *a[1:]]
    circuit.rccx(a[0], b[0], ancilla)
    for k in range(1, len(a)):
        circuit.cx(a[k], b[k])
        circuit.cx(a[k], carries[k - 1])
        circuit.rccx(carries[k - 1], b[k], a[k])
    return carries


def add(
    circuit: QuantumCircuit,
    a: Bits,
    b: Bits,
    ancilla: int,
    controls: Bits = (),
) -> None:
    """b += a. If b has a bit more than a, it takes the carry. Only the sums are controlled."""
    rippled = len(b) - 1
    if rippled:
        carries = _majorities(circuit, a[:rippled], b, ancilla)
        if len(a) < len(b):
            _toggle(circuit, [*controls, carries[-1]], b[-1])
        elif controls:
            circuit.cx(a[-1], carries[-1])
            _toggle(circuit, [*controls, carries[-1]], b[-1])
            circuit.cx(a[-1], carries[-1])
        else:
            circuit.cx([a[-1], carries[-1]], b[-1])
        for k in reversed(range(1, rippled)):
            carry = carries[k - 1]
            circuit.rccx(carry, b[k], a[k])
            if controls:
                circuit.cx(a[k], b[k])
                circuit.ccx(*controls, carry, b[k])
                circuit.cx(a[k], carry)
            else:
                circuit.cx(a[k], carry)
                circuit.cx(carry, b[k])
        circuit.rccx(a[0], b[0], ancilla)
    _toggle(circuit, [*controls, a[0]], b[0])


def subtract(circuit: QuantumCircuit, a: Bits, b: Bits, ancilla: int) -> None:
    circuit.x(b)
    add(circuit, a, b, ancilla)
    circuit.x(b)


def less(
    circuit: QuantumCircuit, a: Bits, b: Bits, flag: int, ancilla: int, controls: Bits = ()
) -> None:
    """flag ^= a < b, which is the carry out of b plus the complement of a."""
    start = len(circuit)
    circuit.x(a)
    carries = _majorities(circuit, a, b, ancilla)
    with undone(circuit, start):
        _toggle(circuit, [*controls, carries[-1]], flag)


def write_less(circuit: QuantumCircuit, a: Bits, b: Bits, zero: int, ancilla: int) -> None:
    """As `less`, but a flag that starts as zero can take the last carry directly."""
    start = len(circuit)
    circuit.x(a)
    carry = _majorities(circuit, a[:-1], b, ancilla)[-1]
    circuit.cx(a[-1], [b[-1], carry])
    with undone(circuit, start):
        write_and(circuit, carry, b[-1], zero)
        circuit.cx(a[-1], zero)


def _at_least(
    circuit: QuantumCircuit, x: Bits, bound: int, flag: int, scratch: Bits, controls: Bits = ()
) -> None:
    """flag ^= x >= bound, for a bound above 0. Each carry is an AND or an OR with the last."""
    start, lowest = len(circuit), (bound & -bound).bit_length() - 1
    carry = x[lowest]
    for k in range(lowest + 1, len(x)):
        if not bound >> k & 1:
            circuit.x([carry, x[k]])
        circuit.rccx(carry, x[k], scratch[k])
        carry = scratch[k]
        if not bound >> k & 1:
            circuit.x(carry)
    with undone(circuit, start):
        _toggle(circuit, [*controls, carry], flag)


def _add_chosen(
    circuit: QuantumCircuit, constants: dict[int, int], x: Bits, scratch: Bits, ancilla: int
) -> None:
    """Adds the XOR of the constants whose qubits are 1."""
    start = len(circuit)
    for qubit, constant in constants.items():
        for k in range(len(x)):
            if constant >> k & 1:
                circuit.cx(qubit, scratch[k])
    with undone(circuit, start):
        add(circuit, scratch, x, ancilla)


class Modular:
    """Arithmetic modulo a number, with a scratch register, a flag and an ancilla after the rest."""

    def __init__(self, modulus: int, *widths: int) -> None:
        self.modulus = modulus
        self.circuit, registers = allocate(*widths, modulus.bit_length(), 1, 1)
        *self.registers, self._scratch, (self.flag,), (self._ancilla,) = registers

    def _reduce(self, x: Bits) -> None:
        """The flag is the top bit of x, and afterwards tells whether the modulus was taken off."""
        _at_least(self.circuit, x, self.modulus, self.flag, self._scratch)
        _add_chosen(self.circuit, {self.flag: -self.modulus}, x, self._scratch, self._ancilla)

    def add(self, a: Bits, b: Bits, controls: Bits = ()) -> None:
        add(self.circuit, a, [*b, self.flag], self._ancilla, controls)
        self._reduce(b)
        less(self.circuit, b, a, self.flag, self._ancilla, controls)

    def double(self, x: Bits) -> Bits:
        """The shift only renames qubits, so the result is in those that are given back."""
        x, self.flag = [self.flag, *x[:-1]], x[-1]
        self._reduce(x)
        self.circuit.cx(x[0], self.flag)
        return x

    def _add_constant(self, control: int, constant: int, x: Bits) -> None:
        circuit, flag, scratch = self.circuit, self.flag, self._scratch
        _at_least(circuit, x, self.modulus - constant, flag, scratch, [control])
        chosen = {control: constant, flag: constant ^ constant - self.modulus}
        _add_chosen(circuit, chosen, x, scratch, self._ancilla)
        _at_least(circuit, x, constant, flag, scratch, [control])
        circuit.cx(control, flag)

    def multiply(self, control: int, factor: int, x: Bits, product: Bits, both: int) -> None:
        """x *= factor, if the control is 1. `product` and `both` are zero before and after."""

        def add_multiple(factor: int) -> None:
            for k, bit in enumerate(x):
                self.circuit.rccx(control, bit, both)
                self._add_constant(both, (factor << k) % self.modulus, product)
                self.circuit.rccx(control, bit, both)

        add_multiple(factor)
        for pair in zip(x, product, strict=True):
            self.circuit.cswap(control, *pair)
        add_multiple(-pow(factor, -1, self.modulus))


def modular_product(width: int) -> QuantumCircuit:
    """a * b modulo 2^width - 5, by Horner's rule."""
    field = Modular(2**width - 5, width, width, width)
    a, b, result = field.registers
    # The doublings rotate the product through its qubits and the flag, and so end in place.
    ring = [*result, field.flag]
    *product, field.flag = ring[width - 1 :] + ring[: width - 1]
    for source, target in zip(b, product, strict=True):
        field.circuit.ccx(a[-1], source, target)
    for bit in reversed(a[:-1]):
        product = field.double(product)
        field.add(b, product, [bit])
    return field.circuit


def modular_power(modulus: int, base: int, exponent_width: int) -> QuantumCircuit:
    width = modulus.bit_length()
    field = Modular(modulus, exponent_width, width, width, 1)
    exponent, power, product, (both,) = field.registers
    field.circuit.x(power[0])
    for k, bit in enumerate(exponent):
        field.multiply(bit, pow(base, 2**k, modulus), power, product, both)
    return field.circuit
