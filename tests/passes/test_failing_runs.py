"""A run that fails still fails once the circuit is optimised, decomposed and placed."""

import random
from itertools import count
from pathlib import Path

import pytest
from helpers import after, circuit_of, load
from random_circuits import assert_same_meaning
from xdsl.dialects.builtin import ModuleOp

from xdsl_qopt.backends.placement import ERR, Reuse, place
from xdsl_qopt.dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    flip,
    phase,
)
from xdsl_qopt.dialects.gate.reader import read_circuit
from xdsl_qopt.dialects.gate.writer import build_function
from xdsl_qopt.passes import load_pass
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.decompose.pipeline import Decompose
from xdsl_qopt.passes.gate.defer_measurements import DeferMeasurements
from xdsl_qopt.passes.optimize.pipeline import Optimize
from xdsl_qopt.synthesis.analysis.releases import with_clean_releases

FAULTS = Path(__file__).parent / "faults"


def as_placed(circuit, reuse=Reuse.ALL):
    """What the hardware would run. It makes no promise, and fails where a bit of `err` is 1."""
    placement = place(circuit, reuse)
    spare = placement.qubits
    steps = [*map(Alloc, range(len(circuit.inputs), spare)), *placement.steps]
    for bit in placement.registers.get(ERR, ()):
        steps += Alloc(spare), If(bit, (flip(spare),)), Release(spare, Fate.FLAG)
    steps += [Release(qubit, Fate.DISCARD) for qubit in range(len(circuit.outputs), spare)]
    inputs, outputs = (tuple(range(len(each))) for each in (circuit.inputs, circuit.outputs))
    return Circuit(inputs, steps, outputs, circuit.measured)


def clean_only_on_success(seed):
    """Ancillas hold copies of conditions, and flags test these before or after the release."""
    rng = random.Random(seed)
    data, fresh, bits = [0, 1, 2], count(3), count()
    is_closed = rng.random() < 0.3

    def controls(wires, most):
        chosen = rng.sample(wires, rng.randint(1, min(most, len(wires))))
        return [~wire if rng.random() < 0.2 else wire for wire in chosen]

    def work(readable):
        target = rng.choice(data)
        others = controls([wire for wire in data + readable if wire != target], 4)
        return rng.choice(
            [
                Gate(Kind.H, (target,)),
                Gate(Kind.RY, (target,), tuple(others[:2]), 0.3),
                flip(target, *others),
                phase(rng.choice([1.0, 0.25]), target, *others),
            ]
        )

    def story(wires):
        compute = [controls(data, 3) for _ in range(rng.randint(1, 2))]
        made = [Alloc(wire) for wire in wires]
        for index, wire in enumerate(wires):
            is_copy = index and rng.random() < 0.5
            made += [flip(wire, wires[0])] if is_copy else [flip(wire, *each) for each in compute]
        return made

    steps = [step for w in data for step in (Alloc(w), Gate(Kind.H, (w,)))] if is_closed else []
    fates = {}
    for _ in range(rng.randint(2, 3)):
        wires = [next(fresh) for _ in range(rng.randint(2, 3))]
        steps += story(wires)
        fates |= {wire: rng.choice([Fate.ZERO, Fate.FLAG]) for wire in wires}
        fates[rng.choice(wires)] = Fate.FLAG
        while fates and rng.random() < 0.85:
            wire = rng.choice(list(fates))
            roll = rng.random()
            if roll < 0.1:
                steps += Measure(wire, bit := next(bits)), If(bit, (work([]),))
            steps.append(work(list(fates)) if roll < 0.6 else Release(wire, fates.pop(wire)))
    steps += [Release(wire, fates[wire]) for wire in rng.sample(list(fates), len(fates))]
    steps.append(work([]))
    return Circuit(() if is_closed else tuple(data), steps, tuple(data), is_closed)


PIPELINES = {
    "nothing": [],
    "optimize": Optimize().passes(),
    "cx": [*Optimize().passes(), *Decompose().passes()],
    "dynamic": [*Optimize(dynamic=True).passes(), *Decompose(dynamic=True).passes()],
    "narrow": [*Optimize(level=1).passes(), *Decompose(max_qubits=5).passes()],
    "deferred": [*Optimize().passes(), DeferMeasurements(), *Optimize().passes()],
}


@pytest.mark.parametrize("name", PIPELINES)
def test_the_placed_circuit_fails_where_the_program_does(name):
    for seed in range(30):
        circuit = clean_only_on_success(seed)
        reuse = Reuse.CLEAN if seed % 3 == 0 else Reuse.ALL
        assert_same_meaning(circuit, as_placed(transform_circuit(circuit, PIPELINES[name]), reuse))


@pytest.mark.parametrize("name", ["keep-ancillas", "measure-ands", "expand-controls"])
def test_a_pass_that_a_host_calls_directly_does_not_trust_an_early_release(name):
    each = load_pass(name)()
    for seed in range(30):
        circuit = clean_only_on_success(seed)
        assert_same_meaning(circuit, as_placed(each.transform(circuit)))


@pytest.mark.parametrize("name", ["flag_lost", "flag_lost_dynamic", "reuse_before_flag"])
@pytest.mark.parametrize("options", [{}, {"gate_set": "cx"}, {"gate_set": "cx", "dynamic": True}])
def test_programs_whose_ancillas_repeat_their_flags(name, options):
    module = load(FAULTS / f"{name}.mlir").module
    assert_same_meaning(circuit_of(module, ""), as_placed(circuit_of(module, **options)))


def test_an_early_release_is_proved_or_waits_or_becomes_a_flag():
    both = flip(2, 0, 1)
    steps = [Alloc(2), both, both, Release(2)]
    steps += Alloc(3), flip(3, 0), Release(3), Alloc(4), flip(4, 0), Release(4)
    circuit = with_clean_releases(Circuit((0, 1), [*steps, Release(0, Fate.FLAG)], (1,)))
    assert [step for step in circuit.steps if type(step) is Release] == [
        Release(2),
        Release(3, Fate.FLAG),
        Release(0, Fate.FLAG),
        Release(4),
    ]


def test_the_ir_keeps_what_was_proved():
    steps = [Alloc(4), flip(4, 0, 1), phase(1.0, 4, 2, 3), flip(4, 0, 1), Release(4)]
    steps += Alloc(5), flip(5, 0), Release(5, Fate.FLAG)
    circuit = Circuit((0, 1, 2, 3), steps, (0, 1, 2, 3))
    module = after(ModuleOp([build_function("main", circuit)]), "decompose")
    assert "gate.release clean" in str(module)
    assert len(place(read_circuit(module.body.block.first_op)).registers[ERR]) == 1
