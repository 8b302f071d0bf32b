"""The library for algorithms, and the programs built on it, against their mathematics."""

import random
import re
from fractions import Fraction
from functools import reduce
from itertools import product
from math import gcd, prod

import numpy as np
import pytest
from helpers import EXAMPLES, ROOT, after, circuit_of, error_of, load, qiskit_matrix

from xdsl_qopt import compile_string
from xdsl_qopt.dialects.gate.circuit import Gate
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.frontends.qunity.library import ALGORITHMS, is_private, library_of
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.mixtures import distribution

I, X = np.eye(2), np.array([[0, 1], [1, 0]])  # noqa: E741
Y, Z = np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
H = (X + Z) / 2**0.5


def meaning(entry, source=""):
    program = load(source, "qunity", entry=entry)
    assert not program.warnings
    return meaning_of(find_entry(program.module))


def matrix(entry, source=""):
    of = meaning(entry, source)
    result = np.zeros((1 << of.output_shape.width, 1 << of.input_shape.width), complex)
    for column in range(result.shape[1]):
        for row, amplitude in of.run({column: 1})[0].items():
            result[row, column] = amplitude
    return result


def packed(values, widths):
    return sum(v % (1 << w) << sum(widths[:k]) for k, (v, w) in enumerate(zip(values, widths)))  # noqa: B905


def check(of, takes, gives, function, bound=None):
    """On all inputs below the bound, or on the extremes and a few others."""
    sizes = [min(1 << width, bound if bound and width > 1 else 1 << width) for width in takes]
    rng, inputs = random.Random(1), product(*map(range, sizes)) if prod(sizes) <= 64 else None
    inputs = inputs or [
        *product(*((0, size - 1) for size in sizes)),
        *([rng.randrange(size) for size in sizes] for _ in range(8)),
    ]
    for values in inputs:
        wanted = function(*values)
        image = packed(wanted if isinstance(wanted, tuple) else (wanted,), gives)
        mixture = of.run({packed(values, takes): 1})
        assert distribution(mixture) == {image: pytest.approx(1)}, values
        assert not of.is_pure or mixture == [{image: pytest.approx(1)}]


# A name, the widths that it takes and gives, and its function, all in terms of n.
ON_NUMBERS = [
    ("@all{n}", "n", "1", lambda n, x: x == 2**n - 1),
    ("@any{n}", "n", "1", lambda n, x: x > 0),
    ("@parity{n}", "n", "1", lambda n, x: x.bit_count()),
    ("@complement{n}", "n", "n", lambda n, x: ~x),
    ("@rev_xor{n}", "nn", "nn", lambda n, a, b: (a, a ^ b)),
    ("@hamming_weight{n}", "n", "n", lambda n, x: x.bit_count()),
    ("@widen{n, 9}", "n", "9", lambda n, x: x),
    ("@shift_left{n, 2}", "n", "n", lambda n, x: x << 2),
    ("@shift_right{n, 2}", "n", "n", lambda n, x: x >> 2),
    ("@rotate_left{n, 1}", "n", "n", lambda n, x: x << 1 | x << 1 >> n),
    ("@rotate_right{n, 1}", "n", "n", lambda n, x: (x | x << n) >> 1),
    ("@less{n}", "nn", "1", lambda n, a, b: a < b),
    ("@less_equal{n}", "nn", "1", lambda n, a, b: a <= b),
    ("@greater{n}", "nn", "1", lambda n, a, b: a > b),
    ("@greater_equal{n}", "nn", "1", lambda n, a, b: a >= b),
    ("@equal{n}", "nn", "1", lambda n, a, b: a == b),
    ("@rev_less{n}", "nn1", "nn1", lambda n, a, b, f: (a, b, f ^ (a < b))),
    ("@rev_subtractor{n}", "nn", "nn", lambda n, a, b: (a, b - a)),
    ("@subtract{n}", "nn", "n", lambda n, a, b: a - b),
    ("@negate{n}", "n", "n", lambda n, x: -x),
    ("@rev_adder_if{n}", "1nn", "1nn", lambda n, c, a, b: (c, a, b + c * a)),
    ("@multiply_add{n}", "nnn", "nnn", lambda n, a, b, p: (a, b, p + a * b)),
]


