"""Tables are found in any spelling, built in each way, and keep their meaning."""

import math
import random

import pytest
from decomposition import cx, operator, qubits, t
from helpers import circuit_of, load
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.dialects.gate.circuit import (
    Alloc,
    Circuit,
    Conjugate,
    Controlled,
    Gate,
    Kind,
    flip,
    inverse,
    phase,
    renamed,
)
from xdsl_qopt.dialects.logic.selects import Select
from xdsl_qopt.dialects.logic.tables import Lookup, Multiplex, Permute
from xdsl_qopt.passes.logic.find_tables import FindTables
from xdsl_qopt.passes.logic.steps import holds
from xdsl_qopt.passes.logic.synthesize_tables import SynthesizeTables
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.synthesis.structure.flattening import flatten

WAYS = [("cx", False), ("t", False), ("cx", True)]


def assert_built_right(circuit, objective, rotations, room):
    most = None if room is None else qubits(circuit) + room
    built = flatten(SynthesizeTables(objective, most, rotations).transform(circuit), ancillas=False)
    assert_same_meaning(circuit, built)
    assert most is None or qubits(built) <= most


@pytest.mark.parametrize(("objective", "rotations"), WAYS)
@pytest.mark.parametrize("seed", range(8))
def test_lookups(seed, objective, rotations):
    rng = random.Random(seed)
    width, targets = rng.choice([(3, 3), (5, 2), (6, 1), (4, 3)])
    rows = rng.sample(range(1 << width), rng.choice([1, 1 << width - 1, 1 << width]))
    wires = tuple(range(width + targets))
    table = Lookup(width, tuple((row, rng.randrange(1 << targets)) for row in rows), wires)
    circuit = Circuit(wires[:-1], [Alloc(wires[-1]), table], wires)
    assert_built_right(circuit, objective, rotations, [None, 0, 2, 6][seed % 4])


