"""The flags of `qopt`, and how it ends."""

import json

import pytest
from helpers import EXAMPLES, output_of, qopt

from xdsl_qopt.passes import PASSES

ADDER = EXAMPLES / "qasm" / "adder.qasm"
SEARCH = EXAMPLES / "imports" / "grover.qunity"

TWO_FUNCTIONS = """
func.func private @inner(%q: !gate.qubit) {
  gate.h %q
  func.return
}
func.func @main(%q: !gate.qubit) {
  gate.call @inner(%q)
  gate.y %q
  func.return
}
"""

NESTED_CONTROLS = """
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) {
  gate.control ctrl(%a, %b) {
    gate.h %c
    gate.ry(0.3) %d ctrl(%c)
    gate.h %d
  }
  func.return
}
"""


def stats(*args, stdin=""):
    return json.loads(output_of(*args, "-t", "stats", "--json", stdin=stdin))


def test_without_a_pipeline_the_source_dialect_is_printed():
    assert "qunity.def @main" in output_of(SEARCH)


@pytest.mark.parametrize(
    "pipeline",
    [
        "builtin.module(lower-to-gate,optimize{level=1})",
        " builtin.module( lower-to-gate ,\n optimize{ level = 1 } ) ",
        "builtin.module(builtin.module(lower-to-gate),optimize{level=1})",
    ],
)
def test_both_spellings_of_a_pipeline_agree(pipeline):
    expected = output_of(SEARCH, "-p", "lower-to-gate,optimize{level=1}")
    assert output_of(SEARCH, f"--pass-pipeline={pipeline}") == expected


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["-O0"],
        ["--gate-set", "cx", "--dynamic"],
        ["--gate-set", "clifford+t", "--precision", "1e-7"],
        ["--gate-set", "cx", "--max-qubits", "3"],
    ],
)
def test_the_printed_pipeline_gives_the_same_circuit(flags):
    pipeline = output_of(SEARCH, "--print-pipeline", *flags)
    assert "lower-to-gate" not in pipeline
    assert "optimize" not in pipeline
    assert output_of(SEARCH, "-p", pipeline, "-t", "qasm3") == output_of(
        SEARCH, "-t", "qasm3", *flags
    )


def test_without_a_file_the_pipeline_serves_every_language():
    pipeline = output_of("--print-pipeline")
    assert {"amalgamate", "qunity-to-rig", "pqk-to-gate"} <= set(pipeline.split(","))
    assert stats(SEARCH, "-p", pipeline) == stats(SEARCH)


def test_watching_the_passes_does_not_change_the_result(tmp_path):
    done = qopt(
        ADDER, "-t", "qasm3", "--print-between-passes", "--time-passes", "-o", tmp_path / "out"
    )
    assert "IR after cancel-gates:\nbuiltin.module" in done.out
    assert ("Pass cancel-gates took" in done.err, "took" in done.out) == (True, False)
    assert (tmp_path / "out").read_text() == output_of(ADDER, "-t", "qasm3")


def test_a_named_pipeline_is_shown_as_one_pass():
    shown = output_of(ADDER, "-p", "lower-to-gate,optimize", "--print-between-passes")
    assert "IR after lower-to-gate:" in shown
    assert "cancel-gates" not in shown


def test_help_names_every_pass_and_none_of_the_stock_ones():
    text = output_of("--help")
    assert all(f"\n  {name}" in text for name in PASSES)
    assert "riscv" not in text


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-p", "optimise"], "there is no pass optimise; did you mean optimize?"),
        (["-p", "optimize{levl=1}"], "in the options of optimize"),
        (["-p", "optimize{"], "cannot parse"),
        (["-p", "builtin.module(optimize"], "brackets"),
        (["-p", "builtin.module(func.fun(cse))"], "not in 'func.fun'"),
        (["-t", "qasm"], "did you mean qasm3?"),
        (["-f", "qunty"], "did you mean qunity?"),
        (["--json"], "go with -t stats"),
        (["--qir-profile", "base"], "goes with -t qir"),
        (["--gate-set", "clifford+t", "--precision", "nan"], "between 0 and 1"),
        (["--max-qubits", "-1"], "whole number"),
    ],
)
def test_bad_options(flags, message):
    done = qopt(ADDER, *flags)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_flags_that_have_no_effect_are_pointed_out():
    assert "ignores --gate-set" in qopt(ADDER, "--gate-set", "cx").err
    assert "ignores -O" in qopt(ADDER, "-p", "optimize", "-O1").err


