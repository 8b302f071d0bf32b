"""T counts of OpenQASM circuits, with and without `--dynamic`."""

from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

from xdsl_qopt import CompileError, compile_file

from .running import HERE, Request, Table, in_parallel, ratio

# By the stem of the file: T counts of the decompositions published with AlphaTensor-Quantum
# (arXiv:2402.14396), without Toffoli gadgets. All but the first two are Matthew Amy's circuits.
_PUBLISHED = {
    "gf4": 39,
    "gf7": 104,
    "adder_8": 139,
    "barenco_tof_4": 23,
    "csla_mux_3": 39,
    "csum_mux_9": 71,
    "gf2^5_mult": 59,
    "gf2^8_mult": 123,
    "ham15-low": 73,
    "hwb6": 51,
    "mod5_4": 7,
    "mod_mult_55": 17,
    "qcla_com_7": 59,
    "tof_5": 25,
    "vbe_adder_3": 19,
}


def field_multipliers(request: Request) -> Table:
    return _table(HERE / "natural", request)


def supplied_circuits(request: Request) -> Table:
    assert request.circuits
    return _table(request.circuits, request)


def _table(folder: Path, request: Request) -> Table:
    yield (
        *("Circuit", "Qubits", "T", "`--dynamic` qubits", "`--dynamic` T"),
        *("AlphaTensor-Quantum T", "Ratio", "`--dynamic` ratio"),
    )
    paths = [path for path in sorted(folder.glob("*.qasm")) if request.wants(path.stem)]
    ratios: list[list[float]] = []
    for path, sizes in zip(paths, in_parallel(_sizes, paths), strict=True):
        comparison: Sequence[object] = [""] * 3
        if published := _PUBLISHED.get(path.stem):
            ratios.append([t / published for _, t in sizes])
            comparison = published, *(ratio(t, published) for _, t in sizes)
        yield f"`{path.stem}`", *sizes[0], *sizes[1], *comparison
    if ratios:
        means = (f"{geometric_mean(column):.2f}" for column in zip(*ratios, strict=True))
        yield "Geometric mean", *[""] * 5, *means


def _sizes(path: Path) -> list[tuple[int, int]]:
    try:
        both = [compile_file(path, gate_set="clifford+t", dynamic=d).stats() for d in (False, True)]
    except CompileError as error:
        raise SystemExit(str(error)) from error
    return [(each.qubits, each.t) for each in both]
