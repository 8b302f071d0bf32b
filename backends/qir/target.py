"""The target `qir`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...dialects.gate.circuit import Circuit
from ...support.errors import CompileError
from ..base import CircuitTarget
from .profiles import ADAPTIVE, BASE, lay_out

if TYPE_CHECKING:
    import pyqir


@dataclass(frozen=True)
class QirTarget(CircuitTarget):
    """QIR 2.0. The profile is `base`, `adaptive`, or `auto` for base where that costs nothing."""

    name = "qir"

    profile: str = "auto"

    def __post_init__(self) -> None:
        if self.profile not in ("auto", BASE, ADAPTIVE):
            raise ValueError(f"the profile is auto, {BASE} or {ADAPTIVE}, not {self.profile}")

    def render(self, circuit: Circuit) -> str:
        return str(self._module(circuit))

    def bitcode(self, circuit: Circuit) -> bytes:
        return self._module(circuit).bitcode

    def _module(self, circuit: Circuit) -> pyqir.Module:
        from .writer import write_module

        if inputs := len(circuit.inputs):
            raise CompileError(
                None,
                f"QIR has no open programs, and this one takes {inputs} qubit{'s' * (inputs > 1)}; "
                "give their values with --input BITS",
            )
        return write_module(lay_out(circuit, self.profile))
