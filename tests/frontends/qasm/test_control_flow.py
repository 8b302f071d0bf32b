"""What Qiskit exports comes back with the same outcomes, in a form that Qiskit loads."""

import random
import re

import numpy as np
import openqasm3
import pytest
from dynamic_circuits import outcomes, random_circuit
from helpers import EXAMPLES, error_of, load, output_of, qiskit_matrix
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import ClassicalRegister, Clbit, Gate, Parameter, QuantumRegister, Qubit
from qiskit.circuit.classical import expr, types
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Operator

from xdsl_qopt import CompileError, compile_file, compile_string
from xdsl_qopt.dialects.gate.circuit import If, walk
from xdsl_qopt.dialects.gate.reader import read_circuit
from xdsl_qopt.semantics import plans

HEAD = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'


def likely(chances):
    return pytest.approx({key: p for key, p in chances.items() if p > 1e-9}, abs=1e-7)


def assert_same_outcomes(text, expected, **settings):
    """Both as it is read, and as Qiskit runs what is printed."""
    compiled = compile_string(text, "qasm", **settings)
    assert expected == likely(compiled.outcomes())
    printed, width = {}, len(next(iter(expected)))
    for bits, chance in outcomes(qasm3.loads(compiled.qasm())).items():
        printed[bits[:width]] = printed.get(bits[:width], 0) + chance
    assert expected == likely(printed)


@pytest.mark.parametrize("seed", range(24))
def test_random_control_flow(seed):
    circuit = random_circuit(random.Random(seed))
    settings = [{}, {"gate_set": "cx"}, {"dynamic": True}][seed % 3]
    text, expected = qasm3.dumps(circuit), outcomes(circuit)
    load(text, "qasm").module.verify()
    printed = compile_string(text, "qasm", **settings).qasm()
    assert expected == likely(compile_string(printed, "qasm").outcomes())


def tossed():
    circuit = QuantumCircuit(3, 3)
    circuit.ry(1.0, 0)
    circuit.ry(2.0, 1)
    circuit.measure([0, 1], [0, 1])
    return circuit, circuit.cregs[0]


def with_switch(circuit, c):
    with circuit.switch(c) as case:
        with case(0, 3):
            circuit.x(2)
        with case(1, case.DEFAULT):
            circuit.h(2)


def with_while(circuit, c):
    with circuit.while_loop((c, 1)):
        circuit.ry(0.4, 2)
        circuit.h(0)
        circuit.measure(0, 0)


def with_break_and_continue(circuit, c):
    with circuit.for_loop([1, 2, 5]) as turn:
        circuit.rx(turn / 3.0, 2)
        with circuit.if_test((0, True)):
            circuit.continue_loop()
        circuit.h(1)
        circuit.measure(1, 1)
        with circuit.if_test((1, False)):
            circuit.break_loop()


def with_variables(circuit, c):
    old = circuit.add_var("old", expr.cast(c, types.Uint(4)))
    scale = circuit.add_var("scale", expr.lift(0.5))
    circuit.h(0)
    circuit.measure(0, 0)
    circuit.store(expr.index(old, 3), c[0])
    with circuit.if_test(expr.greater(expr.mul(expr.cast(old, types.Float()), scale), 4.2)):
        circuit.x(2)


def with_masks(circuit, c):
    with circuit.if_test(expr.equal(expr.bit_and(expr.bit_not(c), 5), 4)):
        circuit.x(2)
    with circuit.if_test(expr.less(expr.shift_right(expr.add(c, 6), 1), 1)) as otherwise:
        circuit.h(2)
    with otherwise:
        circuit.ry(0.3, 2)


def with_timing(circuit, c):
    stretch = circuit.add_stretch("gap")
    circuit.delay(expr.mul(stretch, 2), 0)
    circuit.delay(1.5, 1, "us")
    circuit.barrier()
    with circuit.box(duration=100, unit="dt"):
        circuit.cx(1, 2)


@pytest.mark.parametrize(
    "extend",
    [with_switch, with_while, with_break_and_continue, with_variables, with_masks, with_timing],
)
def test_each_kind_that_qiskit_exports(extend):
    circuit, c = tossed()
    extend(circuit, c)
    circuit.measure(2, 2)
    early_switch = qasm3.ExperimentalFeatures.SWITCH_CASE_V1
    for text in {qasm3.dumps(circuit), qasm3.dumps(circuit, experimental=early_switch)}:
        assert_same_outcomes(text, outcomes(circuit))


def test_parameters_and_registers_that_overlap():
    qubits, bits, angle = [Qubit(), Qubit()], [Clbit(), Clbit()], Parameter("θ")
    registers = QuantumRegister(name="a", bits=qubits), QuantumRegister(name="b", bits=qubits[1:])
    both, one = ClassicalRegister(name="c", bits=bits), ClassicalRegister(name="d", bits=bits[:1])
    circuit = QuantumCircuit(*registers, both, one)
    circuit.ry(abs(angle).arcsin() + angle**2, 0)
    circuit.measure(0, 0)
    with circuit.if_test((one, 1)):
        circuit.h(1)
    circuit.measure(1, 1)
    expected = outcomes(circuit.assign_parameters([-0.5]))
    assert_same_outcomes(qasm3.dumps(circuit, allow_aliasing=True), expected, defines={"θ": -0.5})


