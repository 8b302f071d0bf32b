"""The library against arithmetic, and against a plain copy of itself."""

import cmath
import random
import re
from pathlib import Path

import pytest
from helpers import after, error_of, load

import xdsl_qopt
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.mixtures import distribution
from xdsl_qopt.support.deep import run_deep
from xdsl_qopt.support.shapes import encodings

PLAIN = Path(__file__).with_name("plain_library.qunity").read_text()


def meaning(entry, source="", pipeline=None):
    module = load(source, "qunity", entry=entry).module
    return run_deep(lambda: meaning_of(find_entry(after(module, pipeline) if pipeline else module)))


def image(of, value):
    ((result, chance),) = distribution(run_deep(lambda: of.run({value: 1}))).items()
    assert chance == pytest.approx(1)
    return result


@pytest.mark.parametrize("bits", range(5))
def test_adds_every_constant(bits):
    for constant in range(-1, (1 << bits) + 1):
        add = meaning(f"@add_const{{{bits}, {constant}}}")
        for value in range(1 << bits):
            assert add.run({value: 1}) == [{(value + constant) % (1 << bits): pytest.approx(1)}]


@pytest.mark.parametrize("bits", range(5))
def test_arithmetic_on_pairs(bits):
    size = 1 << bits
    adder, add, multiply = (meaning(f"@{f}{{{bits}}}") for f in ("rev_adder", "add", "multiply"))
    for a in range(size):
        for b in range(size):
            assert image(adder, a + size * b) == a + size * ((a + b) % size)
            assert image(add, a + size * b) == (a + b) % size
            assert image(multiply, a + size * b) == a * b % size


@pytest.mark.parametrize(
    ("entry", "takes", "expected"),
    [
        ("@add_const{64, 3 ^ 40}", 64, lambda x: (x + 3**40) % 2**64),
        ("@decrement{64}", 64, lambda x: (x - 1) % 2**64),
        ("@rev_adder{64}", 128, lambda x: (x + (x << 64)) % 2**128),
        ("@multiply{10}", 20, lambda x: x * (x >> 10) % 2**10),
    ],
)
def test_wide_circuits(entry, takes, expected):
    circuit, rng = meaning(entry, pipeline="lower-to-gate,optimize"), random.Random(1)
    for value in (0, 2**takes - 1, *(rng.getrandbits(takes) for _ in range(5))):
        assert image(circuit, value) == expected(value)


@pytest.mark.parametrize("bits", range(5))
def test_fourier_transform(bits):
    size, transform = 1 << bits, meaning(f"@qft{{{bits}}}")
    for x in range(size):
        wanted = {y: cmath.exp(2j * cmath.pi * x * y / size) / size**0.5 for y in range(size)}
        assert transform.run({x: 1}) == [pytest.approx(wanted)]


COHERENT = """
    @had @not @pauli_x @pauli_y @pauli_z $plus $minus @id{Maybe{Bit}} @const0{Bit} @const1{Bit} @and
    @fst{Bit,Maybe{Bit}} @snd{Bit,Maybe{Bit}} @adjoint{Bit,Maybe{Bit},@Just{Bit}} @equals{Bit,$plus}
    @equals{Bit*Bit,(_,$1)} @reflect{Bit*Bit,($plus,$1)} $retry{2,Bit,(lambda$0->$1)($plus)}
    $repeated{3,Bit,$minus} @array_map{2,Bit,Maybe{Bit},@Just{Bit}} @reverse{3,Maybe{Bit}}
    @append{2,Bit} @concat{2,1,Bit} $num_to_state{4,11} @increment{4} @decrement{4} @add_const{4,5}
    @rev_adder{3} @double{3} @num_downcast{3} @qft{3} @grover_iter{Bit,$plus,@not}
    $grover{Bit*Bit,($plus,$plus),@and,1} @gate_1q{3,1,@had} @cnot{3,0,2} @cnot{3,2,1}
    @controlled_1q{4,2,0,@had} @controlled_1q{4,1,3,@pauli_y} @list_upcast{2,Bit}
    @list_downcast{2,Bit} @list_cast_to{3,Bit,1} @list_cast_to{0,Bit,2}
"""
ON_BASIS_STATES = """
    @add{3} @multiply{2} @list_head{2,Bit} @list_tail{2,Bit} @list_append{3,Bit} @list_append{0,Bit}
    @list_append_const{2,Bit,$plus} @list_length{3,Bit,2}
"""


@pytest.mark.parametrize("entry", COHERENT.split())
def test_agrees_with_the_plain_library(entry):
    verdict = compare(meaning(entry), meaning(entry, PLAIN))
    assert verdict, verdict


@pytest.mark.parametrize("entry", ON_BASIS_STATES.split())
def test_has_the_outcomes_of_the_plain_library(entry):
    ours, plain = meaning(entry), meaning(entry, PLAIN)
    for value in encodings(ours.input_shape):
        wanted = distribution(plain.run({value: 1}))
        assert distribution(ours.run({value: 1})) == pytest.approx(wanted)


def test_every_public_name_is_compared():
    text = (
        Path(xdsl_qopt.__file__).parent / "frontends/qunity/library/standard.qunity"
    ).read_text()
    public = set(re.findall(r"^def ([$@][a-z]\w*)", text, re.MULTILINE))
    assert len(public) > 40
    assert public <= set(re.findall(r"[$@]\w+", COHERENT + ON_BASIS_STATES))


def test_arithmetic_counts_as_unitary_in_patterns():
    source = """
        def @f : Num{4} -> Bit * Num{3} :=
            pmatch [@add_const{4, 5}($0, x) -> ($1, x); @add_const{4, 5}($1, x) -> ($0, x)]
        end"""
    assert image(meaning("@f", source), 9) == (9 - 5) ^ 1


def test_helpers_cannot_be_seen_or_replaced():
    assert "not defined" in error_of("@_not($0)", "qunity").message
    assert image(meaning("@increment{2}", "def @_not : Bit -> Bit := @had end"), 1) == 2


def test_replacing_one_name_leaves_unrelated_ones_alone():
    source = "def @rev_adder : Bit -> Bit := @had end def @not{#n} : Bit -> Bit := @had end"
    assert image(meaning("@add{3}", source), 3 + 8 * 6) == 1
