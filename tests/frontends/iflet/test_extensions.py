"""What is added to the paper: else, constants, slices, the prelude, scratch qubits and families."""

import random
from functools import reduce

import numpy as np
import pytest
from helpers import EXAMPLES, after, circuit_of, error_of, load, output_of, qopt
from operators import assert_means, assert_preserved, matrix_of

from xdsl_qopt.dialects.gate.circuit import Gate, walk
from xdsl_qopt.support.errors import CompileError

ONE, X, Z = np.eye(2), np.array([[0, 1], [1, 0]]), np.diag([1, -1])
Y, H, S = 1j * X @ Z, (X + Z) / np.sqrt(2), np.diag([1, 1j])


def blocks(*parts):
    return sum(np.kron(np.diag(np.eye(len(parts))[k]), part) for k, part in enumerate(parts))


def turn(angle, axis):
    return np.cos(angle / 2) * np.eye(len(axis)) - 1j * np.sin(angle / 2) * axis


def on_numbers(width, matrix):
    """From an operator on numbers, whose lowest bit is the first qubit."""
    order = [int(f"{k:0{width}b}"[::-1], 2) for k in range(2**width)]
    return np.asarray(matrix)[np.ix_(order, order)]


def permutation(width, image):
    return on_numbers(width, np.eye(2**width)[:, [image(k) % 2**width for k in range(2**width)]])


def adder(n):
    return permutation(2 * n, lambda k: k + (k % 2**n << n))


PRELUDE = {
    "X x Y x Z": reduce(np.kron, [X, Y, Z]),
    "H x S x T": reduce(np.kron, [H, S, np.diag([1, 1j**0.5])]),
    "V": H @ S @ H,
    "CX; CZ": blocks(ONE, Z @ X),
    "Toffoli": blocks(ONE, ONE, ONE, X),
    "Swap": np.eye(4)[[0, 2, 1, 3]],
    "Rx(0.3); Ry(0.5); Rz(7); P(1)": np.diag([1, np.exp(1j)])
    @ (turn(7, Z) @ turn(0.5, Y) @ turn(0.3, X)),
    "Rotation(CX . id x |1>, 0.4)": turn(0.4, np.kron(Z, Z)),
    "Ctrl(Each(2, H))": blocks(np.eye(4), np.kron(H, H)),
    "if let Number(3, 6) then -1": on_numbers(3, np.diag([1, 1, 1, 1, 1, 1, -1, 1])),
    "Diffusion(3)": np.full((8, 8), 1 / 4) - np.eye(8),
    "Reverse(3)": np.eye(8)[[0, 4, 2, 6, 1, 5, 3, 7]],
    "QFT(4)": on_numbers(4, np.exp(2j * np.pi * np.outer(range(16), range(16)) / 16) / 4),
    **{f"Increment({n})": permutation(n, lambda k: k + 1) for n in (0, 1, 2, 3, 5)},
    **{f"Add({n})": adder(n) for n in (0, 1, 2, 3)},
    "Ctrl(Add(2) ^ -1)": blocks(np.eye(16), adder(2).T),
}


