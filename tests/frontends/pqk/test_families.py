"""Numbers, aliases, arrays, loops and recursion: each is what it would be written out."""

import pytest
from helpers import error_of, load, output_of, qopt

from xdsl_qopt.support.limits import Limit

PRELUDE = "def zero = apply(Init0, *) def plus = apply(H, zero)\n"


def crl(source, *flags):
    return output_of("-f", "pqk", "-t", "crl", *flags, stdin=PRELUDE + source)


@pytest.mark.parametrize(
    ("sugar", "core"),
    [
        ("const a = 2 * b const b = pi / 6 def main = Rx(a)", "def main = Rx(pi / 3)"),
        ("const a[k, j] = k % j const t = 5, 6, 7 def main = Rx(t[a[7, 3]])", "def main = Rx(6)"),
        ("def main = const k = 2 in const k = k + 1 in Rx(k)", "def main = Rx(3)"),
        (r"type R[n] = Q^n type Q = Qubit def main = \q : R[3] * R[1] * R[0]. q",
         r"def main = \q : (Qubit * Qubit * Qubit) * Qubit * 1. q"),
        (r"def main = \q : Qubit^4. let q[1] = apply(H, q[1]) in (q[3..0 by -2], q[0..3 by 2])",
         r"def main = \(a, b, c, d) : Qubit^4. ((d, apply(H, b)), (a, c))"),
        (r"def main = \q : Qubit^3. let q[1..3] = apply(CNOT, (q[2], q[1])) in q",
         r"def main = \(a, b, c) : Qubit^3. (a, apply(CNOT, (c, b)))"),
        ("def main = for k in 0..3 { let q[k] = apply(Rx(k), zero) } q",
         "def main = (apply(Rx(0), zero), apply(Rx(1), zero), apply(Rx(2), zero))"),
        ("def main = let q = zero in for k in 0..3 { for j in 0..k { let q = apply(Rx(j), q) } } q",
         "def main = apply(Rx(1), apply(Rx(0), apply(Rx(0), zero)))"),
        ("def main = ((zero for k in 3..3), (plus for k in 0..1))", "def main = (*, plus)"),
        ("def row[n] = if n = 1 then plus else (zero, row[n - 1]) "
         "def main = let q = row[3] in (q[2], q[0..2])",
         "def main = let (a, b, c) = (zero, zero, plus) in (c, a, b)"),
        (r"def main = \p : (Qubit^2)^2. let b = p[1] in (b[1], b[0], p[0])",
         r"def main = \(a, b, c) : (Qubit^2)^2. (c, b, a)"),
        (r"def main = \(c, q) : Qubit * Qubit^1. (q[0], c)",
         r"def main = \(a, b) : Qubit^2. (b, a)"),
        ("def main = if 1 < 2 and 2 <= 2 and 2 == 2 and not (3 > 4 or 3 >= 4 or 3 != 3) "
         "then X else * *", "def main = X"),
        ("def main = if 0 = 1 and s[1 / 0] then * else X", "def main = X"),
        (r"def main = \(l, k) : Qubit^2. apply[u](MeasLift, l) when (u = 1) apply(H, k)",
         r"def main = \(l, k) : Qubit^2. let _ = apply[u](MeasLift, l) in u {k} {apply(H, k)}"),
        (r"def main = \(l, k) : Qubit^2. apply[u](MeasLift, l) when ¬u apply(H, apply(T, k))",
         r"def main = \(l, k) : Qubit^2. "
         "let _ = apply[u](MeasLift, l) in u { apply(H, apply(T, k)) } { k }"),
        ("def main = let q = zero in when 1 apply(H, when 0 apply(T, q))", "def main = plus"),
        ("def main = when 0 apply(X, apply(H, apply(Init1, *)))", "def main = apply(Init1, *)"),
        ("def main = Meas2", r"def main = \(a, b) : Qubit^2. (apply(Meas, a), apply(Meas, b))"),
    ],
)  # fmt: skip
def test_sugar_builds_what_the_core_does(sugar, core):
    assert crl(sugar) == crl(core)


