"""The kernels beside Qiskit's and Qualtran's, at the same width. Every circuit is checked."""

import json
import re
import sys
from itertools import pairwise
from typing import Any

from xdsl_qopt import CompileError, Statistics, compile_file

from . import qiskit_kernels
from .kernel_functions import FUNCTIONS
from .page import PAGE
from .plot import Curve, plot
from .running import HERE, Request, Row, Table, in_parallel, ratio, run
from .simulation import check

_FOLDS_AWAY = {"shor21"}
_TRADED = "ising_select", "colour10", "sat20", "gcd8x4"
_CAPS = 8


def against_qiskit(request: Request) -> Table:
    yield (
        *("Kernel", "Qubits", "CX", "Depth", "Qiskit qubits", "Qiskit CX", "Qiskit depth"),
        *("CX ratio", "No cap: qubits / CX", "Library: qubits / CX"),
    )
    yield from in_parallel(cx_row, filter(request.wants, FUNCTIONS))


def cx_row(kernel: str) -> Row:
    peer = _by_hand(kernel) if kernel in qiskit_kernels.KERNELS else None
    cap = peer[0] if peer else None
    free = _compiled(kernel, "natural", None, gate_set="cx")
    ours = (
        free if not cap or free.qubits <= cap else _compiled(kernel, "natural", cap, gate_set="cx")
    )
    library = _compiled(kernel, "kernels", cap, gate_set="cx")
    return (
        *(_label(kernel), ours.qubits, ours.cx, ours.depth, *(peer or [""] * 3)),
        _ratio(ours.qubits, ours.cx, peer),
        *(f"{each.qubits} / {each.cx}" for each in (free, library)),
    )


def against_qualtran(request: Request) -> Table:
    yield (
        *("Kernel", "Qubits", "T", "Depth", "Qualtran qubits", "Qualtran T"),
        *("T ratio", "Library: qubits / T"),
    )
    kernels = [name for name in FUNCTIONS if request.wants(name) and name not in _FOLDS_AWAY]
    peers = json.loads(run(request.qualtran, "-m", "benchmarks.qualtran_kernels", *kernels).output)
    yield from in_parallel(t_row, [(kernel, peers.get(kernel)) for kernel in kernels])


def t_row(case: tuple[str, tuple[int, int] | None]) -> Row:
    kernel, peer = case
    ours, library = (
        _compiled(kernel, folder, peer[0] if peer else None, gate_set="clifford+t", dynamic=True)
        for folder in ("natural", "kernels")
    )
    return (
        *(_label(kernel), ours.qubits, ours.t, ours.depth, *(peer or [""] * 2)),
        *(_ratio(ours.qubits, ours.t, peer), f"{library.qubits} / {library.t}"),
    )


def trade(request: Request) -> Table:
    yield "Kernel", "`--max-qubits`: CX"
    curves = list(in_parallel(_curve, filter(request.wants, _TRADED)))
    for curve in curves:
        yield _label(curve.name), ", ".join(f"{cap}: {cx}" for cap, cx in curve.points)
        for (_, before), (cap, after) in pairwise(curve.points):
            if after > before:
                print(f"warning: {curve.name} takes more CX with {cap} qubits", file=sys.stderr)
    if request.write:
        PAGE.with_name("max-qubits.svg").write_text(plot(curves), encoding="utf-8")


def _curve(kernel: str) -> Curve:
    """From the narrowest circuit to the one without a cap. The narrow end changes the fastest."""
    narrow, free = (_compiled(kernel, "natural", cap, gate_set="cx") for cap in (1, None))
    room = free.qubits - narrow.qubits
    caps = {narrow.qubits + round(room * (k / _CAPS) ** 2) for k in range(_CAPS)}
    points = {narrow.qubits: narrow.cx, free.qubits: free.cx}
    for cap in caps - set(points):
        points[cap] = _compiled(kernel, "natural", cap, gate_set="cx").cx
    return Curve(kernel, sorted(points.items()), _by_hand(kernel)[:2])


def _by_hand(kernel: str) -> tuple[int, int, int]:
    """Checked before it is transpiled, which orders the gates so that the state grows dense."""
    circuit = qiskit_kernels.KERNELS[kernel]()
    check(f"Qiskit's {kernel}", circuit, FUNCTIONS[kernel])
    circuit = qiskit_kernels.optimised(circuit)
    return circuit.num_qubits, circuit.count_ops()["cx"], circuit.depth()


def _compiled(kernel: str, folder: str, cap: int | None, **settings: Any) -> Statistics:
    """What cannot fit is compiled at the width that qopt says it needs."""
    path, settings = HERE / folder / f"{kernel}.qunity", {"entry": "@kernel", **settings}
    try:
        compiled = compile_file(path, max_qubits=cap, **settings)
    except CompileError as error:
        if not (needed := re.search(r"needs (\d+) qubits", error.message)):
            raise SystemExit(str(error)) from error
        compiled = compile_file(path, max_qubits=int(needed[1]), **settings)
    check(f"{folder}/{kernel} with {cap=}", compiled.qasm(), FUNCTIONS[kernel])
    return compiled.stats()


def _ratio(qubits: int, gates: int, peer: tuple[int, ...] | None) -> str:
    if not peer:
        return "no peer"
    return ratio(gates, peer[1]) if qubits <= peer[0] else "does not fit"


def _label(kernel: str) -> str:
    return f"`{kernel}`{' †' * (kernel in _FOLDS_AWAY)}"
