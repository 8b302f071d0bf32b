"""The operations of the `gate` dialect."""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import ClassVar, Self

from xdsl.dialects.builtin import IntAttr, StringAttr, SymbolRefAttr, UnitAttr, i1
from xdsl.ir import Attribute, Block, Dialect, Operation, Region, SSAValue
from xdsl.irdl import (
    irdl_op_definition,
    operand_def,
    opt_prop_def,
    prop_def,
    region_def,
    result_def,
    traits_def,
    var_result_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import (
    EffectInstance,
    MemoryEffect,
    MemoryEffectKind,
    MemoryFreeEffect,
    MemoryReadEffect,
    MemoryWriteEffect,
    NoTerminator,
    RecursiveMemoryEffect,
)

from ...support.angles import Angle
from ..angles import AngleAttr, format_angle, parse_angle
from ..common import refuse
from ..definitions import flags, parse_block_region
from .bases import Controls, GateDialectOp, TakesControls, control_properties
from .bases import StepOp as StepOp
from .circuit import Fate, Kind
from .loops import WhileOp
from .patterns import AllocPatterns, ConjugatePatterns, ControlPatterns, GatePatterns
from .timing import BarrierOp, DelayOp, PinOp
from .types import BIT as BIT
from .types import QUBIT as QUBIT
from .types import BitType as BitType
from .types import QubitType as QubitType

CLEAN = "clean"
"""The word of a zero release that also holds in the runs that fail only after it."""

Body = Region | Sequence[Operation]


class Allocates(MemoryEffect):
    """Its result is new each time. A bit of a register is seen even if nothing uses it."""

    @classmethod
    def get_effects(cls, op: Operation) -> Set[EffectInstance]:
        kind = MemoryEffectKind.WRITE if "register" in op.properties else MemoryEffectKind.ALLOC
        return {EffectInstance(kind, op.results[0])}


def _region(body: Body) -> Region:
    return body if isinstance(body, Region) else Region(Block(body))


class GateOp(TakesControls):
    KIND: ClassVar[Kind]
    TARGETS: ClassVar[int] = 1

    traits = traits_def(MemoryReadEffect(), MemoryWriteEffect(), GatePatterns())

    def __init__(self, *targets: SSAValue, controls: Controls = ()) -> None:
        super().__init__(targets, controls)

    @property
    def target_count(self) -> int:
        return self.TARGETS

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        properties: dict[str, Attribute] = {}
        if issubclass(cls, AngleGateOp):
            with parser.in_parens():
                properties["angle"] = AngleAttr(parse_angle(parser))
        targets: list[SSAValue] = []
        for _ in range(cls.TARGETS):
            if targets:
                parser.parse_punctuation(",")
            targets.append(parser.parse_operand(type=QUBIT))
        controls = cls.parse_controls(parser)
        properties |= control_properties([not value for _, value in controls])
        op = cls.create(operands=targets + [qubit for qubit, _ in controls], properties=properties)
        return op._with_attributes(parser)

    def print(self, printer: Printer) -> None:
        if isinstance(self, AngleGateOp):
            printer.print_string(f"({format_angle(self.angle.data)})")
        for index in range(self.TARGETS):
            printer.print_string(", " if index else " ")
            printer.print_ssa_value(self.operands[index])
        self.print_controls(printer)
        printer.print_op_attributes(self.attributes)


class AngleGateOp(GateOp):
    angle = prop_def(AngleAttr)

    def __init__(self, angle: Angle, *targets: SSAValue, controls: Controls = ()) -> None:
        """The angle is in units of pi."""
        TakesControls.__init__(self, targets, controls, {"angle": AngleAttr(angle)})


@irdl_op_definition
class XOp(GateOp):
    """The Pauli X gate. With controls, CX and the Toffoli gates."""

    name = "gate.x"
    KIND: ClassVar[Kind] = Kind.X


@irdl_op_definition
class YOp(GateOp):
    """The Pauli Y gate."""

    name = "gate.y"
    KIND: ClassVar[Kind] = Kind.Y


@irdl_op_definition
class HOp(GateOp):
    """The Hadamard gate."""

    name = "gate.h"
    KIND: ClassVar[Kind] = Kind.H


@irdl_op_definition
class SwapOp(GateOp):
    """Exchanges two qubits."""

    name = "gate.swap"
    KIND: ClassVar[Kind] = Kind.SWAP
    TARGETS: ClassVar[int] = 2


@irdl_op_definition
class RxOp(AngleGateOp):
    """The rotation exp(-i angle X / 2)."""

    name = "gate.rx"
    KIND: ClassVar[Kind] = Kind.RX


@irdl_op_definition
class RyOp(AngleGateOp):
    """The rotation exp(-i angle Y / 2)."""

    name = "gate.ry"
    KIND: ClassVar[Kind] = Kind.RY


@irdl_op_definition
class RzOp(AngleGateOp):
    """The rotation exp(-i angle Z / 2)."""

    name = "gate.rz"
    KIND: ClassVar[Kind] = Kind.RZ


@irdl_op_definition
class PhaseOp(AngleGateOp):
    """Multiplies by exp(i angle) where the controls hold: global phase, Z, S, T, CZ and so on."""

    name = "gate.phase"
    KIND: ClassVar[Kind] = Kind.PHASE
    TARGETS: ClassVar[int] = 0


@irdl_op_definition
class ControlOp(TakesControls):
    """Applies its unitary body where the controls hold. The body must not use the controls."""

    name = "gate.control"

    body = region_def("single_block")
    traits = traits_def(NoTerminator(), RecursiveMemoryEffect(), ControlPatterns())

    def __init__(self, controls: Controls, body: Body) -> None:
        super().__init__((), controls, regions=[_region(body)])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls(cls.parse_controls(parser), parse_block_region(parser))._with_attributes(parser)

    def print(self, printer: Printer) -> None:
        self.print_controls(printer)
        printer.print_string(" ")
        printer.print_region(self.body, print_empty_block=False)
        printer.print_op_attributes(self.attributes)


@irdl_op_definition
class ConjugateOp(GateDialectOp):
    """Runs its first region, its second, then the inverse of the first, which must be unitary."""

    name = "gate.conjugate"

    compute = region_def("single_block")
    action = region_def("single_block")
    traits = traits_def(NoTerminator(), RecursiveMemoryEffect(), ConjugatePatterns())

    def __init__(self, compute: Body, action: Body) -> None:
        super().__init__(regions=[_region(compute), _region(action)])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        compute = parse_block_region(parser)
        parser.parse_keyword("around")
        return cls(compute, parse_block_region(parser))._with_attributes(parser)

    def print(self, printer: Printer) -> None:
        for keyword, region in ((" ", self.compute), (" around ", self.action)):
            printer.print_string(keyword)
            printer.print_region(region, print_empty_block=False)
        printer.print_op_attributes(self.attributes)


@irdl_op_definition
class CallOp(TakesControls):
    """
    Calls a function on qubits, and names the qubits that it returns.

    With `adjoint` or controls, the function must be unitary and give back as many qubits as it
    takes. It then acts in place: result k is argument k.
    """

    name = "gate.call"

    returned = var_result_def(QubitType)
    callee = prop_def(SymbolRefAttr)
    arguments = prop_def(IntAttr)
    """How many of the operands are arguments."""
    adjoint = opt_prop_def(UnitAttr)

    def __init__(
        self,
        callee: str,
        arguments: Sequence[SSAValue],
        controls: Controls = (),
        *,
        results: int = 0,
        adjoint: bool = False,
    ) -> None:
        properties = {"callee": SymbolRefAttr(callee), "arguments": IntAttr(len(arguments))}
        super().__init__(
            arguments, controls, properties | flags(adjoint=adjoint), [[QUBIT] * results]
        )

    @property
    def target_count(self) -> int:
        return self.arguments.data

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        adjoint = bool(parser.parse_optional_keyword("adjoint"))
        callee = parser.parse_symbol_name().data
        arguments = parser.parse_comma_separated_list(
            Parser.Delimiter.PAREN, lambda: parser.parse_operand(type=QUBIT)
        )
        controls = cls.parse_controls(parser)
        results = 0
        if parser.parse_optional_punctuation("->"):
            results = len(
                parser.parse_comma_separated_list(Parser.Delimiter.PAREN, parser.parse_type)
            )
        op = cls(callee, arguments, controls, results=results, adjoint=adjoint)
        return op._with_attributes(parser)

    def print(self, printer: Printer) -> None:
        printer.print_string(" adjoint " if self.adjoint else " ")
        printer.print_attribute(self.callee)
        printer.print_operands(self.operands[: self.target_count])
        self.print_controls(printer)
        if self.results:
            printer.print_string(f" -> ({', '.join(['!gate.qubit'] * len(self.results))})")
        printer.print_op_attributes(self.attributes)


@irdl_op_definition
class AllocOp(GateDialectOp):
    """A new qubit in |0>. The same block must release or return it."""

    name = "gate.alloc"

    qubit = result_def(QUBIT)
    assembly_format = "attr-dict"
    traits = traits_def(Allocates(), AllocPatterns())

    def __init__(self) -> None:
        super().__init__(result_types=[QUBIT])


@irdl_op_definition
class ReleaseOp(GateDialectOp):
    """Ends a qubit's life: it is `zero` or `clean`, is an error `flag`, or is to `discard`."""

    name = "gate.release"

    qubit = operand_def(QUBIT)
    fate = prop_def(StringAttr)
    traits = traits_def(MemoryWriteEffect(), MemoryFreeEffect())

    WORDS: ClassVar[tuple[str, ...]] = (CLEAN, *(fate.value for fate in Fate))

    def __init__(self, qubit: SSAValue, fate: Fate | str = Fate.ZERO) -> None:
        word = fate.value if isinstance(fate, Fate) else fate
        super().__init__(operands=[qubit], properties={"fate": StringAttr(word)})

    @property
    def is_unitary(self) -> bool:
        return self.fate.data in (CLEAN, Fate.ZERO.value)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        word = parser.parse_keyword_in(cls.WORDS)
        return cls(parser.parse_operand(type=QUBIT), word)._with_attributes(parser)

    def print(self, printer: Printer) -> None:
        printer.print_string(f" {self.fate.data} ")
        printer.print_ssa_value(self.qubit)
        printer.print_op_attributes(self.attributes)

    def verify_(self) -> None:
        if self.fate.data not in self.WORDS:
            refuse(self, "a qubit is released as zero, clean, flag or discard")


@irdl_op_definition
class ResetOp(GateDialectOp):
    """Discards a qubit's state and leaves it in |0>."""

    name = "gate.reset"

    qubit = operand_def(QUBIT)
    assembly_format = "$qubit attr-dict"
    traits = traits_def(MemoryWriteEffect())

    def __init__(self, qubit: SSAValue) -> None:
        super().__init__(operands=[qubit])

    @property
    def is_unitary(self) -> bool:
        return False


@irdl_op_definition
class BitOp(GateDialectOp):
    """A new classical bit, 0 at first. With a name, it is the next bit of that output register."""

    name = "gate.bit"

    bit = result_def(BIT)
    register = opt_prop_def(StringAttr)
    traits = traits_def(Allocates())

    def __init__(self, register: str | None = None) -> None:
        name = None if register is None else StringAttr(register)
        super().__init__(result_types=[BIT], properties={"register": name})

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        """An assembly format would take the attributes of a bit without a name for that name."""
        return cls(parser.parse_optional_str_literal())._with_attributes(parser)

    def print(self, printer: Printer) -> None:
        if self.register is not None:
            printer.print_string(" ")
            printer.print_attribute(self.register)
        printer.print_op_attributes(self.attributes)


@irdl_op_definition
class MeasureOp(GateDialectOp):
    """Measures a qubit into a bit. The qubit stays, in the state that was seen."""

    name = "gate.measure"

    qubit = operand_def(QUBIT)
    bit = operand_def(BIT)
    assembly_format = "$qubit `->` $bit attr-dict"
    traits = traits_def(MemoryReadEffect(), MemoryWriteEffect())

    def __init__(self, qubit: SSAValue, bit: SSAValue) -> None:
        super().__init__(operands=[qubit, bit])

    @property
    def is_unitary(self) -> bool:
        return False


@irdl_op_definition
class ReadOp(GateDialectOp):
    """A bit's present value, as the condition of an `scf.if`."""

    name = "gate.read"

    bit = operand_def(BIT)
    value = result_def(i1)
    assembly_format = "$bit attr-dict"
    traits = traits_def(MemoryReadEffect())

    def __init__(self, bit: SSAValue) -> None:
        super().__init__(operands=[bit], result_types=[i1])


GATE_OPS: dict[Kind, type[GateOp]] = {
    op.KIND: op for op in (XOp, YOp, HOp, SwapOp, RxOp, RyOp, RzOp, PhaseOp)
}

GateDialect = Dialect(
    "gate",
    [
        *GATE_OPS.values(),
        ControlOp,
        ConjugateOp,
        CallOp,
        AllocOp,
        ReleaseOp,
        ResetOp,
        BitOp,
        MeasureOp,
        ReadOp,
        WhileOp,
        BarrierOp,
        DelayOp,
        PinOp,
    ],
    [QubitType, BitType, AngleAttr],
)
