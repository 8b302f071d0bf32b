"""The passes that save T gates keep the exact operator, and do save them."""

import random

import pytest
from decomposition import decomposed, gates_in, operator, qubits, t
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.dialects.gate.circuit import Gate, Kind, Measure, flip, phase, walk
from xdsl_qopt.passes.decompose.measure_ands import MeasureAnds
from xdsl_qopt.passes.decompose.reduce_t import ReduceTCount
from xdsl_qopt.passes.decompose.temporary_ands import TemporaryAnds
from xdsl_qopt.synthesis.effort import Effort
from xdsl_qopt.synthesis.t_count.flip_graphs import monomials, parities_of, with_fewer_terms
from xdsl_qopt.synthesis.t_count.todd import reduced


def signature(parities, width):
    bits = [[parity >> k & 1 for parity in parities] for k in range(width)]
    triples = ((a, b, c) for a in bits for b in bits for c in bits)
    return [sum(map(min, *triple)) % 2 for triple in triples]


def multiplier(bits, modulus):
    """c += a * b in GF(2^bits), as Toffoli gates."""
    gates = []
    for i in range(bits):
        for j in range(bits):
            power = 1 << i + j
            while power >> bits:
                power ^= modulus << power.bit_length() - 1 - bits
            gates += [flip(2 * bits + k, i, bits + j) for k in range(bits) if power >> k & 1]
    return operator(3 * bits, *gates)


def clifford_t_circuit(seed):
    rng = random.Random(seed)
    wires = range(rng.choice([3, 4, 5]))
    rare = rng.choice([0.02, 0.1, 0.3])

    def gate():
        a, b = rng.sample(wires, 2)
        if rng.random() < rare:
            return Gate(rng.choice([Kind.H, Kind.H, Kind.Y]), (a,))
        turn = phase(rng.choice([0.25, -0.25, 0.25, -0.25, 0.5, -0.5, 1]), a)
        return rng.choice([flip(a, b)] * 4 + [turn] * 4 + [flip(a), phase(1, a, b)])

    return operator(len(wires), *(gate() for _ in range(rng.choice([40, 90]))))


@pytest.mark.parametrize("seed", range(10))
def test_todd_keeps_the_signature_of_a_table(seed):
    rng = random.Random(seed)
    table = rng.sample(range(1, 128), 50)
    found = reduced(table, Effort(1e6), rng)
    assert len(found) < 30
    assert signature(found, 7) == signature(table, 7)


def test_flips_find_karatsuba_products():
    terms = [(1 << i, 4 << j, 16 << i + j) for i in range(2) for j in range(2)]
    found = with_fewer_terms(monomials(parities_of(terms)), Effort(1e4), random.Random(0))
    assert len(found) == 3
    assert signature(parities_of(found), 7) == signature(parities_of(terms), 7)


@pytest.mark.parametrize("seed", range(40))
def test_reducing_keeps_the_operator_and_its_phase(seed):
    circuit = clifford_t_circuit(seed)
    result = ReduceTCount(0.05).transform(circuit)
    assert_same_meaning(circuit, result)
    assert t(result) <= t(circuit)
    assert qubits(result) == qubits(circuit)


@pytest.mark.parametrize("seed", range(30))
def test_gadgets_keep_the_operator_within_the_room(seed):
    rng = random.Random(seed)
    toffolis = [flip(*rng.sample(range(5), rng.choice([2, 3, 3]))) for _ in range(6)]
    circuit = operator(5, *toffolis) if seed % 3 else clifford_t_circuit(seed)
    circuit, most = decomposed(circuit, "clifford+t", level=1), 5 + rng.randint(1, 5)
    result = ReduceTCount(0.05, gadgets=12, max_qubits=most).transform(circuit)
    assert_same_meaning(circuit, result)
    assert t(result) <= t(ReduceTCount(0.05).transform(circuit))
    assert qubits(result) <= most


@pytest.mark.parametrize("seed", range(15))
def test_other_steps_stay_where_they_are(seed):
    circuit = random_circuit(seed, clifford_t=True, flags=True, measurements=True, steps=12)
    circuit = decomposed(circuit, "clifford+t", level=1, precision=0.5)
    assert_same_meaning(circuit, ReduceTCount(0.02, 12, qubits(circuit) + 2).transform(circuit))


def test_a_field_product_takes_fewer_t_gates_than_its_toffolis():
    circuit = multiplier(3, 0b1011)
    plain = decomposed(circuit, "clifford+t", level=1)
    unitary, measuring = (ReduceTCount(gadgets=g).transform(plain) for g in (0, 12))
    assert (t(plain), t(unitary), t(measuring)) == (36, 29, 24)
    assert not any(type(step) is Measure for step in walk(unitary.steps))
    assert_same_meaning(circuit, unitary)
    assert_same_meaning(circuit, measuring)


def test_gadgets_see_through_hadamard_gates():
    ladder = [flip(4, 0, 1), flip(5, 2, 4)]
    circuit = operator(7, *ladder, flip(6, 3, 5), *reversed(ladder))
    plain = decomposed(circuit, "clifford+t", level=1)
    result = ReduceTCount(gadgets=12).transform(plain)
    assert (t(plain), t(result)) == (23, 12)
    assert_same_meaning(circuit, result)


def ripple_adder(bits):
    """Wire 0 is the carry in, and each bit has a wire of b and then one of a."""
    up, down = [], []
    for c in range(0, 2 * bits, 2):
        b, a = c + 1, c + 2
        up += flip(b, a), flip(c, a), flip(a, b, c)
        down[:0] = flip(a, b, c), flip(c, a), flip(b, c)
    return operator(2 * bits + 1, *up, *down)


@pytest.mark.parametrize(("room", "count"), [(4, 16), (3, 20), (2, 24)])
def test_each_spare_qubit_saves_four_t_gates_of_an_adder(room, count):
    circuit = ripple_adder(4)
    result = MeasureAnds().transform(TemporaryAnds(9 + room).transform(circuit))
    assert_same_meaning(circuit, result)
    assert (t(decomposed(result, "clifford+t", level=1)), qubits(result)) == (count, 9 + room)


@pytest.mark.parametrize("seed", range(40))
def test_temporary_ands_keep_the_operator(seed):
    rng = random.Random(seed)

    def gate():
        a, b = (~wire if rng.random() < 0.4 else wire for wire in rng.sample(range(2), 2))
        toffoli, other = flip(rng.choice([2, 3]), a, b), flip(2, *rng.sample([0, 1, 3], 2))
        return rng.choice([toffoli, toffoli, other, flip(max(a, ~a), b), Gate(Kind.H, (3,))])

    circuit = operator(4, *(gate() for _ in range(10)), flip(2, 0, 1), flip(3, ~0, 1))
    result = TemporaryAnds(rng.choice([None, 5])).transform(circuit)
    assert_same_meaning(circuit, result)
    assert_same_meaning(circuit, MeasureAnds().transform(result))
    assert qubits(result) > 4
    assert len(gates_in(result)) > len(gates_in(circuit))
