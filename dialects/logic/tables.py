"""
The operations that are given row by row, each beside the step that a `Circuit` holds.

Qubit k of an index has the weight 2^k. Where an index has no row, nothing happens.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Data, Operation, SSAValue
from xdsl.irdl import (
    AttrSizedOperandSegments,
    irdl_attr_definition,
    irdl_op_definition,
    operand_def,
    prop_def,
    var_operand_def,
)
from xdsl.parser import AttrParser
from xdsl.printer import Printer

from ...support.angles import Angle
from ..angles import format_angle, parse_angle
from ..common import refuse
from ..gate.circuit import ROTATIONS, Bit, Control, Gate, Kind, Step, Wire
from ..gate.ops import QUBIT, StepOp
from .rows import Entry, Rows, Table


def parse_index(parser: AttrParser) -> int:
    return parser.parse_integer(allow_boolean=False, allow_negative=False)


def _parse_rows(parser: AttrParser, parse_entry: Callable[[AttrParser], Entry]) -> Rows[Entry]:
    def parse_row() -> tuple[int, Entry]:
        index = parse_index(parser)
        parser.parse_punctuation(":")
        return index, parse_entry(parser)

    return tuple(parser.parse_comma_separated_list(parser.Delimiter.ANGLE, parse_row))


@irdl_attr_definition
class WordsAttr(Data[Rows[int]]):
    """A number for each of some indices: `<0: 5, 2: 7>`."""

    name = "logic.words"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> Rows[int]:
        return _parse_rows(parser, parse_index)

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{', '.join(f'{index}: {word}' for index, word in self.data)}>")


@irdl_attr_definition
class AnglesAttr(Data[Rows[Angle]]):
    """An angle for each of some indices: `<0: 0.5 pi, 2: 1 pi>`."""

    name = "logic.angles"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> Rows[Angle]:
        return _parse_rows(parser, parse_angle)

    def print_parameter(self, printer: Printer) -> None:
        rows = (f"{index}: {format_angle(angle)}" for index, angle in self.data)
        printer.print_string(f"<{', '.join(rows)}>")


class TableOp(StepOp):
    index = var_operand_def(QUBIT)

    @property
    def is_unitary(self) -> bool:
        return True

    def verify_indices(self, indices: Sequence[int]) -> None:
        if len(set(indices)) < len(indices):
            refuse(self, f"{self.name} has two rows for one index")
        self.verify_width(indices, len(self.index))

    def verify_width(self, numbers: Iterable[int], width: int) -> None:
        if (largest := max(numbers, default=0)) >> width:
            refuse(self, f"in {self.name}, {largest} does not fit in {width} qubits")


@dataclass(frozen=True)
class Lookup(Table[int]):
    @property
    def name(self) -> str:
        return LookupOp.name

    def inverse(self) -> Lookup:
        return self

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        return LookupOp(qubits[self.index_width :], qubits[: self.index_width], dict(self.rows))


@irdl_op_definition
class LookupOp(TableOp):
    """Flips the targets by the word that a table has for the index, as a QROM does."""

    name = "logic.lookup"

    index = var_operand_def(QUBIT)
    targets = var_operand_def(QUBIT)
    rows = prop_def(WordsAttr)
    irdl_options = (AttrSizedOperandSegments(as_property=True),)
    assembly_format = "$targets `by` ` ` `(` $index `)` $rows attr-dict"

    def __init__(
        self, targets: Sequence[SSAValue], index: Sequence[SSAValue], rows: Mapping[int, int]
    ) -> None:
        properties = {"rows": WordsAttr(tuple(rows.items()))}
        super().__init__(operands=[index, targets], properties=properties)

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Lookup:
        return Lookup(len(self.index), self.rows.data, wires)

    def verify_(self) -> None:
        self.verify_indices([index for index, _ in self.rows.data])
        self.verify_width((word for _, word in self.rows.data), len(self.targets))


@dataclass(frozen=True)
class Permute(Table[int]):
    """All its wires are the index."""

    @property
    def name(self) -> str:
        return PermuteOp.name

    @property
    def changed(self) -> Sequence[Wire]:
        moves = {index ^ word for index, word in self.rows}
        return [wire for k, wire in enumerate(self.wires) if any(m >> k & 1 for m in moves)]

    def inverse(self) -> Permute:
        return replace(self, rows=tuple(sorted((word, index) for index, word in self.rows)))

    def under(self, controls: tuple[Control, ...]) -> Permute:
        step, high = super().under(controls), -1 << self.index_width
        return replace(step, rows=tuple([(i, word | i & high) for i, word in step.rows]))

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        return PermuteOp(qubits, dict(self.rows))


@irdl_op_definition
class PermuteOp(TableOp):
    """Replaces an index by its word, in place. The words are the indices in another order."""

    name = "logic.permute"

    rows = prop_def(WordsAttr)
    assembly_format = "`(` $index `)` $rows attr-dict"

    def __init__(self, index: Sequence[SSAValue], rows: Mapping[int, int]) -> None:
        super().__init__(operands=[index], properties={"rows": WordsAttr(tuple(rows.items()))})

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Permute:
        return Permute(len(wires), self.rows.data, wires)

    def verify_(self) -> None:
        indices = [index for index, _ in self.rows.data]
        self.verify_indices(indices)
        if {word for _, word in self.rows.data} != set(indices):
            refuse(self, f"the words of {self.name} must be its indices in some order")


@dataclass(frozen=True)
class Multiplex(Table[Angle]):
    """It has one target."""

    kind: Kind

    @property
    def name(self) -> str:
        return MultiplexOp.name

    def inverse(self) -> Multiplex:
        return replace(self, rows=tuple([(index, -angle) for index, angle in self.rows]))

    def expanded(self, wires: Iterator[Wire], bits: Iterator[Bit]) -> list[Step]:
        return [
            Gate(self.kind, self.targets, self.controls_for(index), angle, self.origin)
            for index, angle in self.rows
        ]

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        return MultiplexOp(self.kind, qubits[-1], qubits[:-1], dict(self.rows))


@irdl_op_definition
class MultiplexOp(TableOp):
    """A rotation `rx`, `ry` or `rz` by the angle that a table has for the index."""

    name = "logic.multiplex"

    index = var_operand_def(QUBIT)
    target = operand_def(QUBIT)
    kind = prop_def(StringAttr)
    rows = prop_def(AnglesAttr)
    assembly_format = "$kind $target `by` ` ` `(` $index `)` $rows attr-dict"

    def __init__(
        self, kind: Kind, target: SSAValue, index: Sequence[SSAValue], rows: Mapping[int, Angle]
    ) -> None:
        properties = {"kind": StringAttr(kind.value), "rows": AnglesAttr(tuple(rows.items()))}
        super().__init__(operands=[index, target], properties=properties)

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Multiplex:
        return Multiplex(len(self.index), self.rows.data, wires, Kind(self.kind.data))

    def verify_(self) -> None:
        if self.kind.data not in ROTATIONS:
            refuse(self, f'the rotation of {self.name} is "rx", "ry" or "rz"')
        self.verify_indices([index for index, _ in self.rows.data])
