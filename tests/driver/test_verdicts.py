"""What the commands say holds for the whole of a result, or they say what they left out."""

import json
from dataclasses import dataclass, replace
from pathlib import Path

import pytest
from helpers import EXAMPLES, output_of, qopt

from xdsl_qopt import compile_file
from xdsl_qopt.backends import placement
from xdsl_qopt.dialects.gate.circuit import Measure, Reset
from xdsl_qopt.driver import check_passes, equiv, run
from xdsl_qopt.driver.universe import installed
from xdsl_qopt.passes.base import CircuitPass

FAULTS = Path(__file__).with_name("faults")
HEADER = 'OPENQASM 3.0; include "stdgates.inc";\n'
COINS = (
    HEADER
    + "qubit[2] q; bit[1] out; bit[20] syn;"
    + "".join(f"h q[1]; syn[{k}] = measure q[1];" for k in range(20))
    + "out[0] = measure q[0];"
)


@pytest.fixture
def command(capsys):
    def command(module, *args):
        return module.status([*map(str, args)]), "".join(capsys.readouterr())

    return command


@pytest.mark.parametrize(
    ("pair", "flags", "cause"),
    [
        ("second_register_*", [], "0 syn=1 with 1.000000"),
        ("lifted_*", [], "lifted=1"),
        ("widths_*", [], "different types"),
        ("small_phase_*", [], "different amplitudes on the input"),
        ("small_phase_*", ["--up-to-phase"], "|111111111111>"),
    ],
)
def test_these_differ(command, pair, flags, cause):
    code, text = command(equiv, *sorted(FAULTS.glob(pair)), *flags)
    assert (code, cause in text) == (1, True), text


def test_a_register_can_be_left_out(command):
    assert command(equiv, *FAULTS.glob("lifted_*"), "--ignore-register", "lifted")[0] == 0
    assert command(equiv, *FAULTS.glob("lifted_*"), "--ignore-register", "lift")[0] == 2


def test_a_closed_program_is_not_an_operator(command, write):
    closed, operator = write("a.qunity", "$plus"), write("b.qasm", HEADER + "qubit q; h q;")
    assert command(equiv, closed, operator)[0] == 1
    assert command(equiv, closed, operator, "--no-measure")[0] == 1
    assert command(equiv, closed, operator, "--input", "0")[0] == 0


def test_declared_outputs_are_not_taken_for_ancillas(command, write):
    wider = write("b.qasm", HEADER + "// qopt: inputs 1, outputs 2\nqubit[2] q;")
    assert command(equiv, write("a.ph", "id"), wider)[0] == 1


def test_all_inputs_are_claimed_only_when_each_was_cleared(command, write):
    plain = write("a.qasm", HEADER + "qubit[8] q;")
    nearly = write("b.qasm", HEADER + "qubit[8] q; gphase(0.0000009);")
    assert command(equiv, plain, plain) == (0, "the same amplitudes on all 256 inputs\n")
    code, text = command(equiv, plain, nearly)
    assert (code, "on all" in text, "sampled" in text) == (0, False, True)


def test_many_random_bits_are_compared_a_few_at_a_time(command, write):
    coins, last_is_fixed = write("a.qasm", COINS), COINS + "reset q[1]; syn[19] = measure q[1];"
    code, text = command(equiv, coins, coins)
    assert (code, "a few at a time" in text) == (0, True)
    twins = COINS + "syn[3] = measure q[1]; syn[17] = measure q[1];"
    assert command(equiv, coins, write("b.qasm", twins))[0] == 1
    code, text = command(equiv, coins, write("b.qasm", last_is_fixed))
    assert (code, "syn[19]=1" in text) == (1, True)
    assert "0  syn[19]=1  0.500000" in command(run, coins)[1]


@pytest.mark.parametrize("flags", [[], ["--dynamic", "--gate-set", "cx"]])
@pytest.mark.parametrize("example", ["pqk/teleport.pqk", "qunity/lists.qunity"])
def test_a_source_is_the_same_as_its_circuit_with_all_that_a_backend_adds(
    command, write, example, flags
):
    printed = write("a.qasm", output_of(EXAMPLES / example, "-t", "qasm3", *flags))
    assert command(equiv, EXAMPLES / example, printed)[0] == 0


def test_the_registers_that_openqasm_2_adds_are_left_out(command, write):
    text = """include "stdgates.inc"; qubit[3] q; bit[3] c; h q; c = measure q;
    if (c[1]) x q[0]; if (c[2]) h q[0]; c[0] = measure q[0];"""
    printed = output_of(source := write("a.qasm", text), "-t", "qasm2")
    assert "creg scratch0" in printed
    assert command(equiv, source, write("b.qasm", printed))[0] == 0


def test_two_circuits_with_err_are_compared_in_phase_and_in_failing_runs(command, write):
    path = FAULTS / "reuse_before_flag.qasm"
    code, text = command(equiv, path, write("b.qasm", path.read_text() + "gphase(1);"))
    assert (code, "different global phases" in text) == (1, True)
    flipped = write("c.qasm", path.read_text() + "if (err[0]) { x q[0]; }")
    code, text = command(equiv, path, flipped)
    assert (code, "only runs that fail differ" in text) == (1, True)
    assert command(equiv, path, flipped, "--ignore-register", "err")[0] == 0
    assert command(run, path, "--matrix")[0] == 0


def test_a_users_err_is_shown_with_the_other_bits(command, write):
    text = "qubit[2] q; bit err; bit c; x q; err = measure q[0]; c = measure q[1];"
    path = write("a.qasm", HEADER + text)
    assert "error  1.000000" in command(run, path)[1]
    assert "1  err=1  1.000000" in command(run, path)[1]
    assert compile_file(path).outcomes() == {"error": 1}
    assert compile_file(path).outcomes(registers=True) == {"1 err=1": 1}


