import re
import subprocess
import sys

import numpy as np
import pytest
from helpers import EXAMPLES, ROOT, output_of
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator

import xdsl_qopt
from xdsl_qopt import CompileError, compile_file, compile_string

SEARCH = EXAMPLES / "imports" / "grover.qunity"


def test_results_are_those_of_the_command():
    compiled = compile_file(SEARCH, gate_set="cx", level=1)
    flags = (SEARCH, "--gate-set", "cx", "-O1", "-t")
    assert compiled.qasm() == output_of(*flags, "qasm3")
    assert compiled.qir() == output_of(*flags, "qir")
    assert compiled.qir("adaptive") == output_of(*flags, "qir", "--qir-profile", "adaptive")
    assert compiled.text() == output_of(*flags, "text")
    assert compiled.svg() == output_of(*flags, "svg")
    assert compiled.stats().cx == compiled.qiskit().count_ops()["cx"]


def test_outcomes():
    assert compile_file(SEARCH).outcomes()["101"] == pytest.approx(121 / 128)
    cnot = "if let |1> x |-> then -1"
    assert compile_string(cnot, "iflet").outcomes("10") == pytest.approx({"11": 1})
    assert compile_string(cnot, "iflet", input="11").outcomes() == pytest.approx({"10": 1})
    with pytest.raises(CompileError, match="takes 2 bits"):
        compile_string(cnot, "iflet").outcomes()


def test_an_operator_can_be_controlled_with_its_phase():
    gate = compile_string("i x id; if let |-> then -1", "iflet").gate()
    circuit = QuantumCircuit(2)
    circuit.append(gate.control(1), [1, 0])
    expected = np.eye(4, dtype=complex)
    expected[2:, 2:] = [[0, 1j], [1j, 0]]
    assert np.allclose(Operator(circuit).data, expected)


def test_a_closed_program_is_not_a_gate():
    with pytest.raises(CompileError, match="is not a gate"):
        compile_file(SEARCH).gate()


def test_a_fault_carries_its_position():
    with pytest.raises(CompileError) as caught:
        compile_string("$0\n  |> @hda", "qunity", name="typo.qunity")
    assert (caught.value.file, caught.value.line, caught.value.column) == ("typo.qunity", 2, 6)


def test_settings_are_checked():
    with pytest.raises(CompileError, match="more than 2 qubits"):
        compile_file(SEARCH, limits={"qubits": 2}).qasm()
    with pytest.raises(ValueError, match="gate set"):
        compile_file(SEARCH, gate_set="cz")
    with pytest.raises(ValueError, match="the limits are"):
        compile_file(SEARCH, limits={"time": 1})
    with pytest.raises(TypeError, match="gateset"):
        compile_file(SEARCH, gateset="cx")


def test_importing_the_package_imports_nothing_else():
    script = "import sys, xdsl_qopt; assert 'xdsl' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)
    assert all(getattr(xdsl_qopt, name).__name__ == name for name in xdsl_qopt.__all__)


def test_the_examples_of_the_manual_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(), re.DOTALL)
    assert len(examples) == 2
    for example in examples:
        exec(example, {})
