"""How large the circuits are. Each one is first checked against its source program."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from qiskit import ClassicalRegister, QuantumCircuit, qasm3, transpile

from xdsl_qopt import compile_file

from . import by_hand
from .running import HERE, Request, Row, Table, in_parallel, run, saved

_NAIVE_LIBRARY = HERE / "naive" / "library.qunity"
_FOLDS_AWAY = {"qft5", "order_finding5", "adder5", "order_finding"}
_CLIFFORD_T = ["cx", "cz", "x", "y", "z", "h", "s", "sdg", "t", "tdg"]


@dataclass(frozen=True)
class Benchmark:
    name: str
    """A file of `programs/`, or an `@entry` of its kernels."""
    by_hand: Callable[[], QuantumCircuit]
    is_exact: bool = True
    """Whether Clifford+T can express it exactly, so that T counts compare."""
    recorded: str = ""
    """Qubits and CX of the Qunity authors' compiler at commit 9181992. It is not run here."""

    @property
    def entry(self) -> str | None:
        return self.name if self.name.startswith("@") else None

    @property
    def file(self) -> Path:
        return HERE / "programs" / f"{'kernels' if self.entry else self.name}.qunity"


BENCHMARKS = [
    Benchmark("and5", lambda: by_hand.uniform(by_hand.phase_and(5), range(5)), True, "9 / 48"),
    Benchmark("qft5", lambda: by_hand.uniform(by_hand.qft(5), [1, 2]), False, "6 / 60"),
    Benchmark("phase_estimation5", lambda: by_hand.phase_estimation(5, 1 / 3), False, "6 / 120"),
    Benchmark("order_finding5", lambda: by_hand.order_finding(5, 13), False, "10 / 124"),
    Benchmark("adder5", lambda: by_hand.uniform(by_hand.adder(5), range(10)), True, "11 / 62"),
    Benchmark("grover5", lambda: by_hand.grover(5, 6, 1), True, "7 / 168"),
    Benchmark("grover_lists2", lambda: by_hand.grover_lists(2), False, "11 / 5490"),
    Benchmark("@and12", lambda: by_hand.phase_and(12)),
    Benchmark("@qft8", lambda: by_hand.qft(8), False),
    Benchmark("@adder8", lambda: by_hand.adder(8)),
    Benchmark("@increment8", lambda: by_hand.increment(8)),
    Benchmark("@plus_181", lambda: by_hand.add_constant(8, 181)),
    Benchmark("@times_11", lambda: by_hand.times(6, 11)),
]


def against_qiskit(request: Request) -> Table:
    yield (
        *("Program", "Qubits", "CX", "T", "Depth"),
        *("Qiskit qubits", "Qiskit CX", "Qiskit T", "Qiskit depth", "Authors' qubits / CX"),
    )
    yield from in_parallel(_row, [each.name for each in BENCHMARKS if request.wants(each.name)])


def _row(name: str) -> Row:
    each = next(each for each in BENCHMARKS if each.name == name)
    closed = each.entry is None
    ours = _transpiled(_verified(each.file, each.entry), closed)
    exact = compile_file(each.file, entry=each.entry, measure=False, gate_set="clifford+t")
    theirs = _transpiled(each.by_hand(), closed)
    _verify_by_hand(each, exact.outputs)
    return (
        *(_label(name), ours.num_qubits, _cx(ours), exact.stats().t, ours.depth()),
        *(theirs.num_qubits, _cx(theirs), _t(each) if each.is_exact else "", theirs.depth()),
        each.recorded,
    )


def with_a_naive_library(request: Request) -> Table:
    yield "Program", "Qubits", "CX", "Depth"
    paths = sorted(set(_NAIVE_LIBRARY.parent.glob("*.qunity")) - {_NAIVE_LIBRARY})
    yield from in_parallel(_naive_row, [path for path in paths if request.wants(path.stem)])


def _naive_row(path: Path) -> Row:
    program = saved(path.name, _NAIVE_LIBRARY.read_text() + path.read_text())
    circuit = _transpiled(_verified(program, None), True)
    return _label(path.stem), circuit.num_qubits, _cx(circuit), circuit.depth()


def _label(name: str) -> str:
    return f"`{name}`{' †' * (name in _FOLDS_AWAY)}"


def _verified(file: Path, entry: str | None) -> QuantumCircuit:
    """Closed programs are compiled without their measurements, and their states are compared."""
    text = compile_file(file, entry=entry, measure=False, gate_set="cx").qasm()
    entry_flags = ["--entry-a", entry] if entry else ["--no-measure"]
    run("qopt-equiv", file, saved("ours.qasm", text), *entry_flags)
    return qasm3.loads(text)


def _verify_by_hand(benchmark: Benchmark, width: int) -> None:
    circuit = transpile(benchmark.by_hand(), basis_gates=by_hand.CX_GATE_SET, optimization_level=0)
    if benchmark.entry:
        header, flags = (
            f"// qopt: inputs {width}, outputs {width}\n",
            ["--entry-a", benchmark.entry],
        )
    else:
        header, flags = "", []
        circuit.add_register(ClassicalRegister(width, "out"))
        circuit.measure(range(width), range(width))
    qasm = saved("by_hand.qasm", header + qasm3.dumps(circuit))
    run("qopt-equiv", benchmark.file, qasm, "--up-to-phase", *flags)


def _transpiled(circuit: QuantumCircuit, closed: bool) -> QuantumCircuit:
    return transpile(
        circuit,
        basis_gates=["u3", "cx"],
        optimization_level=3,
        seed_transpiler=0,
        qubits_initially_zero=closed,
    )


def _cx(circuit: QuantumCircuit) -> int:
    return circuit.count_ops().get("cx", 0)


def _t(benchmark: Benchmark) -> int:
    circuit = transpile(benchmark.by_hand(), basis_gates=_CLIFFORD_T, seed_transpiler=0)
    return sum(circuit.count_ops().get(name, 0) for name in ("t", "tdg"))