@pytest.mark.parametrize(
    ("entry", "takes", "gives", "function"),
    ON_NUMBERS,
    ids=lambda v: "f" if callable(v) else str(v),
)
def test_on_numbers(entry, takes, gives, function):
    for n in (0, 1, 2, 3, 7):
        widths = ([int(w.replace("n", str(n))) for w in each] for each in (takes, gives))
        check(meaning(entry.replace("{n", f"{{{n}")), *widths, lambda *x, n=n: function(n, *x))


ON_BITS = [
    ("@or", [1, 1], [1], lambda a, b: a | b),
    ("@xor", [1, 1], [1], lambda a, b: a ^ b),
    ("@majority", [1, 1, 1], [1], lambda *bits: sum(bits) > 1),
    ("@cx", [1, 1], [1, 1], lambda c, t: (c, t ^ c)),
    ("@ccx", [1, 1, 1], [1, 1, 1], lambda a, b, t: (a, b, t ^ a & b)),
    ("@controlled{@increment{2}}", [1, 2], [1, 2], lambda c, x: (c, x + c)),
    ("@power{5, @increment{3}}", [3], [3], lambda x: x + 5),
    ("@power{-2, @increment{3}}", [3], [3], lambda x: x - 2),
    ("@power{0, @increment{3}}", [3], [3], lambda x: x),
    ("@within{@complement{3}, @increment}", [3], [3], lambda x: x - 1),
    ("@keep{@add{2}}", [2, 2], [2, 2, 2], lambda a, b: (a, b, a + b)),
    ("@bit_oracle{@any{2}}", [2, 1], [2, 1], lambda x, t: (x, t ^ (x > 0))),
    ("@swap{Bit, Num{2}}", [1, 2], [2, 1], lambda a, b: (b, a)),
    ("@zip{2, Bit, Bit}", [1] * 4, [1] * 4, lambda a, b, c, d: (a, c, b, d)),
    ("@split{3, Bit, 3}", [3], [3], lambda x: x),
    ("@element{3, Num{2}, 1}", [2, 2, 2], [2], lambda a, b, c: b),
    ("@pick{4, Bit, [2, 3, 0]}", [1] * 4, [1] * 4, lambda a, b, c, d: (c, d, a, b)),
    ("@on{3, Bit, [2, 0], @increment}", [1] * 3, [1] * 3, lambda a, b, c: (a ^ c, b, ~c)),
    ("@at{2, Num{2}, 1, @negate}", [2, 2], [2, 2], lambda a, b: (a, -b)),
    ("@each{3, Num{2}, @add_const}", [2] * 3, [2] * 3, lambda a, b, c: (a, b + 1, c + 2)),
    ("@lookup{2, 3, [5, 1, 7]}", [2], [2, 3], lambda x: (x, [5, 1, 7, 0][x])),
    ("@lookup{0, 3, [5]}", [], [3], lambda: 5),
    ("@lookup{2, 4, lambda #x -> #x ^ 2}", [2], [2, 4], lambda x: (x, x * x)),
    ("@permute{2, [1, 2, 0]}", [2], [2], lambda x: [1, 2, 0, 3][x]),
    ("@select{2, Num{2}, 3, @add_const}", [2, 2], [2, 2], lambda k, x: (k, x + k % 3)),
    ("@id{Num{#gcd{-12, 18}}}", [6], [6], lambda x: x),
    ("@add_const{4, #mod{-3, 7} + #bit_length{8}}", [4], [4], lambda x: x + 8),
    ("@add_const{5, #mod_inverse{5, 21}}", [5], [5], lambda x: x + 17),
    ("@add_const{5, #mod_pow{5, -11, 21}}", [5], [5], lambda x: x + pow(5, -11, 21)),
]


