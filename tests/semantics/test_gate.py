import math
import random

import numpy as np
import pytest
from helpers import register_distribution
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Reset,
    flip,
    phase,
)
from xdsl_qopt.dialects.gate.writer import build_function
from xdsl_qopt.passes.gate.fold_controls import flatten
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import (
    DirtyRelease,
    circuit_meaning,
    meaning_of,
)
from xdsl_qopt.semantics.mixtures import density, distribution, factorized, merged
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.limits import Limit, limits


def hadamard(wire):
    return Gate(Kind.H, (wire,))


@pytest.mark.parametrize("seed", range(20))
def test_unitaries_agree_with_qiskit(seed):
    from qiskit import QuantumCircuit
    from qiskit.circuit import library
    from qiskit.quantum_info import Operator

    circuit = random_circuit(seed, qubits=3, steps=10, ancillas=False)
    reference = QuantumCircuit(3)
    for gate in circuit.steps:
        name = {Kind.SWAP: "Swap", Kind.PHASE: "GlobalPhase"}.get(gate.kind, gate.kind.upper())
        angles = [gate.angle * math.pi] if name[0] in "RG" else []
        base = Operator(getattr(library, f"{name}Gate")(*angles)).data
        size = len(base) << len(gate.controls)
        wanted = sum(1 << k for k, control in enumerate(gate.controls) if control >= 0) * len(base)
        matrix = np.eye(size, dtype=complex)
        matrix[wanted : wanted + len(base), wanted : wanted + len(base)] = base
        if size == 1:
            reference.global_phase += angles[0]
        else:
            reference.unitary(matrix, [*gate.targets, *(max(c, ~c) for c in gate.controls)])
    run = circuit_meaning(circuit).run
    columns = [[run({column: 1})[0].get(row, 0) for row in range(8)] for column in range(8)]
    assert np.allclose(np.transpose(columns), Operator(reference).data)


@pytest.mark.parametrize("seed", range(30))
def test_nested_flat_and_written_circuits_agree(seed):
    mixed = seed % 2 == 1
    circuit = random_circuit(
        seed, nested=True, flags=True, discards=mixed, measurements=mixed, permuted=True
    )
    assert_same_meaning(circuit, flatten(circuit))
    assert compare(circuit_meaning(circuit), meaning_of(build_function("main", circuit)))


def test_teleportations_stay_small():
    steps, held = [], 0
    for index in range(64):
        near, far, z, x = 2 * index + 1, 2 * index + 2, 2 * index, 2 * index + 1
        steps += [Alloc(near), Alloc(far), hadamard(near), flip(far, near), flip(near, held)]
        steps += [hadamard(held), Measure(held, z), Measure(near, x)]
        steps += [Release(held, Fate.DISCARD), Release(near, Fate.DISCARD)]
        steps += [If(x, (flip(far),)), If(z, (phase(1, far),))]
        held = far
    with limits({Limit.AMPLITUDES: 100}):
        assert_same_meaning(Circuit((0,), [], (0,)), Circuit((0,), steps, (held,)))


def test_wide_arithmetic_on_a_basis_state():
    wires = tuple(range(300))
    increment = Circuit(wires, [flip(wire, *range(wire)) for wire in reversed(wires)], wires)
    assert circuit_meaning(increment).run({2**299 - 1: 1}) == [{2**299: 1}]


def test_a_dirty_release_is_reported():
    meaning = circuit_meaning(Circuit((0,), [Alloc(1), flip(1, 0), Release(1)], (0,)))
    assert meaning.run({0: 1}) == [{0: 1}]
    with pytest.raises(DirtyRelease):
        meaning.run({0: 1, 1: 1e-4})


def test_a_run_that_fails_later_may_release_anything():
    steps = [Alloc(1), flip(1, 0), Release(1), Release(0, Fate.FLAG)]
    assert circuit_meaning(Circuit((0,), steps, ())).run({0: 0.6, 1: 0.8}) == [{0: 0.6}]


def test_discarding_removes_coherence():
    steps = [hadamard(0), Alloc(1), flip(1, 0), Reset(1), Release(1), hadamard(0)]
    meaning = circuit_meaning(Circuit((0,), steps, (0,)))
    assert not meaning.is_pure
    assert distribution(meaning.run({0: 1})) == pytest.approx({0: 0.5, 1: 0.5})


def test_registers_hold_the_last_measurement():
    steps = [Alloc(0), flip(0), Measure(0, 7), Gate(Kind.RY, (0,), (), 1 / 3), Measure(0, 7)]
    circuit = Circuit((), steps, (0,), registers={"lifted": (3, 7)})
    assert register_distribution(circuit, "lifted") == pytest.approx({0: 0.25, 2: 0.75})


def test_too_many_amplitudes_are_refused():
    wires = tuple(range(12))
    meaning = circuit_meaning(Circuit(wires, [hadamard(wire) for wire in wires], wires))
    with limits({Limit.AMPLITUDES: 1000}), pytest.raises(CompileError, match="amplitudes"):
        meaning.run({0: 1})


def test_merging_and_factorizing_keep_the_density_matrix():
    rng = random.Random(0)
    mixture = [
        {key: complex(rng.gauss(0, 1), rng.gauss(0, 1)) for key in rng.sample(range(4), 3)}
        for _ in range(20)
    ]
    for smaller in merged(mixture), factorized(density(mixture)):
        assert len(smaller) <= 4
        assert density(smaller) == pytest.approx(density(mixture))
