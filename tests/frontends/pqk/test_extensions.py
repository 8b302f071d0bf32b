"""Conditions, hiding, curried entries and the circuits made from circuits, down to OpenQASM."""

import random
from pathlib import Path

import numpy as np
import pytest
from helpers import after, circuit_of, error_of, load, output_of, qiskit_matrix, qopt
from qiskit import qasm3

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.semantics.mixtures import distribution
from xdsl_qopt.support.limits import Limit, limits

PROGRAMS = Path(__file__).parent / "programs"
PRELUDE = "def zero = apply(Init0, *) def one = apply(Init1, *) def plus = apply(H, zero)\n"


def coins(count):
    return f"{PRELUDE}def main = for k in 0..{count} {{ let _ = apply[s[k]](MeasLift, plus) }} "


def qasm(source, *flags):
    return output_of("-f", "pqk", "-t", "qasm3", *flags, stdin=source)


def results(source):
    """Of the source, and of its gates."""
    module = load(source, "pqk").module
    meanings = meaning_of(find_entry(module)), circuit_meaning(circuit_of(module, "pqk-to-gate"))
    return [distribution(meaning.run({0: 1})) for meaning in meanings]


def test_a_parity_of_24_takes_a_conditional_for_each_bit():
    text = output_of(PROGRAMS / "parity24.pqk", "-t", "qasm3")
    assert qasm3.loads(text).count_ops()["if_else"] == 24


PAIRS = "or(s[k] and s[k + {n} / 2] for k in 0..{n} / 2)"
"""In this order of the variables, its decision diagram is exponential."""


@pytest.mark.parametrize(
    "condition", ["xor(s[0..{n}])", "and(s[0..{n}])", "or(not s[k] for k in 0..{n})", PAIRS]
)
def test_a_condition_costs_steps_and_conditionals_in_proportion(condition):
    n = 120
    source = coins(n) + f"apply(if {condition.format(n=n)} then Rx(1) else Ry(1), zero)"
    with limits({Limit.GATES: 150 * n}):
        circuit_of(load(source, "pqk").module, "pqk-to-gate")
    assert qasm(source, "-O0").count("if (") <= 2 * n


def test_a_long_conjunction_loads_in_qiskit():
    text = qasm(coins(70) + "when and(s[0..70]) apply(Rx(1), zero)")
    assert qasm3.loads(text).count_ops()["measure"] > 70


@pytest.mark.parametrize(
    ("condition", "value"),
    [
        ("and(s[0..20])", all),
        ("or(s[0..20])", any),
        ("xor(s[0..20])", lambda s: sum(s) % 2),
        (PAIRS.format(n=20), lambda s: any(s[k] and s[k + 10] for k in range(10))),
        ("s[0] or s[1] xor s[2] and not s[3]", lambda s: s[0] or s[1] ^ (s[2] and not s[3])),
        ("(s[0] = s[1]) ∧ (s[2] ≠ 1 ∨ s[3] ⊕ s[4])",
         lambda s: s[0] == s[1] and (not s[2] or s[3] ^ s[4])),
    ],
)  # fmt: skip
def test_a_condition_has_its_truth_table(condition, value):
    rng = random.Random(condition)
    for ones in (0, 1, 4, 9, 19, 20):
        bits = rng.sample([1] * ones + [0] * (20 - ones), 20)
        source = f"""{PRELUDE} const bit = {str(bits)[1:-1]}
            def main =
              for k in 0..20 {{ let _ = apply[s[k]](MeasLift, when bit[k] apply(X, zero)) }}
              apply(if {condition} then Ry(pi) else T, zero)"""
        assert results(source) == [pytest.approx({int(value(bits)): 1})] * 2


def test_types_follow_what_a_condition_implies():
    source = (
        coins(2)
        + """let w = if s[0] and s[1] then (one, one) else * in
        s[0] { w } { s[1] { w } { let (a, b) = w in apply(CNOT, (a, b)) } }"""
    )
    assert results(source) == [pytest.approx({0: 0.75, 1: 0.25})] * 2