@pytest.mark.parametrize("term", PRELUDE)
def test_prelude(term):
    assert_means(PRELUDE[term], term, "iflet")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("if let |1> x id then X else H", blocks(H, X)),
        ("if let |10> x id then X else (H; S)", blocks(S @ H, S @ H, X, S @ H)),
        ("if let |-> then i else -1", H @ np.diag([-1, 1j]) @ H),
        ("if let |1> x H then Z else S", blocks(H @ S @ H, X)),
        ("if let id then X else Z", X),
        ("sqrt(if let |1> x id then Z else -1 x id)", blocks(1j * ONE, S)),
        ("proc [a, b] -> if let |0> = a then X[b] else Y[b]", blocks(X, Y)),
        ("fun [c, a] -> if let |1> x u = c x a then H[u] else S[u]", blocks(S, H)),
        ("fun [a: q3] -> if let (if let |11> x u = c: q2 x t then H[u] else S[u]) = a"
         " then c x X[t]", blocks(Y, Y, Y, Z)),
        ("if 1 < 0 then if let |1> then i else Z", Z),
        ("if 0 < 1 then (if let |1> then i else -1) else Z", np.diag([-1, 1j])),
        ("const a = pi / 4, const k = 2 * width(X), P(k * a)", S),
        ("proc [q: q3] -> CX[q[1..2]]; id0[q[3..2]]", np.kron(ONE, blocks(ONE, X))),
        ("gate F(a: angles) = if length(a) == 0 then id else (P(a[0]); F(a[1..length(a) - 1])),"
         " F([pi / 4, pi / 8, pi / 8])", S),
        ("sqrtZ x sqrtsqrtid x sqrt-1", 1j * np.kron(S, ONE)),
        ("gate sqrtZ = X, sqrtsqrtZ; sqrtZ", X @ H @ S @ H),
        ("proc [a] -> sqrtZ[a]; (H x -1)[a]", -H @ S),
        # The new names and words stay free.
        ("gate X = Z, gate S = X, S; Y", Y @ Z),
        ("gate const = X, gate else = Z, gate scratch = S, const; else; scratch", S @ Z @ X),
        ("proc [P, S: q2] -> if let |1> x T = S then Z[T]; X[S[0]]; id[P]",
         np.kron(ONE, np.kron(X, ONE) @ blocks(ONE, Z))),
        ("fun [H, sqrtZ] -> sqrtZ x H", np.eye(4)[[0, 2, 1, 3]]),
        ("proc [scratch: q1] -> X[scratch[0]]", X),
    ],
)  # fmt: skip
def test_meaning(source, expected):
    assert_means(expected, source, "iflet")


@pytest.mark.parametrize(
    ("source", "blamed", "message"),
    [
        ("if let |1> x id then X else CX", "CX", "its pattern leaves 1 qubit free"),
        ("sqrt(if let |1> then i else (i; i))", "sqrt(if let |1> then i else (i; i))", "integer"),
        ("const n = 1, const n = 2, id", "n", "defined twice"),
        ("const n = 1 / 0, id", "1 / 0", "division by zero"),
        ("const size = 1, id(sise)", "sise", "did you mean size?"),
        ("proc [q: q3] -> CX[q[2..3]]", "q[2..3]", "q has length 3, so no slice 2..3"),
        ("gate F(a: angles) = ph(a[0..1]), id", "a[0..1]", "not a number"),
        ("fun [a] -> scratch [t] in a", "scratch [t] in a", "only a proc"),
        ("Each(-1 / 2, H)", "-1 / 2", "expected an integer"),
        ("QFT(-1)", "QFT(-1)", "a width cannot be -1"),
        ("Tofoli", "Tofoli", "did you mean Toffoli?"),
        ("_Spread", "_Spread", "no gate named"),
        (
            'import "lost.ph" entry F as F, F(3)',
            'import "lost.ph" entry F as F',
            "there is no file",
        ),
        ('import "a.pi" entry f as F(n: int), id', "n", "the entry does not use n"),
    ],
)
def test_errors(source, blamed, message):
    error = error_of(source, "iflet")
    assert message in error.message
    assert (error.file, error.span.text) == ("test.iflet", blamed)


def with_scratch(body):
    return f"proc [a, b, c] -> scratch [t] in ({body})"


@pytest.mark.parametrize(
    ("body", "plain"),
    [
        ("Toffoli[a, b, t]; Ctrl(H)[t, c]; Toffoli[a, b, t]", "Ctrl(Ctrl(H))"),
        ("if let |-> = a then X[t]; S[t]; if let |-> = a then X[t]", "V x id2"),
        ("CX[a, t]; Swap[a, t]; CX[t, b]; CX[a, t]", "CX x id"),
        ("X[t]; scratch [u] in (CX[t, u]; CX[u, c]; CX[t, u]); X[t]", "id2 x X"),
    ],
)
def test_scratch(body, plain):
    source = f"if let |1> x id3 then ({with_scratch(body)}) ^ -1"
    assert_means(matrix_of(f"Ctrl(({plain}) ^ -1)", "iflet"), source, "iflet")
    assert_preserved(load(source, "iflet").module, "normalize-clauses,iflet-to-gate")


