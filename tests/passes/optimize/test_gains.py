"""What the passes must find, and what they must leave alone."""

from dataclasses import replace

import pytest
from helpers import output_of
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Gate,
    Kind,
    Release,
    flip,
    inverse,
    may_fail,
    phase,
    walk,
)
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.decompose.pipeline import Decompose
from xdsl_qopt.passes.optimize.cancel_gates import CancelGates
from xdsl_qopt.passes.optimize.pipeline import Optimize
from xdsl_qopt.passes.optimize.propagate_classical import PropagateClassical
from xdsl_qopt.passes.optimize.recycle_qubits import RecycleQubits
from xdsl_qopt.synthesis.ordering.scheduling import peak


def operator(width, steps):
    return Circuit(tuple(range(width)), steps, tuple(range(width)))


def optimized(circuit, **options):
    return transform_circuit(circuit, Optimize(**options).passes())


def gates_of(circuit):
    return [step for step in walk(circuit.steps) if type(step) is Gate]


def hadamard(wire):
    return Gate(Kind.H, (wire,))


def ripple_adder(bits, three_cx):
    carry = 2 * bits
    triples = [(k - 1 if k else carry, bits + k, k) for k in range(bits)]
    steps = [Alloc(carry)]
    for c, b, a in triples:
        steps += flip(b, a), flip(c, a), flip(a, c, b)
    for c, b, a in reversed(triples):
        if three_cx:
            steps += flip(b), flip(b, c), flip(a, c, b), flip(b), flip(c, a), flip(b, a)
        else:
            steps += flip(a, c, b), flip(c, a), flip(b, c)
    return operator(2 * bits, [*steps, Release(carry, Fate.FLAG)])


def constant_adder(bits, constant):
    """Each carry is uncomputed from the sum bit below it, not from the bit that made it."""
    carries = range(bits, 2 * bits)
    steps = [Alloc(carry) for carry in carries]

    def carry_out(k, source):
        if constant >> k & 1:
            return flip(carries[k + 1], ~carries[k], ~source), flip(carries[k + 1])
        return (flip(carries[k + 1], carries[k], source),)

    for k in range(bits - 1):
        steps += carry_out(k, k)
    for k in reversed(range(bits)):
        steps += [flip(k, carries[k]), *[flip(k)] * (constant >> k & 1)]
        if k < bits - 1:
            steps += carry_out(k, ~k)
    return operator(bits, [*steps, *(Release(carry, Fate.FLAG) for carry in carries)])


@pytest.mark.parametrize(
    "adder",
    [
        lambda bits: ripple_adder(bits, three_cx=False),
        lambda bits: ripple_adder(bits, three_cx=True),
        lambda bits: constant_adder(bits, 0xB5E3_19C7_A46D),
    ],
)
def test_carries_are_proved_zero_at_any_width(adder):
    assert not any(map(may_fail, PropagateClassical().transform(adder(48)).steps))
    assert_same_meaning(adder(4), optimized(adder(4)))


def test_a_flag_on_a_wide_and_is_not_taken_for_zero():
    circuit = operator(300, [Alloc(300), flip(300, *range(300)), Release(300, Fate.FLAG)])
    assert any(map(may_fail, optimized(circuit).steps))


def test_a_chain_of_ands_under_a_phase_is_one_gate():
    compute = []
    for k in range(1, 100):
        compute += Alloc(100 + k), flip(100 + k, 99 + k if k > 1 else 0, k)
    result = optimized(operator(100, [*compute, phase(0.25, 199), *inverse(compute)]))
    (gate,) = result.steps
    assert (gate.angle, sorted(gate.controls)) == (0.25, list(range(100)))


def test_signs_that_sum_to_nothing_go():
    steps = [phase(1, 0, 1), phase(1, 0, 2), flip(2, 1), phase(1, 0, 2)]
    assert list(PropagateClassical().transform(operator(3, steps)).steps) == [flip(2, 1)]


def test_garbage_that_repeats_earlier_garbage_goes():
    steps = [Alloc(2), Alloc(3), Alloc(4), flip(2, 0), flip(3, 1), flip(4, 0, 1), hadamard(0)]
    circuit = operator(2, [*steps, *(Release(wire, Fate.DISCARD) for wire in (4, 3, 2))])
    result = optimized(circuit)
    assert max(len(gate.controls) for gate in gates_of(result)) == 1
    assert_same_meaning(circuit, result)


