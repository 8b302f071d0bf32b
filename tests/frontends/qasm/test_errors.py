from pathlib import Path

import pytest
from helpers import error_of, load

HEAD = 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[2] q; bit[2] c;\n'

DOUBLINGS = "gate g0 a { h a; } " + " ".join(
    f"gate g{k + 1} a {{ g{k} a; g{k} a; }}" for k in range(60)
)

SYNTAX = [
    ("h q[0] x q[1];", "expected ';', found 'x'"),
    ("h q[0]\nx q[1];", "expected ';'"),
    ("h q[0]; `", "unexpected character"),
    ("if (c[0]) x q; h q; else y q;", "found 'else'"),
    ("/* open", "never closed"),
    ("int for;", "is a keyword"),
    ("OPENQASM 3;", "must be the first"),
    ("inv(2) @ x q;", "expected '@'"),
]
NAMES = [
    ("hh q[0];", "hh is not defined"),
    ("h r;", "r is not defined"),
    ("{ int i = 0; } x q[i];", "i is not defined"),
    ("if (false) x r;", "r is not defined"),
    ("gate g a { later a; } gate later a { }", "later is not defined"),
    ("gate g a { p(k) a; } const int k = 1;", "k is not defined"),
    ("gate g a { g a; }", "cannot use itself"),
    ("gate h a { x a; }", "already defined by stdgates.inc"),
    ("gate q a { }", "already defined"),
    ("gate g a, a { }", "already defined"),
    ("int c;", "already defined"),
    ("gate g(h) a { h a; }", "not a gate"),
    ("float f = 1; gate g a { p(f) a; }", "sees only the constants"),
    ("def f() { x q; }", "sees only the constants"),
    ("gate g a { x $0; }", "its own qubits"),
    ("gate g a { cx a, a; }", "uses a qubit twice"),
    ("gate g a { ctrl(2) @ x a; }", "more controls than qubits"),
    ("gate g a { x a[0]; }", "single qubit"),
    ("gate g a { reset a; }", "cannot stand in a gate"),
    ("if (c[0]) { qubit r; }", "only at the top level"),
    ("break;", "only in a loop"),
    ("return;", "only in a subroutine"),
    ("def f() -> int { return; }", "returns a value"),
    ("def f() -> int { } int i = f();", "ends without a return"),
    ("def f(qubit a, qubit b) { } f(q[0], q[0]);", "given a qubit twice"),
    ("def f(qubit[3] a) { } f(q);", "expected qubit[3], not qubit[2]"),
    ("x $0;", "cannot be mixed"),
]
NUMBERS = [
    ("int n = 2; qubit[n] r;", "n is not const"),
    ("const int n = 2; n = 3;", "cannot be set"),
    ("int n = 2.5;", "float cannot be converted to int"),
    ("angle a; int n = int(a);", "angle cannot be converted to int"),
    ('c = "101";', "bit[3] cannot be converted to bit[2]"),
    ("uint[0] n;", "cannot have the size 0"),
    ("int n; n[0] = 1;", "int has no elements"),
    ("rx(1 / 0) q[0];", "division by zero"),
    ("rx(sqrt(-1)) q[0];", "no real value"),
    ("rx(1ns) q[0];", "not a duration"),
    ("delay[5] q;", "expected a duration"),
    ("switch (c) { case 1 { } case 2, 1 { } }", "has a case already"),
    ("input float a;", "-D a="),
    ("float f = 1e999;", "too large"),
]
OPERANDS = [
    ("h q[2];", "out of range"),
    ("h q[0:2];", "out of range"),
    ("h q[-3:0];", "out of range"),
    ("h q[1:0];", "picks nothing"),
    ("h q[0:0:1];", "cannot be 0"),
    ("h q[0.5];", "expected an integer"),
    ("h q[0, 1];", "only one index"),
    ("h c;", "expected qubits"),
    ("let r = q ++ q[0];", "a part of itself"),
    ("cx q[0];", "takes 2 qubits, not 1"),
    ("cx q[0], q[0];", "uses a qubit twice"),
    ("rx q[0];", "takes 1 angle, not 0"),
    ("ctrl(0) @ x q[0];", "cannot have 0 controls"),
    ("c[0] = measure q;", "2 qubits cannot be measured into 1 bits"),
    ("gate g a, b { h a; h b; } pow(0.5) @ g q[0], q[1];", "fractional power"),
    ("def m(qubit a) -> bit { return measure a; } rx(m(q[0])) q[1];", "in a variable first"),
]
BEYOND_US = [
    ("defcal x $0 { play(f, w); }", "pulse-level"),
    ('defcalgrammar "openpulse";', "pulse-level"),
    ("extern f(int) -> int;", "extern"),
    ("complex z;", "complex numbers"),
    ('include "other.inc";', "there is no file"),
    ("// qopt: inputs 3, outputs 1", "only 2 qubits"),
    ("rx(9 ** 9 ** 9 ** 9) q[0];", "--limit-number-bits"),
    ("qubit[1000000000000] r;", "--limit-qubits"),
    (DOUBLINGS + " g60 q[0];", "--limit-gates"),
    ("gate g a { h a; t a; } pow(1000000000) @ g q[0];", "--limit-gates"),
]


@pytest.mark.parametrize(
    ("line", "message"), SYNTAX + NAMES + NUMBERS + OPERANDS + BEYOND_US, ids=lambda text: text[:30]
)
def test_faults(line, message):
    error = error_of(f"{HEAD}{line}\n", "qasm")
    assert message in error.message
    assert error.line == 4


@pytest.mark.parametrize(("name", "place"), [("negative_slice", (4, 3)), ("unused_gate", (3, 12))])
def test_stored_inputs(name, place):
    error = error_of(Path(__file__).parent / "faults" / f"{name}.qasm")
    assert (error.line, error.column) == place


def test_a_fault_in_a_definition_names_the_call():
    error = error_of(HEAD + "gate g(a) r { rx(1 / a) r; }\ng(0) q;", "qasm")
    assert (error.line, [str(note.span) for note in error.notes]) == (4, ["test.qasm:5:1"])


def test_what_may_surprise_is_a_warning():
    program = load(HEAD + "rx(1 / 2) q;\npragma fast\n", "qasm")
    assert [str(note.span) for note in program.warnings] == ["test.qasm:4:4", "test.qasm:5:1"]
