"""xDSL's own passes keep the meaning of gates."""

from helpers import after
from random_circuits import assert_same_meaning, random_circuit
from xdsl.dialects.builtin import ModuleOp

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.gate.reader import read_circuit
from xdsl_qopt.dialects.gate.writer import build_function


def test_on_random_circuits():
    removed = 0
    for seed in range(20):
        dynamic = dict.fromkeys(["flags", "discards", "measurements"], seed % 2 == 1)
        circuit = random_circuit(seed, qubits=3, nested=True, **dynamic)
        module = ModuleOp([build_function("main", circuit)])
        result = after(module, "cse,canonicalize,dce")
        assert_same_meaning(circuit, read_circuit(find_entry(result)))
        removed += len(list(module.walk())) - len(list(result.walk()))
    assert removed > 10
