"""What was stored with a release still opens, and still compiles to what it meant."""

import json

import pytest
from helpers import ROOT, output_of

from xdsl_qopt import compile_file

RELEASES = ROOT / "tests" / "stored"
STORED = sorted(RELEASES.glob("*/*.mlir"))
OPERATIONS = sorted(RELEASES.glob("*/operations/*.generic.mlir"))
SOURCES = sorted(RELEASES.glob("*/sources/*"))


def test_every_dialect_is_stored():
    dialects = {path.name.partition(".")[0] for path in STORED}
    assert dialects == {"qunity", "iflet", "pi", "qpi", "spm", "pqk", "rig", "logic", "gate"}


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_stored_ir_means_what_it_did(path, tmp_path):
    """The first line records an input and the outcomes on it."""
    record = json.loads(path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("//"))
    compiled = compile_file(path, input=record["input"])
    assert compiled.outcomes() == pytest.approx(record["outcomes"], abs=1e-6)
    circuit = tmp_path / "circuit.qasm"
    circuit.write_text(compiled.qasm(), encoding="utf-8")
    assert compile_file(circuit).outcomes() == pytest.approx(record["outcomes"], abs=1e-6)


@pytest.mark.parametrize("path", OPERATIONS, ids=lambda path: str(path.relative_to(RELEASES)))
def test_each_operation_reads_alike_in_both_stored_syntaxes(path):
    custom = path.with_name(path.name.replace(".generic", ""))
    assert output_of(path, "--split-input-file") == output_of(custom, "--split-input-file")


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: str(path.relative_to(RELEASES)))
def test_stored_sources_mean_what_they_did(path):
    record = json.loads(path.parent.with_suffix(".json").read_text(encoding="utf-8"))[path.name]
    outcomes = record.pop("outcomes")
    assert compile_file(path, **record).outcomes() == pytest.approx(outcomes, abs=1e-6)
