import cmath

import numpy as np
import pytest
from helpers import error_of, load, output_of, qiskit_matrix
from qiskit import qasm2
from qiskit.circuit.library import UGate
from qiskit.quantum_info import Operator

from xdsl_qopt import compile_string
from xdsl_qopt.frontends.qasm.gates import LIBRARIES
from xdsl_qopt.frontends.qasm.plain_calls import take_plain_calls

HEAD = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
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
    "name", [n for n in LIBRARIES["qelib1.inc"] if n not in ("phase", "cphase")]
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


def test_err_makes_a_run_fail():
    text = (
        HEAD + "qubit q; bit[1] out; bit[1] err; h q; err[0] = measure q; x q; out[0] = measure q;"
    )
    assert compile_string(text, "qasm").outcomes() == pytest.approx({"1": 0.5, "error": 0.5})


def test_what_may_surprise_is_a_warning():
    program = load(HEAD + "qubit q; bit c;\nbarrier q;\nrx(1 / 2) q;\nc = measure q;", "qasm")
    assert [str(note.span) for note in program.warnings] == ["test.qasm:4:1", "test.qasm:5:4"]
    assert not load(HEAD + "qubit q; bit c; h q; barrier q; c = measure q;", "qasm").warnings


LINES = """qubit[3] q;
gate g(a, b) r {
  rx(a) r;
  ry(b) r;
}
h q;
for int i in {0, 1}
  t q[1];
g(-3*pi/4, 1e-3) q[0]; // remark
negctrl(2) @ rz(1/2) q[0],q[1], q[2];
/*
x q[0];
*/ y q[1];
ctrl @ p(0.25) q[2], q[0];
if (false)
  x q[2];
s q[0];
"""


def test_plain_calls_read_as_the_reference_parser_reads_them():
    taken, _ = take_plain_calls(HEAD + LINES, HEAD + LINES.replace("// remark", ""))
    assert {"g", "rz", "p", "s"} <= {call.name.name for call in taken}
    on_one_line = LINES.replace("// remark", "").replace("\n", " ")
    assert np.allclose(matrix(HEAD + LINES, 3), matrix(HEAD + on_one_line, 3))


def test_a_call_between_if_and_else_is_a_fault():
    text = HEAD + "qubit q; bit c;\nif (c) x q;\nh q;\nelse y q;"
    assert error_of(text, "qasm").line == 6


DOUBLINGS = "gate g0 a { h a; } " + " ".join(
    f"gate g{k + 1} a {{ g{k} a; g{k} a; }}" for k in range(60)
)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("h q[0] x q[1];", "unexpected 'x'"),
        ("h q[0]; `", "token recognition"),
        ("hh q[0];", "hh is not defined"),
        ("h r;", "undefined symbol 'r'"),
        ("h q[2];", "out of range"),
        ("h q[0:2];", "out of range"),
        ("cx q[0];", "acts on 2 qubits here, not 1"),
        ("cx q[0], q[0];", "uses a qubit twice"),
        ("rx q[0];", "takes 1 angles"),
        ("rx(1 / 0) q[0];", "division by zero"),
        ("rx(sqrt(-1)) q[0];", "cannot be evaluated"),
        ("rx(9 ** 9 ** 9 ** 9) q[0];", "--limit-number-bits"),
        ("c[0] = measure q;", "2 qubits cannot be measured into 1 bits"),
        ("gate g a { g a; } g q[0];", "cannot use itself"),
        ("pow(0.5) @ swap q[0], q[1];", "fractional power"),
        ("while (c[0]) x q[0];", "a while loop is not supported"),
        ("delay[10ns] q;", "a delay is not supported"),
        ("input float a;", "an input or output variable is not supported"),
        ("c[0] = 1;", "assigning to a classical variable is not supported"),
        ("int i;", "the only variables are bits"),
        ("if (~c) x q[0];", "single bits only"),
        ("if (c & 2) x q[0];", "single bits only"),
        ("cx q[0], q[5];", "out of range"),
        ("@hint\nx q[0];", "annotations are not supported"),
        ('include "other.inc";', "can be included"),
        ("bit err; err = measure q[0]; err = measure q[1];", "measured into once"),
        ("// qopt: inputs 3, outputs 1", "only 2 qubits"),
        ("qubit[1000000000000] r;", "--limit-qubits"),
        (DOUBLINGS + " g60 q[0];", "--limit-gates"),
        ("pow(1000000000) @ h q[0];", "--limit-gates"),
        ("rx(" + "(" * 1000, "may nest at most"),
    ],
    ids=lambda text: text[:30],
)
def test_faults(line, message):
    error = error_of(f"{HEAD}qubit[2] q; bit[2] c;\n{line}\n", "qasm")
    assert message in error.message
    assert error.line == 4
