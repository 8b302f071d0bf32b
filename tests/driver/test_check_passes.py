from dataclasses import dataclass, replace

import pytest
from helpers import EXAMPLES, load, qopt

from xdsl_qopt.dialects.gate.circuit import Alloc, Fate, Gate, Kind, Measure, Release, phase
from xdsl_qopt.driver.check_passes import PassChecker
from xdsl_qopt.driver.compilation import Compilation
from xdsl_qopt.driver.pipeline import parse_passes
from xdsl_qopt.driver.universe import installed, new_context
from xdsl_qopt.passes.base import CircuitPass
from xdsl_qopt.support.errors import CompileError

ROTATE_TRIT = """
rig.func @main (%v: unit + bit) {
  %w = rig.direct_sum %v : unit + bit
  case 0 -> right 0 do { rig.phase(0.25 pi) rig.yield }
  case right 0 -> right 1 do { rig.yield }
  case right 1 -> 0 do { rig.yield }
  rig.yield %w
}
"""

WITH_ANCILLA = """
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  %t = gate.alloc
  gate.x %t ctrl(%a, %b)
  gate.phase(0.25 pi) ctrl(%t)
  gate.x %t ctrl(%a, %b)
  gate.release zero %t
  func.return
}
"""


@dataclass(frozen=True)
class Wrong(CircuitPass):
    """Changes the meaning on purpose."""

    name = "wrong"

    how: str = "phase"

    def transform(self, circuit):
        steps = list(circuit.steps)
        if self.how == "uncompute":
            del steps[max(k for k, s in enumerate(steps) if type(s) is Gate and s.kind is Kind.X)]
        elif self.how == "dephase":
            steps.append(Measure(circuit.outputs[0], 0))
        elif self.how == "padding":
            steps.insert(0, phase(1, ~circuit.inputs[0], circuit.inputs[1]))
        elif self.how == "idle discard":
            steps += [Alloc(9), Release(9, Fate.DISCARD), phase(0.5)]
        else:
            steps.append(phase(0.5))
        return replace(circuit, steps=steps)


def check(source, *passes):
    module = load(source).module
    Compilation(new_context(), module, [PassChecker(module).after]).run(passes)


@pytest.mark.parametrize("flags", [[], ["--input", "10"], ["--gate-set", "clifford+t"]])
def test_the_default_pipeline_passes_and_prints_the_same(flags):
    checked = qopt("-t", "qasm3", "--check-passes", *flags, stdin=ROTATE_TRIT)
    assert (checked.status, checked.err) == (0, "")
    assert checked.out == qopt("-t", "qasm3", *flags, stdin=ROTATE_TRIT).out


def test_a_users_wrong_pass_is_named(monkeypatch):
    monkeypatch.setitem(installed().all_passes, "wrong", lambda: Wrong)
    done = qopt("-p", "lower-to-gate,wrong,optimize", "--check-passes", stdin=ROTATE_TRIT)
    assert (done.status, done.out) == (1, "")
    assert "<stdin>:2:1: error: the pass wrong changes the meaning of @main" in done.err
    assert "different global phases" in done.err


@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ("uncompute", "released as zero"),
        ("dephase", "density matrices"),
        ("idle discard", "global phases"),
    ],
)
def test_each_kind_of_change_is_noticed(how, cause):
    with pytest.raises(CompileError, match=f"(?s)the pass wrong changes.*{cause}"):
        check(WITH_ANCILLA, Wrong(how))


def test_bit_strings_that_encode_no_value_may_change():
    check(ROTATE_TRIT, *parse_passes("lower-to-gate"), Wrong("padding"))
    with pytest.raises(CompileError, match="the pass wrong"):
        check(WITH_ANCILLA, Wrong("padding"))


def test_what_is_too_large_to_check_is_said():
    done = qopt("-p", "optimize", "--check-passes", "--limit-amplitudes", 2, stdin=WITH_ANCILLA)
    assert done.status == 0
    assert "warning: @main is not checked" in done.err


@pytest.mark.parametrize(
    "example",
    ["qunity/retry.qunity", "iflet/gates.ph", "pi/weekday.pi", "qpi/bell.qpi", "pqk/teleport.pqk"],
)
def test_every_dialect_on_the_way_down_is_checked(example):
    done = qopt(EXAMPLES / example, "-t", "qasm3", "--gate-set=cx", "--dynamic", "--check-passes")
    assert (done.status, done.err) == (0, "")


def test_another_phi_is_not_taken_for_a_fault():
    pipeline = 'amalgamate{phi="pi/6"},lower-to-gate'
    done = qopt(EXAMPLES / "qpi/bell.qpi", "-p", pipeline, "--check-passes")
    assert done.status == 0
    assert "amalgamate is not checked" in done.err
