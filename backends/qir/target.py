"""The target `qir`."""

from __future__ import annotations

from dataclasses import dataclass

from ...dialects.gate.circuit import Circuit
from ...support.errors import CompileError
from ..base import CircuitTarget
from ..platforms import platform_fault
from .instructions import DIALECTS
from .llvm import VERSIONS
from .profiles import ADAPTIVE, BASE, lay_out
from .writer import write_module


@dataclass(frozen=True)
class QirTarget(CircuitTarget):
    """
    QIR. The profile is `base`, `adaptive`, or `auto` for base where that costs nothing.

    Version 1 has typed pointers. The platform is `qdk` or `quantinuum`.
    """

    name = "qir"

    profile: str = "auto"
    version: int = 2
    platform: str | None = None

    def __post_init__(self) -> None:
        if self.profile not in ("auto", BASE, ADAPTIVE):
            raise ValueError(f"the profile is auto, {BASE} or {ADAPTIVE}, not {self.profile}")
        if self.version not in VERSIONS:
            raise ValueError(f"the version of QIR is 1 or 2, not {self.version}")
        if fault := platform_fault(self.platform, self.name):
            raise ValueError(fault)

    @property
    def keeps_calls(self) -> bool:
        """Functions and loops are options of the adaptive profile. Platforms get neither."""
        return self.profile != BASE and self.platform is None

    def render(self, circuit: Circuit) -> str:
        if inputs := len(circuit.inputs):
            raise CompileError(
                None,
                f"QIR has no open programs, and this one takes {inputs} qubit{'s' * (inputs > 1)}; "
                "give their values with --input BITS",
            )
        return write_module(lay_out(circuit, self.profile), DIALECTS[self.platform], self.version)

    def bitcode(self, circuit: Circuit) -> bytes:
        import pyqir

        if self.version == 1:
            raise CompileError(
                None,
                "bitcode with typed pointers takes LLVM 14 or older; write a .ll file, and give"
                " that to its llvm-as",
            )
        return pyqir.Module.from_ir(pyqir.Context(), self.render(circuit)).bitcode
