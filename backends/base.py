"""What all backends share: each is given the entry function as a flat circuit."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from functools import partial
from typing import IO

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.utils.target import Target

from ..dialects.common import span_of
from ..dialects.gate.call_graph import callees_first
from ..dialects.gate.circuit import (
    Circuit,
    Conjugate,
    Controlled,
    Foreign,
    Gate,
    Loop,
    Opaque,
    walk,
)
from ..dialects.gate.entry import lowered_entry
from ..dialects.gate.loops import Carried, with_open_loops
from ..dialects.gate.origins import span_of_origin
from ..dialects.gate.reader import read_circuit
from ..dialects.gate.subcircuits import Call, Definition, Repeat
from ..dialects.gate.timing import Barrier, Pin
from ..support.errors import CompileError, Note
from ..support.limits import LimitExceeded
from ..support.room import is_ours, with_room
from ..support.source import Span
from .placement import unrolled


@dataclass(frozen=True)
class CircuitTarget(Target):
    @abstractmethod
    def render(self, circuit: Circuit) -> str:
        """The circuit is flat, and has no operation of another dialect."""

    @property
    def keeps_calls(self) -> bool:
        """Whether `render` takes kept calls and counted loops. If not, they are written out."""
        return False

    def prepared(self, circuit: Circuit) -> Circuit:
        try:
            return circuit if self.keeps_calls else unrolled(circuit)
        except LimitExceeded as error:
            cause = "this output has no calls or loops, so they are written out"
            error.notes.append(Note(None, cause))
            raise

    def emit(self, ctx: Context, module: ModuleOp, output: IO[str]) -> None:
        user = f"the {self.name} target"
        circuit = with_room(partial(_plain_entry, module, user, is_ours(self)))
        render = partial(self.render, circuit)
        output.write(with_room(render) if is_ours(self) else render())


def _plain_entry(module: ModuleOp, user: str, knows_loops: bool) -> Circuit:
    entry = lowered_entry(module, user)
    circuit = read_circuit(entry)
    require_plain_gates(circuit, user, span_of(entry), knows_loops=knows_loops)
    return circuit


def require_plain_gates(
    circuit: Circuit, user: str, span: Span | None, *, knows_loops: bool = True
) -> None:
    """Our own backends also know `while`, and the steps that come with a kept layout."""
    known = (Loop, Barrier, Call, Repeat) if knows_loops else (Pin,)
    bodies = [each.circuit for each in callees_first([Definition.in_place("", circuit)])]
    steps = [s for body in bodies for s in walk(with_open_loops(body).steps) if type(s) is not Gate]
    if any(type(step) is Call and (step.adjoint or step.controls) for step in steps):
        problem = f"{user} meets a controlled or adjoint gate.call; add the pass fold-controls"
        raise CompileError(span, problem)
    others = [step for step in steps if not isinstance(step, (*known, Carried))]
    # A loop says more about the fault than the constants before it.
    for step in sorted(others, key=lambda step: isinstance(step, Opaque) and not step.wires):
        if isinstance(step, Opaque):
            problem = f"{user} cannot express {step.name}; lower it to gates first"
            if step.name == "scf.for":
                problem += ", or give it constant bounds and only gates in its body"
            if step.name.startswith("scf."):
                problem += "; -p canonicalize,lower-to-gate works out what is constant"
            own = span_of(step.op) if isinstance(step, Foreign) else span_of_origin(step.origin)
            raise CompileError(own or span, problem)
        if isinstance(step, Controlled | Conjugate):
            name = "gate.control" if isinstance(step, Controlled) else "gate.conjugate"
            raise CompileError(span, f"{user} meets {name}; add the pass fold-controls")