def test_a_repeated_flag_leaves_an_operator_pure():
    steps = [Alloc(1), flip(1, 0), Release(1, Fate.FLAG), phase(0.3, ~0)]
    circuit = operator(1, [*steps, Alloc(2), flip(2, 0), Release(2, Fate.FLAG)])
    result = optimized(circuit)
    assert [step.fate for step in result.steps if type(step) is Release] == [Fate.FLAG]
    assert_same_meaning(circuit, result)


def test_an_ancilla_that_only_a_flag_makes_zero_is_not_reused_before_it():
    steps = [Alloc(1), flip(1, 0), Alloc(2), flip(2, 0), Release(2, Fate.FLAG), Release(1)]
    circuit = operator(1, steps)
    assert_same_meaning(circuit, RecycleQubits().transform(circuit))


def test_recycling_lowers_the_peak_and_never_raises_it():
    circuits = [random_circuit(seed, flags=True, discards=True, closed=True) for seed in range(60)]
    gains = [peak(each.steps) - peak(RecycleQubits().transform(each).steps) for each in circuits]
    assert min(gains) == 0 < max(gains)


def test_a_measured_fourier_transform_needs_no_two_qubit_gate():
    steps = []
    for k in range(5):
        steps += [*(phase(-(2.0 ** (j - k)), j, k) for j in range(k)), hadamard(k)]
    circuit = replace(operator(5, steps), measured=True)
    result = optimized(circuit, dynamic=True)
    assert all(len(gate.targets + gate.controls) == 1 for gate in gates_of(result))
    assert_same_meaning(circuit, result)


@pytest.mark.parametrize("gate_set", ["cx", "clifford+t"])
def test_a_decomposed_circuit_stays_in_its_gate_set(gate_set):
    for seed in range(8):
        source = random_circuit(seed, qubits=3, steps=8, kinds=(Kind.X, Kind.H), max_controls=2)
        circuit = transform_circuit(source, Decompose(gate_set=gate_set).passes())
        doubled = replace(circuit, steps=[*circuit.steps, phase(0.5, 0), phase(0.25, 0)])
        result = optimized(doubled)
        for gate in gates_of(result):
            is_cz = gate_set == "clifford+t" and (gate.kind, gate.angle) == (Kind.PHASE, 1)
            assert len(gate.controls) <= 1 + is_cz
            assert all(control >= 0 for control in gate.controls)
            if gate_set == "clifford+t" and gate.controls:
                assert abs(gate.angle) in (0, 0.25, 0.5, 1)
        assert_same_meaning(doubled, result)


def test_a_merged_gate_keeps_its_origin():
    steps = [phase(0.25, 0, origin="@first"), phase(0.25, 0, origin="@second")]
    assert list(CancelGates().transform(operator(1, steps)).steps) == [
        phase(0.5, 0, origin="@first")
    ]


def test_nothing_is_assumed_across_another_dialects_operation():
    source = """
    func.func @main() -> !gate.qubit attributes {qopt.measure} {
      %a = gate.alloc
      %b = gate.alloc
      gate.h %b
      "test.op"(%a, %b) : (!gate.qubit, !gate.qubit) -> ()
      gate.h %b
      gate.x %b ctrl(%a)
      gate.release flag %a
      func.return %b : !gate.qubit
    }
    """
    words = ("gate.h", "test.op", "gate.x", "flag")
    lines = output_of("-p", "optimize", stdin=source).splitlines()
    found = [word for line in lines for word in words if word in line]
    assert found == ["gate.h", "test.op", "gate.h", "gate.x", "flag"]


def test_an_unknown_level_is_refused():
    with pytest.raises(ValueError, match="level must be 0, 1 or 2, not 7"):
        Optimize(level=7)


def test_a_changed_copy_of_a_swept_circuit_is_swept_again():
    swept = optimized(operator(1, [phase(0.25, 0)]))
    assert len(swept.steps) == 1
    assert not optimized(replace(swept, measured=True)).steps
