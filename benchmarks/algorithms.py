"""Whole algorithms at full size: flat, with calls kept, and as their data grows."""

import json

from .running import EXAMPLES, HERE, Request, Table, ratio, run, saved
from .speed import gates_in, qubits_in

_NATURAL = HERE / "natural"
_PATIENCE = 3


def _product(width: int) -> tuple[object, ...]:
    return _NATURAL / "mulmod.qunity", "--entry", f"@times{{{width}}}"


def flat(request: Request) -> Table:
    yield (
        *("Program", "Qubits", "CX", "s", "MB"),
        *("Qiskit CX", "Qiskit s", "Qiskit MB", "CX ratio", "Time ratio"),
    )
    programs = {
        ("mulmod", 16): _product(16),
        ("mulmod", 64): _product(64),
        ("modexp", 16): (_NATURAL / "modexp16.qunity", "--entry", "@kernel"),
    }
    for (family, size), program in programs.items():
        if request.wants(f"{family}{size}"):
            ours = run("qopt", *program, "-t", "qasm3", "--gate-set", "cx", patience=_PATIENCE)
            theirs = run("python", "-m", "benchmarks.by_hand", family, size, patience=_PATIENCE)
            cx, their_cx = gates_in(ours, "cx "), int(theirs.output)
            yield (
                *(f"`{family}{size}`", qubits_in(ours), cx, *ours.usage, their_cx, *theirs.usage),
                *(ratio(cx, their_cx), ratio(ours.seconds, theirs.seconds)),
            )


def kept(request: Request) -> Table:
    yield (
        *("Program", "Qubits", "CX", "s", "MB", "T", "s", "MB"),
        *("Qualtran T", "Qualtran s", "Qualtran MB", "T ratio", "Time ratio"),
    )
    programs = {
        "long_search": ([_NATURAL / "long_search.qunity"], ("search", 823549)),
        "mulmod256": (_product(256), ("mulmod", 256)),
    }
    for name, (program, peer) in programs.items():
        if request.wants(name):
            command = "qopt", *program, "--keep-calls", "-t", "stats", "--json", "--gate-set"
            for_cx = run(*command, "cx", patience=_PATIENCE)
            for_t = run(*command, "clifford+t", "--dynamic", patience=_PATIENCE)
            theirs = run(
                request.qualtran, "-m", "benchmarks.qualtran_counts", *peer, patience=_PATIENCE
            )
            counts, t = json.loads(for_cx.output), json.loads(for_t.output)["t"]
            yield (
                *(f"`{name}`", counts["qubits"], counts["cx"], *for_cx.usage, t, *for_t.usage),
                *(int(theirs.output), *theirs.usage),
                *(ratio(t, int(theirs.output)), ratio(for_t.seconds, theirs.seconds)),
            )


def growth_with_length(request: Request) -> Table:
    yield "Program", "800: s", "800: MB", "8,000: s", "8,000: MB", "Time ratio", "Memory ratio"
    empty, loops = saved("empty.qunity", "()"), EXAMPLES / "spm" / "loops.spm"
    programs = {
        "`@increment`": [(empty, "--entry", f"@increment{{{n}}}") for n in (800, 8000)],
        "SPM `map`": [(loops, "--list-bound", n) for n in (800, 8000)],
    }
    for name, sizes in programs.items():
        if request.wants(name):
            short, long = (
                run("qopt", *program, "-t", "qasm3", "--gate-set", "cx", patience=_PATIENCE)
                for program in sizes
            )
            yield (
                *(name, *short.usage, *long.usage),
                *(ratio(long.seconds, short.seconds), ratio(long.megabytes, short.megabytes)),
            )
