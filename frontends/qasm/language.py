"""The OpenQASM frontend."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp

from ...dialects.common import ENTRY, locate
from ...dialects.gate.writer import build_function
from ...support.errors import CompileError
from ...support.shapes import BIT, array_of
from ..base import Language, Program, Request
from .interface import as_circuit
from .listing import as_steps
from .parser import Parser, is_version_2
from .scopes import Scopes
from .statements import Interpreter


class OpenQasm(Language):
    def compile(self, request: Request) -> Program:
        source = request.source
        start = source.span_at(1, 1)
        if request.entry not in (None, ENTRY):
            raise CompileError(start, "an OpenQASM file is one circuit, so it has no entry to pick")
        scopes = Scopes(is_version_2=is_version_2(source))
        interpreter = Interpreter(request, is_version_2=scopes.is_version_2)
        interpreter.run(Parser(source, scopes).program())
        registers = interpreter.declarations.classical_registers()
        qubits = interpreter.declarations.qubits
        shown = (bit for register in registers for bit in register.bits)
        steps = as_steps(interpreter.machine.lines, shown, spare=qubits)
        circuit, _ = as_circuit(steps, qubits, registers, source, request.err_as_flags)
        if interpreter.crossed_timing:
            problem = "a barrier or delay does not stop gates from being optimised across it"
            interpreter.warn(interpreter.crossed_timing, problem)
        function = build_function(ENTRY, circuit)
        locate(function, start)
        takes, gives = (array_of(len(each), BIT) for each in (circuit.inputs, circuit.outputs))
        return Program(
            ModuleOp([function]), takes, gives, warnings=[*interpreter.warnings.values()]
        )


LANGUAGE = OpenQasm()
