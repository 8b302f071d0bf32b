from itertools import product

import numpy as np
import pytest
from helpers import EXAMPLES, circuit_of, error_of, load, qopt
from operators import assert_means

from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.limits import Limit, limits
from xdsl_qopt.support.shapes import encodings
from xdsl_qopt.support.source import SourceFile


def permutation(images):
    return np.eye(len(images))[:, images]


@pytest.mark.parametrize(
    ("source", "images"),
    [
        ("def main : 1 + 2 <-> 2 + 1 = swap+", [2, 0, 1]),
        ("def main : (1 + 2) + 2 <-> 1 + 2 + 2 = assocr+", [0, 1, 2, 3, 4]),
        ("def main : 2 + 1 + 2 <-> (2 + 1) + 2 = assocl+", [0, 1, 2, 3, 4]),
        ("def main : (1 + 2) * 2 <-> 2 * (1 + 2) = swap*", [0, 3, 1, 4, 2, 5]),
        ("def main : (2 + 1) * 2 <-> 2 * 2 + 1 * 2 = dist", [0, 1, 2, 3, 4, 5]),
        ("def main : 1 * 2 + 2 * 2 <-> (2 + 1) * 2 = swap+ ; factor", [4, 5, 0, 1, 2, 3]),
        ("def main : 2 <-> 2 = uniti+r ; (x + factorzr) ; (id + absorbl) ; unite+r", [1, 0]),
        ("def main : 2 <-> 2 = uniti*r ; swap* ; uniti+l ; unite+l ; unite*l", [0, 1]),
        ("def main : 1 + 2 <-> 1 + 2 = inv (swap+ ; assocr+)", [1, 2, 0]),
        ("def main : 1 + 2 <-> 1 + 2 = repeat 1001 (swap+ ; assocr+)", [1, 2, 0]),
        ("def both f = f * f\ndef main : 2 * (1 + 2) <-> 2 * (2 + 1) = both swap+",
         [5, 3, 4, 2, 0, 1]),
        ("def main : T <-> T = twice ctrl x\ndef twice f c = f (f c)\ntype T = 2 * 2 * 2",
         [0, 1, 2, 3, 4, 5, 7, 6]),
        ("def s : a * b <-> b * a = swap*\ndef main : 2 * 2 <-> 2 * 2 = s", [0, 2, 1, 3]),
        ("def x = id\ndef main : 2 * 2 <-> 2 * 2 = (x * x) ; cx", [0, 1, 3, 2]),
        ("def import = x\ndef main : 2 × 2 ↔ 2 × 2 = swap× ⨾ import ⊗ swap₊", [3, 1, 2, 0]),
    ],
)  # fmt: skip
def test_meaning(source, images):
    assert_means(permutation(images), source, "pi")


def test_weekday():
    assert_means(permutation([1, 2, 3, 4, 5, 6, 0]), EXAMPLES / "pi" / "weekday.pi")


def test_adder():
    run = circuit_meaning(circuit_of(load(EXAMPLES / "pi" / "adder.pi").module)).run
    for c, a, b in product(range(2), range(8), range(8)):
        assert run({c | a << 1 | b << 4: 1}) == [{c | a << 1 | (a + b + c) % 8 << 4: 1}]


def test_the_empty_type_compiles():
    assert not circuit_of(load("def main : 1 * 0 <-> 0 = absorbl", "pi").module).outputs


def test_a_polymorphic_entry_is_compiled_at_its_smallest_type():
    (warning,) = load("def main = dist", "pi").warnings
    assert "2 * 1 <-> 1 * 1 + 1 * 1" in warning.message


@pytest.mark.parametrize("term", ["x", "cx", "ccx", "x * cx"])
def test_an_entry_on_bits_draws_no_warning(term):
    assert not load(f"def main = {term}", "pi").warnings


