"""The OpenQASM frontend."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp

from ...dialects.common import ENTRY, locate
from ...dialects.gate.writer import build_function
from ...support.errors import CompileError
from ...support.shapes import BIT, array_of
from ..base import Language, Program, Request
from .interface import as_circuit
from .parsing import parse
from .statements import read_statements


class OpenQasm(Language):
    def compile(self, request: Request) -> Program:
        source = request.source
        start = source.span_at(1, 1)
        if request.entry not in (None, ENTRY):
            raise CompileError(start, "an OpenQASM file is one circuit, so it has no entry to pick")
        listing = read_statements(parse(source), source)
        circuit = as_circuit(listing, source)
        function = build_function(ENTRY, circuit)
        locate(function, start)
        takes, gives = (array_of(len(each), BIT) for each in (circuit.inputs, circuit.outputs))
        return Program(ModuleOp([function]), takes, gives, warnings=listing.warnings)


LANGUAGE = OpenQasm()
