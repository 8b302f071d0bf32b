"""From `rig` to `gate` and `logic`, by running each function on symbolic bits."""

from __future__ import annotations

import math
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp

from ....dialects.common import MEASURE, ORIGIN, inherit, span_of
from ....dialects.gate.circuit import Alloc, Circuit, Fate, Release, Step, Wire, size_of
from ....dialects.gate.functions import detach_unreferenced
from ....dialects.gate.origins import name_of
from ....dialects.gate.provenance import Origin
from ....dialects.gate.writer import build_function
from ....dialects.rig.regions import FuncOp
from ....support.errors import located_at
from ....support.limits import Limit
from ...base import Pass
from .analysis import unfolded_calls
from .hoisting import touched_by, units_of
from .interpreter import Interpreter
from .machine import Machine, cut, join, owned


@dataclass(frozen=True)
class RigToGate(Pass):
    """
    Converts `rig` to `gate` and `logic`: values become qubits, and sums become controls on tags.

    Each public function is run on symbolic bits, with its calls inlined. Classical code on values
    that are only read becomes an XOR-AND graph, which is applied where a gate or a result needs it.
    """

    name = "rig-to-gate"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        functions = [op for op in module.ops if isinstance(op, FuncOp)]
        spliced: dict[func.FuncOp, Circuit] = {}
        lowered = {f: _lower(f, spliced) for f in functions if not f.private}
        for function in functions:
            if function in lowered:
                module.body.block.insert_op_before(lowered[function], function)
            function.detach()
        detach_unreferenced(module, spliced)


def _lower(function: FuncOp, spliced: dict[func.FuncOp, Circuit]) -> func.FuncOp:
    with located_at(span_of(function)):
        circuit = _run(function, spliced)
    lowered = build_function(function.sym_name.data, circuit)
    inherit(lowered, function)
    lowered.attributes.pop(ORIGIN, None)
    return lowered


def _run(function: FuncOp, spliced: dict[func.FuncOp, Circuit]) -> Circuit:
    width = sum(shape.width for shape in function.input_shapes)
    Limit.QUBITS.check(max(width, sum(shape.width for shape in function.output_shapes)))
    inputs, machine = tuple(range(width)), Machine(width)
    machine.origin = Origin.at(name_of(function, ""), function.location)
    results = Interpreter(machine, spliced, _most_runs(function)).call(
        function, cut(inputs, function.body.block.args), False
    )
    bits, trace = join(results), machine.trace
    wires = owned(machine.put_on_wires([*bits, *trace.flags]))
    outputs, flags = tuple(wires[: len(bits)]), wires[len(bits) :]
    Limit.GATES.check(size_of(trace.steps))
    # In a run that fails, wires that should be zero need not be, so they cannot pass as clean.
    usual = Fate.ZERO if not flags else Fate.DISCARD if trace.garbage else Fate.FLAG
    fates = dict.fromkeys(trace.garbage, Fate.DISCARD) | dict.fromkeys(flags, Fate.FLAG)
    steps = _with_lifetimes(trace.steps, inputs, outputs, fates, usual)
    # A condition's qubit is clean in every run. What an imported circuit allocates need not be.
    is_measured, is_clean = MEASURE in function.attributes, not spliced
    return Circuit(inputs, steps, outputs, measured=is_measured, clean_releases=is_clean)


def _most_runs(function: FuncOp) -> float:
    """Code that unfolds past the limit on gates is admitted only while its calls mostly repeat."""
    unfolded, written = unfolded_calls(function)
    return math.inf if unfolded <= Limit.GATES.most else Limit.GATES.most / 200 + 20 * written


def _with_lifetimes(
    steps: list[Step],
    inputs: tuple[Wire, ...],
    outputs: tuple[Wire, ...],
    fates: dict[Wire, Fate],
    usual: Fate,
) -> list[Step]:
    """Allocates each wire just before its first use, and releases it just after its last."""
    units = units_of(steps)
    wires = [sorted(touched_by([unit])) for unit in units]
    last_use = {wire: index for index, used in enumerate(wires) for wire in used}
    allocated, kept = set(inputs), set(outputs)
    unused = [wire for wire in inputs if wire not in last_use and wire not in kept]
    result: list[Step] = [Release(wire, fates.get(wire, usual)) for wire in unused]
    for index, (unit, used) in enumerate(zip(units, wires, strict=True)):
        result += [Alloc(wire) for wire in used if wire not in allocated]
        allocated.update(used)
        result += unit
        ending = [wire for wire in used if last_use[wire] == index and wire not in kept]
        result += [Release(wire, fates.get(wire, usual)) for wire in ending]
    return result + [Alloc(wire) for wire in outputs if wire not in allocated]
