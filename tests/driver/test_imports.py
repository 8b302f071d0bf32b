"""Calls across languages."""

from pathlib import Path

import numpy as np
import pytest
from helpers import EXAMPLES, error_of, load, output_of, qiskit_matrix

from xdsl_qopt import compile_file, compile_string
from xdsl_qopt.driver.imports import Imports
from xdsl_qopt.support.source import SourceFile

NOT = np.array([[0, 1], [1, 0]])
TURN = np.array([[0, 1j], [1, 0]])

EXPORTS = {
    "qunity": (
        "def @main : Bit -> Bit := u3{pi, 0, -pi / 2} end $0",
        TURN,
    ),
    "ph": ("if let |1> then i; if let |-> then -1", TURN),
    "pi": ("def main : 2 <-> 2 = swap+", NOT),
    "qpi": ("def main : 2 <=> 2 = X", NOT),
    "spm": ("iso main : B <-> B = { | tt <-> ff | ff <-> i * tt }", TURN),
    "pqk": ("def main = box[Qubit] (lift \\q : Qubit. apply(X, apply(S, q)))", TURN),
    "qasm": ('include "stdgates.inc"; qubit q; s q; x q;', TURN),
    "mlir": ("func.func @main(%q: !gate.qubit) { gate.x %q\n func.return }", NOT),
}

CONTROLLED_INVERSES = {
    "qunity": """import {} as @f : Bit -> Bit
        def @main : Bit * Bit -> Bit * Bit :=
            lambda (c, t) -> ctrl c [$0 -> (c, t); $1 -> (c, @adjoint{{Bit, Bit, @f}}(t))]
        end $0""",
    "ph": "import {} as F, if let |1> x id then F ^ -1",
    "spm": """import {} as f : B <-> B
        iso main : B * B <-> B * B = {{
          | (tt, x) <-> (tt, x)
          | (ff, x) <-> let y = inv f x in (ff, y)
        }}""",
}

PLAIN_USES = {
    "qpi": "import {} as f : 2 <=> 2\ndef main = f",
    "pqk": "import {} as f : Circ(Qubit, Qubit)\ndef main = f",
}


def matrix_of_use(write, inner, outer, template, qubits):
    write(f"parts/inner.{inner}", EXPORTS[inner][0])
    what = f'"parts/inner.{inner}"' + ' entry "@main"' * (inner == "qunity")
    path = write(f"outer.{outer}", template.format(what))
    entry = ["--entry", "@main"] * (outer == "qunity")
    return qiskit_matrix(output_of(path, *entry, "-t", "qasm3"), qubits, qubits)


@pytest.mark.parametrize("outer", CONTROLLED_INVERSES)
@pytest.mark.parametrize("inner", EXPORTS)
def test_any_operator_can_be_inverted_and_controlled(inner, outer, write):
    expected = np.kron(np.eye(2), np.diag([1, 0])) + np.kron(
        EXPORTS[inner][1].conj().T, np.diag([0, 1])
    )
    assert np.allclose(matrix_of_use(write, inner, outer, CONTROLLED_INVERSES[outer], 2), expected)


@pytest.mark.parametrize("outer", PLAIN_USES)
@pytest.mark.parametrize("inner", EXPORTS)
def test_any_operator_can_be_applied(inner, outer, write):
    assert np.allclose(matrix_of_use(write, inner, outer, PLAIN_USES[outer], 1), EXPORTS[inner][1])


def test_a_classical_language_takes_only_classical_operators(write):
    template = "import {} as f : 2 <-> 2\ndef main = inv f"
    assert np.allclose(matrix_of_use(write, "mlir", "pi", template, 1), NOT)
    write("phase.ph", EXPORTS["ph"][0])
    assert "classical" in error_of(write("a.pi", template.format('"phase.ph"'))).message


def test_a_search_in_four_languages():
    search = compile_file(EXAMPLES / "imports" / "search.pqk")
    circuit = search.qasm()
    assert search.outcomes()["101"] == pytest.approx(121 / 128)
    assert abs(qiskit_matrix(circuit, 0, 3)[0b101, 0]) ** 2 == pytest.approx(121 / 128)
    assert {"oracle.spm:main", "diffusion.ph:main"} <= set(search.stats().by_definition)


def test_optimisation_crosses_the_boundary(write):
    write("not.spm", "iso main : B <-> B = { | tt <-> ff | ff <-> tt }")
    twice = write("twice.ph", 'import "not.spm" as Not, Not; if let |-> then -1')
    assert compile_file(twice).stats().gates == 0


