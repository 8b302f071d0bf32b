"""Lets inside sums, applications in results, numbers and the prelude."""

from functools import reduce

import numpy as np
import pytest
from helpers import EXAMPLES, circuit_of, error_of, load, output_of, qopt
from operators import assert_means, matrix_of

from xdsl_qopt import compile_string
from xdsl_qopt.dialects.spm.bounds import infer_bounds
from xdsl_qopt.support.limits import Limit, limits

ONE, X, Z = np.eye(2), np.array([[0, 1], [1, 0]]), np.diag([1, -1])
Y, H, S = 1j * X @ Z, (X + Z) / np.sqrt(2), np.diag([1, 1j])
SWAP = np.eye(4)[[0, 2, 1, 3]]
BIT, TWO, LIST = (f"iso main : {each} <-> {each} = " for each in ("B", "B * B", "[B]"))
THREE = "iso main : B * (B * B) <-> B * (B * B) = "
R = "const r = 1 / sqrt(2)\n"


def blocks(*parts):
    whole, start = np.zeros((sum(map(len, parts)),) * 2, complex), 0
    for part in parts:
        whole[start : start + len(part), start : start + len(part)] = part
        start += len(part)
    return whole


def turn(angle, axis):
    return np.cos(angle / 2) * ONE - 1j * np.sin(angle / 2) * axis


LET_IN_SUM = """
iso not : B <-> B = { | tt <-> ff | ff <-> tt }
iso main : B * B <-> B * B = {
  | (tt, x) <-> 1/sqrt(2) * (let y = not x in (tt, y)) + 1/sqrt(2) * (ff, x)
  | (ff, x) <-> 1/sqrt(2) * (let y = not x in (tt, y)) - 1/sqrt(2) * (ff, x) }
"""
MIX = np.kron(H, ONE)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (LET_IN_SUM, blocks(X, ONE) @ MIX),
        # What all the terms of a clause share runs before the amplitudes.
        (R + TWO + "{ (tt, x) <-> r * (tt + ff, had x) | (ff, y) <-> r * (tt, y) - r * (ff, y) }",
         MIX @ blocks(H, ONE)),
        (R + TWO + "{ (tt, x) <-> r * ((tt, not (had x)) + (ff, had x))"
         " | (ff, y) <-> r * ((let y = not y in (tt, y)) - (ff, y)) }",
         blocks(X, ONE) @ MIX @ blocks(H, ONE)),
        # The first two columns share a let that the third lacks.
        (R + "iso main : B + B + B <-> B + B + B = {"
         " | inl x <-> r * (inl (had x) + inr (inl (had x)))"
         " | inr (inl x) <-> 0.5 * (inl (had x) - inr (inl (had x))) + r * inr (inr x)"
         " | inr (inr x) <-> 0.5 * (inl (had x) - inr (inl (had x))) - r * inr (inr x) }",
         blocks(H, H, ONE) @ np.kron(np.array([[2**0.5, 1, 1], [2**0.5, -1, -1],
                                               [0, 2**0.5, -(2**0.5)]]) / 2, ONE)),
        (R + THREE + "{ (tt, (x, y)) <-> r * ((tt, swap (x, y)) + (ff, (not x, had y)))"
         " | (ff, (a, b)) <-> r * ((tt, swap (a, b))"
         " - (let v = had b in let u = not a in (ff, (u, v)))) }",
         blocks(SWAP, np.kron(X, H)) @ np.kron(H, np.eye(4))),
        (R + "iso main : B * (1 + B) <-> (1 + B) + (B + 1) = {"
         " (tt, x) <-> r * (inl x + inr ({ inl u <-> inr u | inr b <-> inl b } x))"
         " | (ff, x) <-> r * (inl x - inr ({ inl u <-> inr u | inr b <-> inl b } x)) }",
         blocks(np.eye(3), np.eye(3)[[1, 2, 0]]) @ np.kron(H, np.eye(3))),
        (TWO + "{ (x, y) <-> ((let y = had x in y), y) }", MIX),
        (TWO + "{ (x, y) <-> let x = not (had x) in let x = not (had x) in (x, y) }",
         np.kron(X @ H @ X @ H, ONE)),
        (BIT + "{ x <-> -i * inv rx (pi / 3) (had⁻¹ x) }",
         -1j * turn(-np.pi / 3, X) @ H),
        (BIT + "(inv rz) 0.5", turn(-0.5, Z)),
        ("const n = m - 1 const m = floor(2.5)\n" + BIT + "phase (pi / 2 ^ n) const k = 0", S),
        ("iso f (k : int) (g : a <-> a) : a <-> a = if k % 2 == 0 then id else then g (f (k - 1) g)"
         + " " + BIT + "f 3 had", H),
        ("const n = 2 type W = B ^ n iso main : W * B ^ 0 <-> B ^ 1 * B * 1 = id", np.eye(4)),
        # The new names and words stay free.
        ("iso not : B <-> B = had " + TWO + "then cnot (first not)", MIX @ blocks(X, ONE)),
        ("type B = 1 + 1 + 1 iso main : 1 + 1 <-> 1 + 1 = had", H),
        ("iso const : B <-> B = not iso else : B <-> B = had " + TWO + "if const else",
         blocks(X, H)),
        ("iso f (g : int <-> int) : int <-> int = g " + BIT + "f had", H),
        ("iso exp (g : a <-> a) : a <-> a = g " + BIT + "{ x <-> let y = exp (had) (x) in i (y) }",
         1j * H),
        # The prelude.
        (BIT + "then (then (rx 0.3) (ry 0.5)) (rz 7)", turn(7, Z) @ turn(0.5, Y) @ turn(0.3, X)),
        (BIT + "around had (phase (pi / 2))", H @ S @ H),
        (BIT + "repeat 11 (rx 0.1)", turn(1.1, X)),
        (BIT + "then (repeat (-6) (ry 0.1)) (repeat 0 had)", turn(-0.6, Y)),
        (TWO + "then (both had not) (then swap (second had))", np.kron(X, ONE) @ SWAP),
        (THREE + "toffoli", blocks(X, ONE, ONE, ONE)),
        ("iso main : B ^ 3 <-> B ^ 3 = each 3 had", reduce(np.kron, [H] * 3)),
    ],
)  # fmt: skip
def test_meaning(source, expected):
    assert_means(expected, source, "spm")


