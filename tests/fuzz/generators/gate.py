"""Random `gate` modules, which reach circuits that no lowering would make."""

import random

from fuzz.sample import Sample
from random_circuits import random_circuit
from xdsl.dialects.builtin import ModuleOp

from xdsl_qopt.dialects.gate.writer import build_function

_FEATURES = ("clifford_t", "nested", "flags", "discards", "measurements", "closed", "permuted")


def generate(rng: random.Random) -> Sample:
    features = {name: True for name in _FEATURES if rng.random() < 0.4}
    if "closed" in features and rng.random() < 0.6:
        features["measured"] = True
    circuit = random_circuit(
        rng, qubits=rng.randint(1, 5), steps=rng.randint(2, 12), max_controls=4, **features
    )
    return Sample("mlir", f"{ModuleOp([build_function('main', circuit)])!s}\n", frozenset(features))
