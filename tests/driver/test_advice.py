"""In Clifford+T, an angle that is nearly exact gets one warning, whose advice works."""

import re

import pytest
from helpers import qopt

from xdsl_qopt import compile_string

HEAD = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q;\n'


@pytest.mark.parametrize(
    ("gates", "flags"),
    [
        ("rz(0.7853982) q[0];", ()),
        ("rz(0.7853982) q[0]; h q; ry(1.570796) q[1]; rz(0.7853982) q[0];", ("--max-qubits=2",)),
    ],
)
def test_the_named_precision_makes_it_exact(gates, flags):
    done = qopt("-f", "qasm", "-t", "qasm3", "--gate-set=clifford+t", *flags, stdin=HEAD + gates)
    (precision,) = re.findall(r"<stdin>:2:\d+: warning: .* --precision (\S+) would", done.err)
    exact = compile_string(HEAD + gates, "qasm", gate_set="clifford+t", precision=float(precision))
    assert (exact.warnings, exact.stats().t) == ([], gates.count("rz"))


@pytest.mark.parametrize(("angle", "warnings"), [("0.7853982", 1), ("0.7854", 0), ("pi/4", 0)])
def test_only_a_near_miss_is_warned_of(angle, warnings):
    compiled = compile_string(f"{HEAD}rz({angle}) q[0];", "qasm", gate_set="clifford+t")
    assert ["of pi/4" in each for each in compiled.warnings] == [True] * warnings
