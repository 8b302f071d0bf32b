from dataclasses import replace

import pytest

from xdsl_qopt.dialects.gate.circuit import Circuit, Measure, flip, phase
from xdsl_qopt.semantics.equivalence import TypeMismatch, compare
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.shapes import BIT, UNIT, Sum


def on(width, *steps):
    return circuit_meaning(Circuit(tuple(range(width)), steps, tuple(range(width))))


def test_global_phase_counts_unless_it_is_waived():
    verdict = compare(on(2), on(2, phase(0.25)))
    assert verdict.difference.is_global_phase
    assert compare(on(2), on(2, phase(0.25)), up_to_phase=True)


def test_one_differing_input_among_thousands_is_found():
    verdict = compare(on(11), on(11, phase(0.01, *range(10), ~10)))
    assert verdict.difference.input == {1023: 1}
    assert "on the input |11111111110>" in str(verdict)


def test_a_relative_phase_shows_on_two_values():
    verdict = compare(on(3), on(3, phase(1, 0, 1, 2)), up_to_phase=True)
    assert len(verdict.difference.input) == 2
    assert 7 in verdict.difference.input


def test_dephasing_shows_in_the_state_but_not_in_the_outcomes():
    assert not compare(on(1), on(1, Measure(0, 0)))
    assert compare(on(1), on(1, Measure(0, 0)), measured=True)
    assert not compare(on(1), on(1, flip(0)), measured=True)


def test_only_encodings_of_values_count():
    on_padding = on(2, phase(1, ~0, 1))
    assert not compare(on(2), on_padding)
    assert compare(replace(on(2), input_shape=Sum(UNIT, BIT)), on_padding)


def test_sampling_is_said():
    assert compare(on(4), on(4)).sampled is None
    assert "on a sample of" in str(compare(on(64), on(64)))
    assert not compare(on(64), on(64, flip(63, *range(63))))


def test_widths_must_agree():
    with pytest.raises(TypeMismatch):
        compare(on(1), on(2))
