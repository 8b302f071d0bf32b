"""Lowering keeps the meaning of an iso exactly, and its circuits stay small."""

import random

import numpy as np
import pytest
from fuzz.generators.spm import generate
from helpers import EXAMPLES, after, circuit_of, load
from qiskit.quantum_info import random_unitary

from xdsl_qopt.dialects.gate.circuit import Gate, is_unitary
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import circuit_meaning

PROGRAMS = (
    (EXAMPLES / "spm/lengths.spm").read_text()
    + """
iso not : B <-> B = { tt <-> ff | ff <-> tt }
iso back (f : a <-> b) : a <-> a = { x <-> let y = f x in let z = inv f y in z }
iso unpaired : [B] <-> [B] = back pair_up
iso rejoined : [B] <-> [B] = back split
iso joined : [1] * [1 * [1]] <-> [B] = inv split
iso parity : [B] * B <-> [B] * B = {
  | ([], b) <-> ([], b)
  | (tt :: t, b) <-> let (u, c) = parity (t, b) in (tt :: u, c)
  | (ff :: t, b) <-> let d = not b in let (u, c) = parity (t, d) in (ff :: u, c)
}
iso spread : [B] <-> [B] = {
  | [] <-> i * []
  | tt :: t <-> let u = spread t in (0.6 * tt + 0.8 * i * ff) :: u
  | ff :: t <-> let u = spread t in (0.8 * tt - 0.6 * i * ff) :: u
}
iso gather : [B] <-> [B] = inv spread
iso blur : [B] <-> [B] = {
  | [] <-> 0.6 * [] + 0.8 * [tt, tt]
  | [tt, tt] <-> 0.8 * [] - 0.6 * [tt, tt]
  | [x] <-> [x]
  | [tt, ff] <-> [tt, ff]
  | ff :: x :: t <-> 0.6 * ff :: x :: t + 0.8 * i * tt :: tt :: x :: t
  | tt :: tt :: x :: t <-> 0.8 * i * ff :: x :: t + 0.6 * tt :: tt :: x :: t
  | tt :: ff :: x :: t <-> tt :: ff :: x :: t
}
iso unblur : [B] <-> [B] = inv blur
iso crossed : B * B * B <-> B * B * B = {
  | (tt, x, y) <-> 0.6 * (tt, x, y) + 0.8 * (ff, y, x)
  | (ff, p, q) <-> 0.8 * (tt, q, p) - 0.6 * (ff, p, q)
}
iso nested : [[B]] <-> [[B] * [B]] * (1 + [B]) = pair_up
iso emptied : [1] <-> (1 + 1 * 1 * [1 * 1]) + [1 * 1] = {
  | x <-> let (n, r) = pair_up x in let y = regroup (n, r) in y
}
iso regroup : [a] * B <-> (1 + a * [a]) + [a] = { (n, tt) <-> inl n | (n, ff) <-> inr n }
"""
)


def assert_lowers_exactly(module):
    expected = meaning_of(find_entry(module))
    lowered = after(module, "rearrange-trees")
    circuit = circuit_of(lowered, level=0)
    assert is_unitary(circuit.steps)
    for found in (meaning_of(find_entry(lowered)), circuit_meaning(circuit)):
        verdict = compare(expected, found)
        assert verdict, verdict


def cx_count(module):
    steps = circuit_of(module, gate_set="cx").steps
    return sum(isinstance(step, Gate) and len(step.controls) * len(step.targets) for step in steps)


@pytest.mark.parametrize("path", sorted((EXAMPLES / "spm").glob("*.spm")), ids=lambda p: p.stem)
def test_examples(path):
    assert_lowers_exactly(load(path, list_bound=2).module)


@pytest.mark.parametrize("bound", [0, 1, 2])
@pytest.mark.parametrize(
    "entry",
    [
        *("push", "flatten", "words", "backwards", "unpaired", "rejoined", "joined", "parity"),
        *("spread", "gather", "blur", "unblur", "crossed", "nested", "emptied"),
    ],
)
def test_lists(entry, bound):
    assert_lowers_exactly(load(PROGRAMS, "spm", entry=entry, list_bound=bound).module)


@pytest.mark.parametrize("seed", range(25))
def test_random_programs(seed):
    sample = generate(random.Random(seed))
    assert_lowers_exactly(load(sample.source, "spm", list_bound=sample.list_bound).module)


def dense(matrix, type_=None, values=None):
    """By default on `1 + 1 + ...`, whose encoding is far from compact."""
    size = len(matrix)
    type_ = type_ or " + ".join("1" * size)
    values = values or [
        "inr (" * k + ("inl ()" if k < size - 1 else "()") + ")" * k for k in range(size)
    ]
    clauses = [
        f"| {value} <-> "
        + " + ".join(
            f"({a.real:.17g} + {a.imag:.17g} * i) * {each}"
            for a, each in zip(column, values, strict=True)
        )
        for value, column in zip(values, matrix.T, strict=True)
    ]
    return load(f"iso main : {type_} <-> {type_} = {{ {' '.join(clauses)} }}", "spm").module


def on_bits(matrix, width):
    values = [
        f"({', '.join('ff' if k >> bit & 1 else 'tt' for bit in range(width))})"
        for k in range(1 << width)
    ]
    return dense(matrix, " * ".join("B" * width), values)


@pytest.mark.parametrize("size", [2, 3, 4, 5, 6, 9])
def test_dense_amplitudes(size):
    assert_lowers_exactly(dense(random_unitary(size, seed=size).data))


@pytest.mark.parametrize("strength", [1e-3, 1e-5, 1e-7])
def test_amplitudes_near_a_simpler_matrix_are_not_rounded(strength):
    noise = random_unitary(4, seed=1).data
    matrix = noise @ np.diag(np.exp(1j * strength * np.arange(4) ** 2)) @ noise.conj().T
    run = circuit_meaning(circuit_of(on_bits(matrix, 2), level=0)).run
    found = [[run({column: 1})[0].get(row, 0) for column in range(4)] for row in range(4)]
    assert np.abs(found - matrix).max() < 1e-9


def test_a_tensor_product_needs_no_cx():
    first, second, third = (random_unitary(2, seed=seed).data for seed in range(3))
    module = on_bits(np.kron(np.kron(first, second), third), 3)
    assert_lowers_exactly(module)
    assert cx_count(module) == 0


def test_any_unitary_on_three_values_needs_two_cx():
    assert cx_count(dense(random_unitary(3, seed=0).data)) == 2


@pytest.mark.parametrize("entry", ["main", "fan_out", "cnot_all"])
def test_the_papers_loops_are_linear(entry):
    module = load(EXAMPLES / "spm/loops.spm", entry=entry, list_bound=64).module
    assert 64 <= cx_count(module) <= 40 * 64


def test_clauses_share_their_recursive_call():
    assert cx_count(load(PROGRAMS, "spm", entry="parity", list_bound=32).module) <= 40 * 32
