import cmath

import numpy as np
import pytest
from helpers import ROOT, error_of, load, output_of, qiskit_matrix
from qiskit import qasm2
from qiskit.circuit.library import UGate
from qiskit.quantum_info import Operator

from xdsl_qopt import compile_file, compile_string
from xdsl_qopt.frontends.qasm.gates import LIBRARIES

HEAD = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
FAULTS = ROOT / "tests" / "frontends" / "qasm" / "faults"
ANGLES = (0.3, -1.1, 2.5, 0.7)


def matrix(text, qubits):
    printed = output_of("-f", "qasm", "-O0", "-t", "qasm3", stdin=text)
    return qiskit_matrix(printed, qubits, qubits)


def call(name, gate, first=0):
    angles = f"({', '.join(map(str, ANGLES[: gate.angles]))})" if gate.angles else ""
    return f"{name}{angles} {', '.join(f'q[{first + k}]' for k in range(gate.qubits))};"


@pytest.mark.parametrize("name", [n for n in LIBRARIES["stdgates.inc"] if n not in ("u2", "u3")])
def test_standard_gates_with_their_phases(name):
    gate = LIBRARIES["stdgates.inc"][name]
    text = f"{HEAD}qubit[{gate.qubits}] q; {call(name, gate)}"
    assert np.allclose(matrix(text, gate.qubits), qiskit_matrix(text, gate.qubits, gate.qubits))


@pytest.mark.parametrize(
    "name", [n for n in LIBRARIES["qelib1.inc"] if n not in ("phase", "cphase", "u0")]
)
def test_gates_of_version_2(name):
    gate = LIBRARIES["qelib1.inc"][name]
    text = f'OPENQASM 2.0; include "qelib1.inc"; qreg q[{gate.qubits}]; {call(name, gate)}'
    expected = qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    assert np.allclose(matrix(text, gate.qubits), Operator(expected).data)


@pytest.mark.parametrize(
    ("gate", "theta", "turn"),
    [
        ("U(0.3, 0.5, 0.9)", 0.3, 0.15),
        ("u3(0.3, 0.5, 0.9)", 0.3, -0.7),
        ("u2(0.5, 0.9)", np.pi / 2, -0.7),
    ],
)
def test_the_specification_decides_where_qiskit_differs(gate, theta, turn):
    controlled = matrix(f"{HEAD}qubit[2] q; ctrl @ {gate} q[1], q[0];", 2)
    assert np.allclose(
        controlled[2:, 2:], cmath.exp(1j * turn) * UGate(theta, 0.5, 0.9).to_matrix()
    )


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("h q;", "h q[0]; h q[1]; h q[2];"),
        ("cx q[0], q[1:2];", "cx q[0], q[1]; cx q[0], q[2];"),
        ("x q[1:-1]; t q[-1:-1:1];", "x q[1]; x q[2]; t q[2]; t q[1];"),
        ("let r = q[{2, 0}]; cx r[0], r[1];", "cx q[2], q[0];"),
        ("const int n = 3; for int i in [1:n - 1] p(pi / 2 ** i) q[i];", "s q[1]; t q[2];"),
        ("for int i in [0:2] if (i < 2 && i != 0) cx q[i], q[i + 1];", "cx q[1], q[2];"),
        ("float a = 1; int k = 1 << 1; rx(a / 2) q[k];", "rx(0.5) q[2];"),
        ("for float a in {0.5, 1} rx(a / int(2.5)) q[0]; rx(float(1) / 4) q[0];", "rx(1) q[0];"),
        ("let r = q[1:2] ++ q[0]; cx r[0], r[2];", "cx q[1], q[0];"),
        ("ry(2 * arccos(sqrt(0.5))) q[0];", "ry(pi / 2) q[0];"),
        ("pow(0.5) @ x q[0]; pow(-0.5) @ z q[1];", "sx q[0]; sdg q[1];"),
        ("pow(0.5) @ h q[0]; pow(0.5) @ y q[1];", "pow(0.5) @ h q[0]; pow(0.5) @ y q[1];"),
        ("pow(0.5) @ sx q[0]; pow(0.5) @ sx q[0];", "sx q[0];"),
        ("gate g a { h a; t a; y a; } " + "pow(1.0 / 3) @ g q[0];" * 3, "h q[0]; t q[0]; y q[0];"),
        ("gate g a { h a; z a; h a; } pow(0.5) @ g q[0];", "sx q[0];"),
        ("pow(0.5) @ cswap q[2], q[0], q[1];" * 2, "cswap q[2], q[0], q[1];"),
        ("pow(10 ** 30 + 1) @ h q[0]; pow(0) @ x q[1];", "h q[0];"),
        ("gate g(a) r { p(a) r; } pow(2 ** 47) @ g(pi + pi / 2 ** 47) q[0];", "z q[0];"),
        ("gate g a { rx(1) a; } { const int g = 1; x q[g]; } g q[0];", "x q[1]; rx(1) q[0];"),
        ("int k = 0; { int k = k + 1; x q[k]; } h q[k];", "x q[1]; h q[0];"),
        ("def f(qubit[2] a, int n) { x a[n]; } f(q[1:2], 1); f(q[{1, 0}], 1);", "x q[2]; x q[0];"),
        (
            "def f(qubit a, int n) { if (n == 0) return; f(a, n - 1); rx(n) a; } f(q[0], 3);",
            "rx(6) q[0];",
        ),
        (
            "for int i in [0:9] { if (i == 1) continue; if (i == 3) break; h q[i]; }",
            "h q[0]; h q[2];",
        ),
        (
            "int i = 2; while (i > 0) { cx q[i], q[i - 1]; i -= 1; }",
            "cx q[2], q[1]; cx q[1], q[0];",
        ),
        ("switch (1 + 1) { case 0, 1 { x q; } case 2 { h q[0]; } default { y q; } }", "h q[0];"),
        ("array[float, 2] a = {0.5, 0.25}; for float f in a rx(f) q[0];", "rx(0.75) q[0];"),
        ("box[1us] { x q[0]; } stretch g; delay[g + durationof({x q;})] q; end; h q;", "x q[0];"),
        ("pragma any ` text\n@a.b more ` text\nctrl @x q[0], q[1];", "cx q[0], q[1];"),
        ("pow(0.5) @ rz(3 * pi) q[0];", "rz(-pi / 2) q[0];"),
        ("negctrl @ ctrl @ gphase(0.4) q[0], q[1];", "x q[0]; cp(0.4) q[0], q[1]; x q[0];"),
        (
            "gate g(a) r { gphase(a); h r; t r; } ctrl @ pow(-2) @ g(0.1) q[2], q[0];",
            "cp(-pi / 4) q[2], q[0]; ch q[2], q[0]; " * 2 + "p(-0.2) q[2];",
        ),
    ],
)
def test_constructs(written, plain):
    head = HEAD + "qubit[3] q;"
    assert np.allclose(matrix(head + written, 3), qiskit_matrix(head + plain, 3, 3))


