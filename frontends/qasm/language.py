"""The OpenQASM frontend."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp

from ...dialects.common import ENTRY, locate
from ...dialects.gate.writer import build_function, replace_body
from ...support.errors import CompileError
from ...support.shapes import BIT, array_of
from ..base import Language, Program, Request
from .interface import Listing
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
        declarations = interpreter.declarations
        registers, qubits = declarations.classical_registers(), declarations.qubits
        shown = (bit for register in registers for bit in register.bits)
        steps = as_steps(interpreter.machine.lines, shown, None if request.keep_layout else qubits)
        listing = Listing(steps, qubits, registers, source)
        if request.keep_layout:
            circuit = listing.circuit_in_place(declarations.declared_qubits())
        else:
            circuit = listing.circuit(err_as_flags=request.err_as_flags)
        if request.keep_layout is False:
            _warn_of_lost_layout(interpreter, listing)
        module = ModuleOp([function := build_function(ENTRY, circuit)])
        if request.keep_layout:
            # Within a module, the calls can stay.
            replace_body(function, circuit)
        locate(function, start)
        takes, gives = (array_of(len(each), BIT) for each in (circuit.inputs, circuit.outputs))
        return Program(module, takes, gives, warnings=[*interpreter.warnings.values()])


def _warn_of_lost_layout(interpreter: Interpreter, listing: Listing) -> None:
    quantum = [each for each in interpreter.declarations.quantum_registers if each.size != 0]
    merged = [*quantum[1:], *listing.joined[1:]]
    places = {
        "registers are merged": merged[0].span if merged else None,
        "physical qubits are renumbered": interpreter.declarations.first_physical,
        "gates are optimised across barriers and delays": interpreter.crossed_timing,
    }
    if losses := {loss: span for loss, span in places.items() if span}:
        message = f"{', and '.join(losses)}; --keep-layout prevents that"
        interpreter.warn(next(iter(losses.values())), message)


LANGUAGE = OpenQasm()
