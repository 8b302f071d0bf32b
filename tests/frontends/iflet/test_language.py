import numpy as np
import pytest
from helpers import error_of, load, output_of, qopt
from operators import assert_means

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.support.limits import Limit, limits

GATES = """gate Z = if let |1> then -1, gate X = if let |-> then -1, gate S = sqrt(Z),
gate CX = if let |1-> then -1, gate Swap = if let CX . |-1> then -1,
"""


@pytest.mark.parametrize(
    ("source", "plain"),
    [
        # What phase-rs accepts.
        ("(X)xidxid2x-1xi", "X x id3 x -i"),
        ("if let |1>xid then X", "CX"),
        ("ph(.5pi) x ph(1.pi) x ph(-2.5e-1pi) x ph( +1 pi )", "ph(0.25pi)"),
        ("gate x = X, gate 2Q = CX, x x x; 2Q", "X x X; CX"),
        ("gate for = X, gate pattern = Z, gate pi = S, pattern; for; pi", "Z; X; S"),
        ("gate ph = Z, gate sqrt = X, sqrt(ph); sqrt x ph(1pi)", "S; X x -1"),
        ("gate S = S; S, S", "Z"),
        ("if let X; S . |0> then i", "S"),
        ("if let |1> x X; S then S", "if let |1> x (X; S) then S"),
        ("if let X; S x |1> then S", "if let (X; S) x |1> then S"),
        ("if let if let |-> then i x |1> then Z", "if let sqrt(X) x |1> then Z"),
        ("if let |1> x id then X x -1; Z x id", "CX"),
        ("sqrt sqrt Z ^ -1", "if let |1> then ph(-0.25pi)"),
        # The paper's spellings.
        ("if let (√Z† · |−⟩) ⊗ id₁ then Ph(π) ⊗ id", "(if let S . |+> then -1) x id"),
        # Powers.
        ("sqrt(-i)", "ph(0.75pi)"),
        ("sqrt(if let |1> then ph(3pi))", "S ^ 3"),
        ("(X; S) ^ -2", "S ^ 3; X; S ^ 3; X"),
        ("(X; S) ^ 0", "id"),
        ("Z ^ .5", "S"),
        ("sqrt(if let (X; S) . |0> then -1)", "S"),
        ("ph(pi / 3) ^ (2 ^ 200)", "ph(4pi / 3)"),
        # Parameters and loops.
        ("gate Twice(t: term) = t; t, Twice(Twice(sqrt(S)))", "Z"),
        ("pattern P(p: pattern) = p x |1>, if let P(X . |1>) then i", "if let |01> then i"),
        ("for k in 1..3 do ph(k)", "ph(6)"),
        ("X; for k in 1..0 do Z", "X"),
        ("tensor k in 0..2 do S ^ k", "id x S x Z"),
        # Variables.
        ("fun [a, b] -> b x a", "Swap"),
        ("fun [a, b: q2] -> b x a", "Swap x id; id x Swap"),
        ("fun [x, y] -> let x ⊗ y = CX[y, x] in y ⊗ x ⊗ Ph(π)", "if let |-1> then -1; -1 x id2"),
        ("fun [a: q3] -> if let |1> x rest = a then CX[rest]", "if let |11-> then -1"),
        ("fun [a: q2] -> if let (let b x c = CX[u, |1>] in c x b) = a then S[u]",
         "if let Swap . CX . id x |1> then S"),
        ("proc [x, y] -> if let |1> = y then X[x]; S[x]", "if let |-1> then -1; S x id"),
        ("proc [a] -> if let X . b = a then S[b]", "X; S; X"),
        ("proc [a, b] -> if let a x |1> = b x a then S[a]", "if let |11> then i"),
        ("proc [a] -> if let (proc [c] -> X[c]) . |0> = a then i", "S"),
    ],
)  # fmt: skip
def test_spellings_agree(source, plain):
    sides = (meaning_of(find_entry(load(GATES + each, "iflet").module)) for each in (source, plain))
    verdict = compare(*sides)
    assert verdict, verdict


