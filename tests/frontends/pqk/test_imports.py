"""Operators from other files, as boxed circuits."""

import pytest
from helpers import circuit_of, error_of, load

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.semantics.mixtures import distribution
from xdsl_qopt.support.shapes import format_bits

LIBRARY = """
def @copy : Bit -> Bit * Bit := lambda x -> (x, x) end
def @uncopy : Bit * Bit -> Bit := lambda (x, x) -> x end
def @second : Bit * Bit -> Bit := lambda (x, y) -> y end
def @swap : Bit * Bit -> Bit * Bit := lambda (x, y) -> (y, x) end
def @maybe : Maybe{Bit} -> Maybe{Bit} := lambda x -> x end
()
"""
NAMES = "def zero = apply(Init0, *) def one = apply(Init1, *) def plus = apply(H, zero)\n"


@pytest.mark.parametrize(
    ("entry", "term", "outcomes"),
    [
        ("@copy", "apply(f, plus)", {"00": 0.5, "11": 0.5}),
        ("@uncopy", "apply(f, (one, plus))", {"1": 0.5}),
        ("@second", "let (a, b) = apply(CNOT, (plus, zero)) in (apply(f, (a, one)), apply(H, b))",
         {"10": 0.5, "11": 0.5}),
        ("@swap", "let _ = apply[u](MeasLift, plus) in u { (one, zero) } { apply(f, (one, zero)) }",
         {"10": 0.5, "01": 0.5}),
        ("@uncopy", "let _ = apply[u](MeasLift, plus) in u { zero } { apply(f, (one, plus)) }",
         {"0": 0.5, "1": 0.25}),
    ],
)  # fmt: skip
def test_an_imported_operator_keeps_its_meaning(write, entry, term, outcomes):
    write("library.qunity", LIBRARY)
    source = f'{NAMES}import "library.qunity" entry {entry} as f\ndef main = {term}'
    module = load(write("main.pqk", source)).module
    for meaning in (
        meaning_of(find_entry(module)),
        circuit_meaning(circuit_of(module, "pqk-to-gate")),
        circuit_meaning(circuit_of(module)),
    ):
        width, chances = meaning.output_shape.width, distribution(meaning.run({0: 1}))
        assert {format_bits(key, width): p for key, p in chances.items()} == pytest.approx(outcomes)


def test_an_imported_circuit_keeps_its_liftings_to_itself(write):
    write(
        "flip.pqk",
        rf"{NAMES}def f = \q : Qubit. let _ = apply[u](MeasLift, q) in u {{one}} {{zero}}",
    )
    source = f'{NAMES}import "flip.pqk" entry f as f def main = apply(f, apply(f, apply(f, zero)))'
    circuit = circuit_of(load(write("main.pqk", source)).module, "pqk-to-gate")
    assert not circuit.registers
    assert distribution(circuit_meaning(circuit).run({0: 1})) == pytest.approx({1: 1})


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        ('entry "@copy" as f : Circ(Qubit, Qubit)', "takes 1 qubits and gives 2"),
        ('entry "@copy" as f : Qubit -o Qubit * Qubit', "a circuit from qubits to qubits"),
        ('entry "@maybe" as f', "some states of its qubits are not inputs"),
    ],
)
def test_the_boundary_is_checked(write, declaration, message):
    write("library.qunity", LIBRARY)
    error = error_of(write("main.pqk", f'def main = f\nimport "library.qunity" {declaration}'))
    assert message in error.message
    assert error.line == 2
