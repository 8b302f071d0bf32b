"""What the type-and-effect system accepts, what that means, and what it refuses."""

import pytest
from helpers import error_of, load, output_of, qopt

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.mixtures import distribution
from xdsl_qopt.support.limits import Limit, limits
from xdsl_qopt.support.shapes import format_bits

PRELUDE = r"""
def zero = apply(Init0, *)  def one = apply(Init1, *)  def plus = apply(H, zero)
def peek = \q : Qubit. let _ = apply[u](MeasLift, q) in u { zero } { apply(Meas, one) }
def both = box[Qubit * Qubit] lift \(a, b) : Qubit * Qubit.
  let _ = apply[u](MeasLift, a) in apply[s](MeasLift, b)
def main = """


def outcomes(source, **options):
    meaning = meaning_of(find_entry(load(source, "pqk", **options).module))
    chances = distribution(meaning.run({0: 1}))
    return {format_bits(key, meaning.output_shape.width): p for key, p in chances.items()}


@pytest.mark.parametrize(
    ("term", "result"),
    [
        ("return *", ""),
        ("let w = peek one in u { apply(Meas, w) } { w }", "1"),
        ("let a = peek one in let b = peek zero in (a, u { apply(X, b) } { b })", "11"),
        ("let _ = apply[u](MeasLift, zero) in (peek one, u { zero } { one })", "10"),
        ("let _ = apply[x, y](both, (one, zero)) in (x {zero} {one}, y {zero} {one})", "10"),
        (r"(\f : Qubit -o v{Qubit}{Bit}. let w = f one in v { apply(X, w) } { w }) peek", "1"),
        (r"(\(_, f) : 1 * (Qubit -o v{Qubit}{Bit}). (f one, v{one}{zero})) (*, peek)", "10"),
        (r"let w = peek one in (\x : u{Qubit}{Bit}. u { apply(Meas, x) } { x }) w", "1"),
        (r"let w = peek one in let f = \_ : 1. u {zero} {one} in (w, peek zero, f *)", "101"),
        ("let t = lift one in (force t, force t)", "11"),
        ("let _ = apply[u](MeasLift, zero) in let w = u { * } { one } in u { (w, w) } { w }", "0"),
        ("let ((a, b), c) = apply(Toffoli, ((one, one), zero)) in apply(Toffoli, (a,c,b))", "110"),
        (r"let H = X in (\import : Qubit. apply(H, import)) zero", "1"),
        ("let _ = apply[u](MeasLift, one) in { u { zero } { u { * * } { one } } }", "1"),
        ("apply(Rx(2 * arcsin(sqrt(4) / 2) - 2^2 + 4), zero)", "1"),
        ("apply(box[Qubit ⊗ 𝟙] lift λ(q, _) : Qubit × 1. apply(Ry(π), q), (zero, ∗))", "1"),
        ("(λf : Qubit ⊸ Qubit. f zero) λq : Qubit. apply(X, q)", "1"),
        ("let ⟨q, q′⟩ = ⟨zero, one⟩ in (q′, apply(Ry(.5 * 2π), q))", "11"),
        ("let _ = apply[s](MeasLift, plus) in (s {peek one} {peek one}, u {zero} {one})", "11"),
    ],
)  # fmt: skip
def test_accepted(term, result):
    assert outcomes(PRELUDE + term) == pytest.approx({result: 1})


@pytest.mark.parametrize(
    ("term", "blamed", "message"),
    [
        ("let q = zero in apply(CNOT, (q, q))", "q", "q is used twice"),
        ("let q = zero in let r = q in q", "q", "q is used twice"),
        ("let _ = zero in *", "_", "_ is never used"),
        (r"let f = \q : Qubit. q in f (f zero)", "f", "type Qubit -o Qubit is used exactly once"),
        ("let q = zero in let t = lift q in force t", "q", "lift cannot capture q"),
        ("force lift peek zero", "lift peek zero", "this one lifts u"),
        ("let w = peek plus in apply(H, w)", "w", "on the branch u = 1, H takes Qubit, but w has"),
        ("let w = peek plus in u { * } { w }", "w", "on the branch u = 0, w is never used"),
        (
            "let _ = apply[a, b](both, (zero, one)) in let q = one in a {q} { b {(q, q)} {q} }",
            "q",
            "on the branch a = 1, b = 0, q is used twice",
        ),
        (
            "(apply[u](MeasLift, plus), u { apply[s](MeasLift, one) } { * }, s { * } { * })",
            "s",
            "on the branch u = 1, no variable s has been lifted",
        ),
        ("(apply[u](MeasLift, zero), apply[u](MeasLift, one))", "apply[u](MeasLift, one)", "fresh"),
        ("apply(MeasLift, one)", "apply(MeasLift, one)", "lifts 1 variable, but apply names none"),
        ("apply[u](H, one)", "apply[u](H, one)", "lifts 0 variables, but apply names 1"),
        ("apply[u, u](both, (one, one))", "apply[u, u](both, (one, one))", "must differ"),
        (r"(\f : Qubit -o Qubit. f zero) peek", "peek", "has type Qubit -o u{Qubit}{Bit}"),
        (r"(\f : Qubit -o v{Bit}{Qubit}. f zero) peek", "peek", "takes Qubit -o v{Bit}{Qubit}"),
        ("box[Qubit] peek", "peek", "box needs a function under lift"),
        ("box[Bit] lift peek", "lift peek", "a function that takes Bit"),
        (r"box[1] lift \_ : 1. H", r"lift \_ : 1. H", "from wires to wires"),
        (r"\c : Circ(!1, 1). *", r"\c : Circ(!1, 1). *", "a circuit takes and gives only"),
        (
            "let _ = apply[s](MeasLift, plus) in s { peek zero } { peek (apply(Meas, one)) }",
            "(apply(Meas, one))",
            "on the branch s = 1, the function takes Qubit",
        ),
        ("H zero", "H", "write apply(circuit, wires)"),
        ("let (a, b) = zero in a", "zero", "expected a pair"),
        ("force H", "H", "force needs a value made by lift"),
        ("main", "main", "main uses itself"),
        ("(lift H, *)", "main", "this one has type !Circ(Qubit, Qubit) * 1"),
        ("apply(CNOt, zero)", "CNOt", "did you mean CNOT?"),
        (r"\q : Qbit. q", "Qbit", "did you mean Qubit?"),
        ("let (a, a) = (*, *) in a", "a", "binds a twice"),
        ("* def one = *", "one", "one is defined twice"),
        ("apply(Rx(1 / 0), zero)", "1 / 0", "division by zero"),
    ],
)  # fmt: skip
def test_refused(term, blamed, message):
    error = error_of(PRELUDE + term, "pqk")
    assert message in error.message
    assert error.span.text == blamed


