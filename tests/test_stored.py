"""IR that a release printed still opens, and still compiles to what it meant."""

import json

import pytest
from helpers import ROOT

from xdsl_qopt import compile_file

STORED = sorted((ROOT / "tests" / "stored").glob("*/*.mlir"))


def test_every_dialect_is_stored():
    dialects = {path.name.partition(".")[0] for path in STORED}
    assert dialects == {"qunity", "iflet", "pi", "qpi", "spm", "pqk", "rig", "gate"}


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_stored_ir_means_what_it_did(path, tmp_path):
    """The first line records an input and the outcomes on it."""
    record = json.loads(path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("//"))
    compiled = compile_file(path, input=record["input"])
    assert compiled.outcomes() == pytest.approx(record["outcomes"], abs=1e-6)
    circuit = tmp_path / "circuit.qasm"
    circuit.write_text(compiled.qasm(), encoding="utf-8")
    assert compile_file(circuit).outcomes() == pytest.approx(record["outcomes"], abs=1e-6)