@pytest.mark.parametrize("dumps", [qasm2.dumps, qasm3.dumps])
def test_qiskits_standard_gates(dumps):
    """Its exporters drop global phases."""
    rng, circuit = random.Random(0), QuantumCircuit(4)
    for gate in get_standard_gate_name_mapping().values():
        if isinstance(gate, Gate) and (gate.num_qubits or dumps is qasm3.dumps):
            bound = gate.base_class(*(rng.uniform(-3, 3) for _ in gate.params))
            circuit.append(bound, rng.sample(range(4), gate.num_qubits))
    matrix = qiskit_matrix(compile_string(dumps(circuit), "qasm", level=0).qasm(), 4, 4)
    assert Operator(matrix).equiv(circuit)


@pytest.mark.parametrize(
    ("program", "function"),
    [
        ("r = n * 3 - 2;", lambda n: n * 3 - 2),
        ("r = (n - 4) / 3 * 4 + (n - 4) % 3;", lambda n: [-5, -4, -2, -1, 0, 1, 2, 4][n]),
        ("r = n * (n - 5) < -5;", lambda n: n in (2, 3)),
        ("r = popcount(c) << n % 2;", lambda n: n.bit_count() << n % 2),
        ("for int i in [1:n] r += i;", lambda n: n * (n + 1) // 2),
        (
            "array[int, 3] a = {4, 5, 6}; r = a[int(c[0]) + int(c[1])];",
            lambda n: 4 + (n & 1) + (n >> 1 & 1),
        ),
        ("float f = 1.5; if (n > 2) f = 4; r = int(2 * f);", lambda n: 8 if n > 2 else 3),
        ("uint[3] k = n; while (k > 1) { k -= 2; r += 1; }", lambda n: n // 2),
        ("r = 1; if (n == 3) end; r = 2;", lambda n: 2 - (n == 3)),
        (
            "def low(bit[3] b) -> int { for int i in [0:2] if (b[i]) return i; return 7; }"
            "r = low(c);",
            lambda n: (n & -n).bit_length() - 1 if n else 7,
        ),
    ],
)
def test_arithmetic_on_measured_bits(program, function):
    text = f"""{HEAD} qubit[3] q; output bit[3] c; output int[6] r;
        h q; c = measure q; int n = int(c); {program}"""
    expected = {f"{function(n) % 64:06b}{n:03b}"[::-1]: 1 / 8 for n in range(8)}
    printed = compile_string(text, "qasm").qasm()
    assert compile_string(printed, "qasm").outcomes() == pytest.approx(expected)


def test_an_angle_that_is_measured_bit_by_bit():
    """Iterative phase estimation of 5/8 of a turn."""
    text = f"""{HEAD} qubit q; qubit target; output angle[3] a; x target;
        for int k in [2:-1:0] {{
            reset q; h q; pow(2 ** k) @ cp(2 * pi * 5 / 8) q, target;
            a >>= 1; inv @ p(a) q; h q; measure q -> a[2];
        }}"""
    assert_same_outcomes(text, {"101": 1})


def conditionals(text):
    (function,) = load(text, "qasm").module.ops
    return sum(type(step) is If for step in walk(read_circuit(function).steps))


@pytest.mark.parametrize(
    "statement",
    [
        "if ({xor}) x r;",
        "if ({xor}) t r; else h r;",
        "if (c == 5) {{ h r; t r; }} else x r;",
        "if (c[0:{half} - 1] < c[{half}:]) x r;",
        "if (c[0:{half} - 1] + c[{half}:] == 3) x r;",
    ],
)
def test_conditions_are_linear_in_their_bits(statement):
    def size(bits):
        xor = " ^ ".join(f"c[{k}]" for k in range(bits))
        test = statement.format(xor=xor, half=bits // 2)
        return conditionals(f"{HEAD}qubit[{bits}] q; qubit r; bit[{bits}] c = measure q; {test}")

    assert size(48) <= 3 * size(24) <= 3 * 24 * 16


@pytest.mark.parametrize(("ones", "fires"), [("q[0]; x q[95]", "1"), ("q[0]; x q[50]", "0")])
def test_a_wide_condition_is_right_and_loads(ones, fires):
    text = f"""{HEAD}qubit[96] q; qubit r; bit[96] c; bit out; x {ones}; c = measure q;
        if (c == {2**95 + 1}) x r; out = measure r;"""
    printed = compile_string(text, "qasm", level=0).qasm()
    assert compile_string(printed, "qasm").outcomes() == {fires: 1}
    assert fires == "0" or qasm3.loads(printed).num_qubits <= 98


def test_wide_conditions_share_what_they_have_in_common():
    tests = "".join(f"if (c == {k}) ry({k}) r;" for k in range(20))
    text = f"{HEAD}qubit[96] q; qubit r; bit[96] c; bit out; h q[2]; x q[0]; c = measure q; {tests}"
    assert conditionals(text) < 20 * 20 + 2 * 96
    chances = compile_string(text + "out = measure r;", "qasm").outcomes()
    assert chances["1"] == pytest.approx((np.sin(1 / 2) ** 2 + np.sin(5 / 2) ** 2) / 2)


def test_a_switch_too_large_for_one_tree():
    cases = " ".join(f"case {k} {{ ry({k + 1}) r; c[0] = measure r; }}" for k in (0, 9, 7, 14))
    text = f"""{HEAD}qubit[4] q; qubit r; bit[4] c; output bit out; h q; c = measure q;
        switch (c) {{ {cases} default {{ for int i in [1:300] ry(0.01) r; }} }} out = measure r;"""
    chance = sum(np.sin(a / 2) ** 2 for a in [1, 10, 8, 15, *[3] * 12]) / 16
    assert compile_string(text, "qasm").outcomes()["1"] == pytest.approx(chance)


RETRY = HEAD + "qubit q; qubit r; bit c; bit d; while (!c) { h q; x r; t r; tdg r; c = measure q; }"


def test_a_loop_is_optimised_and_written_by_every_backend():
    compiled = compile_string(RETRY + "d = measure r;", "qasm")
    assert compiled.outcomes() == pytest.approx({"11": 2 / 3, "10": 1 / 3})
    assert re.search(r"while \(!out\[0\]\) \{\n(  .*\n){3}\}", compiled.qasm())
    assert (compiled.stats().loops, compiled.stats().gates, compiled.stats().qubits) == (1, 2, 2)
    assert "‹while !out[0]›" in compiled.text()
    assert "while !out[0]" in compiled.svg()
    assert '!"backwards_branching", i2 -2' in compiled.qir()
    with pytest.raises(CompileError, match=r"cannot be deferred past gate\.while") as caught:
        compiled.qir("base")
    assert caught.value.line == 3
    output_of("-f", "qasm", "--check-passes", "--gate-set", "clifford+t", "-t", "qir", stdin=RETRY)


def test_repeat_until_success():
    path = EXAMPLES / "qasm" / "repeat_until_success.qasm"
    openqasm3.parse(path.read_text())
    assert compile_file(path).outcomes() == pytest.approx({"0": 0.8, "1": 0.2})


def test_what_a_subroutine_measures_reaches_a_loop_without_a_spare_qubit():
    text = f"""{HEAD} def toss(qubit a) -> bit {{ h a; return measure a; }}
        qubit q; bit c = toss(q); while (c) c = toss(q);"""
    compiled = compile_string(text, "qasm", level=0)
    assert (compiled.stats().qubits, compiled.outcomes()) == (1, pytest.approx({"0": 1}))


def test_a_loop_that_may_not_end_says_how_much_is_left(monkeypatch):
    monkeypatch.setattr(plans, "MOST_ROUNDS", 100)
    text = HEAD + "qubit q; bit c; h q; c = measure q;\nwhile (c) {}"
    with pytest.raises(CompileError, match=r"still running with chance 0\.5") as caught:
        compile_string(text, "qasm").outcomes()
    assert caught.value.line == 4


def test_what_a_loop_cannot_carry():
    text = HEAD + "qubit q; bit c; float f; while (!c) { f += 1; rx(f) q; c = measure q; }"
    assert "cannot change a float" in error_of(text, "qasm").message


LONG_LOOP = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; bit c; int n = 0;'


def test_a_long_loop_is_counted_with_kept_calls_and_refused_without():
    source = LONG_LOOP + "for int[64] i in [1:10 ** 12] { cx q[0], q[1]; t q[1]; h q; t q[0]; }"
    assert compile_string(source, "qasm", keep_calls=True, level=0).stats().cx == 10**12
    with pytest.raises(CompileError, match="--keep-calls"):
        compile_string(source, "qasm")


@pytest.mark.parametrize(
    ("loop", "angle"),
    [
        ("for int i in [200:-2:2] { rx(0.01) q[0]; }", 1),
        ("for int i in [1:100] { for int j in [1:70] { rx(0.0001) q[0]; } }", 0.7),
        ("for int i in [1:100] { rx(i * 0.0001) q[0]; }", 0.505),
        ("for int i in [1:100] { n += 1; rx(n * 0.0001) q[0]; }", 0.505),
        ("for int i in [1:100] { rx(0.3) q[0]; break; }", 0.3),
        ("x q[1]; c = measure q[1]; for int i in [1:100] { if (c) rx(0.01) q[0]; }", 1),
        ("x q[1]; c = measure q[1]; if (c) { for int i in [1:100] { rx(0.01) q[0]; } }", 1),
    ],
)
def test_a_long_loop_runs_each_of_its_rounds(loop, angle):
    source = f"{LONG_LOOP} reset q; {loop} c = measure q[0];"
    chances = compile_string(source, "qasm").outcomes()
    assert chances["1"] == pytest.approx(np.sin(angle / 2) ** 2)