@pytest.mark.parametrize(("objective", "rotations"), WAYS)
@pytest.mark.parametrize("seed", range(6))
def test_permutations(seed, objective, rotations):
    rng = random.Random(seed)
    width = 3 + seed % 3
    rows = rng.sample(range(1 << width), 1 << width if seed < 4 else 3)
    table = Permute(width, tuple(zip(rows, rows[1:] + rows[:1], strict=True)), (*range(width),))
    assert_built_right(operator(width, table), objective, rotations, [None, 0, 2][seed // 2])


def test_what_a_conjugation_undoes_is_not_taken_to_start_from_zero():
    rows = tuple((row, 1) for row in random.Random(0).sample(range(32), 15))
    lookup = Conjugate((Lookup(5, rows, (*range(6),)),), (Gate(Kind.H, (5,)),))
    turns = Multiplex(1, ((0, 0.3), (1, 0.7)), (0, 5), Kind.RY)
    preparation = Conjugate((turns, phase(0.2, 0, 5), phase(0.4, ~0, 5)), (flip(1, 5),))
    for step in (lookup, preparation):
        circuit = Circuit((*range(5),), [Alloc(5), step], (*range(6),))
        assert_built_right(circuit, "cx", True, 0)


def nest(rng, index, leaf):
    if not index:
        return leaf()
    arms = [(c, nest(rng, index[1:], leaf)) for c in (index[0], ~index[0]) if rng.random() < 0.9]
    steps = [Controlled((control,), tuple(arm)) for control, arm in arms if arm]
    return steps + (leaf() if rng.random() < 0.1 else [])


@pytest.mark.parametrize("seed", range(24))
def test_arms_on_an_index(seed):
    rng = random.Random(seed)

    def leaf():
        if rng.random() < 0.5:
            return [Gate(Kind.H, (4,)), rng.choice([flip(5), phase(1, 5)]), flip(4, 5)]
        steps = random_circuit(rng, qubits=2, steps=2, max_controls=1, ancillas=seed % 2).steps
        return list(renamed(steps, {wire: wire + 4 for wire in range(9)}))

    circuit = operator(6, *nest(rng, [0, 1, 2, 3], leaf))
    found = FindTables().transform(circuit)
    assert_same_meaning(circuit, found)
    assert_built_right(found, "cx", seed % 3 > 0, [None, None, 0, None][seed % 4])


def test_a_full_nest_is_a_select():
    def arms(index):
        bodies = [arms(index[1:]), arms(index[1:])] if index[1:] else [[flip(3)], [phase(1, 3)]]
        return tuple(
            Controlled((c,), tuple(b)) for c, b in zip((index[0], ~index[0]), bodies, strict=True)
        )

    assert holds(FindTables().transform(operator(4, *arms([0, 1, 2]))), Select)


@pytest.mark.parametrize("seed", range(12))
def test_rotations_under_exclusive_controls(seed):
    rng = random.Random(seed)

    def prepare(wire):
        if wire == 4:
            return ()
        kind = rng.choice([Kind.RY] * 8 + [Kind.RX, Kind.H])
        turn = [Gate(kind, (wire,), (), 0.0 if kind is Kind.H else rng.random())]
        turn += [phase(rng.random(), wire)] * (seed % 2)
        arms = [Controlled((control,), prepare(wire + 1)) for control in (wire, ~wire)]
        return (*turn, *(arm for arm in arms if arm.body))

    circuit = operator(4, *prepare(0))
    found = FindTables().transform(circuit)
    assert holds(found, Multiplex)
    assert_same_meaning(circuit, found)
    closed = Circuit((), [*map(Alloc, range(4)), *found.steps], found.outputs)
    built = SynthesizeTables(rotations=True).transform(closed)
    assert_same_meaning(closed, built)


def compiled(source, **options):
    return circuit_of(load(source, "qunity", entry="@f").module, **options)


def images(circuit, inputs):
    run = circuit_meaning(circuit).run
    states = [run({row: 1})[0] for row in inputs]
    return [next(key for key, value in state.items() if abs(value - 1) < 1e-6) for state in states]


def arms(width, bodies):
    return "; ".join(f"$num_to_state{{{width}, {k}}} -> {body}" for k, body in enumerate(bodies))


def test_a_written_table_takes_one_cx_for_each_bit_or_few_ands():
    words = random.Random(0).choices(range(64), k=32)
    rows = arms(5, (f"(x, $num_to_state{{6, {word}}})" for word in words))
    source = f"def @f : Num{{5}} -> Num{{5}} * Num{{6}} := lambda x -> ctrl x [{rows}] end"
    narrow = compiled(source, gate_set="cx", max_qubits=11)
    assert cx(narrow) <= 6 * 31
    assert images(narrow, range(32)) == [row | word << 5 for row, word in enumerate(words)]
    assert t(compiled(source, gate_set="clifford+t", dynamic=True, level=1)) <= 4 * 17


def test_a_written_permutation_needs_no_ancilla():
    order = random.Random(0).sample(range(64), 64)
    rows = arms(6, (f"$num_to_state{{6, {image}}}" for image in order))
    circuit = compiled(f"def @f : Num{{6}} -> Num{{6}} := pmatch [{rows}] end", gate_set="cx")
    assert qubits(circuit) == 6
    assert cx(circuit) <= 11 * 32 + 62
    assert images(circuit, range(0, 64, 5)) == order[::5]


def test_an_else_that_does_nothing_is_not_tested():
    rows = arms(3, (f"(k, @gate_1q{{6, {k}, @not}}(s))" for k in range(6)))
    both = "Num{3} * Num{6}"
    source = f"def @f : {both} -> {both} := lambda (k, s) -> ctrl k [{rows}; else -> (k, s)] end"
    circuit = compiled(source, gate_set="clifford+t", dynamic=True, level=1)
    assert t(circuit) <= 4 * 5
    assert images(compiled(source), range(8)) == [k | (k < 6) << k + 3 for k in range(8)]


PREPARE = """
def @load{#n, #at} : Num{#n} -> Num{#n} := if #n = 0 then @id{Unit} else
    lambda (x, xs) -> let (x, xs) = (u3{sqrt(#at) / 2, 0, 0}(x), xs) in
    ctrl x [$0 -> (x, @load{#n - 1, 2 * #at}(xs)); $1 -> (x, @load{#n - 1, 2 * #at + 1}(xs))]
endif end
def @f : Unit -> Num{4} := lambda () -> @load{4, 1}($num_to_state{4, 0}) end
"""


def test_a_recursive_preparation_takes_one_multiplexor_for_each_qubit():
    circuit = compiled(PREPARE, gate_set="cx")
    assert (qubits(circuit), cx(circuit)) == (4, 2**4 - 4 - 1)
    (state,) = circuit_meaning(circuit).run({0: 1})
    assert state[0] == pytest.approx(math.prod(math.cos(math.sqrt(k) / 4) for k in (1, 2, 4, 8)))
    # One approximation of about 3 log2(15 / 1e-3) T gates for each of the 15 angles.
    assert t(compiled(PREPARE, gate_set="clifford+t", precision=1e-3, level=1)) < 15 * 50


def test_complex_amplitudes_take_no_more_cx_than_real_ones():
    source = PREPARE.replace("/ 2, 0, 0", "/ 2, sqrt(#at + 1), 0")
    circuit = compiled(source, gate_set="cx")
    assert (qubits(circuit), cx(circuit)) == (4, 2**4 - 4 - 1)
    assert_same_meaning(compiled(source, level=0), circuit)


WHEN = "def @f : Bit * T -> Bit * T := lambda (c, x) -> ctrl c [$0 -> (c, x); $1 -> (c, @g(x))] end"


def test_only_the_sums_of_an_adder_are_controlled():
    source = f"type T := Num{{6}} * Num{{6}} end def @g : T -> T := @rev_adder{{6}} end {WHEN}"
    circuit = compiled(source, gate_set="cx", max_qubits=14)
    assert cx(circuit) <= 16 * 6 - 12
    rows = [c | 45 << 1 | 27 << 7 for c in (0, 1)]
    assert images(circuit, rows) == [rows[0], 1 | 45 << 1 | (45 + 27) % 64 << 7]


def test_a_subtraction_costs_what_an_addition_does_under_a_control_or_beside_it():
    head = "type T := Num{6} * Num{6} end def @g : T -> T := lambda @rev_adder{6}(x) -> x end"
    assert cx(compiled(f"{head} {WHEN}", gate_set="cx")) <= 16 * 6 - 12
    either = WHEN.replace("$0 -> (c, x)", "$0 -> (c, @rev_adder{6}(x))")
    circuit = compiled(f"{head} {either}", gate_set="cx")
    assert cx(circuit) <= 12 * 6
    rows = [c | 45 << 1 | 27 << 7 for c in (0, 1)]
    assert images(circuit, rows) == [45 << 1 | 72 % 64 << 7, 1 | 45 << 1 | -18 % 64 << 7]


def test_a_controlled_constant_takes_one_and_for_each_bit():
    source = f"type T := Num{{8}} end def @g : T -> T := @add_const{{8, 181}} end {WHEN}"
    assert t(compiled(source, gate_set="clifford+t", dynamic=True, level=1)) <= 4 * 8
    assert images(compiled(source), [200, 201]) == [200, 1 | (100 + 181) % 256 << 1]


@pytest.mark.parametrize("seed", range(30))
def test_controls_on_parities_around_an_uncomputation(seed):
    rng = random.Random(seed)

    def parities():
        pairs = (rng.sample(range(4), 2) for _ in range(rng.randint(0, 3)))
        return [flip(a, *rng.choice([[b], [b], [~b], []])) for a, b in pairs]

    body = [Gate(Kind.H, (0,))]
    for _ in range(3):
        before, toffoli = parities(), flip(*rng.sample(range(4), 3))
        after = [*inverse(before), *parities()]
        body = [*before, toffoli, *body, toffoli, *rng.sample(after, len(after))]
    circuit = operator(5, Controlled((4,), tuple(body)))
    assert_same_meaning(circuit, flatten(circuit))