@pytest.mark.parametrize(
    ("test", "holds_for"),
    [
        ("c == 2", {"01"}),
        ("c != 2", {"00", "10", "11"}),
        ("c == 7", set()),
        ("c[0] == 1", {"10", "11"}),
        ("c < 2", {"00", "10"}),
        ("1 < uint[2](c)", {"01", "11"}),
        ("c >= 1", {"10", "01", "11"}),
        ("c[0] ^ c[1]", {"10", "01"}),
        ("(c[0] ^ c[1]) == 0", {"00", "11"}),
        ("c[0] == c[1]", {"00", "11"}),
        ("c[0] & ~c[1]", {"10"}),
        ("bool(c) && 1 < 2", {"10", "01", "11"}),
        ("c[0] && !c[1]", {"10"}),
        ("c[0] || c[1] == false", {"00", "10", "11"}),
    ],
)
def test_conditions_and_that_all_registers_make_the_result(test, holds_for):
    text = f"""{HEAD} qubit[2] q; bit[2] c = "00"; bit d;
        h q; c = measure q; reset q; if ({test}) x q[0]; d = measure q[0];"""
    expected = {c + str(int(c in holds_for)): 0.25 for c in ("00", "01", "10", "11")}
    compiled = compile_string(text, "qasm")
    assert compiled.outcomes() == pytest.approx(expected)
    assert compile_string(compiled.qasm(), "qasm").outcomes() == pytest.approx(expected)
    assert compiled.stats().qubits <= 2


