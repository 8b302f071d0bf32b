"""The first seeds of the long run, and proof that the fuzzers can fail."""

import pytest
from fuzz import qiskit_meaning
from fuzz.campaign import run_case
from fuzz.differential import GENERATORS
from fuzz.mutation import SYNTAXES
from helpers import EXAMPLES, output_of

from xdsl_qopt.backends.qasm3 import Qasm3Target

THREE_EIGHTHS = 'include "stdgates.inc"; qubit q; s q; t q;'


def assert_no_faults(results):
    assert not (faults := [each for each in results if each.fault]), faults[0].details
    assert sum(each.is_skipped for each in results) < len(results) / 2


@pytest.mark.parametrize("generator", GENERATORS)
def test_random_programs_mean_what_their_circuits_do(generator):
    assert_no_faults([run_case(generator, seed) for seed in range(20)])


def test_canonicalize_keeps_a_circuit_in_clifford_t():
    pipeline = "lower-to-gate,decompose{gate-set=clifford+t level=0},canonicalize"
    printed = output_of("-f", "qasm", "-p", pipeline, "-t", "qasm3", stdin=THREE_EIGHTHS)
    assert ("t q[0];" in printed, "p(" in printed) == (True, False)


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_damaged_programs_get_a_circuit_or_a_located_error(syntax):
    assert_no_faults([run_case(f"mutant-{syntax}", seed) for seed in range(32)])


@pytest.mark.parametrize(
    ("extra", "cause"),
    [("gphase(0.1);", "global phases"), ("z q[0];", "different")],
)
def test_a_wrong_circuit_is_noticed(monkeypatch, extra, cause):
    render = Qasm3Target.render
    monkeypatch.setattr(Qasm3Target, "render", lambda *args: f"{render(*args)}{extra}\n")
    faults = (run_case("rig", seed).fault for seed in range(20))
    assert any(fault and cause in fault for fault in faults)


def test_a_traceback_is_noticed(monkeypatch):
    monkeypatch.setattr(Qasm3Target, "render", lambda *_: 1 // 0)
    faults = (run_case("mutant-iflet", seed).fault for seed in range(100))
    assert any(fault and "ZeroDivisionError" in fault for fault in faults)


@pytest.mark.parametrize("example", ["pqk/teleport.pqk", "spm/fourier5.spm"])
def test_parsing_piecewise_gives_the_same_circuit(example):
    text = output_of(EXAMPLES / example, "-t", "qasm3")
    assert qiskit_meaning.load(text, piecewise=True) == qiskit_meaning.load(text)
