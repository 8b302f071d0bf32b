"""
What each platform gets, checked without its packages.

The rules here are those that `make platforms` confirms with the packages themselves.
"""

import re
from collections import Counter

import numpy as np
import pyqir
import pytest
import qirrunner
from dynamic_circuits import outcomes
from helpers import EXAMPLES, ROOT, output_of, qiskit_matrix, qopt
from platforms.outcomes import disagreement
from qiskit import qasm3
from random_circuits import random_circuit

from xdsl_qopt import compile_file, compile_string
from xdsl_qopt.backends.qasm3 import Qasm3Target
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.decompose.pipeline import Decompose

PROGRAMS = ROOT / "tests" / "platforms" / "programs"
BOTH_ARMS = PROGRAMS / "result_in_both_arms.qasm"
IN_A_BRANCH = PROGRAMS / "measured_in_a_branch.qasm"
RESET = PROGRAMS / "entangled_reset.qasm"
LOOP = PROGRAMS / "repeat_until_one.qasm"
TELEPORT = EXAMPLES / "pqk" / "teleport.pqk"
TOFFOLI = """OPENQASM 3.0; include "stdgates.inc"; qubit[3] q; bit[3] out;
h q[0]; h q[1]; ccx q[0], q[1], q[2]; h q[0]; cx q[0], q[1]; out = measure q;"""


def assert_runs(text, compiled):
    """qir-runner samples what the source means."""
    module, handler = pyqir.Module.from_ir(pyqir.Context(), text), qirrunner.OutputHandler()
    assert module.verify() is None
    qirrunner.run_bytes(module.bitcode, shots=300, rng_seed=7, output_fn=handler.handle)
    shots = [
        [(name, bit in ("1", "true")) for bit, name in re.findall(r"\t(\w+)\t(\w+)\[", shot)]
        for shot in handler.get_output().split("START")[1:]
    ]
    assert disagreement(shots, compiled.outcomes(registers=True), compiled.outputs) is None


def test_the_comparison_notices_a_wrong_chance_and_an_impossible_outcome():
    shots = [[("out", k % 2), ("err", 0)] for k in range(400)]
    assert disagreement(shots, {"0": 0.5, "1": 0.5}, 1) is None
    assert "'0' has the chance 0.25" in disagreement(shots, {"0": 0.25, "1": 0.75}, 1)
    assert "'error'" in disagreement([*shots, [("out", 0), ("err", 1)]], {"0": 0.5, "1": 0.5}, 1)


@pytest.mark.parametrize(
    ("platform", "wanted"),
    [(None, {"cnot", "ccx"}), ("qdk", {"cx", "ccx"}), ("quantinuum", {"cnot"})],
)
def test_gate_names_in_qir(platform, wanted):
    compiled = compile_string(TOFFOLI, "qasm", platform=platform, level=0)
    assert set(re.findall(r"qis__(cnot|cx|ccx|swap)__", compiled.qir())) == wanted
    assert_runs(compiled.qir(), compiled)


@pytest.mark.parametrize("platform", [None, "quantinuum"])
def test_a_result_is_read_once_right_after_its_measurement(platform):
    compiled = compile_file(BOTH_ARMS, platform=platform)
    text = compiled.qir()
    read = re.findall(r"mz__body\(.*, (ptr .*)\)\n.* = call i1 @\w+read_result\(\1\)", text)
    assert len(set(read)) == text.count("call i1") == 2
    assert "declare i1 @__quantum__rt__read_result(ptr readonly)" in text
    assert_runs(text, compiled)


@pytest.mark.parametrize("platform", [None, "quantinuum"])
def test_only_quantinuum_merges_a_bit_that_a_branch_measures(platform):
    compiled = compile_file(IN_A_BRANCH, platform=platform, level=0)
    text = compiled.qir()
    assert ("phi i1" in text) == ("bool_record_output" in text) == bool(platform)
    assert_runs(text, compiled)


@pytest.mark.parametrize("program", [TELEPORT, LOOP])
def test_qir_1_has_typed_pointers(program):
    compiled = compile_file(program, qir_version=1)
    text = output_of(program, "-t", "qir", "--qir-version", "1")
    assert text == compiled.qir()
    assert not re.search(r"\bptr\b", text)
    assert "mz__body(%Qubit*, %Result* writeonly)" in text
    assert pyqir.qir_major_version(pyqir.Module.from_ir(pyqir.Context(), text)) == 1
    assert_runs(text, compiled)


