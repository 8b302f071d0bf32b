import pytest
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.dialects.gate.circuit import Alloc, Conjugate, Controlled, walk
from xdsl_qopt.passes.gate.fold_controls import FoldControls


@pytest.mark.parametrize("ancillas", [True, False])
@pytest.mark.parametrize("seed", range(60))
def test_flat_circuit_keeps_its_meaning(seed, ancillas):
    circuit = random_circuit(seed, nested=True, measurements=seed % 3 == 0)
    flat = FoldControls(ancillas).transform(circuit)
    steps = list(walk(flat.steps))
    allocated = [step.wire for step in steps if isinstance(step, Alloc)]
    assert not any(isinstance(step, Controlled | Conjugate) for step in steps)
    assert len(set(allocated)) == len(allocated)
    assert_same_meaning(circuit, flat)