@pytest.mark.parametrize(
    ("body", "is_pure", "is_unitary"),
    [
        ("Bit -> Bit := @had", True, True),
        ("Bit -> Bit := lambda x -> ((x, $0) |> lambda (y, $0) -> y)", True, True),
        ("Bit -> Bit := lambda $0 -> $0", True, False),
        ("Bit -> Bit * Bit := lambda x -> (x, x)", True, False),
        ("Bit -> Bit := @const0{Bit}", False, False),
    ],
)
def test_what_an_operator_allows(body, is_pure, is_unitary, write, tmp_path):
    write("f.qunity", f"def @f : {body} end $0")
    root = SourceFile(str(tmp_path / "root.ph"), "import")

    def load_file(path, entry):
        return load(Path(path), entry=entry)

    imported = Imports(root, load_file).operator("f.qunity", "@f", root.span_at(1, 1))
    assert (imported.is_pure, imported.is_unitary) == (is_pure, is_unitary)


def test_a_cycle_is_refused(write):
    first = write("a.ph", 'import "b.ph" as B, B')
    second = write("b.ph", '\nimport "./a.ph" as A, A')
    error = error_of(first)
    assert error.message == f"these imports form a cycle: {first} -> {second} -> {first}"
    assert (error.file, error.line) == (str(second), 2)


def test_a_fault_is_shown_in_its_own_file_with_the_import_as_a_note(write):
    inner = write("inner.ph", "id;\nnothing")
    outer = write("outer.ph", 'import "inner.ph" as F, F')
    error = error_of(outer)
    assert (error.file, error.line) == (str(inner), 2)
    assert f"{outer}:1:1: note: {inner} is imported here" in str(error)


def test_what_cannot_be_imported(write):
    write("closed.qunity", "$plus")
    write("wide.ph", "id2")
    assert (
        "is a closed program" in error_of(write("a.ph", 'import "closed.qunity" as F, F')).message
    )
    assert "there is no file" in error_of(write("b.ph", 'import "missing.ph" as F, F')).message
    narrow = write("c.qunity", 'import "wide.ph" as @f : Bit -> Bit\n@f($0)')
    assert error_of(narrow).file == str(narrow)


def test_a_file_that_is_imported_along_many_paths_is_compiled_once(write):
    write("0.ph", "id")
    for level in range(1, 40):
        top = write(f"{level}.ph", f'import "{level - 1}.ph" as A, import "{level - 1}.ph" as B, A')
    assert load(top).input_shape.width == 1


@pytest.mark.parametrize(
    ("outer", "use"),
    [
        ("qunity", "@f : Bit -> Bit\n@had(@f($plus))"),
        ("qpi", "f : 2 <=> 2\ndef main = plus >>> f >>> H"),
        ("pqk", "f : Circ(Qubit, Qubit)\ndef main = apply(H, apply(f, apply(H, apply(Init0, *))))"),
    ],
)
def test_a_mixed_operator_can_be_applied(outer, use, write):
    write("measure.qpi", "def main : 2 <=> 2 = measureZ")
    compiled = compile_file(write(f"outer.{outer}", f'import "measure.qpi" as {use}'))
    for each in (compiled, compile_string(compiled.qasm(), "qasm")):
        assert each.outcomes() == pytest.approx({"0": 0.5, "1": 0.5})


@pytest.mark.parametrize("outer", CONTROLLED_INVERSES)
def test_a_mixed_operator_cannot_be_inverted(outer, write):
    write("measure.qpi", "def main : 2 <=> 2 = measureZ")
    path = write(f"outer.{outer}", CONTROLLED_INVERSES[outer].format('"measure.qpi"'))
    assert error_of(path, entry="@main" if outer == "qunity" else None).file == str(path)


def test_the_adjoint_of_an_operator_that_can_fail(write):
    write("f.qunity", "def @f : Bit * Bit -> Bit := lambda (x, $1) -> x end $0")
    head = 'import "f.qunity" entry "@f" as @f : Bit * Bit -> Bit\n'
    compiled = compile_file(write("a.qunity", head + "@adjoint{Bit * Bit, Bit, @f}($0)"))
    for each in (compiled, compile_string(compiled.qasm(), "qasm")):
        assert each.outcomes() == pytest.approx({"01": 1})
