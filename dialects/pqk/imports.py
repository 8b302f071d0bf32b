"""The `gate` function behind a `pqk.import`."""

from __future__ import annotations

from xdsl.dialects import func

from ..common import find_symbol, refuse
from ..gate.circuit import Circuit
from ..gate.functions import Functions
from ..gate.reader import read_circuit
from .annotations import Form, count_qubits
from .circuits import ImportOp


def imported_circuit(op: ImportOp) -> Circuit:
    callee = find_symbol(op, op.callee.string_value())
    if not isinstance(callee, func.FuncOp) or Functions().size(callee) is None:
        refuse(op, f"{op.callee} must be a function of this module with only gates")
    return read_circuit(callee)


def check_import(op: ImportOp) -> None:
    written, circuit = op.circuit_type.data, imported_circuit(op)
    widths = [count_qubits(part) for part in written.parts]
    if written.form is not Form.CIRCUIT or None in widths:
        refuse(op, "an imported operator is a circuit from qubits to qubits")
    if widths != [len(circuit.inputs), len(circuit.outputs)]:
        refuse(
            op,
            f"the operator takes {len(circuit.inputs)} qubits and gives {len(circuit.outputs)}, "
            f"but this type takes {widths[0]} and gives {widths[1]}",
        )
