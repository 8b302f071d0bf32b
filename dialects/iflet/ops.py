"""
The operations of the `iflet` dialect.

Terms name the qubits that they act on. A block is a sequence, and a tensor product is two terms on
different qubits, so the language's three variants all take the same form.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from xdsl.dialects.builtin import IntAttr, StringAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Block, Operation, Region, SSAValue
from xdsl.irdl import (
    IRDLOperation,
    irdl_op_definition,
    opt_prop_def,
    prop_def,
    region_def,
    traits_def,
    var_operand_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, NoTerminator, SymbolOpInterface

from ...support.angles import Angle
from ..angles import AngleAttr, format_angle, parse_angle
from ..common import refuse
from ..definitions import (
    flags,
    parse_attributes,
    parse_header,
    print_header,
)
from ..gate.ops import QUBIT, QubitType


def _parse_qubits(parser: Parser) -> list[SSAValue]:
    parens = Parser.Delimiter.PAREN
    return parser.parse_comma_separated_list(parens, lambda: parser.parse_operand(type=QUBIT))


def _parse_arguments(parser: Parser) -> list[Parser.Argument]:
    return parser.parse_comma_separated_list(
        Parser.Delimiter.PAREN, lambda: parser.parse_argument(expect_type=False).resolve(QUBIT)
    )


def _parse_block(parser: Parser, arguments: Sequence[Parser.Argument] | None = None) -> Block:
    start = parser.pos
    region = parser.parse_region(arguments)
    if len(region.blocks) > 1:
        parser.raise_error("expected a single block", start)
    return region.detach_block(0) if region.blocks else Block()


def _print_block(printer: Printer, head: str, region: Region) -> None:
    printer.print_string(head)
    printer.print_region(region, print_entry_block_args=False, print_empty_block=False)


class Function(IRDLOperation):
    """The form of `iflet.func`, without the checks that need all the other operations."""

    body = region_def("single_block")
    sym_name = prop_def(StringAttr)
    private = opt_prop_def(UnitAttr)
    traits = traits_def(IsolatedFromAbove(), NoTerminator(), SymbolOpInterface())

    def __init__(self, name: str, body: Block, *, private: bool = False) -> None:
        properties = {"sym_name": StringAttr(name), **flags(private=private)}
        Operation.__init__(self, properties=properties, regions=[Region(body)])

    @property
    def qubits(self) -> Sequence[SSAValue]:
        return self.body.block.args

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        header, arguments = parse_header(parser), _parse_arguments(parser)
        attributes = parse_attributes(parser)
        op = cls.create(properties=header, regions=[Region(_parse_block(parser, arguments))])
        op.attributes |= attributes
        return op

    def print(self, printer: Printer) -> None:
        print_header(printer, self, self.sym_name)
        printer.print_operands(self.qubits)
        printer.print_op_attributes(self.attributes, print_keyword=True)
        _print_block(printer, " ", self.body)


class TermOp(IRDLOperation):
    """What may stand in a function."""

    def verify_(self) -> None:
        if not isinstance(self.parent_op(), TermOp | Function):
            refuse(self, f"{self.name} must stand inside iflet.func")
        if len(set(self.operands)) != len(self.operands):
            refuse(self, f"{self.name} uses a qubit twice")
        if any(region.block.args for region in self.regions) and not isinstance(self, ScratchOp):
            refuse(self, f"the regions of {self.name} take no arguments")


@irdl_op_definition
class PhaseOp(TermOp):
    """Multiplies by exp(i angle). It is the only primitive unitary."""

    name = "iflet.phase"

    angle = prop_def(AngleAttr)

    def __init__(self, angle: Angle) -> None:
        Operation.__init__(self, properties={"angle": AngleAttr(angle)})

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        with parser.in_parens():
            return cls(parse_angle(parser))

    def print(self, printer: Printer) -> None:
        printer.print_string(f"({format_angle(self.angle.data)})")


@irdl_op_definition
class IfLetOp(TermOp):
    """
    Applies its body on the subspace that its pattern picks out, and does nothing on the rest.

    The pattern `p . q . r` is written in that order, and each factor is a term or an `iflet.ket`.
    The qubits of a ket are out of reach for the rest of the pattern and for the body.
    """

    name = "iflet.if_let"

    pattern = region_def("single_block")
    body = region_def("single_block")
    traits = traits_def(NoTerminator())

    def __init__(self, pattern: Sequence[Operation], body: Sequence[Operation]) -> None:
        Operation.__init__(self, regions=[Region(Block(pattern)), Region(Block(body))])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        pattern = _parse_block(parser)
        parser.parse_keyword("then")
        return cls.create(regions=[Region(pattern), Region(_parse_block(parser))])

    def print(self, printer: Printer) -> None:
        _print_block(printer, " ", self.pattern)
        _print_block(printer, " then ", self.body)


class _OnStates(TermOp):
    qubits = var_operand_def(QubitType)
    states = prop_def(StringAttr)

    def verify_(self) -> None:
        super().verify_()
        if len(self.states.data) != len(self.operands) or self.states.data.strip("01+-"):
            refuse(self, f"{self.name} needs one of 0, 1, + and - for each qubit")


@irdl_op_definition
class KetOp(_OnStates):
    """A factor of a pattern: each qubit is in the state |0>, |1>, |+> or |->."""

    name = "iflet.ket"

    assembly_format = "$states `(` $qubits `)` attr-dict"

    def __init__(self, states: str, qubits: Sequence[SSAValue]) -> None:
        Operation.__init__(self, operands=qubits, properties={"states": StringAttr(states)})

    def verify_(self) -> None:
        super().verify_()
        holder = self.parent_op()
        if not isinstance(holder, IfLetOp) or self.parent_region() is not holder.regions[0]:
            refuse(self, "a ket is not unitary, so it can only be a factor of a pattern")


@irdl_op_definition
class ClauseOp(_OnStates):
    """A normal clause: an `if let` whose pattern is one ket and whose body is one phase."""

    name = "iflet.clause"

    angle = prop_def(AngleAttr)

    def __init__(self, states: str, qubits: Sequence[SSAValue], angle: Angle) -> None:
        properties = {"states": StringAttr(states), "angle": AngleAttr(angle)}
        Operation.__init__(self, operands=qubits, properties=properties)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        states, qubits = parser.parse_str_literal(), _parse_qubits(parser)
        parser.parse_keyword("then")
        return cls(states, qubits, parse_angle(parser))

    def print(self, printer: Printer) -> None:
        printer.print_string(f" {self.states}")
        printer.print_operands(self.operands)
        printer.print_string(f" then {format_angle(self.angle.data)}")


@irdl_op_definition
class PowerOp(TermOp):
    """Applies its body a whole number of times. A negative number repeats the inverse."""

    name = "iflet.power"

    exponent = prop_def(IntAttr)
    body = region_def("single_block")
    traits = traits_def(NoTerminator())

    def __init__(self, exponent: int, body: Block) -> None:
        Operation.__init__(self, properties={"exponent": IntAttr(exponent)}, regions=[Region(body)])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        with parser.in_parens():
            exponent = parser.parse_integer(allow_boolean=False)
        return cls(exponent, _parse_block(parser))

    def print(self, printer: Printer) -> None:
        _print_block(printer, f"({self.exponent.data}) ", self.body)


@irdl_op_definition
class ScratchOp(TermOp):
    """
    Gives its body further qubits, which start as |0>.

    They must end as |0>, whatever the state of the others. `iflet-to-gate` proves it or refuses.
    """

    name = "iflet.scratch"

    body = region_def("single_block")
    traits = traits_def(NoTerminator())

    def __init__(self, body: Block) -> None:
        Operation.__init__(self, regions=[Region(body)])

    @property
    def qubits(self) -> Sequence[SSAValue]:
        return self.body.block.args

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls(_parse_block(parser, _parse_arguments(parser)))

    def print(self, printer: Printer) -> None:
        printer.print_operands(self.qubits)
        _print_block(printer, " ", self.body)

    def verify_(self) -> None:
        super().verify_()
        if not all(type(qubit.type) is QubitType for qubit in self.qubits):
            refuse(self, "iflet.scratch gives only qubits")


@irdl_op_definition
class SwapOp(TermOp):
    """Exchanges two qubits, as the functional variant does by reordering variables."""

    name = "iflet.swap"

    qubits = var_operand_def(QubitType)

    assembly_format = "`(` $qubits `)` attr-dict"

    def __init__(self, *qubits: SSAValue) -> None:
        Operation.__init__(self, operands=qubits)

    def verify_(self) -> None:
        super().verify_()
        if len(self.operands) != 2:
            refuse(self, "iflet.swap takes two qubits")


class CallLike(TermOp):
    qubits = var_operand_def(QubitType)
    callee = prop_def(SymbolRefAttr)

    assembly_format = "$callee `(` $qubits `)` attr-dict"

    def __init__(self, callee: str, qubits: Sequence[SSAValue]) -> None:
        Operation.__init__(self, operands=qubits, properties={"callee": SymbolRefAttr(callee)})


@irdl_op_definition
class CallOp(CallLike):
    """Applies an `iflet.func`."""

    name = "iflet.call"


@irdl_op_definition
class CircuitOp(CallLike):
    """Applies a unitary function of the `gate` dialect, in place."""

    name = "iflet.circuit"