@pytest.mark.parametrize(
    ("entry", "takes", "gives", "function"), ON_BITS, ids=lambda v: "f" if callable(v) else str(v)
)
def test_on_bits(entry, takes, gives, function):
    check(meaning(entry), takes, gives, function)


MODULAR = [
    ("@mod_add{n, N}", "nn", "nn", lambda m, k, a, b: (a, (a + b) % m)),
    ("@mod_add_const{n, N, K}", "n", "n", lambda m, k, x: (x + k) % m),
    ("@mod_add_const_if{n, N, -K}", "1n", "1n", lambda m, k, c, x: (c, (x - c * k) % m)),
    ("@mod_mul_const{n, N, K}", "n", "n", lambda m, k, x: x * k % m),
    ("@mod_mul_const_if{n, N, K}", "1n", "1n", lambda m, k, c, x: (c, x * k**c % m)),
    ("@mod_exp{1, n, N, K}", "1n", "1n", lambda m, k, e, y: (e, y * k**e % m)),
    ("@mod_double{n, N}", "n", "n", lambda m, k, x: 2 * x % m),
    ("@mod_mul{n, N}", "nn", "nnn", lambda m, k, a, b: (a, b, a * b % m)),
]


@pytest.mark.parametrize(
    ("entry", "takes", "gives", "function"), MODULAR, ids=lambda v: "f" if callable(v) else str(v)
)
def test_modular_arithmetic(entry, takes, gives, function):
    for n, m, k in ((1, 2, 1), (2, 3, 2), (2, 4, 3), (3, 5, 7), (5, 21, 10)):
        if m % 2 or not entry.startswith(("@mod_double", "@mod_mul{")):
            use = entry.replace("n, N", f"{n}, {m}").replace("K", str(k))
            widths = ([int(w.replace("n", str(n))) for w in each] for each in (takes, gives))
            check(meaning(use), *widths, lambda *x, m=m, k=k: function(m, k, *x), m)


def test_a_modular_circuit_is_right_and_has_no_error_bits():
    module = after(load("", "qunity", entry="@mod_exp{2, 4, 13, 6}").module, "lower-to-gate")
    assert "flag" not in str(module)
    check(meaning_of(find_entry(module)), [2, 4], [2, 4], lambda e, y: (e, y * 6**e % 13), 13)


def test_the_weight_of_32_bits_takes_31_ands():
    steps = circuit_of(load("", "qunity", entry="@hamming_weight{32}").module).steps
    assert (
        sum(len(step.controls) - 1 for step in steps if type(step) is Gate and step.controls) == 31
    )


def on_bits(*factors):
    """The first factor acts on bit 0."""
    return reduce(lambda low, high: np.kron(high, low), factors)


def turn(pauli, angle):
    return np.cos(angle / 2) * np.eye(len(pauli)) - 1j * np.sin(angle / 2) * pauli


TROTTER = turn(on_bits(X, I), -0.4) @ turn(on_bits(Z, Z), 0.2)
OPERATORS = [
    ("@rx{1}", turn(X, 1)),
    ("@ry{1}", turn(Y, 1)),
    ("@rz{1}", turn(Z, 1)),
    ("@phase{1}", np.diag(np.exp([0, 1j]))),
    ("@phase_oracle{@any{2}}", np.diag([1, -1, -1, -1])),
    ("@diagonal{2, [1, 2, 3]}", np.diag(np.exp([1j, 2j, 3j, 0]))),
    ("@pauli{4, [#X, #I, #Y, #Z]}", on_bits(X, I, Y, Z)),
    ("@pauli_rotation{4, [#X, #I, #Y, #Z], 1}", turn(on_bits(X, I, Y, Z), 1)),
    ("@pauli_rotation{0, [], 1}", turn(np.eye(1), 1)),
    ("@evolve{2, [(1, [#Z, #Z]), (-2, [#X, #I])], 0.3, 3}", TROTTER @ TROTTER @ TROTTER),
    ("@unitary{2, [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, (0, -1)]]}",
     np.diag([1, 1, 1, -1j])[[1, 0, 2, 3]]),
    ("@unitary{1, lambda (#i, #j) -> (-1) ^ (#i * #j) / sqrt(2)}", H),
]  # fmt: skip


