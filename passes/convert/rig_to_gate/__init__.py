"""From `rig` to `gate` and `logic`, by running each function on symbolic bits."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from xdsl.context import Context
from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp

from ....dialects.common import MEASURE, ORIGIN, inherit, span_of
from ....dialects.gate.call_graph import runs_of
from ....dialects.gate.circuit import Circuit, Gate, Step, size_of, walk
from ....dialects.gate.functions import detach_unreferenced
from ....dialects.gate.origins import name_of
from ....dialects.gate.provenance import Origin
from ....dialects.gate.reader import as_read_back
from ....dialects.gate.subcircuits import Definition
from ....dialects.gate.writer import add_function
from ....dialects.logic.oracles import Oracle
from ....dialects.rig.regions import FuncOp
from ....support.errors import located_at
from ....support.limits import Limit
from ....synthesis.structure.inlining import INLINE_BELOW
from ...base import CircuitSource
from .analysis import unfolded_calls
from .bodies import Bodies, Body
from .interpreter import Interpreter
from .machine import Machine, cut, owned
from .outlining import Outliner
from .rope import join

_REPETITIVE = 100
"""Where calls run less often than this on average, keeping them saves little time."""


@dataclass(frozen=True)
class RigToGate(CircuitSource):
    """
    Converts `rig` to `gate` and `logic`: values become qubits, and sums become controls on tags.

    Each public function is run on symbolic bits, with its calls inlined. Classical code on values
    that are only read becomes an XOR-AND graph, which is applied where a gate or a result needs it.
    With `keep_calls`, a function of `inline_below` gates or more that is used twice stays a call,
    and one that is repeated becomes a loop. Without it, code that will pass the limit on gates is
    refused at once, where each Toffoli counts as `toffoli_size` gates.
    """

    name = "rig-to-gate"

    keep_calls: bool = False
    inline_below: int = INLINE_BELOW
    toffoli_size: int = 1

    def run(self, ctx: Context, module: ModuleOp) -> None:
        functions = [op for op in module.ops if isinstance(op, FuncOp)]
        spliced: dict[func.FuncOp, Circuit] = {}
        circuits = {f: self._lower(f, spliced) for f in functions if not f.private}
        for function in functions:
            if function.private:
                function.detach()
        for function, circuit in circuits.items():
            lowered = add_function(function.sym_name.data, circuit, function, private=False)
            inherit(lowered, function)
            lowered.attributes.pop(ORIGIN, None)
            function.detach()
        detach_unreferenced(module, spliced)

    def has_circuit(self, module: ModuleOp) -> bool:
        public = [op for op in module.ops if not (isinstance(op, FuncOp) and op.private)]
        return not self.keep_calls and len(public) == 1 and isinstance(public[0], FuncOp)

    def circuit(self, module: ModuleOp) -> Circuit:
        (entry,) = (op for op in module.ops if isinstance(op, FuncOp) and not op.private)
        return as_read_back(self._lower(entry, {}))

    def _lower(self, function: FuncOp, spliced: dict[func.FuncOp, Circuit]) -> Circuit:
        unfolded, written = unfolded_calls(function)
        # Code that unfolds past the limit on gates is admitted only while its calls mostly repeat.
        most = Limit.GATES.most
        most_runs = math.inf if unfolded <= most else most / 200 + 20 * written
        with located_at(span_of(function)):
            if self.keep_calls:
                outliner = Outliner(function, self.inline_below, spliced, insists=True)
                return _run(function, spliced, most_runs, outliner)
            may_be_refused = unfolded * self.toffoli_size > most
            if may_be_refused and unfolded > _REPETITIVE * written:
                # With the calls kept, the size is known long before the gates could be written.
                outliner = Outliner(function, INLINE_BELOW, spliced, insists=False)
                Limit.GATES.check(self._size(_run(function, spliced, most_runs, outliner)))
            circuit = _run(function, spliced, most_runs, None, unfolded)
            Limit.GATES.check(self._size(circuit) if may_be_refused else 0)
            return circuit

    def _size(self, circuit: Circuit) -> int:
        def size(step: Step) -> int:
            if type(step) is Gate:
                return self.toffoli_size if len(step.controls) > 1 and step.targets else 1
            return step.size * self.toffoli_size if isinstance(step, Oracle) else 0

        runs = runs_of([Definition.in_place("", circuit)])
        return sum(times * sum(map(size, walk(each.circuit.steps))) for each, times in runs.items())


def _run(
    function: FuncOp,
    spliced: dict[func.FuncOp, Circuit],
    most_runs: float,
    outliner: Outliner | None,
    expected_calls: int = 0,
) -> Circuit:
    width = sum(shape.width for shape in function.input_shapes)
    Limit.QUBITS.check(max(width, sum(shape.width for shape in function.output_shapes)))
    inputs, machine = tuple(range(width)), Machine(width)
    machine.origin = Origin.at(name_of(function, ""), function.location)
    interpreter = Interpreter(machine, spliced, most_runs, outliner, expected_calls)
    results = interpreter.inline(function, cut(inputs, function.body.block.args), False)
    bits, trace = join(results), machine.trace
    wires = owned(machine.put_on_wires([*bits, *trace.flags]))
    outputs, flags = tuple(wires[: len(bits)]), wires[len(bits) :]
    Limit.GATES.check(size_of(trace.steps))
    # A condition's qubit is clean in every run. What an imported circuit allocates need not be.
    body = Body(trace.steps, inputs, outputs, flags, trace.garbage, is_clean=not spliced)
    circuit = (outliner.bodies if outliner else Bodies()).circuit(body)
    return replace(circuit, measured=MEASURE in function.attributes)