def test_and_reads_a_variable_only_where_it_must():
    source = coins(1) + "let _ = s[0] { * } { apply[t](MeasLift, one) } in when {} apply(X, zero)"
    assert results(source.replace("{}", "s[0] and t")) == [pytest.approx({0: 0.5, 1: 0.5})] * 2
    error = error_of(source.replace("{}", "s[0] or t"), "pqk")
    assert error.message == "on the branch s[0] = 0, no variable t has been lifted"


def test_an_intricate_condition_cannot_pick_a_type():
    source = coins(60) + f"if {PAIRS.format(n=60)} then zero else *"
    assert "too intricate" in error_of(source, "pqk").message


@pytest.mark.parametrize(
    ("term", "conditionals"),
    [
        ("(when s[0] apply(H, zero), when s[0] apply(X, plus), when not s[0] apply(T, plus))", 1),
        (
            "let (a, b) = (zero, zero) in (apply(H, when s[0] apply(X, a)), when s[0] apply(X, b))",
            1,
        ),
        ("when s[0] apply(X, apply(H, when s[0] apply(T, plus)))", 1),
        ("let q = apply(H, when s[0] apply(T, plus)) in when s[0] apply(T, q)", 2),
        ("(when xor(s[0..3]) apply(T, plus) for k in 0..5)", 4),
    ],
)
def test_neighbouring_branches_on_one_condition_merge(term, conditionals):
    assert qasm(coins(3) + term, "-O0").count("if (") == conditionals


def test_merging_keeps_the_order_of_the_register():
    pick = "s[0] {{ apply[{}](MeasLift, one) }} {{ apply[{}](MeasLift, one) }}"
    module = load(coins(1) + f"({pick.format(*'ab')}, {pick.format(*'cd')})", "pqk").module
    meaning = circuit_meaning(circuit_of(module), registers=["lifted"])
    assert distribution(meaning.run({0: 1})) == pytest.approx({0b01010: 0.5, 0b10101: 0.5})


TELEPORT = r"""
def teleport = \q : Qubit.
  let (a, b) = apply(CNOT, (plus, zero)) in
  let (q, a) = apply(CNOT, (q, a)) in
  let _ = apply[u](MeasLift, apply(H, q)) in
  let _ = apply[s](MeasLift, a) in
  let b = when s apply(X, b) in
  when u apply(Z, b)
"""


@pytest.mark.parametrize("hide", ["hide", "hide[u, s]", "hide[u] hide[s]"])
def test_a_hidden_teleportation_is_the_identity(hide):
    source = rf"""{PRELUDE}{TELEPORT}
        def twice = \f : !(Qubit -o Qubit). \q : Qubit. force f (force f q)
        def main = twice (lift \q : Qubit. {hide} teleport q)"""
    circuit = circuit_of(load(source, "pqk").module)
    assert not circuit.registers
    identity = meaning_of(find_entry(load(r"def main = \q : Qubit. q", "pqk").module))
    assert compare(identity, circuit_meaning(circuit))


def test_a_curried_entry_takes_its_arguments_in_turn():
    text = (PROGRAMS / "curried.pqk").read_text()
    paired = text.replace(r"\q : Qubit. return \a : Qubit.", r"\(q, a) : Qubit * Qubit.")
    assert paired != text
    assert qasm(text) == qasm(paired)


def test_the_type_in_an_error_can_be_typed_back_in():
    source = (PROGRAMS / "twice_lift.pqk").read_text()
    written = error_of(source, "pqk").message.split("has type ")[1]
    fixed = source.replace("= twice (lift twice", rf"= (\f : {written}. f) (lift twice")
    assert len(circuit_of(load(fixed, "pqk").module, "pqk-to-gate").registers["lifted"]) == 2


def controlled(matrix):
    """The control is qubit 0, the lowest bit."""
    return np.kron(np.eye(len(matrix)), np.diag([1, 0])) + np.kron(matrix, np.diag([0, 1]))


