"""The operations that apply a graph to qubits, each beside the step that a `Circuit` holds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from xdsl.dialects.builtin import UnitAttr
from xdsl.ir import Operation, Region, SSAValue
from xdsl.irdl import (
    AttrSizedOperandSegments,
    irdl_op_definition,
    opt_prop_def,
    prop_def,
    region_def,
    traits_def,
    var_operand_def,
)
from xdsl.traits import IsolatedFromAbove

from ...support.angles import Angle, wrap
from ..angles import AngleAttr
from ..common import refuse
from ..definitions import flags
from ..gate.circuit import Bit, Control, Opaque, Wire, wire_of
from ..gate.ops import QUBIT, StepOp
from .graph import ZERO, Graph
from .regions import read_graph, write_graph


@dataclass(frozen=True)
class Oracle(Opaque):
    """Its first wires are the inputs of its graph."""

    graph: Graph
    wires: tuple[Wire, ...]

    @property
    def inputs(self) -> tuple[Wire, ...]:
        return self.wires[: self.graph.inputs]

    @property
    def is_unitary(self) -> bool:
        return True

    @property
    def size(self) -> int:
        return len(self.graph.ands) + len(self.graph.outputs)

    def under(self, controls: tuple[Control, ...]) -> Self:
        graph = self.graph.guarded([control >= 0 for control in controls])
        return replace(self, graph=graph, wires=(*map(wire_of, controls), *self.wires))


class OracleOp(StepOp):
    inputs = var_operand_def(QUBIT)
    graph = region_def("single_block")
    traits = traits_def(IsolatedFromAbove())

    @property
    def is_unitary(self) -> bool:
        return True

    def verify_graph(self, outputs: int) -> Graph:
        graph = read_graph(self)
        if (graph.inputs, len(graph.outputs)) != (len(self.inputs), outputs):
            signals = f"take {len(self.inputs)} signals and yield {outputs}"
            refuse(self, f"the graph of {self.name} must {signals}")
        return graph


@dataclass(frozen=True)
class Flip(Oracle):
    """The wires after the inputs are the targets."""

    @property
    def name(self) -> str:
        return FlipOp.name

    @property
    def changed(self) -> tuple[Wire, ...]:
        return self.wires[self.graph.inputs :]

    def inverse(self) -> Flip:
        return self

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        split = self.graph.inputs
        return FlipOp(qubits[split:], qubits[:split], write_graph(self.graph))


@irdl_op_definition
class FlipOp(OracleOp):
    """
    Flips target k where output k of a graph is true. The inputs are only read.

    As the first region of a `gate.conjugate`, on a new qubit, it controls gates by the graph.
    """

    name = "logic.flip"

    inputs = var_operand_def(QUBIT)
    targets = var_operand_def(QUBIT)
    irdl_options = (AttrSizedOperandSegments(as_property=True),)
    assembly_format = "$targets `by` ` ` `(` $inputs `)` attr-dict-with-keyword $graph"

    def __init__(
        self, targets: Sequence[SSAValue], inputs: Sequence[SSAValue], graph: Region
    ) -> None:
        super().__init__(operands=[inputs, targets], regions=[graph])

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Flip:
        return Flip(read_graph(self), wires)

    def verify_(self) -> None:
        self.verify_graph(len(self.targets))


@dataclass(frozen=True)
class Phase(Oracle):
    angle: Angle

    @property
    def name(self) -> str:
        return PhaseOp.name

    @property
    def changed(self) -> tuple[Wire, ...]:
        return ()

    def inverse(self) -> Phase:
        return replace(self, angle=wrap(-self.angle))

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        return PhaseOp(self.angle, qubits, write_graph(self.graph))


@irdl_op_definition
class PhaseOp(OracleOp):
    """Multiplies by exp(i angle) where the one output of a graph is true."""

    name = "logic.phase"

    angle = prop_def(AngleAttr)
    assembly_format = "$angle `by` ` ` `(` $inputs `)` attr-dict-with-keyword $graph"

    def __init__(self, angle: Angle, inputs: Sequence[SSAValue], graph: Region) -> None:
        super().__init__(operands=[inputs], properties={"angle": AngleAttr(angle)}, regions=[graph])

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Phase:
        return Phase(read_graph(self), wires, self.angle.data)

    def verify_(self) -> None:
        self.verify_graph(1)


@dataclass(frozen=True)
class Update(Oracle):
    """Its graph is triangular, and has an output for each input."""

    adjoint: bool = False

    @property
    def name(self) -> str:
        return UpdateOp.name

    @property
    def changed(self) -> list[Wire]:
        return [wire for wire, change in zip(self.wires, self.graph.outputs, strict=True) if change]

    def inverse(self) -> Update:
        return replace(self, adjoint=not self.adjoint)

    def under(self, controls: tuple[Control, ...]) -> Update:
        step = super().under(controls)
        outputs = (*[ZERO] * len(controls), *step.graph.outputs)
        return replace(step, graph=replace(step.graph, outputs=outputs))

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        return UpdateOp(qubits, write_graph(self.graph), adjoint=self.adjoint)


@irdl_op_definition
class UpdateOp(OracleOp):
    """
    A permutation in place, such as an addition: flips qubit k where output k of a graph is true.

    The graph reads the values from before, and computes output k from the qubits before qubit k.
    With `adjoint`, this is undone.
    """

    name = "logic.update"

    adjoint = opt_prop_def(UnitAttr)
    assembly_format = "(`adjoint` $adjoint^)? `(` $inputs `)` attr-dict-with-keyword $graph"

    def __init__(self, qubits: Sequence[SSAValue], graph: Region, *, adjoint: bool = False) -> None:
        super().__init__(operands=[qubits], properties=flags(adjoint=adjoint), regions=[graph])

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Update:
        return Update(read_graph(self), wires, self.adjoint is not None)

    def verify_(self) -> None:
        if not self.verify_graph(len(self.inputs)).is_triangular:
            refuse(self, f"output k of {self.name} may depend only on the qubits before qubit k")
