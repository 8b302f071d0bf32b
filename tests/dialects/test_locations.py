"""Locations are on the operations, in xDSL's own attributes."""

import re

import pytest
from helpers import EXAMPLES, error_of, load, output_of
from xdsl.dialects.builtin import FileLineColLoc, IntAttr, ModuleOp, StringAttr

from xdsl_qopt.dialects.common import InvalidIR, span_of

PROGRAM = """
rig.func @main (%x: bit) {
  %y = rig.u3(1 pi, 0, 1 pi) %x LOCATION
  rig.yield %y
}
"""


def test_a_clone_keeps_its_place_and_its_text():
    function = load(PROGRAM.replace("LOCATION", "")).module.body.block.first_op
    rotation = function.body.block.first_op.clone()
    assert rotation.location == FileLineColLoc(StringAttr("test.mlir"), IntAttr(3), IntAttr(3))
    assert span_of(rotation).text == "%y"


@pytest.mark.parametrize(
    "location", ['loc("a.q":7:9)', "loc(unknown)", 'loc(callsite("f"("a.q":1:2) at "b.q":3:4))']
)
def test_a_written_location_is_kept_and_reads_back(location):
    printed = output_of("--print-debuginfo", stdin=PROGRAM.replace("LOCATION", location))
    assert f"%x {location}\n" in printed
    assert output_of("--print-debuginfo", stdin=printed) == printed


def test_an_error_shows_the_ir_that_was_read():
    wrong = PROGRAM.replace("LOCATION", 'loc("a.q":7:9)').replace(", 0,", ",")
    error = error_of(wrong)
    assert (error.file, error.line) == ("test.mlir", 3)
    assert "%y = rig.u3" in str(error)


def test_an_error_names_a_location_that_a_host_made():
    module = ModuleOp([])
    module.location = FileLineColLoc(StringAttr("host.py"), IntAttr(12), IntAttr(5))
    assert str(InvalidIR(module, "wrong")) == "host.py:12:5: error: wrong"


@pytest.mark.parametrize(
    "example",
    [
        "qunity/retry.qunity",
        "iflet/grover.ph",
        "pi/adder.pi",
        "qpi/simon.qpi",
        "spm/fourier5.spm",
        "pqk/teleport.pqk",
        "qasm/repeat_until_success.qasm",
        "imports/search.pqk",
    ],
)
def test_every_gate_and_measurement_has_a_place_in_the_source(example):
    pipeline = "lower-to-gate,optimize{dynamic=true},decompose{dynamic=true}"
    printed = output_of(EXAMPLES / example, "-p", pipeline, "--print-debuginfo")
    # The global phase is the sum of many.
    steps = re.findall(r"gate\.(?:[xyh] |r[xyz]\(|measure|phase.*ctrl).*", printed)
    assert steps
    assert [step for step in steps if f'loc("{EXAMPLES}' not in step] == []
