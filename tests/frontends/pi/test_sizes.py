"""Numbers, numeric types, powers and recursion, and the type errors that they lead to."""

import random

import numpy as np
import pytest
from helpers import EXAMPLES, circuit_of, error_of, load, output_of, qopt
from operators import assert_means

from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.limits import Limit, limits

NEXT = """
def next n : Fin n <-> Fin n =
  if n == 2 then swap+ else (id + next (n - 1)) ; assocl+ ; (swap+ + id) ; assocr+
"""


@pytest.mark.parametrize(
    ("source", "images"),
    [
        ("def main : 3 <-> 2 + 1 = swap+", [2, 0, 1]),
        ("def main : 2 ^ 2 <-> 2 * 2 = x ^ 2", [3, 2, 1, 0]),
        ("def main : 2 ^ 0 * 2 ^ 1 <-> 2 = (x ^ 0 * x ^ 1) ; unite*l", [1, 0]),
        ("def main : 2 * 3 <-> 2 * (2 + 1) = swap+ ^ 2", [5, 3, 4, 2, 0, 1]),
        (NEXT + "def main = next m def m = k - 2 - 1 def k = 2 ^ 3", [1, 2, 3, 4, 0]),
        (NEXT + "def main = repeat (-floor (-7 / 2) % 3 + 1) (next 3)", [2, 0, 1]),
        ("type T n = if n < 1 then 2 else T (n - 1) * T (n - 1)\n"
         "def main : T 1 <-> 2 ^ 2 = swap*", [0, 2, 1, 3]),
        ("def f n = if n > 0 then ctrl else inv\ndef main : 2 ^ 2 <-> 2 ^ 2 = f 1 x", [0, 1, 3, 2]),
        # New words stay free as names.
        ("def if a then else = a ; then ; else\ndef main : 2 <-> 2 = if x x x", [1, 0]),
        ("def pi = x def floor c = c type Fin = 2\ndef main : Fin <-> 2 = floor pi", [1, 0]),
        ("def f n c : n <-> n = repeat n c\ndef main : 2 <-> 2 = f 3 x", [1, 0]),
    ],
)  # fmt: skip
def test_meaning(source, images):
    assert_means(np.eye(len(images))[:, images], source, "pi")


@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_multiplier(n):
    module = load(EXAMPLES / "pi" / "multiplier.pi", defines={"n": n}).module
    run, rng = circuit_meaning(circuit_of(module)).run, random.Random(n)
    for _ in range(60):
        b, k, a, c = (rng.getrandbits(width) for width in (n, 1, n, n))
        kept, result = b | k << n | a << n + 1, (c + (a + k) * b) % 2**n
        (state,) = run({kept | c << 2 * n + 1: 1})
        assert state == pytest.approx({kept | result << 2 * n + 1: 1})


def test_only_numbers_are_set_from_outside():
    source = "def n = 1 def m = n + 1 def main = x ^ m"
    assert load(source, "pi", defines={"n": 4}).input_shape.width == 5
    assert "no such number" in qopt("-f", "pi", "-D", "main=1", stdin=source).err


def test_gates_know_where_they_were_written():
    source = "def main : 2 ^ 2 <-> 2 ^ 2 =\n  cx ;\n  (x * id)"
    text = output_of("-f", "pi", "-p", "pi-to-rig", "--print-debuginfo", stdin=source)
    assert ":2:3)" in text
    assert ":3:4)" in text


W = "type W = 2 * 2 * 2 * 2\n"


@pytest.mark.parametrize(
    ("source", "blamed", "message"),
    [
        (W + "def up f = ctrl f ; (x * id)\ndef main : W <-> W = up (up x)", "up (up x)",
         "this takes 3 bits, but main is declared to take W (4 bits)"),
        (W + "def main : 3 * W * 3 <-> 3 * W * 3 = id * ccx * id", "ccx",
         "declared to take 3 * W * 3: part 2 is 3 bits, not W (4 bits)"),
        ("type A n = 3 ^ n\ndef f : A 2 <-> A 2 = id\ndef main = f ; (id * x * x)", "id * x * x",
         "gives A 2: part 2 is"),
        ("def f n : 2 ^ n <-> 2 ^ n = if n < 2 then x else cx\ndef main = f 3", "cx",
         "2 bits, but f is declared to take 3 bits"),
        ("def n = 2 def main : n <-> n = id", "n", "`Fin n`"),
        ("def n = 2 def main = x ^ (n - 3)", "n - 3", "a size cannot be -1"),
        ("def main = repeat (1 / 2) x", "1 / 2", "expected an integer"),
        ("def main = repeat (0 - 1) x", "0 - 1", "not negative"),
        ("def main = x ^ x", "x", "needs a number"),
        ("def size = 1 def main = x ^ sizes", "sizes", "did you mean size?"),
        ("def main = x - x", "-", "joins numbers"),
        ("def n = 1 def main = n ; x", "n", "not a number"),
        ("def n = m + 1 def m = 2 * n def main = x", "n", "in terms of itself"),
        ("def n = 1 + n def main = x", "n", "in terms of itself"),
        ("def n = 1 def n = x", "n", "defined twice"),
        ("type T n = 2 ^ n def main : T <-> T = id", "T", "takes 1 number, not 0"),
        ("def main : 2 ^ 10 ^ 9 <-> 1 = id", "10 ^ 9", "--limit-qubits"),
        ("def f n = if n == 0 then x else f (n + 1) def main = f 1", "f", "--limit-nesting"),
        ("type T n = T (n + 1) def main : T 0 <-> 1 = id", "T", "--limit-nesting"),
    ],
)  # fmt: skip
def test_errors(source, blamed, message):
    with limits({Limit.NESTING: 40}):
        error = error_of(source, "pi")
    assert message in error.message
    assert blamed in error.span.text if "--limit" in message else blamed == error.span.text