def test_qir_1_has_no_bitcode(tmp_path):
    done = qopt(TELEPORT, "-t", "qir", "--qir-version", "1", "-o", tmp_path / "a.bc")
    assert (done.status, list(tmp_path.iterdir())) == (1, [])
    assert "llvm-as" in done.err


def test_quantinuum_has_no_loop():
    done = qopt(LOOP, "--platform", "quantinuum")
    assert (done.status, done.out) == (1, "")
    assert done.err.startswith(f"{LOOP}:5:1: error: Quantinuum has no while loop")


STANDARD = {"cnot": "cx", "ccnot": "ccx", "si": "sdg", "ti": "tdg"}
STANDARD |= {"phaseshift": "p", "cphaseshift": "cp"}


def from_braket(text):
    """In Qiskit's spelling."""
    words = set(re.findall(r"[a-z]+", re.sub("//.*", "", text)))
    assert words.isdisjoint({*STANDARD.values(), "ch", "crx", "cry", "crz", "reset", "include"})
    assert not re.search("[!@]", text)
    assert len(re.findall(r"^bit", text, re.MULTILINE)) <= 1
    text = re.sub(r"\w+", lambda word: STANDARD.get(word[0], word[0]), text)
    text = re.sub(r"(\w+\[\d+\]) == 0", r"!\1", re.sub(r"(gphase\(.*\)) q\[0\]", r"\1", text))
    return text.replace(";", '; include "stdgates.inc";', 1)


@pytest.mark.parametrize("seed", range(4))
def test_an_operator_for_braket_keeps_its_phase(seed):
    circuit = transform_circuit(random_circuit(seed, qubits=3), Decompose("qir", level=0).passes())
    texts = from_braket(Qasm3Target("braket").render(circuit)), Qasm3Target().render(circuit)
    assert np.allclose(*(qiskit_matrix(text, 3, 3) for text in texts))


@pytest.mark.parametrize("program", [IN_A_BRANCH, RESET, LOOP, TELEPORT])
def test_braket_gets_one_register_that_starts_with_the_result(program):
    compiled = compile_file(program, platform="braket")
    assert compiled.qasm() == output_of(program, "--platform", "braket")
    chances = Counter()
    for key, chance in outcomes(qasm3.loads(from_braket(compiled.qasm()))).items():
        chances[key[: compiled.outputs]] += chance
    assert chances == pytest.approx(compiled.outcomes(), abs=1e-6)


def test_braket_measures_first_the_bit_that_a_run_may_skip():
    text = output_of(IN_A_BRANCH, "--platform", "braket", "-O0")
    assert "// out is c[0:0]\n// c is c[1:2]\n" in text
    assert re.search(r"bit\[3\] c;\nc\[2\] = measure q\[0\];", text)


def test_statistics_are_those_of_what_the_platform_gets():
    flags = ("-f", "qasm", "-t", "stats", "-O0")
    assert "ccx" in output_of(*flags, "--platform", "qdk", stdin=TOFFOLI)
    assert "ccx" not in output_of(*flags, "--platform", "quantinuum", stdin=TOFFOLI)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--platform", "braket", "-t", "qir"), "the platform braket takes qasm3, not qir"),
        (("--platform", "qdk", "-t", "qasm2"), "the platform qdk takes qir, not qasm2"),
        (("-t", "qasm3{platform=ibm}"), "the platform is one of qiskit, qdk"),
        (("-t", "qasm3", "--qir-version", "1"), "--qir-version goes with -t qir"),
    ],
)
def test_flags_that_do_not_go_together(flags, message):
    done = qopt(TELEPORT, *flags)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_settings_that_do_not_go_together():
    with pytest.raises(ValueError, match="takes qir, not qasm3"):
        compile_file(RESET, platform="qdk").qasm()
    for settings in ({"platform": "ibm"}, {"qir_version": 3}):
        with pytest.raises(ValueError, match=r"not (ibm|3)"):
            compile_file(RESET, **settings)
