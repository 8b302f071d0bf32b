import random

import pytest
from random_circuits import random_circuit

from xdsl_qopt.dialects.gate.circuit import Gate, Kind
from xdsl_qopt.synthesis.analysis.value_numbering import ONE, ZERO, Algebra, Numbering


@pytest.fixture
def algebra():
    return Algebra()


def test_and_is_associative_and_distributes(algebra):
    a, b, c = (algebra.variable() for _ in range(3))
    both = algebra.conjoin
    assert both([both([a, b]), c]) == both([a, both([b, c])]) == both([c, b, a])
    assert both([a, b ^ c]) == both([a, b]) ^ both([a, c])
    assert both([a, b ^ ONE]) == both([a, b]) ^ a


def test_and_is_idempotent(algebra):
    a, b = algebra.variable(), algebra.variable()
    product = algebra.conjoin([a, b])
    assert algebra.conjoin([product, a]) == product
    assert algebra.conjoin([product, a ^ ONE]) == ZERO
    assert algebra.conjoin([product ^ ONE, a]) == product ^ a
    assert algebra.conjoin([a, a ^ b]) == product ^ a


def test_equal_names_are_equal_truth_tables():
    merged = 0
    for seed in range(60):
        rng = random.Random(seed)
        algebra = Algebra()
        tables = {ZERO: 0, ONE: 0xFFFF}
        tables |= {algebra.variable(): table for table in (0xAAAA, 0xCCCC, 0xF0F0, 0xFF00)}
        for _ in range(150):
            values = rng.sample(list(tables)[: rng.choice([8, 16, 150])], rng.choice([2, 2, 3]))
            if rng.random() < 0.5:
                value, table = values[0] ^ values[1], tables[values[0]] ^ tables[values[1]]
            else:
                value, table = algebra.conjoin(values), 0xFFFF
                for each in values:
                    table &= tables[each]
            merged += value in tables
            assert tables.setdefault(value, table) == table
    assert merged > 1000


def test_classical_code_and_its_inverse_leave_the_inputs():
    for seed in range(20):
        steps = random_circuit(seed, kinds=(Kind.X, Kind.SWAP), ancillas=False).steps
        numbering = Numbering(range(4))
        before = dict(numbering.wires)
        for step in (*steps, *reversed(steps)):
            numbering.apply(step)
        assert numbering.wires == before


def test_a_hadamard_gives_a_new_value():
    numbering = Numbering([0])
    before = numbering.wires[0]
    numbering.apply(Gate(Kind.H, (0,)))
    assert numbering.wires[0] not in (before, before ^ ONE, ZERO, ONE)
