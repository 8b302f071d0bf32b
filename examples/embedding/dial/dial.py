"""
A plugin: a language of one dial with any number of positions, and a pass.

    dial 5     the number of positions; it comes first
    turn 2     moves from position k to k + 2
    mirror     moves from position k to -k
    mark 3     negates the amplitude of position 3

The frontend only builds `rig`, in which the dial is a sum of units. qopt does the rest.
"""

import re
from dataclasses import dataclass, replace
from typing import IO

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block
from xdsl.universe import Universe
from xdsl.utils.frontend import Frontend

from xdsl_qopt import CompileError
from xdsl_qopt.dialects.gate.circuit import Circuit, Gate
from xdsl_qopt.dialects.rig.ops import PhaseOp, YieldOp
from xdsl_qopt.dialects.rig.patterns import Pattern, Tagged, Unit
from xdsl_qopt.dialects.rig.regions import DirectSumOp, FuncOp
from xdsl_qopt.dialects.value import value_type
from xdsl_qopt.passes.base import CircuitPass
from xdsl_qopt.support.shapes import UNIT, Shape, Sum
from xdsl_qopt.support.source import SourceFile, Span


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


def arm(start: int, command: str, number: int, size: int) -> tuple[Pattern, Pattern, Block]:
    end = {"turn": start + number, "mirror": -start, "mark": start}[command] % size
    is_marked = command == "mark" and start == number % size
    body = Block([PhaseOp.of(1.0), YieldOp.of()] if is_marked else [YieldOp.of()])
    return position(start, size), position(end, size), body


@dataclass(frozen=True)
class DialFrontend(Frontend):
    name = "dial"

    def parse(self, ctx: Context, input: IO[bytes], input_name: str) -> ModuleOp:
        source = SourceFile.decode(input_name, input.read())
        lines = [Span(source, *line.span()) for line in re.finditer(r"\S.*", source.text)]
        heading = re.fullmatch(r"dial +([1-9]\d{0,2}) *", lines[0].text) if lines else None
        if heading is None:
            raise CompileError(source.span_at(1, 1), "expected `dial N`, with N from 1 to 999")
        size = int(heading[1])
        shape = shape_of_dial(size)
        body = Block(arg_types=[value_type(shape)])
        dial = body.args[0]
        for line in lines[1:]:
            found = re.fullmatch(r"(?:(turn|mark) +(\d{1,9})|mirror) *", line.text)
            if found is None:
                raise CompileError(line, "expected `turn N`, `mark N` or `mirror`")
            command, number = found[1] or "mirror", int(found[2] or 0)
            arms = [arm(start, command, number, size) for start in range(size)]
            body.add_op(step := DirectSumOp.of(dial, shape, arms))
            dial = step.results[0]
        body.add_op(YieldOp.of(dial))
        return ModuleOp([FuncOp.of("main", body)])


@dataclass(frozen=True)
class DropGlobalPhase(CircuitPass):
    """Removes global phases, for operators that will never be controlled."""

    name = "drop-global-phase"

    def transform(self, circuit: Circuit) -> Circuit:
        steps = [s for s in circuit.steps if not isinstance(s, Gate) or s.targets or s.controls]
        return replace(circuit, steps=steps)


UNIVERSE = Universe(
    all_frontends={"dial": lambda: DialFrontend},
    all_passes={"drop-global-phase": lambda: DropGlobalPhase},
)
