"""From `pqk` to `gate`."""

from __future__ import annotations

from dataclasses import dataclass, replace

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp

from ....dialects.common import MEASURE, find_symbol, inherit
from ....dialects.gate.functions import detach_unreferenced
from ....dialects.gate.writer import build_function
from ....dialects.pqk.building import build_circuit
from ....dialects.pqk.checker import check_around
from ....dialects.pqk.ops import Definition
from ...base import Pass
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
        definitions = [op for op in module.ops if isinstance(op, Definition)]
        if not definitions:
            return
        checked = check_around(definitions[0])
        circuits = {each: lower(build_circuit(each, checked)) for each in checked.programs}
        imported = {find_symbol(op, op.callee.string_value()) for op in checked.imports}
        for definition in definitions:
            if definition in circuits:
                circuit = replace(circuits[definition], measured=MEASURE in definition.attributes)
                function = build_function(definition.sym_name.data, circuit)
                inherit(function, definition)
                module.body.block.insert_op_before(function, definition)
            definition.detach()
        detach_unreferenced(module, imported)
