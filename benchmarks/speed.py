"""How long compiling takes and how much memory it needs, for the whole command."""

import re
from collections.abc import Callable
from pathlib import Path

from .running import EXAMPLES, HERE, Request, Run, Table, ratio, run, saved

_PATIENCE = 1
_FOLDS_AWAY = {"add_const", "order_finding"}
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


def _compiled(*arguments: object, patience: float = _PATIENCE) -> Run:
    return run("qopt", *arguments, "-t", "qasm3", patience=patience)


def _qunity(text: str) -> Path:
    return saved("program.qunity", _TILTED + text)


def gates_in(done: Run, name: str = r"(?!OPENQASM|include|qubit|bit|reset|out|gphase)\w") -> int:
    return len(re.findall(rf"^\s*{name}.*;$", done.output, re.MULTILINE))


def qubits_in(done: Run) -> int:
    return sum(map(int, re.findall(r"^qubit\[(\d+)\]", done.output, re.MULTILINE)))


def families(request: Request) -> Table:
    yield (
        *("Family", "Size", "Native s", "Gates", "CX", "s", "MB"),
        *("Qiskit CX", "Qiskit s", "Qiskit MB", "Time ratio"),
    )
    for name in filter(request.wants, FAMILIES):
        program, sizes = FAMILIES[name]
        for size in sizes:
            file = _qunity(program(size))
            native, ours = _compiled(file), _compiled(file, "--gate-set", "cx")
            theirs = run("python", "-m", "benchmarks.by_hand", name, size, patience=_PATIENCE)
            yield (
                *(f"`{name}`{' †' * (name in _FOLDS_AWAY)}", size, f"{native.seconds:.2f}"),
                *(gates_in(ours), gates_in(ours, "cx "), *ours.usage),
                *(int(theirs.output), *theirs.usage, ratio(ours.seconds, theirs.seconds)),
            )


def other_languages(request: Request) -> Table:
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
    for name in filter(request.wants, programs):
        done = _compiled(*programs[name], "--gate-set", "cx")
        yield name, qubits_in(done), gates_in(done, "cx "), *done.usage


def start_up(_: Request) -> Table:
    yield "Run", "s", "MB", "Time ratio"
    empty = run("xdsl-opt", saved("empty.mlir", "builtin.module {}"), patience=4)
    yield "`xdsl-opt` on an empty module", *empty.usage, ""
    tiny = _compiled(saved("tiny.qunity", "$plus |> lambda b -> (b, b)"), patience=4)
    yield "`qopt -t qasm3` on a Bell pair", *tiny.usage, ratio(tiny.seconds, empty.seconds)


def extremes(request: Request) -> Table:
    yield "Run", "Gates", "s", "MB"
    programs = {
        "Adder of 2,000 bits": _adder(2000),
        "5,000 piped steps": "$0" + " |> @had |> u3{1, 2, 3}" * 2500,
        "6,000 Grover rounds": _grover(6000),
    }
    for name in filter(request.wants, programs):
        done = _compiled(_qunity(programs[name]))
        yield name, gates_in(done), *done.usage
