"""From `pqk` to `gate`."""

from __future__ import annotations

from dataclasses import dataclass, replace

from xdsl.context import Context
from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp, SymbolRefAttr

from ...dialects.common import MEASURE, find_symbol, inherit
from ...dialects.gate.functions import is_private
from ...dialects.gate.writer import build_function
from ...dialects.pqk.building import build_circuit
from ...dialects.pqk.checker import check_around
from ...dialects.pqk.ops import DefOp
from ..base import Pass
from .lowering import lower


@dataclass(frozen=True)
class PqkToGate(Pass):
    """
    Builds the circuit of each Proto-Quipper-K program, as a `gate` function.

    A lifting is a measurement into the register `lifted`, and a branch is an `scf.if` on that bit.
    A `Bit` wire is a measured qubit.
    """

    name = "pqk-to-gate"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        definitions = [op for op in module.ops if isinstance(op, DefOp)]
        if not definitions:
            return
        checked = check_around(definitions[0])
        circuits = {each: lower(build_circuit(each, checked)) for each in checked.programs}
        imported = {
            op.callee.string_value(): find_symbol(op, op.callee.string_value())
            for op in checked.imports
        }
        for definition in definitions:
            if definition in circuits:
                circuit = replace(circuits[definition], measured=MEASURE in definition.attributes)
                function = build_function(definition.sym_name.data, circuit)
                inherit(function, definition)
                module.body.block.insert_op_before(function, definition)
            definition.detach()
        named = _symbols_used_in(module) if imported else set[str]()
        for name, function in imported.items():
            if isinstance(function, func.FuncOp) and is_private(function) and name not in named:
                function.detach()


def _symbols_used_in(module: ModuleOp) -> set[str]:
    values = (value for op in module.walk() for value in (op.properties | op.attributes).values())
    return {value.string_value() for value in values if isinstance(value, SymbolRefAttr)}