def test_entry_picks_a_definition_even_if_it_uses_main():
    source = "def main = apply(Init0, *) def other = apply(X, main)"
    assert outcomes(source, entry="other") == pytest.approx({"1": 1})
    assert "did you mean other?" in error_of(source, "pqk", entry="othr").message


def test_a_function_on_wires_is_an_open_program():
    program = load(r"def main = \q : Qubit. (q, apply(Init0, *))", "pqk")
    assert (program.input_shape.width, program.output_shape.width) == (1, 2)


def doubled(first, times):
    lines = [rf"def f{k + 1} = \q : Qubit. f{k} (f{k} q)" for k in range(times)]
    return "\n".join([rf"def f0 = \q : Qubit. {first}", *lines, f"def main = f{times}"])


@pytest.mark.parametrize(
    ("source", "limit"),
    [
        (doubled("apply(H, q)", 60), Limit.GATES),
        (doubled("let _ = apply[u](MeasLift, apply(Init0, *)) in q", 60), Limit.QUBITS),
        ("def main = " + "(" * 5000, Limit.NESTING),
    ],
    ids=["calls", "liftings", "brackets"],
)
def test_runaway_programs_name_their_limit(source, limit):
    done = qopt("-f", "pqk", "-t", "qasm3", limit.flag, 2000, stdin=source)
    assert done.status == 1
    assert limit.flag in done.err


def test_a_call_is_built_once_for_the_same_wires():
    assert output_of("-f", "pqk", "-t", "crl", stdin=doubled("q", 200)).count("\n") == 2


def test_branches_that_end_in_one_call_share_it():
    hop = r"""
    def hop{n} = \q : Qubit.
      let (a, b) = apply(CNOT, (plus, zero)) in
      let (q, a) = apply(CNOT, (q, a)) in
      let _ = apply[u](MeasLift, apply(H, q)) in
      let _ = apply[s](MeasLift, a) in
      u {{ s {{ hop{m} b }} {{ hop{m} (apply(X, b)) }} }}
        {{ s {{ hop{m} (apply(Z, b)) }} {{ hop{m} (apply(Z, apply(X, b))) }} }}
    """
    hops = "".join(hop.format(n=k + 1, m=k) for k in range(32))
    source = PRELUDE + r"hop32 (apply(Ry(pi / 6), zero)) def hop0 = \q : Qubit. apply(H, q)" + hops
    assert outcomes(source) == pytest.approx({"0": 0.75, "1": 0.25})
    assert output_of("-f", "pqk", "-t", "crl", stdin=source).count("lift(") == 64


def test_deeply_nested_branches_take_few_steps():
    level = "let _ = apply[u{0}](MeasLift, plus) in u{0} {{ q }} {{ let q = apply(X, q) in "
    source = PRELUDE + "let q = zero in " + "".join(map(level.format, range(50))) + "q" + "}" * 50
    with limits({Limit.GATES: 25_000}):
        assert load(source, "pqk").output_shape.width == 1


def test_wires_of_uneven_type_do_not_multiply_in_a_tuple():
    lets = "".join(
        f"let _ = apply[u{k}](MeasLift, plus) in let w{k} = u{k} {{zero}} {{apply(Meas, one)}} in "
        for k in range(40)
    )
    source = PRELUDE + lets + f"({', '.join(f'w{k}' for k in range(40))})"
    with limits({Limit.GATES: 20_000}):
        assert load(source, "pqk").output_shape.width == 40
    assert output_of("-f", "pqk", "-t", "qasm3", "-O0", stdin=source).count("if (") == 40
