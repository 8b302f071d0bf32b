"""OpenQASM 3, using only what the specification and the platform's own reader agree on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import accumulate

from ..dialects.gate.circuit import Circuit
from ..dialects.gate.layout import Layout
from ..support.errors import CompileError
from .base import CircuitTarget
from .placement import place
from .platforms import BRAKET, platform_fault
from .qasm_dialects import BRAKET_QASM, QASM3
from .qasm_writer import SCRATCH, write_qasm
from .spelling import printable
from .unitary_calls import with_only_gates_called
from .unset_bits import zeroing_measurements

_ALL_BITS = "c"


@dataclass(frozen=True)
class Qasm3Target(CircuitTarget):
    """OpenQASM 3, with the exact global phase. The platform is `qiskit` or `braket`."""

    name = "qasm3"

    platform: str | None = None

    def __post_init__(self) -> None:
        if fault := platform_fault(self.platform, self.name):
            raise ValueError(fault)

    @property
    def keeps_calls(self) -> bool:
        return self.platform != BRAKET

    def render(self, circuit: Circuit) -> str:
        if self.platform == BRAKET:
            return _for_braket(replace(circuit, no_reset=True))
        placement = place(circuit)
        if not circuit.keeps_qubits:
            placement = replace(placement, steps=with_only_gates_called(placement.steps))
        return write_qasm(circuit, placement, QASM3)


def _for_braket(circuit: Circuit) -> str:
    """It takes one register of bits, and leaves out of a result those that were not measured."""
    placement = place(circuit)
    if zeroing := zeroing_measurements(placement):
        if circuit.inputs:
            problem = "Braket needs every bit measured in every run, which takes a closed program"
            raise CompileError(None, f"{problem}; give the input with --input BITS")
        steps = [*zeroing, *placement.steps]
        placement = replace(placement, qubits=max(placement.qubits, 1), steps=steps)
    parts = [
        *placement.registers.items(),
        *[(SCRATCH, placement.scratch)] * bool(placement.scratch),
    ]
    comments: list[str] = []
    if len(parts) > 1:
        ends = accumulate(len(bits) for _, bits in parts)
        comments += [
            f"{printable(name)} is {_ALL_BITS}[{end - len(bits)}:{end - 1}]"
            for (name, bits), end in zip(parts, ends, strict=True)
        ]
        joined = tuple(bit for _, bits in parts for bit in bits)
        placement = replace(placement, registers={_ALL_BITS: joined}, scratch=())
    layout = (circuit.layout or Layout())._replace(bits=())
    return write_qasm(replace(circuit, layout=layout), placement, BRAKET_QASM, comments)