def by_length(*parts):
    """From one matrix for each length, in the order in which lists are enumerated."""
    lists = [(n, k) for n in range(len(parts)) for k in range(2**n)]
    order = sorted(range(len(lists)), key=lambda j: f"{lists[j][1] | 1 << lists[j][0]:b}"[1:])
    return blocks(*parts)[np.ix_(order, order)]


def test_the_prelude_on_lists():
    assert_means(by_length([[1]], H, np.kron(H, H)), LIST + "map had", "spm", list_bound=2)
    source = "iso main : B * [B] <-> B * [B] = mapAccu cnot"
    flips = by_length([[1]], X, np.kron(X, X))
    assert_means(blocks(flips, np.eye(7)), source, "spm", list_bound=2)


def test_a_column_may_recurse():
    source = R + LIST + "{ [] <-> [] | tt :: t <-> r * (tt :: main t + ff :: t)"
    source += " | ff :: t <-> r * (tt :: main t - ff :: t) }"
    expected = by_length([[1]], H, blocks(H, ONE) @ MIX)
    assert_means(expected, source, "spm", list_bound=2)
    printed = output_of("-f", "spm", "--list-bound", 2, stdin=source)
    assert np.allclose(matrix_of(printed), expected)


def fourier(n):
    rows = [int(f"{k:0{n}b}"[::-1], 2) for k in range(2**n)]
    return np.exp(2j * np.pi * np.outer(range(2**n), rows) / 2**n) / 2 ** (n / 2)


def test_fourier_transform():
    path = EXAMPLES / "spm" / "qft.spm"
    assert_means(by_length(*map(fourier, range(4))), path, list_bound=3)
    coarse = by_length([[1]], H, np.kron(H, H))
    assert_means(coarse, path, list_bound=2, defines={"finest": 1})


COUNTING = """
iso count (k : int) : [B] <-> [B] = {
  | [] <-> []
  | tt :: t <-> tt :: count (k + 1) t
  | ff :: t <-> exp(i * k) * ff :: count (k + 1) t
}
"""


def test_lists_may_outgrow_the_bound_while_numbers_change():
    main = "iso main : 1 + B * (1 + B * [B]) <-> [B] = then { x <-> x } (count 1)"
    phases = [np.diag([1, np.exp(1j * k)]) for k in (1, 2)]
    expected = by_length([[1]], phases[0], np.kron(*phases))
    assert_means(expected, COUNTING + main, "spm", list_bound=0)


def test_unfolded_ir_refuses_longer_lists():
    text = output_of("-f", "spm", "--list-bound", 1, "--entry", "count 1", stdin=COUNTING)
    assert qopt("-t", "stats", stdin=text).status == 0
    done = qopt("-t", "stats", stdin=text.replace("bound 1", "bound 3"))
    assert "unfolded for shorter lists" in done.err


