"""What tests share: running the compiler in this process, and reading its output with Qiskit."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import pytest
from xdsl.dialects.builtin import ModuleOp

from xdsl_qopt.dialects.gate.circuit import Circuit
from xdsl_qopt.driver.compilation import Compilation
from xdsl_qopt.driver.loading import load_program, read_source
from xdsl_qopt.driver.opt_main import Qopt
from xdsl_qopt.driver.pipeline import Options, parse_passes
from xdsl_qopt.driver.universe import new_context
from xdsl_qopt.frontends.base import Program
from xdsl_qopt.frontends.defines import Defines
from xdsl_qopt.semantics.base import State
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.semantics.mixtures import distribution
from xdsl_qopt.support.deep import run_deep
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.source import SourceFile

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


@dataclass(frozen=True)
class Done:
    status: int
    out: str
    err: str


def qopt(*args: object, stdin: str = "") -> Done:
    """The command, without the cost of a process."""
    out, err = io.StringIO(), io.StringIO()
    given = io.TextIOWrapper(io.BytesIO(stdin.encode()))
    with redirect_stdout(out), redirect_stderr(err), mock.patch.object(sys, "stdin", given):
        try:
            status = Qopt([str(each) for each in args]).status()
        except SystemExit as stop:
            status = int(stop.code or 0)
    return Done(status, out.getvalue(), err.getvalue())


def output_of(*args: object, stdin: str = "") -> str:
    """What `qopt` prints. It must succeed."""
    done = qopt(*args, stdin=stdin)
    assert done.status == 0, done.err
    return done.out


def load(
    source: str | Path,
    language: str | None = None,
    *,
    entry: str | None = None,
    list_bound: int | None = None,
    defines: dict | None = None,
) -> Program:
    """A checked program from a file, or from text, which is IR unless `language` says otherwise."""
    if isinstance(source, Path):
        file = read_source(source)
    else:
        language = language or "mlir"
        file = SourceFile(f"test.{language}", source)
    return run_deep(
        lambda: load_program(file, language, entry, list_bound, defines=Defines(defines))
    )


def error_of(source: str | Path, language: str | None = None, **options) -> CompileError:
    """Why `load` refuses the program."""
    with pytest.raises(CompileError) as caught:
        load(source, language, **options)
    return caught.value


def after(module: ModuleOp, pipeline: str) -> ModuleOp:
    """A verified copy of the module on which the passes have run."""

    def run() -> ModuleOp:
        compilation = Compilation(new_context(), module.clone())
        compilation.run(parse_passes(pipeline))
        return compilation.module()

    return run_deep(run)


def circuit_of(module: ModuleOp, pipeline: str | None = None, **options) -> Circuit:
    """The entry after `pipeline`, or after the default one with `level`, `gate_set` and so on."""

    def run() -> Circuit:
        compilation = Compilation(new_context(), module.clone())
        if pipeline is None:
            compilation.run_default(Options(**options))
        else:
            compilation.run(parse_passes(pipeline))
        return compilation.circuit("the test")

    return run_deep(run)


def qiskit_matrix(qasm: str, inputs: int, outputs: int):
    """What Qiskit makes of an operator whose other qubits start and end as zero. Bit k is 2^k."""
    from qiskit import qasm3
    from qiskit.quantum_info import Operator

    circuit = qasm3.loads(qasm)
    circuit.data = [step for step in circuit.data if step.name != "measure"]
    return Operator(circuit).data[: 1 << outputs, : 1 << inputs]


def register_distribution(
    circuit: Circuit, name: str, state: State | None = None
) -> dict[int, float]:
    """The chance of each value of a register such as `lifted`, in the runs that do not fail."""
    mixture = circuit_meaning(circuit, registers=[name]).run({0: 1} if state is None else state)
    chances: dict[int, float] = {}
    for key, chance in distribution(mixture).items():
        value = key >> len(circuit.outputs)
        chances[value] = chances.get(value, 0.0) + chance
    return chances
