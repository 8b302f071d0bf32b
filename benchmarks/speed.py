"""How long compiling takes and how much memory it needs, for the whole command."""

import re
from collections.abc import Callable
from pathlib import Path

from .running import EXAMPLES, HERE, Run, Table, run, saved

_TILTED = "def $tilted{#n} : Num{#n} := $repeated{#n, Bit, u3{1, 0, 0}($0)} end\n"


def _definitions(program: str) -> str:
    """A file of `programs/`, less its last line."""
    return (HERE / "programs" / f"{program}.qunity").read_text().rstrip().rpartition("\n")[0]


def _adder(n: int) -> str:
    return f"($tilted{{{n}}}, $tilted{{{n}}}) |> @rev_adder{{{n}}}"


def _add_const(n: int) -> str:
    return f"$tilted{{{n}}} |> @add_const{{{n}, {2**n // 3 | 1}}}"


def _and(n: int) -> str:
    marked = f"$tilted{{{n}}} |> @mark_all_set{{{n}}}"
    return f"{_definitions('and5')}\n{marked} |> @array_map{{{n}, Bit, Bit, @had}}"


def _grover(rounds: int) -> str:
    oracle = "lambda guess -> match guess [$num_to_state{16, 40503} -> $1; else -> $0]"
    return f"$grover{{Num{{16}}, $repeated{{16, Bit, $plus}}, {oracle}, {rounds}}}"


def _grover_lists(n: int) -> str:
    search = f"$grover{{List{{{n}, Bit}}, $any_list{{{n}}}, @parity{{{n}}}, 1}}"
    return f"{_definitions('grover_lists2')}\n{search}"


def _order_finding(n: int) -> str:
    return f"{_definitions('order_finding5')}\n$period{{{n}, 13}}"


def _qft(n: int) -> str:
    return f"$tilted{{{n}}} |> @qft{{{n}}}"


FAMILIES: dict[str, tuple[Callable[[int], str], tuple[int, int, int]]] = {
    "adder": (_adder, (16, 100, 1000)),
    "add_const": (_add_const, (8, 64, 640)),
    "and": (_and, (16, 200, 2000)),
    "grover": (_grover, (10, 100, 1000)),
    "grover_lists": (_grover_lists, (6, 32, 64)),
    "order_finding": (_order_finding, (5, 8, 16)),
    "qft": (_qft, (16, 40, 128)),
}


def _compiled(file: Path, *flags: object, repeats: int = 2) -> Run:
    return run("qopt", file, "-t", "qasm3", *flags, repeats=repeats)


def _qunity(text: str) -> Path:
    return saved("program.qunity", _TILTED + text)


def _gates(done: Run, name: str = r"(?!OPENQASM|include|qubit|bit|reset|out|gphase)\w") -> int:
    return len(re.findall(rf"^\s*{name}.*;$", done.output, re.MULTILINE))


def _usage(done: Run) -> tuple[str, str]:
    return f"{done.seconds:.2f}", f"{done.megabytes:.0f}"


def families() -> Table:
    yield (
        *("Family", "Size", "Native s", "Gates", "CX", "s", "MB"),
        *("Qiskit CX", "Qiskit s", "Qiskit MB", "Time ratio"),
    )
    for name, (program, sizes) in FAMILIES.items():
        for size in sizes:
            file = _qunity(program(size))
            native, ours = _compiled(file), _compiled(file, "--gate-set", "cx")
            theirs = run("python", "-m", "benchmarks.by_hand", name, size, repeats=2)
            yield (
                *(f"`{name}`", size, f"{native.seconds:.2f}"),
                *(_gates(ours), _gates(ours, "cx "), *_usage(ours)),
                *(int(theirs.output), *_usage(theirs), f"{ours.seconds / theirs.seconds:.1f}"),
            )


def other_languages() -> Table:
    yield "Program", "Qubits", "CX", "s", "MB"
    fourier = (EXAMPLES / "iflet" / "qft.ph").read_text().replace("QFT(4)", "QFT(64)")
    # Each round is five combinators, and flips a bit under two others.
    rounds = " ; ".join(["ccx ; assocl* ; swap* ; (swap+ * id)"] * 1000)
    loops = EXAMPLES / "spm" / "loops.spm"
    programs: dict[str, tuple[object, ...]] = {
        "if-let QFT, 64 qubits": (saved("qft.ph", fourier),),
        "Π, 5,000 combinators": (
            saved("long.pi", f"def main : 2 * 2 * 2 <-> 2 * 2 * 2 = {rounds}"),
        ),
        "SPM `map`, bound 64": (loops, "--list-bound", 64),
        "SPM `mapAccu`, bound 64": (loops, "--list-bound", 64, "--entry", "fan_out"),
        "SPM many-controlled not, bound 64": (loops, "--list-bound", 64, "--entry", "cnot_all"),
        "Proto-Quipper-K, 64 teleportations": (EXAMPLES / "pqk" / "teleport64.pqk",),
    }
    for name, arguments in programs.items():
        done = run("qopt", *arguments, "-t", "qasm3", "--gate-set", "cx", repeats=2)
        (qubits,) = re.findall(r"^qubit\[(\d+)\]", done.output, re.MULTILINE)
        yield name, qubits, _gates(done, "cx "), *_usage(done)


def extremes() -> Table:
    yield "Run", "Gates", "s", "MB"
    yield (
        "`xdsl-opt` on an empty module",
        "",
        *_usage(run("xdsl-opt", saved("empty.mlir", "builtin.module {}"), repeats=15)),
    )
    tiny = _compiled(saved("tiny.qunity", "$plus |> lambda b -> (b, b)"), repeats=15)
    yield "A Bell pair in Qunity", _gates(tiny), *_usage(tiny)
    programs = {
        "Adder of 2,000 bits": _adder(2000),
        "5,000 piped steps": "$0" + " |> @had |> u3{1, 2, 3}" * 2500,
        "6,000 Grover rounds": _grover(6000),
    }
    for name, text in programs.items():
        done = _compiled(_qunity(text), repeats=1)
        yield name, _gates(done), *_usage(done)
