"""The table whose entries are circuits, which alone needs the reader and the writer of `gate`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from xdsl.dialects import func
from xdsl.ir import Data, Operation, Region, SSAValue
from xdsl.irdl import (
    AttrSizedOperandSegments,
    irdl_attr_definition,
    irdl_op_definition,
    prop_def,
    traits_def,
    var_operand_def,
    var_region_def,
)
from xdsl.parser import AttrParser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, NoTerminator

from ..common import refuse
from ..gate.circuit import (
    Alloc,
    Bit,
    Block,
    Circuit,
    Controlled,
    Step,
    Wire,
    changed_by,
    inverse,
    is_unitary,
    renamed,
    size_of,
    walk,
)
from ..gate.ops import QUBIT
from ..gate.reader import read_circuit
from ..gate.writer import build_function
from .rows import Table
from .tables import TableOp, parse_index


@irdl_attr_definition
class CasesAttr(Data[tuple[int, ...]]):
    """Some indices: `<0, 2>`."""

    name = "logic.cases"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> tuple[int, ...]:
        angle = parser.Delimiter.ANGLE
        return tuple(parser.parse_comma_separated_list(angle, lambda: parse_index(parser)))

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{', '.join(map(str, self.data))}>")


@dataclass(frozen=True)
class Select(Table[Block]):
    """In an arm, wire k is target k. Higher wires are those that it allocates."""

    @property
    def name(self) -> str:
        return SelectOp.name

    @property
    def changed(self) -> Sequence[Wire]:
        changed = {wire for _, arm in self.rows for step in arm for wire in changed_by(step)}
        return [wire for position, wire in enumerate(self.targets) if position in changed]

    @property
    def size(self) -> int:
        return sum(size_of(arm) for _, arm in self.rows)

    def inverse(self) -> Select:
        return replace(self, rows=tuple([(index, inverse(arm)) for index, arm in self.rows]))

    def on_targets(self, arm: Block, fresh: Iterator[Wire]) -> Block:
        own = {step.wire: next(fresh) for step in walk(arm) if type(step) is Alloc}
        return renamed(arm, own | dict(enumerate(self.targets)))

    def expanded(self, wires: Iterator[Wire], bits: Iterator[Bit]) -> list[Step]:
        return [
            Controlled(self.controls_for(index), self.on_targets(arm, wires))
            for index, arm in self.rows
        ]

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        positions = tuple(range(len(self.targets)))
        arms: dict[int, Region] = {}
        for index, arm in self.rows:
            function = build_function("arm", Circuit(positions, arm, positions))
            end = function.body.block.last_op
            assert end is not None
            function.body.block.erase_op(end)
            arms[index] = function.detach_region(0)
        return SelectOp(qubits[self.index_width :], qubits[: self.index_width], arms)


@irdl_op_definition
class SelectOp(TableOp):
    """Runs the arm of the index on the targets. An arm is unitary, and calls no function."""

    name = "logic.select"

    index = var_operand_def(QUBIT)
    targets = var_operand_def(QUBIT)
    cases = prop_def(CasesAttr)
    arms = var_region_def("single_block")
    traits = traits_def(IsolatedFromAbove(), NoTerminator())
    irdl_options = (AttrSizedOperandSegments(as_property=True),)
    assembly_format = "$targets `by` ` ` `(` $index `)` $cases attr-dict-with-keyword $arms"

    def __init__(
        self, targets: Sequence[SSAValue], index: Sequence[SSAValue], arms: Mapping[int, Region]
    ) -> None:
        properties = {"cases": CasesAttr(tuple(arms))}
        super().__init__(
            operands=[index, targets], properties=properties, regions=[[*arms.values()]]
        )

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Select:
        rows = zip(self.cases.data, map(self._read_arm, self.arms), strict=True)
        return Select(len(self.index), tuple(rows), wires)

    def _read_arm(self, arm: Region) -> Block:
        types = [QUBIT] * len(self.targets)
        if list(arm.block.arg_types) != types:
            refuse(self, f"each arm of {self.name} takes {len(types)} qubits")
        body = arm.clone()
        body.block.add_op(func.ReturnOp())
        circuit = read_circuit(func.FuncOp("arm", (types, []), body))
        if circuit.outputs != circuit.inputs or not is_unitary(circuit.steps):
            refuse(self, f"the arms of {self.name} must be unitary, and keep their qubits")
        return tuple(circuit.steps)

    def verify_(self) -> None:
        if len(self.cases.data) != len(self.arms):
            refuse(self, f"{self.name} needs one arm for each case")
        self.verify_indices(self.cases.data)
        for arm in self.arms:
            self._read_arm(arm)
