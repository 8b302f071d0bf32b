import pytest
from helpers import output_of

from xdsl_qopt.driver.equiv import status


def gates(width, body):
    arguments = ", ".join(f"%{k}: !gate.qubit" for k in range(width))
    return f"func.func @main({arguments}) {{\n{body}\nfunc.return\n}}"


PARTIAL = """
rig.func @main (%v: unit + bit * bit) {
  %w = rig.direct_sum %v : bit + unit
  case right (1, _) -> left _ do (%b: bit) { rig.yield %b }
  case 0 -> 1 do { rig.phase(0.5 pi) rig.yield }
  rig.yield %w
}
"""


@pytest.fixture
def equiv(write, capsys):
    def equiv(a, b, *flags, kinds=("mlir", "mlir")):
        paths = [str(write(f"a.{kinds[0]}", a)), str(write(f"b.{kinds[1]}", b))]
        code = status([*paths, *flags])
        return code, "".join(capsys.readouterr())

    return equiv


def test_languages_can_be_mixed(equiv):
    qunity = "def @h : Bit -> Bit := @had end ()"
    assert equiv("if let |-> then -1", "def main = swap+", kinds=("ph", "pi"))[0] == 0
    assert equiv(qunity, gates(1, "gate.h %0"), "--entry-a=@h", kinds=("qunity", "mlir"))[0] == 0
    code, text = equiv(qunity, "def main = swap+", "--entry-a=@h", kinds=("qunity", "pi"))
    assert code == 1
    assert "on the input |$0>" in text


def test_a_difference_comes_with_its_input(equiv):
    code, text = equiv(gates(3, "gate.x %2 ctrl(%0, not %1)"), gates(3, ""))
    assert code == 1
    assert text.startswith("different amplitudes on the input |100>")


def test_global_phase_counts_unless_it_is_waived(equiv):
    pair = gates(1, "gate.rz(1 pi) %0"), gates(1, "gate.phase(1 pi) ctrl(%0)")
    code, text = equiv(*pair)
    assert (code, text.splitlines()[-1]) == (1, "note: --up-to-phase ignores this")
    assert equiv(*pair, "--up-to-phase")[0] == 0


def test_closed_programs_are_compared_by_outcomes(equiv):
    assert equiv("$plus", "$minus", kinds=("qunity", "qunity")) == (0, "the same outcomes\n")
    assert equiv("$plus", "$minus", "--no-measure", kinds=("qunity", "qunity"))[0] == 1


def test_an_open_program_can_be_given_an_input(equiv):
    pair = "$1", gates(1, "gate.x %0")
    codes = [equiv(*pair, f"--input={bit}", kinds=("qunity", "mlir"))[0] for bit in "01"]
    assert codes == [0, 1]


@pytest.mark.parametrize("gate_set", ["native", "cx"])
def test_a_program_is_the_same_as_its_circuit(equiv, gate_set):
    circuit = output_of("-t", "qasm3", "--gate-set", gate_set, stdin=PARTIAL)
    assert equiv(PARTIAL, circuit, kinds=("mlir", "qasm"))[0] == 0
    assert equiv(PARTIAL, circuit + "z q[0];\n", kinds=("mlir", "qasm"))[0] == 1


def test_further_qubits_of_a_circuit_must_end_clean(equiv):
    qasm = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; cx q[0], q[1]; z q[1];'
    z = gates(1, "gate.phase(1 pi) ctrl(%0)")
    assert equiv(z, qasm + "cx q[0], q[1];", kinds=("mlir", "qasm"))[0] == 0
    assert equiv(z, qasm, kinds=("mlir", "qasm"))[0] == 1


def test_different_types_differ(equiv):
    assert equiv(gates(1, ""), gates(2, ""))[0] == 1
    identity = "rig.func @main (%v: {}) {{ rig.yield %v }}".format
    code, text = equiv(identity("unit + bit"), identity("bit + unit"))
    assert code == 1
    assert "the input 11 is a value of unit + bit but not of bit + unit" in text


def test_sampling_is_said(equiv):
    code, text = equiv(gates(40, "gate.x %3 gate.x %3"), gates(40, ""))
    assert code == 0
    assert "on a sample of" in text


def test_it_cannot_tell_of_faulty_or_huge_programs(equiv):
    code, text = equiv(gates(1, ""), gates(1, "gate.x %7"))
    assert (code, "b.mlir:" in text) == (2, True)
    dense = gates(20, "\n".join(f"gate.h %{k}" for k in range(20)))
    assert equiv(dense, dense, "--limit-amplitudes=1000")[0] == 2


@pytest.mark.parametrize("target", ["qasm3", "mlir"])
def test_a_source_compares_with_what_was_printed_for_its_entry(equiv, target):
    source = "def @f : Bit -> Bit := @had end ()"
    flags = ("-f", "qunity", "--entry", "@f", "-p", "lower-to-gate", "-t", target)
    printed = output_of(*flags, stdin=source)
    kinds = ("qunity", target.rstrip("3"))
    assert equiv(source, printed, "--entry", "@f", kinds=kinds)[0] == 0
    assert equiv(source.replace("@had", "@not"), printed, "--entry", "@f", kinds=kinds)[0] == 1


def test_plain_qubits_take_a_ket_as_input(equiv):
    sides = "if let |10> then -1", "id2"
    assert equiv(*sides, "--input", "|10>", kinds=("ph", "ph"))[0] == 1
    assert equiv(*sides, "--input", "|01⟩", kinds=("ph", "ph"))[0] == 0