@pytest.mark.parametrize(
    ("source", "blamed", "message"),
    [
        ("Z; Z x Z", "Z x Z", "acts on 2 qubits, but what stands before the ';' acts on 1 qubit"),
        ("if let |1> then Z", "Z", "acts on 1 qubit, but its pattern leaves 0 qubits free"),
        ("if let CX . |1> then i", "|1>", "before the '.' leaves free 2 qubits"),
        ("gate B = X; Z, B x Z ^ 2; sqrt(B x Z)", "sqrt(B x Z)", "contains ';'"),
        ("((X; Z) ^ 2) ^ 0.5", "((X; Z) ^ 2) ^ 0.5", "only integer powers"),
        ("gate Unused = Z; CX, Z", "CX", "acts on 2 qubits"),
        ("|0>", "|0>", "this is a pattern"),
        ("ph(3/4pi)", "4pi", "ambiguous"),
        ("Z ^ 1/2", "/", "exponent in brackets"),
        ("Swop", "Swop", "did you mean Swap?"),
        ("gate R(k: int) = ph(k), R(1 / 2)", "1 / 2", "expected an integer"),
        ("gate R(k: int) = ph(k), R(1, 2)", ",", "R takes (k: int)"),
        ("gate R(k: int) = R(k), R(1)", "R(k)", "calls itself"),
        ("gate R(a: angles) = ph(a[2]), R([1, 2])", "a[2]", "a has length 2"),
        ("id(1 - 2)", "1 - 2", "a width cannot be -1"),
        ("for k in 1..0 do Z", "for k in 1..0 do Z", "never runs"),
        ("fun [a] -> a x a", "a", "a is used twice"),
        ("fun [a, b] -> a", "b", "b is never used"),
        ("fun [a] -> let a = |0> in a", "|0>", "only be in a pattern"),
        ("fun [a, b] -> (if let |1> = a then X[b])", "b", "no variable or gate b"),
        ("fun [a, b] -> if let c x c = a x b then c", "c", "used twice"),
        ("proc [a] -> if let |1> = a then X[a]", "a", "a is being matched"),
        ("proc [a] -> CX[a, a]", "a", "a is given twice"),
        ("proc [a] -> CX[a]", "CX[a]", "acts on 2 qubits, but is given 1 qubit"),
        ("proc [a] -> if let |11> = a then i", "|11>", "matches 2 qubits, but is given 1"),
        ("id1000000000000", "id1000000000000", "--limit-qubits"),
        ("((X; Z) ^ 1000000) ^ 1000000", "((X; Z) ^ 1000000) ^ 1000000", "--limit-gates"),
        ("ph(9 ^ 9 ^ 9 ^ 9)", "9 ^ 9 ^ 9", "--limit-number-bits"),
    ],
)
def test_errors(source, blamed, message):
    error = error_of(GATES + source, "iflet")
    assert message in error.message
    assert (error.line, error.span.text) == (3, blamed)


@pytest.mark.parametrize(
    ("source", "flag"),
    [
        ("(" * 1_000_000, "--limit-nesting"),
        ("gate F(n: int) = F(n + 1), F(0)", "--limit-nesting"),
        ("for a in 1..1000000 do for b in 1..1000000 do id", "--limit-gates"),
    ],
    ids=["brackets", "recursion", "loops"],
)
def test_runaway_programs_are_refused(source, flag):
    with limits({Limit.NESTING: 500}):
        assert flag in error_of(source, "iflet").message


def test_an_import_can_be_controlled_and_inverted(write):
    write("cycle.pi", "def main : 2 * 2 <-> 2 * 2 = cx ; swap*")
    main = write("main.ph", 'import "cycle.pi" as C, if let |1> x id2 then C ^ -1')
    assert_means(np.eye(8)[[0, 1, 2, 3, 4, 6, 7, 5]], main)
    assert "iflet.circuit" in output_of(main, "-p", "normalize-clauses")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.qpi", "def main = measureZ", "is not unitary"),
        ("a.pi", "def main : 2 + 1 <-> 1 + 2 = swap+", "every state of its qubits"),
    ],
)
def test_imports_must_be_gates(write, name, text, message):
    write(name, text)
    done = qopt(write("main.ph", f'import "{name}" as G, G'))
    assert done.status == 1
    assert message in done.err
