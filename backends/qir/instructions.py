"""QIR's quantum instruction set, and what each platform makes of it. Global phase is dropped."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...dialects.gate.circuit import Gate
from ..platforms import QDK, QUANTINUUM
from ..spelling import spell_with


class Instruction(NamedTuple):
    name: str
    """What follows `__quantum__qis__`."""
    qubits: tuple[int, ...]
    radians: float | None = None


@dataclass(frozen=True)
class Dialect:
    name: str
    gates: Mapping[str, str]
    """By `Spelling.name`."""
    gate_set: str = "qir"
    """The largest that it can write."""
    has_loops: bool = True
    merges_values: bool = False
    """Whether a bit that a branch measures goes on as a `phi`, in place of its result."""
    most_addresses: float = math.inf
    """Of qubits, and of results."""

    def instructions(self, gates: Iterable[Gate]) -> list[Instruction]:
        return [
            Instruction(
                self.gates[each.name],
                each.controls + each.targets,
                None if each.angle is None else each.angle * math.pi,
            )
            for each in spell_with(gates, self.gates, self.name, self.gate_set)
            if each.targets
        ]


_COMMON = {name: f"{name}__body" for name in (*"hxyzst", "rx", "ry", "rz", "cz")} | {
    "sdg": "s__adj",
    "tdg": "t__adj",
    "p": "rz__body",
    "cx": "cnot__body",
}
_QIR = Dialect("QIR", _COMMON | {"ccx": "ccx__body", "swap": "swap__body"})

DIALECTS = {
    None: _QIR,
    QDK: replace(_QIR, name="QDK", gates={**_QIR.gates, "cx": "cx__body"}),
    # qir-qis takes a result for the last measurement into it that is written, whichever has run.
    QUANTINUUM: Dialect(
        "Quantinuum", _COMMON, "cx", has_loops=False, merges_values=True, most_addresses=65_535
    ),
}
