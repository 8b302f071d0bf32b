from dataclasses import replace

import pytest
from random_circuits import random_circuit

from xdsl_qopt.backends.placement import Reuse, place, width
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
    walk,
    wires_of,
)


def borrowing(wire, fate):
    return [Alloc(wire), flip(wire, 0), Release(wire, fate)]


def test_a_closed_program_needs_no_swaps():
    circuit = Circuit((), [Alloc(7), Alloc(8), Alloc(9), flip(9, 7), Release(8)], (9, 7), True)
    placement = place(circuit)
    assert placement.steps == [flip(0, 1), Measure(0, 0), Measure(1, 1)]
    assert placement.registers == {"out": (0, 1)}


def test_an_output_is_made_where_it_must_end():
    steps = [Release(0), Release(1), Alloc(5), Alloc(6), flip(5, 6)]
    assert place(Circuit((0, 1), steps, (6, 5))).steps == [flip(1, 0)]


def test_a_cycle_of_outputs_takes_one_swap_less_than_its_length():
    circuit = Circuit((0, 1, 2), [], (1, 2, 0))
    assert [step.kind for step in place(circuit).steps] == [Kind.SWAP] * 2
    assert [step.kind for step in place(replace(circuit, gate_set="cx")).steps] == [Kind.X] * 6


def test_moving_onto_a_clean_qubit_takes_two_cx():
    assert place(Circuit((0, 1), [Release(0)], (1,))).steps == [flip(0, 1), flip(1, 0)]


@pytest.mark.parametrize(
    ("fate", "widths"), [(Fate.ZERO, [2, 2, 3]), (Fate.DISCARD, [2, 3, 3]), (Fate.FLAG, [2, 3, 3])]
)
def test_reuse(fate, widths):
    circuit = Circuit((0,), [*borrowing(1, fate), *borrowing(2, fate)], (0,))
    assert [place(circuit, reuse).qubits for reuse in Reuse] == widths
    assert place(circuit).steps.count(Reset(1)) == (fate is not Fate.ZERO)
    assert Reset(1) not in place(circuit, Reuse.CLEAN).steps


def test_a_reset_in_one_arm_does_not_clean_the_other():
    arm = If(0, tuple(borrowing(2, Fate.ZERO)))
    steps = [*borrowing(1, Fate.DISCARD), Measure(0, 0), arm, *borrowing(3, Fate.ZERO)]
    placed = place(Circuit((0,), steps, (0,))).steps
    assert placed[2:4] == [If(0, (Reset(1), flip(1, 0))), Reset(1)]


def test_a_flag_is_measured_last_wherever_the_swaps_take_it():
    placement = place(Circuit((0, 1), [Release(0, Fate.FLAG), flip(1)], (1,)))
    assert placement.steps == [flip(1), Gate(Kind.SWAP, (0, 1)), Measure(1, 0)]
    assert placement.registers == {"err": (0,)}


def test_an_output_that_repeats_a_measured_bit_needs_no_qubit():
    steps = [Alloc(0), Measure(0, 0), flip(0), Alloc(1), If(0, (flip(1),))]
    placement = place(Circuit((), steps, (1, 0), True))
    assert (placement.qubits, placement.registers) == (1, {"out": (0, 1)})
    overwritten = place(Circuit((), [*steps, Measure(0, 0)], (1, 0), True))
    assert overwritten.qubits == 2


@pytest.mark.parametrize("reuse", Reuse)
def test_width_is_what_placing_uses(reuse):
    for seed in range(40):
        circuit = random_circuit(seed, flags=True, discards=True, measurements=True, permuted=True)
        placement = place(circuit, reuse)
        used = {qubit for step in walk(placement.steps) for qubit in wires_of(step)}
        assert used <= set(range(width(circuit, reuse)))
        assert placement.qubits == width(circuit, reuse)
