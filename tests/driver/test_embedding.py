"""qopt inside other tools, and other people's languages and passes inside qopt."""

import os
import runpy
import subprocess
import sys
import tomllib

import numpy as np
import pytest
from helpers import EXAMPLES, output_of, qiskit_matrix, qopt

from xdsl_qopt import CompileError, compile_string
from xdsl_qopt.driver import run

EMBEDDING = EXAMPLES / "embedding"
TURN = EMBEDDING / "dial" / "turn.dial"
DIAL = ["--load", str(EMBEDDING / "dial" / "dial.py")]
XDSL_OPT = [sys.executable, "-m", "xdsl.tools.xdsl_opt"]


@pytest.fixture
def with_plugin(write, tmp_path):
    """Runs qopt where the example's entry point is installed."""
    project = tomllib.loads((EMBEDDING / "dial" / "pyproject.toml").read_text())["project"]
    ((name, target),) = project["entry-points"]["xdsl.universe"].items()
    write("dial-0.dist-info/METADATA", "Name: dial\nVersion: 0\n")
    write("dial-0.dist-info/entry_points.txt", f"[xdsl.universe]\n{name} = {target}\n")
    env = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [tmp_path, EMBEDDING / "dial"]))}

    def start(*args, program="-mxdsl_qopt.driver.qopt"):
        command = [sys.executable, program, *args]
        return subprocess.run(command, env=env, capture_output=True, text=True, check=False)

    return start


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


def test_an_installed_language_reaches_circuits(with_plugin):
    done = with_plugin(TURN, "-t", "qasm3")
    positions = [0b00, 0b01, 0b11]
    matrix = qiskit_matrix(done.stdout, 2, 2)[np.ix_(positions, positions)]
    assert np.allclose(matrix, [[0, 0, 1], [1, 0, 0], [0, -1, 0]])
    assert "\n  drop-global-phase\n" in with_plugin("--help").stdout


def test_an_installed_language_serves_the_api_also_in_a_child_process(with_plugin):
    script = f"""if True:
        import sys, xdsl_qopt
        for limit in 1000, 200:
            sys.setrecursionlimit(limit)
            compiled = xdsl_qopt.compile_file({str(TURN)!r})
            print(*compiled.outcomes("10"), "xdsl_qopt.support.child" in sys.modules)"""
    assert with_plugin(script, program="-c").stdout == "11 False\n11 True\n"


def test_an_outside_dialect_is_printed_read_back_run_checked_and_imported(write, capsys):
    printed = write("turn.mlir", output_of(*DIAL, TURN))
    assert "dial.turn 1" in printed.read_text()
    checked = qopt(*DIAL, printed, "-t", "qasm3", "--check-passes")
    assert (checked.out, checked.err) == (output_of(*DIAL, TURN, "-t", "qasm3"), "")
    assert output_of(*DIAL, TURN, "--print-pipeline").startswith("dial-to-rig,")
    assert run.status([*DIAL, str(TURN), "--input", "10"]) == 0
    assert "11     1.000000" in capsys.readouterr().out
    write("two.dial", "dial 2\nturn 1")
    importing = write("a.qunity", 'import "two.dial" as @flip : Bit -> Bit\n@flip($0)')
    assert "x q[0];" in output_of(*DIAL, importing, "-t", "qasm3")


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("dial 3\nspin 1\n", "2:1: error: expected `turn N`"),
        ("\ndial 0", "2:1: error: dial.program"),
    ],
)
def test_an_outside_language_reports_faults_as_ours_do(write, text, error):
    done = qopt(*DIAL, path := write("bad.dial", text))
    assert (done.status, done.err.startswith(f"{path}:{error}")) == (1, True)


def test_a_loaded_pass_runs_between_ours_and_is_then_forgotten(write):
    text = (EMBEDDING / "dial" / "dial.py").read_text().partition("UNIVERSE =")[0]
    path, pipeline = write("phase.ph", "i x id"), "lower-to-gate,drop-global-phase,optimize"
    assert "gphase" in output_of(path, "-t", "qasm3")
    flags = [path, "-p", pipeline, "-t", "qasm3"]
    assert "gphase" not in output_of("--load", write("mine.py", text), *flags)
    assert "there is no pass drop-global-phase" in qopt(*flags).err


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("x = 1\nx = (", "2:1: error: SyntaxError"),
        ("x = 1\nimport no_such_module", "2:1: error: ModuleNotFoundError"),
        ("x = 1", "1:1: error: this file defines no named pass"),
        (
            "from xdsl.transforms.canonicalize import CanonicalizePass\n"
            "class Mine(CanonicalizePass): pass",
            "1:1: error: canonicalize is already one of the passes",
        ),
    ],
)
def test_a_faulty_file_to_load(write, text, error):
    done = qopt("--load", path := write("mine.py", text))
    assert (done.status, done.err.startswith(f"{path}:{error}")) == (1, True), done.err


def test_passes_nest_in_functions_and_see_nothing_else():
    module = """func.func private @twice(%q: !gate.qubit) { gate.x %q gate.x %q func.return }
    %outside = arith.constant 1 : i32
    func.func @main(%q: !gate.qubit) {
      %dead = arith.constant 2 : i32
      gate.call @twice(%q)
      func.return
    }"""
    pipeline = "builtin.module(func.func(dce, optimize{level=1}), cancel-gates)"
    printed = output_of("-p", "func.func(dce,optimize)", "--check-passes", stdin=module)
    assert printed.index("@twice") < printed.index("%outside") < printed.index("@main")
    assert ("%dead" in printed, "gate.x" in printed) == (False, False)
    listed = output_of("-p", pipeline, "--print-pipeline")
    assert listed == "func.func(dce,optimize{level=1}),cancel-gates\n"


def test_a_classical_entry_is_refused_and_not_replaced_by_a_quantum_one():
    host = """func.func @sum(%a: i32) { func.return }
    func.func @flip(%q: !gate.qubit) { gate.x %q func.return }"""
    with pytest.raises(CompileError, match="@sum is not a circuit"):
        compile_string(host, "mlir", entry="sum")
