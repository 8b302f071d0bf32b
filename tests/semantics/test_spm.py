"""The evaluator against the paper's matrices, and against arithmetic done another way."""

from collections import defaultdict
from functools import reduce as fold

import numpy as np
import operators
import pytest
from helpers import EXAMPLES, load

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.rig.patterns import Pair
from xdsl_qopt.dialects.spm.values import FALSE, NIL, TRUE, cons
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.spm import reduce
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.limits import Limit, limits
from xdsl_qopt.support.source import SourceFile

HADAMARD = np.array([[1, 1], [1, -1]]) / np.sqrt(2)


def matrix_of(name, **options):
    return operators.matrix_of(EXAMPLES / "spm" / name, **options)


def loop(entry):
    return find_entry(load(EXAMPLES / "spm/loops.spm", entry=entry, list_bound=0).module)


def bits_list(bits):
    return fold(lambda tail, bit: cons(FALSE if bit else TRUE, tail), reversed(bits), NIL)


def test_the_gate_of_figure_6():
    expected = np.block([[HADAMARD, np.eye(2)], [HADAMARD, -np.eye(2)]]) / np.sqrt(2)
    assert np.allclose(matrix_of("gates.spm", entry="gate"), expected)


def test_toffoli():
    assert np.allclose(matrix_of("gates.spm", entry="toffoli"), np.eye(8)[[1, 0, *range(2, 8)]])


def test_the_fourier_transform_on_five_values():
    assert np.allclose(matrix_of("fourier5.spm"), np.fft.ifft(np.eye(5), norm="ortho"))


def test_lists_may_be_longer_than_the_bound():
    controls = bits_list([0] * 40)
    assert reduce(loop("cnot_all"), {Pair(controls, TRUE): 1}) == {Pair(controls, FALSE): 1}


def test_lists_of_different_lengths_in_superposition():
    result = reduce(loop("main"), {NIL: 0.6, bits_list([0, 1]): 0.8j})
    expected = {bits_list([a, b]): 0.4j * (-1) ** b for a in (0, 1) for b in (0, 1)}
    assert result == pytest.approx({NIL: 0.6, **expected})


def test_terms_interfere():
    once = reduce(loop("main"), {bits_list([1, 0, 1]): 1})
    assert reduce(loop("main"), once) == pytest.approx({bits_list([1, 0, 1]): 1})


def test_the_walk():
    state = {(0, 0): 1.0}
    for _ in range(3):
        before, state = state, defaultdict(float)
        for (coin, position), amplitude in before.items():
            for toss in (0, 1):
                state[toss, position + 1 - 2 * toss] += amplitude * HADAMARD[toss, coin]
    program = load(EXAMPLES / "spm/walk.spm", list_bound=0)

    def encoded(notation, coin, position):
        side, steps = ("inr", position) if position >= 0 else ("inl", -1 - position)
        text = f"({['tt', 'ff'][coin]}, {side} [{', '.join(['()'] * steps)}])"
        return notation.parse(SourceFile("value", text))

    (result,) = meaning_of(find_entry(program.module)).run(
        {encoded(program.input_notation, 0, 0): 1}
    )
    expected = {encoded(program.output_notation, *k): a for k, a in state.items() if abs(a) > 1e-9}
    assert result == pytest.approx(expected)


def test_a_large_superposition_is_refused():
    with limits({Limit.AMPLITUDES: 1000}), pytest.raises(CompileError, match="--limit-amplitudes"):
        reduce(loop("main"), {bits_list([0] * 30): 1})