def test_a_run_shows_every_register(command):
    path = FAULTS / "second_register_a.qasm"
    assert "with the registers:\n0  syn=1  1.000000" in command(run, path)[1]
    assert "0  syn=1  7 " in command(run, path, "--shots", 7)[1]
    (record,) = json.loads(command(run, FAULTS / "lifted_b.pqk", "--json")[1])["registers"]
    assert (record["registers"], record["probability"]) == ({"lifted": "1"}, 1)
    assert compile_file(path).outcomes() == {"0": 1}
    assert compile_file(path).outcomes(registers=True) == {"0 syn=1": 1}


def test_a_run_has_a_limit_on_steps(command):
    for path in (EXAMPLES / "qunity/grover.qunity", EXAMPLES / "qasm/adder.qasm"):
        code, text = command(run, path, "--limit-steps", 10)
        assert (code, "--limit-steps raises the limit" in text) == (1, True)


def test_an_approximation_within_its_precision_is_no_fault(command, write):
    flags = [FAULTS / "coarse_precision.qasm", "--gate-set=clifford+t", "--precision=0.2"]
    done = qopt(*flags, "--check-passes", "-t", "qasm3")
    assert (done.status, done.err) == (0, "")
    printed = write("a.qasm", done.out)
    assert command(equiv, flags[0], printed, "--tolerance=0.4")[0] == 0
    assert command(equiv, flags[0], printed, "--tolerance=0.001")[0] != 0


@pytest.mark.parametrize("name", ["flag_lost", "flag_lost_dynamic", "reuse_before_flag"])
def test_failing_runs_are_checked_down_to_the_placed_circuit(name):
    done = qopt(FAULTS / f"{name}.qasm", "--check-passes", "--gate-set=cx", "--dynamic", "-t=qasm3")
    assert (done.status, done.err) == (0, "")


FLAGGED = """func.func @main(%a: !gate.qubit) {
  %f = gate.alloc
  gate.x %f ctrl(%a)
  gate.release flag %f
  %d = gate.alloc
  gate.h %d
  gate.release discard %d
  %e = gate.alloc
  gate.x %a ctrl(%e)
  gate.release zero %e
  func.return
}"""


@pytest.mark.parametrize("lost", [Measure, Reset])
def test_a_fault_in_placing_is_named(monkeypatch, lost):
    def place(circuit, reuse):
        right = placement.place(circuit, reuse)
        return replace(right, steps=[step for step in right.steps if type(step) is not lost])

    flags = ["-O0", "--check-passes", "-t", "qasm3"]
    assert qopt(*flags, stdin=FLAGGED).status == 0
    monkeypatch.setattr(check_passes, "place", place)
    assert "placing the qubits changes the meaning" in qopt(*flags, stdin=FLAGGED).err


def test_a_pass_that_loses_a_register_bit_is_named(monkeypatch, write):
    @dataclass(frozen=True)
    class Forget(CircuitPass):
        name = "forget"

        def transform(self, circuit):
            bit = circuit.registers["syn"][-1]
            steps = [step for step in circuit.steps if getattr(step, "bit", None) != bit]
            return replace(circuit, steps=steps)

    monkeypatch.setitem(installed().all_passes, "forget", lambda: Forget)
    done = qopt(write("a.qasm", COINS), "-p", "forget", "--check-passes")
    assert "the pass forget changes the meaning" in done.err


def doubling(levels, leaf):
    """Functions that each call the one before twice, and a loop around the last."""
    text = f"func.func private @f0(%a: !gate.qubit, %b: !gate.qubit) {{ {leaf} func.return }}\n"
    for k in range(levels):
        text += f"""func.func private @f{k + 1}(%a: !gate.qubit, %b: !gate.qubit) {{
            gate.call @f{k}(%a, %b) gate.call @f{k}(%b, %a) func.return
        }}\n"""
    return f"""{text}func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) {{
        %0 = arith.constant 0 : index %1 = arith.constant 1 : index %n = arith.constant 3 : index
        scf.for %i = %0 to %n step %1 {{ gate.call @f{levels}(%c, %a) gate.h %b }}
        MORE func.return
    }}"""


@pytest.mark.parametrize(
    ("leaf", "more"),
    [
        ("gate.ry(0.1) %a gate.x %b ctrl(%a)", "gate.call adjoint @f5(%a, %c) ctrl(not %b)"),
        (
            """gate.ry(0.4) %a %m = gate.bit %was = gate.read %m scf.if %was { gate.h %b }
            gate.measure %a -> %m %is = gate.read %m scf.if %is { gate.ry(0.3) %b }
            %f = gate.alloc gate.ry(0.1) %f ctrl(%b) gate.release flag %f""",
            "",
        ),
    ],
)
def test_calls_and_loops_are_followed_as_they_stand(command, write, leaf, more):
    kept = write("kept.mlir", doubling(5, leaf).replace("MORE", more))
    flat = write("flat.mlir", output_of(kept, "-p", "inline-calls,unroll-loops"))
    assert "call" not in flat.read_text()
    assert command(equiv, kept, flat)[0] == 0
    assert command(run, kept, "--limit-gates", 45)[0] == 0


def test_a_later_flag_does_not_excuse_a_clean_release(command, write):
    text = """func.func @main(%a: !gate.qubit) {
      %t = gate.alloc %f = gate.alloc
      gate.x %t ctrl(%a) gate.x %f ctrl(%a)
      gate.release zero %t gate.release flag %f
      func.return
    }"""
    assert command(run, write("a.mlir", text), "--input", "1")[0] == 0
    assert command(run, write("a.mlir", text.replace("zero", "clean")), "--input", "1")[0] == 1