@pytest.mark.parametrize(
    ("source", "blamed", "message"),
    [
        ("def main : 2 <-> 1 + 2 = swap+", "swap+",
         "this gives 2, but main is declared to give 3"),
        ("def main = uniti*l ; swap+", "swap+",
         "takes ?a + ?b, but what stands before the ';' gives 1 * ?c"),
        ("def main = ctrl uniti*l", "ctrl", "this takes"),
        ("def f : a <-> a = swap+\ndef main = id", "swap+", "f is declared to take a"),
        ("def main = repeat 2 uniti*l", "repeat", "takes ?a, but gives 1 * ?a"),
        ("def main = repeat x x", "x", "needs a number"),
        ("def main = ctrl", "ctrl", "takes 1 argument, not 0"),
        ("def main = facter", "facter", "did you mean factor?"),
        ("def f c = facter\ndef main = id", "facter", "not defined"),
        ("def k a b = a\ndef main = k x facter", "facter", "not defined"),
        ("def f n c = repeat n c ; uniti*l ; x\ndef main = id", "x", "this takes"),
        ("def f c : T <-> T = c ; c\ndef main = id", "T", "no type named T"),
        ("def f c = f c ; c\ndef main = id", "f", "in terms of itself"),
        ("def main = dist ; id + id * uniti*l ; factor", "factor", "this takes"),
        ("def main = x >>> x", ">>>", "joined by ';'"),
        ("def main : 2 <=> 2 = x", "<=>", "Π's is '<->'"),
        ("def main = x ; main", "main", "in terms of itself"),
        ("def main = x\ndef main = x", "main", "defined twice"),
        ("type T = 1 + T\ndef main = x", "T", "contains itself"),
        ("def f = x", "d", "no 'def main'"),
        ("def main = repeat 1000000 (repeat 1000000 x)", "repeat", "--limit-gates"),
        ("def f c = f (c ; c)\ndef main = f x", "f", "--limit-nesting"),
    ],
)  # fmt: skip
def test_errors(source, blamed, message):
    error = error_of(source, "pi")
    assert message in error.message
    assert error.span.text.startswith(blamed)
    assert error.file == "test.pi"


def test_inference_is_linear_in_polymorphic_nesting():
    nest = "ctrl (" * 300 + "x" + ")" * 300
    word = " * ".join("2" * 301)
    with limits({Limit.INSTANCES: 2000}):  # Work is bounded in proportion to this limit.
        load(f"def f = {nest}\ndef main : {word} <-> {word} = f ; x * id ; inv f", "pi")


def test_every_use_of_a_definition_at_one_type_shares_a_function():
    source = "def f = cx ; swap*\ndef main : 2 * 2 <-> 2 * 2 = f ; f ; inv f"
    assert qopt("-f", "pi", stdin=source).out.count("pi.func private @f") == 1


def test_a_controlled_swap_is_one_gate():
    source = "def main : 2 * 2 * 2 <-> 2 * 2 * 2 = ctrl swap*"
    assert len(circuit_of(load(source, "pi").module).steps) == 1


def test_types_that_double_are_refused():
    aliases = "".join(f"type T{k + 1} = T{k} * T{k}\n" for k in range(60))
    assert "--limit-qubits" in error_of(f"type T0 = 2\n{aliases}def main = id", "pi").message


def test_a_million_brackets_are_refused():
    assert "--limit-nesting" in error_of("def main = " + "(" * 1_000_000, "pi").message


def test_values_are_read_as_they_are_written():
    program = load("type T = (2 * 1) * (1 + 2 * 2 + 2) * 2\ndef main : T <-> T = id", "pi")
    notation = program.input_notation
    for bits in encodings(program.input_shape):
        assert notation.parse(SourceFile("value", notation.format(bits))) == bits
    bits = notation.parse(SourceFile("value", "((1, ()), (inr (inr 0), true))"))
    assert notation.format(bits) == "((true, ()), inr inr false, true)"
    with pytest.raises(CompileError, match="a value of type 2"):
        notation.parse(SourceFile("value", "((maybe, ()), inl (), true)"))


def test_imports(write):
    write("gates.ph", "gate CX = if let |1-> then -1, gate S = if let |1> then i,")
    header = 'import "gates.ph" entry CX as c : 2 + 2 <-> 2 * 2\n'
    assert_means(permutation([0, 1, 3, 2]), write("a.pi", header + "def main = inv c"))
    assert "func.func" not in qopt(write("unused.pi", header + "def main = x")).out
    for line, message in [("entry S as c", "classical"), ("entry CX as c : 2 <-> 2", "not 2 to 2")]:
        assert message in qopt(write("b.pi", f'import "gates.ph" {line}\ndef main = c')).err
