"""From `pqk` to `gate`."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp

from ....dialects.common import MEASURE, find_symbol, inherit
from ....dialects.gate.functions import detach_unreferenced
from ....dialects.gate.writer import add_function
from ....dialects.pqk.building import build_circuit
from ....dialects.pqk.checker import check_around
from ....dialects.pqk.ops import Definition
from ....dialects.pqk.outlining import Keeping
from ....synthesis.structure.inlining import INLINE_BELOW
from ...base import Pass
from .lowering import lower


@dataclass(frozen=True)
class PqkToGate(Pass):
    """
    Builds the circuit of each Proto-Quipper-K program, as a `gate` function.

    A lifting is a measurement into the register `lifted`, and a branch is an `scf.if` on that bit.
    A `Bit` wire is a measured qubit. With `keep_calls`, a repetition becomes a loop, and a box or a
    function that has `inline_below` gates or more and lifts nothing stays a call.
    """

    name = "pqk-to-gate"

    keep_calls: bool = False
    inline_below: int = INLINE_BELOW

    def run(self, ctx: Context, module: ModuleOp) -> None:
        definitions = [op for op in module.ops if isinstance(op, Definition)]
        if not definitions:
            return
        checked = check_around(definitions[0])
        lowered = partial(lower, keep_loops=self.keep_calls)
        keeping = Keeping(lowered, self.inline_below) if self.keep_calls else None
        circuits = {p: lowered(build_circuit(p, checked, keeping)) for p in checked.programs}
        imported = {find_symbol(op, op.callee.string_value()) for op in checked.imports}
        for definition in definitions:
            if definition not in circuits:
                definition.detach()
        for program, circuit in circuits.items():
            circuit = replace(circuit, measured=MEASURE in program.attributes)
            inherit(add_function(program.sym_name.data, circuit, program, private=False), program)
            program.detach()
        detach_unreferenced(module, imported)