def test_each_pass_of_a_loop_lifts_anew():
    text = crl("""def main = let q = zero in
        for k in 0..2 { let _ = apply[u](MeasLift, plus) in let q = when u apply(H, q) }
        when u apply(T, q)""")
    gates = [line for line in text.splitlines() if "?" in line]
    assert [line.split("(l")[0] for line in gates] == [
        "(u = 1) ? H",
        "(u.2 = 1) ? H",
        "(u.2 = 1) ? T",
    ]


def test_a_range_names_what_a_circuit_lifts():
    text = crl(r"""
        def all = box[Qubit^3] lift \q : Qubit^3. (apply[m[k]](MeasLift, q[k]) for k in 0..3)
        def main = let _ = apply[s[7, 0..3]](all, (plus, plus, plus)) in
          s[7, 2] { zero } { plus }""")
    assert "lift(l2) => s[7, 2]" in text
    assert "(s[7, 2] = 1) ? H" in text


def test_a_define_replaces_a_number_and_what_follows_from_it():
    source = "const n = 1 / 0 const m = 2 * n def main = (zero for k in 0..m)"
    assert crl(source, "-D", "n=3").count("Init0") == 6
    assert "no such number" in qopt("-f", "pqk", "-Dn=1", "-Dk=3", stdin=PRELUDE + source).err


def test_the_entry_may_be_a_member_of_a_family():
    source = PRELUDE + "def row[n] = (zero for k in 0..n)"
    assert load(source, "pqk", entry="row[2 + 3]").output_shape.width == 5
    assert "takes numbers, as in row[n]" in error_of(source, "pqk", entry="row").message


def test_a_member_is_one_definition_however_often_it_is_used():
    source = r"def f[n] = \q : Qubit. if n = 0 then q else f[n - 1] (f[n - 1] q) def main = f[100]"
    assert output_of("-f", "pqk", stdin=source).count("pqk.def") == 102


@pytest.mark.parametrize(
    ("source", "blamed", "message"),
    [
        (r"def main = \q : Qubit^3. (q, q[0])", "q[0]", "q[0] is used twice"),
        (r"def main = \q : Qubit^3. q[0..2]", "q", "q[2] is never used"),
        (r"def main = \q : Qubit. (q for k in 0..2)", "q", "q is used twice"),
        (r"def main = \q : Qubit^3. q[3]", "q[3]", "there is no q[3]: q has 3 elements"),
        (r"def main = \q : Qubit^3. q[-1]", "q[-1]", "there is no q[-1]"),
        (r"def main = \q : Qubit^3. q[0, 0]", "q[0, 0]", "one subscript"),
        (r"def main = \q : Qubit^3. q[1 / 2]", "1 / 2", "an integer, not 1/2"),
        (r"def main = \q : Qubit^(1 - 2). q", "1 - 2", "expected a count"),
        (r"def main = \q : Qubit. q[0]", "q[0]", "bind it as q[0..n]"),
        (r"def main = \q : Qubit^5. apply(H, q)", "q", "has type Qubit^5"),
        ("def main = let q[1] = zero in q", "q[1]", "q has 0 elements"),
        ("def main = let q[0..0] = zero in *", "q[0..0]", "q[0..0] is never used"),
        ("def main = let (q[0], q[0]) = (*, *) in q", "q[0]", "binds q[0] twice"),
        ("def main = for k in 0..0 { let q = zero } q", "q", "a loop that has no passes"),
        ("def main = for k in 0..2 by 0 { let q = * } q", "0..2 by 0", "cannot be 0"),
        ("def main = for k in 0..2 { zero } *", "zero", "expected 'let', 'const', 'for' or '}'"),
        ("def main = for k in 0..2 { let q = * } in q", "in", "no 'in' after its braces"),
        ("def n = 5 def main = *", "5", "name one with const"),
        ("def main = repeat[10^5000] H", "10^5000", "must be below 2^62"),
        ("const size = 1 def main = Rx(siz)", "siz", "did you mean size?"),
        ("const one = 1 def main = Rx(2-one)", "-o", "put a space"),
        ("const a = b const b = a def main = *", "a", "a is defined in terms of itself"),
        ("const t = 1, 2 def main = Rx(t[2])", "t[2]", "the table has 2 numbers"),
        ("const a = 1 const a = 2 def main = *", "a", "defined twice"),
        ("type A = A * A def main = *", "A", "A is defined in terms of itself"),
        ("type Bit = 1 def main = *", "Bit", "built-in"),
        ("def main = zero[1]", "zero[1]", "takes no numbers"),
        ("def f[n] = f[n] def main = f[1]", "f[n]", "f[1] uses itself"),
        ("def main = if 2 then X else Y", "2", "a condition is 0 or 1"),
        ("def main = Rx((u and s))", "u and s", "this is a condition"),
        ("def main = if s[0..2] then X else Y", "s[0..2]", "this is a range"),
        ("def main = when 1 zero", "zero", "needs an apply or a call"),
        ("def main = when 1 let q = zero in q", "let q = zero in q", "write if"),
    ],
)
def test_refused(source, blamed, message):
    error = error_of(PRELUDE + source, "pqk")
    assert message in error.message
    assert error.span.text == blamed