def test_clauses_share_a_call_with_new_numbers():
    def size(bound):
        return len(
            circuit_of(load(COUNTING, "spm", entry="count 1", list_bound=bound).module).steps
        )

    assert size(10) <= 3 * size(5)


def test_bounds_of_map_take_work_linear_in_the_bound():
    entry = load(LIST + "map had", "spm", list_bound=40).module.body.block.first_op
    with limits({Limit.INSTANCES: 45}):
        assert infer_bounds(entry).output_shape.width == 80


def test_only_constants_are_set_from_outside():
    source = "const n = 1 const m = n + 1 iso main : B ^ m <-> B ^ m = id"
    assert np.allclose(matrix_of(source, "spm", defines={"n": 2}), np.eye(8))
    assert "no such number" in qopt("-f", "spm", "-D", "k=1", stdin=source).err


# A `§` stands before the place that is blamed.
@pytest.mark.parametrize(
    ("marked", "message"),
    [
        (R + TWO + "{ (tt, x) <-> r * ((tt, not x) + (ff, x))"
         " | (ff, x) <-> r * (§(tt, had x) - (ff, x)) }", "one column of the matrix"),
        (R + TWO + "{ (tt, x) <-> r * ((tt, not x) + (ff, x))"
         " | §(ff, x) <-> r * ((tt, not x) + (ff, x)) }", "clauses 1 and 2 are not orthogonal"),
        (TWO + "{ (x, y) <-> (not x, not §x) }", "x is used twice"),
        (TWO + "{ (x, y) <-> (let z = not x in (z, §z)) }", "z is used twice"),
        (TWO + "{ p <-> (§cnot p, tt) }", "cnot p has type B * B, but B is needed"),
        (BIT + "{ §not x <-> x }", "only on a right side"),
        (BIT + "{ tt <-> not §tt | ff <-> tt }", "only variables and tuples"),
        (LIST + "{ [] <-> [] | h :: t <-> h :: §main (id t) }", "not structural"),
        (R + LIST + "{ [] <-> [] | tt :: t <-> let t = id t in r * (tt :: §main t + ff :: t)"
         " | ff :: t <-> r * (tt :: main t - ff :: t) }", "not structural"),
        (BIT + "repeat §0.5 not", "expected an integer"),
        (BIT + "§phase", "takes the arguments `t`, but is given 0"),
        (BIT + "phase §not", "no number named not"),
        (BIT + "phase (§i * 2)", "only amplitudes are complex"),
        (BIT + "around §2 not", "an iso is needed here"),
        (BIT + "§each (-1) not", "a size cannot be -1"),
        ("const n = 1 + §n " + BIT + "id", "in terms of itself"),
        ("iso f (k : §nat) : B <-> B = id", "int, real or an iso's type"),
        ("iso f (k : int) : B <-> B = { §x <-> k * x } " + BIT + "f 2", "add up to 4"),
        ("iso f (k : int) : B <-> B = §f (k + 1) " + BIT + "f 0", "--limit-nesting"),
        (BIT + "§hadd", "did you mean had?"),
    ],
)  # fmt: skip
def test_fault(marked, message):
    with limits({Limit.NESTING: 100}):
        error = error_of(marked.replace("§", ""), "spm", list_bound=2)
    assert message in error.message
    assert (error.file, error.span.start) == ("test.spm", marked.index("§"))


def test_an_error_names_the_numbers():
    error = error_of("iso f (k : int) : B <-> B = { x <-> k * x } " + BIT + "f (1 + 1)", "spm")
    assert [note.message for note in error.notes] == ["in f 2, used here"]


@pytest.mark.parametrize(
    ("sides", "body"),
    [
        ("B ^ 3 <-> B ^ 3", "each 4 had"),
        ("(B * B) * 1 <-> B ^ 3", "each 3 had"),
        ("B ^ 4 <-> B ^ 4", "each 2 cnot"),
    ],
)
def test_a_power_matches_only_its_own_length_and_factor(sides, body):
    assert "is needed here" in error_of(f"iso main : {sides} = {body}", "spm").message


def test_a_power_of_powers_is_the_tuple_that_it_stands_for():
    source = "iso main : (B * B) * (B * B) * B ^ 2 <-> (B ^ 2) ^ 3 = each 3 (each 2 not)"
    assert compile_string(source, "spm").outcomes("010011") == {"101100": 1}