@pytest.mark.parametrize(
    "body",
    [
        "CX[a, t]",
        "CX[a, t]; X[a]; CX[a, t]",
        "CX[a, t]; H[a]; CX[a, t]",
        "CX[a, t]; H[a]; CZ[a, b]; H[a]; CX[a, t]",
        "H[t]; CZ[t, a]; H[t]",
        "Toffoli[a, b, t]; CX[t, a]; Toffoli[a, b, t]",
        "if let |1> = a then Swap[b, t]",
        "Ry(0.001)[t]",
    ],
)
def test_dirty_scratch_is_refused(body):
    with pytest.raises(CompileError, match="may not end as") as caught:
        after(load(with_scratch(body), "iflet").module, "iflet-to-gate")
    assert caught.value.span.text.startswith("scratch")
    with pytest.raises(CompileError, match="does not end as"):
        matrix_of(with_scratch(body), "iflet")


def test_what_is_proved_clean_is_clean():
    rng, proved = random.Random(0), 0
    gates = {"H": 1, "X": 1, "S": 1, "Y": 1, "CX": 2, "CZ": 2, "Swap": 2, "Toffoli": 3}
    gates |= {"Ctrl(Swap)": 3, "Ctrl(H)": 2}

    def some(count):
        chosen = rng.choices([*gates], k=count)
        return [(gate, ", ".join(rng.sample("abct", gates[gate]))) for gate in chosen]

    for _ in range(60):
        there = some(3)
        steps = there + some(1) + [(f"({gate} ^ -1)", wires) for gate, wires in there[::-1]]
        source = with_scratch("; ".join(f"{gate}[{wires}]" for gate, wires in steps))
        try:
            after(load(source, "iflet").module, "iflet-to-gate")
        except CompileError:
            continue
        proved += 1
        matrix = matrix_of(source, "iflet")
        assert np.allclose(matrix @ matrix.conj().T, np.eye(8))
    assert 10 < proved < 50


@pytest.mark.parametrize("n", [2, 4])
def test_neighbours(n):
    oracle = np.diag([1 if k & k >> 1 else -1 for k in range(2**n)])
    expected = (np.full((2**n, 2**n), 2 / 2**n) - np.eye(2**n)) @ oracle @ reduce(np.kron, [H] * n)
    assert_means(expected, EXAMPLES / "iflet" / "neighbours.ph", defines={"n": n})


def test_only_constants_are_set_from_outside():
    source = "const n = 1, const m = n + 1, id(m)"
    assert load(source, "iflet", defines={"n": 4}).input_shape.width == 5
    assert "no such number" in qopt("-f", "iflet", "-D", "k=1", stdin=source).err


def test_families(write):
    write("lib.ph", "const n = 2, gate X = Z, gate F(t: term, k: int) = (X x t) ^ (k / n),")
    write("flips.pi", "def flips n = x ^ n")
    header = (
        'import "lib.ph" entry F as G, import "flips.pi" entry "flips n" as N(n: int), const n = 1,'
    )
    main = write("main.ph", header + "G(X, 1); N(2); N(n) x id")
    assert_means(np.kron(S, X @ H @ S @ H), main)
    assert error_of(write("bad.ph", header + "G((X; Z), 1)")).notes[0].message == "in F, used here"


def test_families_cannot_import_each_other(write):
    write("b.ph", 'import "a.ph" entry F as F, gate G(n: int) = F(n),')
    assert "cycle" in error_of(write("a.ph", 'import "b.ph" entry G as F, F(1)')).message


def test_the_prelude_is_charged_to_its_use():
    source = "gate Bell = H x id;\n  CX,\nBell"
    circuit = circuit_of(load(source, "iflet").module, "iflet-to-gate")
    origins = [step.origin for step in walk(circuit.steps) if isinstance(step, Gate)]
    assert [(each, each.location.line.data) for each in origins] == [("Bell", 1), ("Bell", 2)]
    assert "prelude" not in output_of("-f", "iflet", "--print-debuginfo", stdin=source)
