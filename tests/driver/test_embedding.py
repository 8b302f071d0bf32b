"""qopt inside other tools, and other people's languages and passes inside qopt."""

import os
import runpy
import subprocess
import sys
import tomllib

import numpy as np
import pytest
from helpers import EXAMPLES, output_of, qiskit_matrix

from xdsl_qopt import CompileError, compile_string

EMBEDDING = EXAMPLES / "embedding"
XDSL_OPT = [sys.executable, "-m", "xdsl.tools.xdsl_opt"]


@pytest.fixture
def with_plugin(write, tmp_path):
    """Runs qopt where the example's entry point is installed."""
    project = tomllib.loads((EMBEDDING / "dial" / "pyproject.toml").read_text())["project"]
    ((name, target),) = project["entry-points"]["xdsl.universe"].items()
    write("dial-0.dist-info/METADATA", "Name: dial\nVersion: 0\n")
    write("dial-0.dist-info/entry_points.txt", f"[xdsl.universe]\n{name} = {target}\n")
    env = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [tmp_path, EMBEDDING / "dial"]))}

    def run(*args):
        command = [sys.executable, "-m", "xdsl_qopt.driver.qopt", *args]
        return subprocess.run(command, env=env, capture_output=True, text=True, check=False)

    return run


def test_stock_xdsl_opt_has_our_dialects_passes_frontends_and_targets(write):
    source = EXAMPLES / "imports" / "grover.qunity"
    flags = ["-p", "lower-to-gate,optimize", "-t", "qasm3"]
    for path in (source, write("in.mlir", output_of(source))):
        printed = subprocess.check_output([*XDSL_OPT, path, *flags], text=True)
        assert printed == output_of(source, "-t", "qasm3")


def test_a_host_keeps_its_own_operations():
    host = runpy.run_path(str(EMBEDDING / "host.py"))
    result = host["compile_experiment"]((EMBEDDING / "ramsey.mlir").read_text())
    ramsey, flip = result.split("func.func @flip")
    assert "gate.h %q\n    lab.wait %q for %twice\n    gate.h %q\n    func.return" in ramsey
    assert "arith.addi" in ramsey
    assert "gate.x" in flip


def test_an_outside_language_reaches_circuits(with_plugin):
    done = with_plugin(EMBEDDING / "dial" / "turn.dial", "-t", "qasm3")
    positions = [0b00, 0b01, 0b11]
    matrix = qiskit_matrix(done.stdout, 2, 2)[np.ix_(positions, positions)]
    assert np.allclose(matrix, [[0, 0, 1], [1, 0, 0], [0, -1, 0]])


def test_an_outside_language_reports_faults_as_ours_do(with_plugin, write):
    done = with_plugin(path := write("bad.dial", "dial 3\nspin 1\n"))
    assert done.returncode == 1
    assert done.stderr.startswith(f"{path}:2:1: error: expected `turn N`")


def test_an_outside_pass_runs_between_ours(with_plugin, write):
    path = write("phase.ph", "i x id")
    assert "gphase" in output_of(path, "-t", "qasm3")
    done = with_plugin(path, "-p", "lower-to-gate,drop-global-phase,optimize", "-t", "qasm3")
    assert (done.returncode, "gphase" in done.stdout) == (0, False)
    assert "\n  drop-global-phase\n" in with_plugin("--help").stdout


def test_a_classical_entry_is_refused_and_not_replaced_by_a_quantum_one():
    host = """func.func @sum(%a: i32) { func.return }
    func.func @flip(%q: !gate.qubit) { gate.x %q func.return }"""
    with pytest.raises(CompileError, match="@sum is not a circuit"):
        compile_string(host, "mlir", entry="sum")