def test_an_error_says_which_numbers_led_to_it():
    for body, notes in [
        ("(q[k] for k in 0..2)", ["where k is 1", "in f[1], used here", "in g[2], used here"]),
        ("*", ["in f[1], used here", "in g[2], used here"]),
    ]:
        error = error_of(
            rf"def f[n] = \q : Qubit^n. {body} def g[n] = f[n - 1] def main = g[2]", "pqk"
        )
        assert [note.message for note in error.notes] == notes


@pytest.mark.parametrize(
    ("source", "limit"),
    [
        ("def f[n] = (f[n + 1], *) def main = f[0]", Limit.NESTING),
        ("def f[n, k] = if n = 0 then * else (f[n - 1, 2 * k], f[n - 1, 2 * k + 1]) "
         "def main = f[60, 0]", Limit.INSTANCES),
        ("def main = for k in 0..10^15 { let q = * } q", Limit.GATES),
        ("def main = for k in 0..900 { for j in 0..900 { let q = main } } q", Limit.GATES),
        ("def main = repeat[2^60] H", Limit.GATES),
        (r"def main = \q : Qubit^(10^9). q", Limit.QUBITS),
    ],
)  # fmt: skip
def test_runaway_families_name_their_limit(source, limit):
    done = qopt("-f", "pqk", "-t", "qasm3", limit.flag, 1000, stdin=source)
    assert done.status == 1
    assert limit.flag in done.err


WORDS = "const type for by when hide control reverse repeat not and or xor pi sin "
WORDS += "Sdg Tdg P SWAP Meas2"


@pytest.mark.parametrize("word", WORDS.split())
def test_no_word_is_reserved(word):
    """In the core language, with the word as a definition, a variable and a lifted variable."""
    source = r"""
        def a = let x = W zero in W (W x)
        def W = \q : Qubit. apply(T, q)
        def main = (a, W plus)"""
    local = r"""
        def b = \W : Qubit -o Qubit. let k = zero in let x = W k in x
        def c = \q : Qubit. let W = q in (\r : Qubit. r) W
        def main = (b c, apply(Rx(sin(pi / 2)), zero))"""
    lifted = r"""
        def main = let _ = apply[W](MeasLift, plus) in
          (W { zero } { plus }, if W then zero else plus,
           (\x : W{Qubit}{Qubit}. x) W {zero} {zero})"""
    for each in (source, local, lifted):
        assert crl(each.replace("W", word)) == crl(each).replace("W", word)
