"""What well-known circuits cost. The gate-set page lists the same figures."""

from dataclasses import replace

import pytest
from decomposition import cx, decomposed, operator, qubits, t
from random_circuits import assert_same_meaning

from xdsl_qopt.dialects.gate.circuit import Alloc, Circuit, Fate, Gate, Kind, Release, flip, phase

TOFFOLI = operator(3, flip(2, 0, 1))


def increment(n):
    return operator(n, *[flip(k, *range(k)) for k in reversed(range(n))])


def fourier(n):
    steps = []
    for k in range(n):
        steps += Gate(Kind.H, (k,)), *[phase(2.0 ** (k - j), k, j) for j in range(k + 1, n)]
    return operator(n, *steps)


def ripple_adder(n):
    """With the carry in on wire 0, and the carry out on the last."""
    up, down = [], []
    for k in range(n):
        carry, b, a = 2 * k, 2 * k + 1, 2 * k + 2
        up += flip(b, a), flip(carry, a), flip(a, carry, b)
        down = [flip(a, carry, b), flip(carry, a), flip(b, carry), *down]
    return operator(2 * n + 2, *up, flip(2 * n + 1, 2 * n), *down)


def fresh_target(*steps):
    target = steps[0].targets[0]
    return Circuit(tuple(range(target)), [Alloc(target), *steps], tuple(range(target + 1)))


def discarding(circuit, *wires):
    steps = [*circuit.steps, *[Release(wire, Fate.DISCARD) for wire in wires]]
    return replace(circuit, steps=steps, outputs=tuple(sorted({*circuit.outputs} - {*wires})))


SIZES = {
    "toffoli": (TOFFOLI, 3, 6),
    "toffoli onto zero": (fresh_target(flip(2, 0, ~1)), 3, 3),
    "three controls onto zero": (fresh_target(flip(3, 0, 1, 2)), 4, 8),
    "measured toffoli": (replace(TOFFOLI, measured=True), 3, 3),
    "toffoli with discarded controls": (discarding(TOFFOLI, 0, 1), 3, 4),
    "two toffolis with the same controls": (operator(4, flip(2, 0, 1), flip(3, 0, ~1)), 4, 8),
    "two toffolis with one target": (operator(4, flip(3, 0, 1), flip(3, 0, 2)), 4, 8),
    "fredkin": (operator(3, Gate(Kind.SWAP, (1, 2), (0,))), 3, 7),
    "controlled h": (operator(2, Gate(Kind.H, (1,), (0,))), 2, 1),
    "controlled y": (operator(2, Gate(Kind.Y, (1,), (~0,))), 2, 1),
    "controlled preparation": (fresh_target(Gate(Kind.RY, (1,), (0,), 0.3)), 2, 1),
    "doubly controlled rotation": (operator(3, Gate(Kind.RX, (2,), (0, 1), 0.3)), 3, 4),
    "phase on five": (operator(5, phase(1.0, *range(5))), 6, 18),
    "increment": (increment(8), 13, 40),
    "adder": (ripple_adder(3), 8, 31),
    "fourier": (fourier(8), 8, 43),
}


@pytest.mark.parametrize("name", SIZES)
def test_cx_counts(name):
    circuit, width, count = SIZES[name]
    result = decomposed(circuit)
    assert (qubits(result), cx(result)) == (width, count)
    assert_same_meaning(circuit, result)


@pytest.mark.parametrize("controls", [3, 4, 11, 200])
def test_many_controls_take_six_cx_each_and_one_ancilla(controls):
    circuit = operator(controls + 1, flip(controls, *range(controls)))
    result = decomposed(circuit, "clifford+t")
    assert (qubits(result), cx(result)) == (controls + 2, 6 * controls - 6)
    assert t(result) <= 8 * controls - 9


def test_a_borrowed_qubit_keeps_the_cost_linear():
    result = decomposed(operator(52, flip(50, *range(50))), max_qubits=52)
    assert qubits(result) == 52
    assert cx(result) <= 12 * 50


def test_measurement_undoes_ands_without_t_gates():
    result = decomposed(operator(11, flip(10, *range(10))), "clifford+t", dynamic=True)
    assert t(result) == 4 * 9


def test_a_lookup_switches_between_sibling_ands():
    def address(value):
        return [wire if value >> (4 - wire) & 1 else ~wire for wire in range(5)]

    rows = [Gate(Kind.H, (5 + k,), tuple(address(value))) for value in range(32) for k in range(2)]
    circuit = operator(7, *rows)
    result = decomposed(circuit, "clifford+t")
    assert cx(result) < 10 * 32
    assert_same_meaning(circuit, result)


def test_max_qubits_removes_the_ancillas_of_a_ladder():
    ladder = operator(
        5,
        *(Alloc(5), flip(5, 0, 1), Alloc(6), flip(6, 5, 2), flip(4, 6, 3), flip(3, 6)),
        *(flip(6, 5, 2), Release(6), flip(2, 5), flip(5, 0, 1), Release(5), flip(1, 0), flip(0)),
    )
    for most in (5, 6, 7):
        result = decomposed(ladder, max_qubits=most)
        assert qubits(result) == most
        assert_same_meaning(increment(5), result)
