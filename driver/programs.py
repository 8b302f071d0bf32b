"""What the commands and the API ask of a loaded program: its place, and its inputs."""

from __future__ import annotations

import re

from ..dialects.common import MEASURE, span_of
from ..dialects.gate.entry import find_entry, functions_in
from ..frontends.base import Program
from ..passes.gate.fix_input import FixInput
from ..support.errors import CompileError
from ..support.shapes import format_bits, is_encoding, parse_bits
from ..support.source import SourceFile, Span


def place_of(program: Program) -> Span | None:
    """Where faults of the program as a whole are reported."""
    try:
        return span_of(find_entry(program.module))
    except CompileError:
        return span_of(program.module)


def drop_measurement(program: Program) -> None:
    for function in functions_in(program.module):
        function.attributes.pop(MEASURE, None)


def input_bits(program: Program, text: str) -> int:
    """The encoding of an input that is written as bits, or as a value of the language."""
    shape, place = program.input_shape, place_of(program)
    if program.input_notation is None and (ket := re.fullmatch(r"\s*\|([01]*)[>⟩]\s*", text)):
        text = ket[1]
    if text.strip("01"):
        if program.input_notation is None:
            raise CompileError(place, f"the input must be zeros and ones, not {text!r}")
        return program.input_notation.parse(SourceFile("--input", text))
    if len(text) != shape.width:
        raise CompileError(place, f"the program takes {shape.width} bits, not {len(text)}")
    if not is_encoding(shape, parse_bits(text)):
        raise CompileError(place, f"the input {text} encodes no value of the type {shape.text}")
    return parse_bits(text)


def closing(program: Program, text: str | None, measure: bool) -> list[FixInput]:
    """The pass that gives the program this input, if there is one."""
    if text is None:
        return []
    # IR does not always tell its type. The pass still checks the width.
    if program.input_shape.width or (program.input_notation and text.strip("01")):
        text = format_bits(input_bits(program, text), program.input_shape.width)
    return [FixInput(text, measure)]