@pytest.mark.parametrize(("entry", "wanted"), OPERATORS, ids=[each[0] for each in OPERATORS])
def test_operators(entry, wanted):
    assert np.allclose(matrix(entry), wanted)


def written(numbers):
    if np.ndim(numbers):
        return f"[{', '.join(map(written, numbers))}]"
    return f"({numbers.real:.17f}, {numbers.imag:.17f})"


@pytest.mark.parametrize("n", range(4))
def test_a_unitary_from_its_matrix_and_a_state_from_its_amplitudes(n):
    rng = np.random.default_rng(n)
    unitary, _ = np.linalg.qr(rng.normal(size=(2**n, 2**n, 2)) @ [1, 1j])
    assert np.allclose(matrix(f"@unitary{{{n}, {written(unitary)}}}"), unitary)
    assert np.allclose(matrix(f"@prepare{{{n}, {written(3 * unitary[0])}}}")[:, 0], unitary[0])


def test_a_unitary_costs_what_a_shannon_decomposition_does():
    unitary, _ = np.linalg.qr(np.random.default_rng(0).normal(size=(8, 8, 2)) @ [1, 1j])
    entry = f"@unitary{{3, {written(unitary)}}}"
    compiled = compile_string("", "qunity", entry=entry, gate_set="cx")
    assert compiled.stats().cx <= 24
    assert np.allclose(qiskit_matrix(compiled.qasm(), 3, 3), unitary)


@pytest.mark.parametrize(
    "unitary", [np.kron(H, H), np.kron(np.eye(2), H), np.kron(H, Y), np.eye(4) - 0.5, -np.eye(4)]
)
def test_a_unitary_with_repeated_angles_and_rounded_entries(unitary):
    assert np.allclose(matrix(f"@unitary{{2, {written(np.round(unitary, 3))}}}"), unitary)


@pytest.mark.parametrize(
    "entry",
    ["@diagonal{4, lambda #i -> sin(#i ^ 2)}", "@select{4, Bit, 16, lambda #i -> @rz{sin(#i)}}"],
)
def test_a_table_of_phases_takes_one_cx_for_each_row_and_no_ancilla(entry):
    compiled = compile_string("", "qunity", entry=entry, gate_set="cx")
    width = compiled.inputs
    assert (compiled.stats().cx <= 16, compiled.stats().qubits) == (True, width)
    assert np.allclose(qiskit_matrix(compiled.qasm(), width, width), matrix(entry))


@pytest.mark.parametrize("amplitudes", [[1, -2, 0, 2], [0, 0, -1], [-1], [0, -3, 0, -4]])
def test_real_amplitudes_keep_their_signs(amplitudes):
    wanted = np.pad(amplitudes, (0, 4 - len(amplitudes))) / np.linalg.norm(amplitudes)
    assert np.allclose(matrix(f"$state{{2, {amplitudes}}}")[:, 0], wanted)


def estimates(phases, bits):
    """The outcomes of phase estimation on an equal mixture of these eigenphases."""
    powers = np.exp(2j * np.pi * np.outer(phases, range(2**bits)))
    return np.mean(abs(np.fft.fft(powers) / 2**bits) ** 2, axis=0)


def chances(of):
    found = distribution(of.run({0: 1}))
    return np.array([found.get(value, 0) for value in range(1 << of.output_shape.width)])


