import pytest
from helpers import after, circuit_of
from random_circuits import random_circuit
from xdsl.dialects.builtin import ModuleOp

from xdsl_qopt.dialects.gate.writer import build_function
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.shapes import format_bits


@pytest.mark.parametrize("bits", range(8))
def test_the_closed_program_prepares_the_column_of_its_input(bits):
    circuit = random_circuit(bits, qubits=3, nested=True, permuted=True)
    module = ModuleOp([build_function("main", circuit)])
    pipeline = f"fix-input{{bits={format_bits(bits, 3)} measure=false}},fold-controls"
    (expected,) = circuit_meaning(circuit).run({bits: 1})
    for closed in (circuit_of(module, pipeline), circuit_of(after(module, pipeline), "")):
        assert (closed.inputs, closed.measured) == ((), False)
        assert circuit_meaning(closed).run({0: 1}) == [pytest.approx(expected)]
