"""What the frontend accepts, and what it means by it."""

import numpy as np
import operators
import pytest
from helpers import EXAMPLES, circuit_of, error_of, load

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.shapes import encodings
from xdsl_qopt.support.source import SourceFile

HAD = "iso had : B <-> B = { tt <-> 1/sqrt(2) * (tt + ff) | ff <-> 1/sqrt(2) * (tt - ff) }\n"
S = "iso s : B <-> B = { tt <-> tt | ff <-> i * ff }\n"
THEN = (
    "iso then (f : a <-> b) (g : b <-> c) : a <-> c = { x <-> let y = f x in let z = g y in z }\n"
)
BIT = "iso main : B <-> B = "
H_MATRIX, S_MATRIX = np.array([[1, 1], [1, -1]]) / np.sqrt(2), np.diag([1, 1j])


def matrix_of(source, **options):
    return operators.matrix_of(source, "spm", **options)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (BIT + "{ i <-> i * i }", 1j * np.eye(2)),
        (BIT + "{ pi <-> - exp(i * pi / 2) * pi }", -1j * np.eye(2)),
        (BIT + "{ x <-> sqrt(-1) * x }", 1j * np.eye(2)),
        (BIT + "{ x <-> (1 + i) / 2 ^ 0.5 * x }", np.exp(0.25j * np.pi) * np.eye(2)),
        (BIT + "{ x <-> 0.5 * x + .5e0 * x }", np.eye(2)),
        (
            BIT + "{ tt <-> cos(pi/2) * tt + sin(pi/2) * ff | ff <-> -tt + 0 * ff }",
            [[0, -1], [1, 0]],
        ),
        (BIT + "{ inl () <-> inr () | inr u <-> inl u }", [[0, 1], [1, 0]]),
        ("iso main : 𝔹 ↔ 𝟙 ⊕ 𝟙 = { tt ↔ 1/√2 · (tt + ff) | ff ↔ 1/√2 · (tt − ff) }", H_MATRIX),
        (BIT + "{ tt ↔ 1/√2 tt + 1/√2 ff | ff ↔ (+1)/√2 ⟨tt⟩ − 1/√2 inr () }", H_MATRIX),
        ("iso main : B ⊗ 1 ↔ B = { ⟨x′, ⟨⟩⟩ ↔ exp(i × π) × x′ }", -np.eye(2)),
        (BIT + "s⁻¹\n" + S, S_MATRIX.conj()),
        (HAD + S + THEN + BIT + "then had s", S_MATRIX @ H_MATRIX),
        (HAD + S + THEN + BIT + "(then had) inv s", S_MATRIX.conj() @ H_MATRIX),
        (HAD + S + THEN + BIT + "inv then had s", H_MATRIX @ S_MATRIX.conj()),
        (HAD + S + THEN + BIT + "(inv then) had s", H_MATRIX @ S_MATRIX),
        (HAD + THEN + BIT + "then { tt <-> tt | ff <-> -ff } had", H_MATRIX @ np.diag([1, -1])),
        (HAD + S + "iso f (had : B <-> B) : B <-> B = had\n" + BIT + "f s", S_MATRIX),
        ("iso import : B <-> B = { as <-> as }\n" + BIT + "import", np.eye(2)),
        ("type B = 1 + 1\n" + BIT + "{ x <-> x }", np.eye(2)),
        (
            "iso same : a <-> a = { x <-> x }\niso skip (g : a <-> a) : B <-> B = same\n"
            f"{BIT}skip same",
            np.eye(2),
        ),
    ],
)
def test_meaning(source, expected):
    assert np.allclose(matrix_of(source), expected)


def test_products_nest_to_the_left_and_sums_to_the_right():
    source = "iso main : (B * 1) * (1 + B) <-> B * 1 * (1 + 1 + 1) = { ((x, y), z) <-> (x, y, z) }"
    assert np.allclose(matrix_of(source), np.eye(6))


def test_a_list_is_its_unfolding():
    source = "iso main : [B] <-> 1 + B * [B] = { inl () <-> [] | inr p <-> inr p }"
    assert np.allclose(matrix_of(source, list_bound=2), np.eye(7))


def test_an_entry_may_use_main():
    source = S + THEN + BIT + "s\niso other : B <-> B = then main main"
    assert np.allclose(matrix_of(source, entry="other"), np.diag([1, -1]))


def test_values_are_written_in_the_language():
    program = load(EXAMPLES / "spm/lengths.spm", entry="words", list_bound=2)
    for notation, shape in (
        (program.input_notation, program.input_shape),
        (program.output_notation, program.output_shape),
    ):
        for bits in encodings(shape):
            assert notation.parse(SourceFile("value", notation.format(bits))) == bits
    assert program.input_notation.format(0b011_101) == "[inl ff, inr ()]"


@pytest.mark.parametrize(
    ("text", "message"),
    [("[tt, tt, tt]", "longer than --list-bound"), ("tt", "type [B]"), ("[x]", "a variable")],
)
def test_faulty_values(text, message):
    notation = load(EXAMPLES / "spm/loops.spm", list_bound=2).input_notation
    with pytest.raises(CompileError) as caught:
        notation.parse(SourceFile("value", text))
    assert message in caught.value.message


IMPORTER = """
iso first : B <-> B = { x <-> x }
import "library.spm" entry turn as turn : 1 + B <-> 1 + B
iso main : B * (1 + B) <-> B * (1 + B) = {
  | (tt, x) <-> let y = turn x in (tt, y)
  | (ff, x) <-> let y = inv turn x in (ff, y)
}
"""
LIBRARY = """
iso turn : 1 + B <-> 1 + B = { inl () <-> i * inr tt | inr tt <-> inr ff | inr ff <-> inl () }
"""


def test_an_import_can_be_controlled_and_inverted(write):
    write("library.spm", LIBRARY)
    imported = load(write("main.spm", IMPORTER)).module
    inlined = load(IMPORTER.replace("import", "--") + LIBRARY, "spm").module
    expected = meaning_of(find_entry(inlined))
    assert compare(expected, meaning_of(find_entry(imported)))
    assert compare(expected, circuit_meaning(circuit_of(imported)))


@pytest.mark.parametrize(
    ("declared", "message"),
    [("B * B <-> B * B", "which is not B * B"), ("[B] <-> [B]", "no lists or variables")],
)
def test_an_import_is_checked_at_the_boundary(write, declared, message):
    write("library.spm", LIBRARY)
    path = write("main.spm", f'import "library.spm" entry turn as main : {declared}')
    assert message in error_of(path, list_bound=1).message


def test_an_import_must_be_unitary(write):
    write("library.qunity", "def @f : Bit -> Bit := @const0{Bit} end\n$0")
    path = write("main.spm", 'import "library.qunity" entry "@f" as main : B <-> B')
    assert "must be unitary" in error_of(path).message