@pytest.mark.parametrize(
    ("declarations", "expression", "value"),
    [
        ("const uint[2] a = 5; const int[4] b = 12;", "a + b", -3),
        ("uint[4] a = 15; uint[4] b = a + 2;", "(a + a) * 100 + b", 3001),
        ("uint[32] a = 0;", "(a - 1) >> 30", 3),
        ("uint[4] a = 9;", "(a << 1) + ~a * 100", 602),
        ("", "-7 / 2 * 10 + -7 % 2", -31),
        ("", "-2 ** 2 + 2 ** 3 ** 2 + 0x10 + 0b1_1 + 0o10 + 1_000", 1535),
        ("", "int(-2.9) + int[2](3) + int(bool(0.5)) + (1 | 2 ^ 3 & 4 == 4)", 1),
        ("", "int((float[32](0.1) - 0.1) * 1e10)", 14),
        ("angle[3] a = 3 * pi / 2; angle[3] b = a + a;", "int(bit[3](b / 3))", 1),
        ("angle[2] a = -0.8 * pi; angle b = a;", "int(b == pi) + int(float(-b / 2) > 1.5)", 2),
        ('uint[4] a = 1; a[2:3] = "10"; a[0] ^= 1;', "a + popcount(a) + rotl(a, 2)", 11),
        ("array[int, 2, 2] a = {{1, 2}, {3, 4}}; a[0] = a[1];", "a[0, 1] * sizeof(a, 1)", 8),
        ("array[int, 3] a = {1, 2, 3}; a[1:2] = a[0:1];", "a[-1]", 2),
        (
            "def f(mutable array[int, #dim = 1] a, int n) -> int { a[0] = 5; n = 2; return n; }"
            "array[int, 2] a; int n = 30; int m = f(a, n);",
            "a[0] + n + m",
            37,
        ),
        ("duration d = 1us - 2 * 100ns;", "int(d / 1ns)", 800),
    ],
)
def test_numbers_keep_to_their_types(declarations, expression, value):
    text = f"{HEAD}{declarations} output int[16] r; r = {expression};"
    assert compile_string(text, "qasm").outcomes() == {f"{value % 2**16:016b}"[::-1]: 1}


@pytest.mark.parametrize(
    ("name", "plain"),
    [("gate_scope", "t q;"), ("angle_wraps", "p(3 * pi / 4) q;"), ("tiny_angle_power", "z q;")],
)
def test_stored_inputs(name, plain):
    qubits = 1 + (name == "gate_scope")
    expected = qiskit_matrix(f"{HEAD}qubit[{qubits}] q; {plain}", qubits, qubits)
    assert np.allclose(matrix((FAULTS / f"{name}.qasm").read_text(), qubits), expected)


def test_version_2_has_its_own_keywords_and_numbers():
    text = """OPENQASM 2.0; include "qelib1.inc"; qreg input[1]; qreg for[1];
        opaque delay(param0) q0; opaque unused a;
        gate pow(angle) bit, end { barrier bit; rx(-angle^2 / 8 + 1 / 4) end; u0(1) bit; }
        gate sx a { x a; }
        pow(2) input[0], for[0]; delay(10.0) for; sx input;"""
    expected = qiskit_matrix(HEAD + "qubit[2] q; rx(-0.25) q[1]; x q[0];", 2, 2)
    assert np.allclose(matrix(text, 2), expected)
    assert compile_file(FAULTS / "qasm2_names.qasm").outcomes() == {"0": 1}


def test_in_version_2_the_names_in_a_definition_hide_no_gate():
    text = 'include "qelib1.inc"; qreg q[1]; gate g(x) t { x t; t t; rz(x) t; } g(1) q;'
    assert np.allclose(matrix(text, 1), qiskit_matrix(HEAD + "qubit q; x q; t q; rz(1) q;", 1, 1))


def test_a_controlled_u_warns_that_qiskit_means_another_phase():
    text = "input bool b; qubit[2] q; U(1, 0, 0) q; if (b) ctrl @ U(1, 0, 0) q[0], q[1];"
    assert not compile_string(text, "qasm", defines={"b": False}).warnings
    (warning,) = compile_string(text, "qasm", defines={"b": True}).warnings
    assert "times Qiskit's" in warning


def test_a_gate_keeps_the_gates_that_it_was_defined_with():
    text = 'include "qelib1.inc"; qreg q[1]; gate g a { sx a; } gate sx a { z a; } g q;'
    assert np.allclose(matrix(text, 1), qiskit_matrix(HEAD + "qubit q; sx q;", 1, 1))


def test_a_local_include(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "a.inc").write_text('include "b.inc"; gate flip a { turn(pi) a; }')
    (tmp_path / "lib" / "b.inc").write_text("gate turn(t) a { U(t, 0, 0) a; }")
    (main := tmp_path / "main.qasm").write_text(
        'include "lib/a.inc"; qubit q; flip q; bit c = measure q;'
    )
    assert compile_file(main).outcomes() == pytest.approx({"1": 1})
    (tmp_path / "lib" / "b.inc").write_text('\ninclude "a.inc";')
    error = error_of(main)
    assert "includes itself" in error.message
    assert (error.file[-5:], error.line, len(error.notes)) == ("b.inc", 2, 2)


def test_inputs_and_constants_are_set_from_outside():
    text = HEAD + "input angle a; const int n = 1; qubit[n] q; rx(a) q; bit[n] c = measure q;"
    compiled = compile_string(text, "qasm", defines={"a": "pi", "n": 2})
    assert compiled.outcomes() == pytest.approx({"11": 1})
    assert "which is no uint[2]" in error_of("input uint[2] k;", "qasm", defines={"k": 4}).message


def test_a_long_expression_needs_no_recursion():
    text = f"output uint[12] r; r = {' + '.join(['1'] * 3000)};"
    assert load(text, "qasm").output_shape.width == 12