@pytest.mark.parametrize("bits", [0, 1, 4])
def test_estimation(bits):
    phase = meaning(f"$1 |> @estimate_phase{{{bits}, @phase{{2 * pi * 0.3}}}} |> @fst")
    assert np.allclose(chances(phase), estimates([0.3], bits))
    amplitude = meaning(f"$estimate_amplitude{{{bits}, $state{{2, [1, 1, 1]}}, @any}}")
    angle = np.arcsin((2 / 3) ** 0.5) / np.pi
    assert np.allclose(chances(amplitude), estimates([angle, -angle], bits))


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("@mod_add{3, 9}", "the modulus must be from 2 to 2^n"),
        ("@mod_mul_const{5, 21, 14}", "shares a factor with the modulus"),
        ("@mod_mul{3, 6}", "must be odd"),
        ("@pick{3, Bit, [1, 1]}", "must differ"),
        ("@element{3, Bit, 3}", "not within the array"),
        ("@widen{3, 2}", "narrower"),
        ("@shift_left{3, -1}", "cannot be negative"),
        ("@lookup{1, 1, [0, 0, 0]}", "more than 2^n entries"),
        ("@permute{1, [1, 1]}", "overlap"),
        ("$state{1, [0, 0]}", "all zero"),
        ("$state{1, [(1, 2, 3)]}", "a pair (re, im)"),
        ("@unitary{1, [[1, 1], [0, 1]]}", "not unitary"),
        ("@unitary{0, [[10 ^ 400]]}", "not unitary"),
        ("@unitary{0, [[(1, 0, 0)]]}", "a pair (re, im)"),
        ("@unitary{1, [[1, 0, 0], [0, 1, 0]]}", "2^n rows of 2^n entries"),
        ("@pauli{2, [#X]}", "one letter for each bit"),
        ("@pauli{0, [#X]}", "one letter for each bit"),
        ("@pauli{1, [4]}", "a list of #I"),
        ("@evolve{1, [], 1, 0}", "at least one step"),
    ],
)
def test_bad_arguments_are_blamed_on_the_call(entry, cause):
    error = error_of(f"\n{entry}" + "(0)" * (entry[0] == "@"), "qunity")
    assert (cause in error.message, error.line, error.column) == (True, 2, 1), error


NAMES = [name for name in library_of(ALGORITHMS).places if not is_private(name)]


def test_every_name_is_tested_and_in_the_manual():
    for path in (__file__, ROOT / "docs/languages/qunity-library.md"):
        with open(path, encoding="utf-8") as file:
            text = file.read() + (EXAMPLES / "qunity/factor.qunity").read_text() * (
                path == __file__
            )
        assert set(NAMES) - set(re.findall(r"[$@#]\w+", text)) == set()


def test_a_programs_own_definitions_never_reach_this_library():
    entry = "@estimate_phase{2, @mod_add_const{2, 4, 1}}"
    others = [name for name in (*NAMES, "@qft", "@had", "$0") if name + "{" not in entry]
    source = "type Bit := Void end\n" + "".join(
        f"def {name} {dict.fromkeys('$@', ': Unit').get(name[0], '')}"
        f"{' -> Unit' * (name[0] == '@')} := nothing end\n"
        for name in others
    )
    assert np.allclose(matrix(entry, source), matrix(entry))
    assert np.allclose(matrix("@less", "def @less : Bit -> Bit := @had end"), H)


def test_factoring_21():
    found = chances(meaning(None, EXAMPLES / "qunity/factor.qunity"))
    assert np.allclose(found, estimates(np.arange(6) / 6, 6))
    order = Fraction(11, 64).limit_denominator(10).denominator
    assert found[11] > 0.1
    assert {gcd(2 ** (order // 2) + sign, 21) for sign in (1, -1)} == {3, 7}


def test_the_walk_gives_chebyshev_polynomials():
    path = EXAMPLES / "qunity/walk.qunity"
    hamiltonian = 0.5 * on_bits(Z, Z) + 0.3 * on_bits(X, I) + 0.2 * on_bits(I, X)
    assert np.allclose(matrix("@block", path)[::4, ::4], hamiltonian)
    third = 4 * np.linalg.matrix_power(hamiltonian, 3) - 3 * hamiltonian
    assert np.allclose(matrix(None, path)[::4, 0], third[:, 0])


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("benchmarks/kernels/*.qunity")), ids=lambda p: p.stem
)
def test_kernels_are_short_and_draw_no_warning(path):
    code = re.sub(r"//.*", "", path.read_text(encoding="utf-8"))
    assert len(re.findall(r"[A-Za-z_]\w*", code)) <= 120
    assert not load(path, entry="@kernel").warnings