SWAP, H = np.eye(4)[[0, 2, 1, 3]], np.array([[1, 1], [1, -1]]) / np.sqrt(2)
MIX = SWAP @ np.kron(np.diag(np.exp([-0.5j, 0.5j])), np.diag([1, 1j]) @ H)
CIRCUITS = PRELUDE + r"""
def mix = box[Qubit^2] lift \(a, b) : Qubit^2. (apply(Rz(1), b), apply(S, apply(H, a)))
def copy = box[Qubit] lift \q : Qubit. apply(CNOT, (q, zero))
def sign = box[Qubit] lift \q : Qubit.
  let (q, a) = apply(copy, q) in apply(reverse copy, (q, apply(Z, a)))
def main = """  # fmt: skip


@pytest.mark.parametrize(
    ("circuit", "matrix"),
    [
        ("Sdg", np.diag([1, -1j])),
        ("Tdg", np.diag([1, np.exp(-0.25j * np.pi)])),
        ("P(1)", np.diag([1, np.exp(1j)])),
        ("SWAP", SWAP),
        ("control mix", controlled(MIX)),
        ("reverse mix", MIX.conj().T),
        ("repeat[3] mix", MIX @ MIX @ MIX),
        ("repeat[0] mix", np.eye(4)),
        ("reverse control repeat[2] control mix", controlled(controlled(MIX @ MIX)).conj().T),
        ("control sign", np.diag([1, 1, 1, -1])),
    ],
)
def test_circuits_have_their_matrices_with_the_phase(circuit, matrix):
    width = len(matrix).bit_length() - 1
    assert qiskit_matrix(qasm(CIRCUITS + circuit), width, width) == pytest.approx(matrix)
    meaning = meaning_of(find_entry(load(CIRCUITS + circuit, "pqk").module))
    assert meaning.is_pure
    for column, wanted in enumerate(matrix.T):
        (state,) = meaning.run({column: 1})
        assert [state.get(row, 0) for row in range(len(matrix))] == pytest.approx(wanted)


def test_a_reversed_init_fails_the_run_unless_its_wire_is_in_that_state():
    assert results(CIRCUITS + "apply(reverse copy, (one, plus))") == [pytest.approx({1: 0.5})] * 2


def test_an_imported_unitary_can_be_controlled_and_reversed(write):
    write("mix.pqk", CIRCUITS + "mix")
    main = write("main.pqk", 'import "mix.pqk" as f def main = control reverse f')
    matrix = qiskit_matrix(output_of(main, "-t", "qasm3"), 3, 3)
    assert matrix == pytest.approx(controlled(MIX.conj().T))
    main = write("main.pqk", 'import "mix.pqk" entry copy as f def main = reverse f')
    assert "applies f, which is not unitary" in qopt(main, "-t", "qasm3").err


@pytest.mark.parametrize(
    ("term", "blamed", "message"),
    [
        ("control Init0", "Init0", "gives the type that it takes"),
        ("reverse MeasLift", "MeasLift", "lifts no variable"),
        (r"repeat[2] (\q : Qubit. q)", r"(\q : Qubit. q)", "box it first"),
        ("reverse Meas", "reverse Meas", "cannot be reversed, since it measures a qubit"),
        (r"control box[Qubit] lift \q : Qubit. hide teleport q", "control", "cannot be controlled"),
        ("hide[v] teleport zero", "hide[v]", "lifts no variable v"),
        ("let q = hide teleport zero in u { q } { q }", "u", "no variable u has been lifted"),
        ("hide let q = teleport zero in u { q } { apply(Meas, q) }", "hide", "u{Qubit}{Bit}"),
        ("hide[u] let q = teleport zero in u { * } { apply[t](MeasLift, one) }", "q", "never used"),
        ("hide[u] (teleport zero, u { * } { apply[t](MeasLift, one) })", "hide", "hidden with it"),
    ],
)
def test_refused(term, blamed, message):
    err = qopt("-f", "pqk", "-t", "qasm3", stdin=f"{PRELUDE}{TELEPORT}def main =\n{term}").err
    headline = err.splitlines()[0]
    assert message in headline
    assert term[int(headline.split(":")[2]) - 1 :].startswith(blamed)


def test_gates_have_the_place_of_their_apply():
    module = after(load("def main = \\q : Qubit.\n  apply(H, q)", "pqk").module, "pqk-to-gate")
    (gate,) = (op for op in module.walk() if op.name == "gate.h")
    assert (gate.location.line.data, gate.location.column.data) == (2, 3)