def test_a_backend_names_the_missing_pass():
    assert "add the pass lower-to-gate" in qopt(SEARCH, "-p", "", "-t", "qasm3").err
    assert "add the pass fold-controls" in qopt("-p", "", "-t", "text", stdin=NESTED_CONTROLS).err


def test_a_target_for_another_machine_refuses_without_a_traceback():
    assert "cannot take this program" in qopt(ADDER, "-t", "riscv-asm").err


def test_entry_picks_a_function_of_ir():
    assert stats("-O0", stdin=TWO_FUNCTIONS)["by_kind"] == {"h": 1, "y": 1}
    assert stats("-O0", "--entry", "@inner", stdin=TWO_FUNCTIONS)["by_kind"] == {"h": 1}
    assert "did you mean @inner?" in qopt("--entry", "iner", stdin=TWO_FUNCTIONS).err


def test_without_main_the_only_public_function_is_the_program():
    renamed = TWO_FUNCTIONS.replace("@main", "@outer")
    assert stats("-O0", stdin=renamed)["gates"] == 2
    done = qopt("-t", "stats", stdin=renamed.replace("private ", ""))
    assert "pick one of @inner, @outer with --entry" in done.err


def test_input_closes_a_program_and_no_measure_leaves_its_result():
    flags = (SEARCH, "--entry", "@search", "--input", "000", "-t", "qasm3")
    assert output_of(*flags) == output_of(SEARCH, "-t", "qasm3")
    assert "measure" not in output_of(*flags, "--no-measure")
    assert "measure" not in output_of(SEARCH, "-t", "qasm3", "--no-measure")


@pytest.mark.parametrize(
    ("bits", "message"), [("0", "takes 2 bits, not 1"), ("01", "encodes no value of the type")]
)
def test_an_input_must_be_a_value(bits, message):
    identity = "rig.func @main (%x: unit + bit) { rig.yield %x }"
    done = qopt("--input", bits, "-t", "qasm3", stdin=identity)
    assert done.status == 1
    assert message in done.err


def test_max_qubits_gives_up_ancillas_and_then_says_how_many_are_needed():
    assert stats("-O0", stdin=NESTED_CONTROLS)["qubits"] == 5
    for gate_set in ("native", "cx"):
        flags = ("-O0", "--gate-set", gate_set, "--max-qubits")
        assert stats(*flags, 4, stdin=NESTED_CONTROLS)["qubits"] == 4
        done = qopt(*flags, 3, "-t", "stats", stdin=NESTED_CONTROLS)
        assert done.status == 1
        assert "4 qubits" in done.err


def test_bitcode_goes_to_a_file_that_ends_in_bc(tmp_path):
    output_of(ADDER, "-t", "qir", "-o", tmp_path / "adder.bc")
    assert (tmp_path / "adder.bc").read_bytes().startswith(b"BC\xc0\xde")


def test_limits_have_flags():
    done = qopt(ADDER, "--limit-circuit-size", "100")
    assert done.status == 1
    assert "more than 100 bytes of IR or OpenQASM; --limit-circuit-size raises" in done.err
    assert "more than 5 qubits" in qopt(ADDER, "--limit-qubits", "5").err


def test_printed_circuits_have_a_size_limit_of_their_own():
    source = ("-f", "qunity", "--limit-source-size", "300")
    printed = output_of(*source, stdin="$plus |> lambda b -> (b, b)")
    assert len(printed) > 300
    assert output_of("--limit-source-size", "300", stdin=printed) == printed
    assert "--limit-circuit-size raises" in qopt("--limit-circuit-size", "300", stdin=printed).err
    assert "--limit-source-size raises" in qopt(*source, stdin="()" + " " * 300).err
