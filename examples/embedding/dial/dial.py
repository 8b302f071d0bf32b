"""
A plugin: a language of one dial with any number of positions, its dialect, and two passes.

    dial 5     the number of positions; it comes first
    turn 2     moves from position k to k + 2
    mirror     moves from position k to -k
    mark 3     negates the amplitude of position 3

The frontend builds the dialect `dial`. The pass `dial-to-rig` makes the dial a sum of units, and by
its name qopt knows to run it.
"""

import re
from dataclasses import dataclass, replace
from typing import IO

from xdsl.context import Context
from xdsl.dialects.builtin import IntegerAttr, ModuleOp, StringAttr, SymbolNameConstraint, i64
from xdsl.ir import Block, Dialect, Region
from xdsl.irdl import IRDLOperation, irdl_op_definition, prop_def, region_def, traits_def
from xdsl.rewriter import Rewriter
from xdsl.traits import HasParent, NoTerminator, SymbolOpInterface
from xdsl.universe import Universe
from xdsl.utils.exceptions import VerifyException
from xdsl.utils.frontend import Frontend

from xdsl_qopt import CompileError
from xdsl_qopt.dialects.common import inherit, locate
from xdsl_qopt.dialects.gate.circuit import Circuit, Gate
from xdsl_qopt.dialects.rig.ops import PhaseOp, YieldOp
from xdsl_qopt.dialects.rig.patterns import Pattern, Tagged, Unit
from xdsl_qopt.dialects.rig.regions import DirectSumOp, FuncOp
from xdsl_qopt.dialects.value import value_type
from xdsl_qopt.passes.base import CircuitPass, Pass
from xdsl_qopt.support.shapes import UNIT, Shape, Sum
from xdsl_qopt.support.source import SourceFile, Span


@irdl_op_definition
class ProgramOp(IRDLOperation):
    """An operator on a dial of `size` positions."""

    name = "dial.program"

    sym_name = prop_def(SymbolNameConstraint())
    size = prop_def(IntegerAttr.constr(i64))
    body = region_def("single_block")
    traits = traits_def(NoTerminator(), SymbolOpInterface())
    assembly_format = "$sym_name `size` $size attr-dict-with-keyword $body"

    def verify_(self) -> None:
        if not 0 < self.size.value.data < 1000:
            raise VerifyException("a dial has from 1 to 999 positions")
        if not all(isinstance(op, CommandOp) for op in self.body.ops):
            raise VerifyException("a program holds only the commands of a dial")


class CommandOp(IRDLOperation):
    number = prop_def(IntegerAttr.constr(i64))
    traits = traits_def(HasParent(ProgramOp))
    assembly_format = "$number attr-dict"

    def __init__(self, number: int) -> None:
        super().__init__(properties={"number": IntegerAttr(number, i64)})


@irdl_op_definition
class TurnOp(CommandOp):
    name = "dial.turn"


@irdl_op_definition
class MirrorOp(CommandOp):
    """Moves from position k to `number` - k."""

    name = "dial.mirror"


@irdl_op_definition
class MarkOp(CommandOp):
    name = "dial.mark"


DialDialect = Dialect("dial", [ProgramOp, TurnOp, MirrorOp, MarkOp])


@dataclass(frozen=True)
class DialFrontend(Frontend):
    name = "dial"

    def parse(self, ctx: Context, input: IO[bytes], input_name: str) -> ModuleOp:
        source = SourceFile.decode(input_name, input.read())
        lines = [Span(source, *line.span()) for line in re.finditer(r"\S.*", source.text)]
        heading = re.fullmatch(r"dial +(\d{1,9}) *", lines[0].text) if lines else None
        if heading is None:
            raise CompileError(source.span_at(1, 1), "expected `dial N`")
        properties = {"sym_name": StringAttr("main"), "size": IntegerAttr(int(heading[1]), i64)}
        body = Region(Block(map(parse_command, lines[1:])))
        program = ProgramOp(properties=properties, regions=[body])
        locate(program, lines[0])
        return ModuleOp([program])


def parse_command(line: Span) -> CommandOp:
    found = re.fullmatch(r"(?:(turn|mark) +(\d{1,9})|mirror) *", line.text)
    if found is None:
        raise CompileError(line, "expected `turn N`, `mark N` or `mirror`")
    command = {"turn": TurnOp, "mark": MarkOp, None: MirrorOp}[found[1]](int(found[2] or 0))
    locate(command, line)
    return command


def shape_of_dial(size: int) -> Shape:
    """A balanced tree, so that the dial takes the fewest qubits."""
    return UNIT if size == 1 else Sum(shape_of_dial(size // 2), shape_of_dial(size - size // 2))


def position(index: int, size: int) -> Pattern:
    half = size // 2
    if size == 1:
        return Unit()
    if index < half:
        return Tagged(0, position(index, half))
    return Tagged(1, position(index - half, size - half))


def arm(start: int, command: CommandOp, size: int) -> tuple[Pattern, Pattern, Block]:
    number = command.number.value.data
    end = {TurnOp: start + number, MirrorOp: number - start, MarkOp: start}[type(command)] % size
    is_marked = isinstance(command, MarkOp) and start == number % size
    body = Block([PhaseOp(1.0), YieldOp()] if is_marked else [YieldOp()])
    return position(start, size), position(end, size), body


@dataclass(frozen=True)
class DialToRig(Pass):
    """Makes each command one direct sum over the dial's positions."""

    name = "dial-to-rig"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        for program in [op for op in module.ops if isinstance(op, ProgramOp)]:
            size = program.size.value.data
            shape = shape_of_dial(size)
            body = Block(arg_types=[value_type(shape)])
            dial = body.args[0]
            for command in program.body.ops:
                step = DirectSumOp(dial, shape, [arm(k, command, size) for k in range(size)])
                step.location = command.location
                body.add_op(step)
                dial = step.results[0]
            body.add_op(YieldOp(dial))
            function = FuncOp(program.sym_name.data, body)
            inherit(function, program)
            Rewriter.replace_op(program, function)


@dataclass(frozen=True)
class DropGlobalPhase(CircuitPass):
    """Removes global phases, for operators that will never be controlled."""

    name = "drop-global-phase"

    def transform(self, circuit: Circuit) -> Circuit:
        steps = [s for s in circuit.steps if not isinstance(s, Gate) or s.targets or s.controls]
        return replace(circuit, steps=steps)


UNIVERSE = Universe(
    all_dialects={"dial": lambda: DialDialect},
    all_frontends={"dial": lambda: DialFrontend},
    all_passes={"dial-to-rig": lambda: DialToRig, "drop-global-phase": lambda: DropGlobalPhase},
)
