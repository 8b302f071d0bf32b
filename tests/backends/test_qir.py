"""QIR obeys the rules of its profile, and qir-runner samples what the circuit means."""

import math
import re
from collections import Counter

import pyqir
import pytest
import qirrunner
from helpers import EXAMPLES, output_of, qopt
from random_circuits import random_circuit

from xdsl_qopt.backends.qir.target import QirTarget
from xdsl_qopt.dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Reset,
    flip,
)
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.decompose.pipeline import Decompose
from xdsl_qopt.passes.gate.defer_measurements import DeferMeasurements
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.semantics.mixtures import distribution
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.shapes import format_bits

SHOTS = 400
GATES = {
    *(f"{name}__body" for name in [*"hxyzst", "rx", "ry", "rz", "cnot", "cz", "ccx", "swap"]),
    "s__adj",
    "t__adj",
}
TELEPORT = EXAMPLES / "pqk" / "teleport.pqk"


def calls(block):
    found = [each for each in block.instructions if isinstance(each, pyqir.Call)]
    return [(re.sub("__quantum__(qis|rt)__", "", each.callee.name), each.args) for each in found]


def profile_of(text):
    """Checks the rules of the profile that the module names."""
    module = pyqir.Module.from_ir(pyqir.Context(), text)
    assert module.verify() is None
    (main,) = filter(pyqir.is_entry_point, module.functions)
    assert "define i64 @main()" in text
    assert str(main.basic_blocks[-1].terminator).strip() == "ret i64 0"
    assert "output_labeling_schema" in main.attributes.func
    assert (pyqir.qir_major_version(module), pyqir.qir_minor_version(module)) == (2, 0)
    assert pyqir.dynamic_qubit_management(module) is False
    assert pyqir.dynamic_result_management(module) is False
    for function in module.functions:
        if re.search("mz|reset", function.name):
            assert "irreversible" in function.attributes.func
    assert "mz__body" not in text or "mz__body(ptr, ptr writeonly)" in text
    assert "read_result" not in text or "read_result(ptr readonly)" in text

    blocks, qubits, results, labels = main.basic_blocks, set(), set(), []
    order = {block.name: index for index, block in enumerate(blocks)}
    written_before = {blocks[0].name: set()}
    for block in blocks:
        written = set(written_before[block.name])
        for name, args in calls(block):
            ids = [pyqir.ptr_id(arg) for arg in args if re.match("ptr (null|inttoptr)", str(arg))]
            if name == "mz__body":
                qubits.add(ids[0])
                written.add(ids[1])
            elif name in GATES | {"reset__body"}:
                qubits.update(ids)
            elif name in ("read_result", "result_record_output"):
                assert ids[0] in written
            else:
                assert name in ("initialize", "tuple_record_output", "array_record_output")
            if name.endswith("record_output"):
                assert block.name == blocks[-1].name
                labels.append(pyqir.extract_byte_string(args[1]))
        results |= written
        for successor in block.terminator.successors:
            assert order[successor.name] > order[block.name]
            written_before[successor.name] = written_before.get(successor.name, written) & written
    assert qubits == set(range(pyqir.required_num_qubits(main)))
    assert results == set(range(pyqir.required_num_results(main)))
    assert len(set(labels)) == len(labels)
    assert [name for name, _ in calls(blocks[0])] == ["initialize"]

    profile = main.attributes.func["qir_profiles"].string_value
    if profile == "base_profile":
        _, gates, measurements, output = map(calls, blocks)
        assert {name for name, _ in gates} <= GATES
        assert {name for name, _ in measurements} <= {"mz__body"}
        assert len({pyqir.ptr_id(args[0]) for _, args in measurements}) == len(measurements)
        assert all(name.endswith("record_output") for name, _ in output)
    return profile.removesuffix("_profile")


def assert_samples(program, wanted, registers=("out",)):
    """Outcomes are the named registers in a row."""
    handler, counts = qirrunner.OutputHandler(), Counter()
    if isinstance(program, str):
        program = pyqir.Module.from_ir(pyqir.Context(), program).bitcode
    qirrunner.run_bytes(program, shots=SHOTS, rng_seed=7, output_fn=handler.handle)
    for shot in handler.get_output().split("START")[1:]:
        bits = {
            name: "".join(re.findall(rf"RESULT\t(\d)\t{name}\[", shot))
            for name in (*registers, "err")
        }
        counts["error" if "1" in bits.pop("err") else "".join(bits.values())] += 1 / SHOTS
    wanted = {**wanted, "error": max(0, 1 - sum(wanted.values()))}
    for key in {*counts, *wanted}:
        chance = wanted.get(key, 0)
        slack = 5 * math.sqrt(chance * abs(1 - chance) / SHOTS) + 2 / SHOTS * (chance > 1e-9)
        assert counts[key] == pytest.approx(chance, abs=slack + 1e-6), key


@pytest.mark.parametrize("profile", ["auto", "base", "adaptive"])
@pytest.mark.parametrize("seed", range(9))
def test_random_circuits(seed, profile):
    circuit = random_circuit(
        seed, qubits=3, steps=14, closed=True, measured=True, flags=True, discards=True,
        measurements=bool(seed % 3),
    )  # fmt: skip
    meaning = circuit_meaning(circuit, registers=circuit.registers)
    chances = distribution(meaning.run({0: 1}))
    passes = [DeferMeasurements()] * (profile == "base") + [*Decompose(gate_set="qir").passes()]
    text = QirTarget(profile).render(transform_circuit(circuit, passes))
    assert profile in ("auto", profile_of(text))
    wanted = {format_bits(key, meaning.output_shape.width): p for key, p in chances.items()}
    assert_samples(text, wanted, ("out", *circuit.registers))


@pytest.mark.parametrize(
    ("flags", "profile"), [((), "adaptive"), (("--qir-profile", "base"), "base")]
)
@pytest.mark.parametrize(
    ("example", "outcomes"),
    [
        ("teleport", {"0": 0.75, "1": 0.25}),
        ("conditional_measurement", {"0": 0.25, "1": 0.75}),
        ("repetition_code", {"000": 0.75, "100": 0.25}),
    ],
)
def test_dynamic_circuits(example, outcomes, flags, profile):
    text = output_of(EXAMPLES / "pqk" / f"{example}.pqk", "-t", "qir", *flags)
    assert profile_of(text) == profile
    assert_samples(text, outcomes)


@pytest.mark.parametrize(
    ("language", "source", "flags", "outcomes"),
    [
        ("qunity", "$plus |> lambda x -> (x, x)", (), {"00": 0.5, "11": 0.5}),
        ("iflet", "if let |1> x |-> then -1", ("--input", "10"), {"11": 1}),
        ("pi", "def main = ccx", ("--input", "110"), {"111": 1}),
        ("qpi", "def main = plus >>> assertZero >>> one", (), {"1": 0.5}),
        ("spm", "iso main : B <-> B = { | tt <-> ff | ff <-> tt }", ("--input", "0"), {"1": 1}),
        ("pqk", "def main = CNOT", ("--input", "10"), {"11": 1}),
    ],
)
def test_every_language(language, source, flags, outcomes):
    text = output_of("-f", language, "-t", "qir", *flags, stdin=source)
    profile_of(text)
    assert_samples(text, outcomes)


HADAMARD = Gate(Kind.H, (0,))


@pytest.mark.parametrize(
    ("steps", "automatic", "outcomes"),
    [
        ([HADAMARD, Measure(0, 0), Alloc(1), flip(1, 0)], "base", {"00": 0.5, "11": 0.5}),
        ([HADAMARD, Measure(0, 0), HADAMARD, Alloc(1)], "adaptive", {"00": 0.5, "10": 0.5}),
        ([HADAMARD, Alloc(1), flip(1, 0), Reset(0)], "adaptive", {"00": 0.5, "01": 0.5}),
        (
            [Alloc(2), flip(2), flip(0, 2), Release(2, Fate.DISCARD), Alloc(1)],
            "adaptive",
            {"10": 1},
        ),
        ([Alloc(2), flip(2), flip(0, 2), flip(2), Release(2), Alloc(1)], "base", {"10": 1}),
    ],
)
def test_base_is_chosen_only_where_it_is_free(steps, automatic, outcomes):
    circuit = Circuit((), [Alloc(0), *steps], (0, 1), measured=True)
    for option, profile in (("auto", automatic), ("base", "base"), ("adaptive", "adaptive")):
        text = QirTarget(option).render(circuit)
        assert profile_of(text) == profile
        assert_samples(text, outcomes)


def test_a_bit_that_a_branch_skips_is_zero():
    steps = [Alloc(0), HADAMARD, Measure(0, 0), If(0, (Measure(0, 1),)), If(1, (flip(0),))]
    text = QirTarget().render(Circuit((), steps, (0,), True, {"lifted": (0, 1)}))
    assert profile_of(text) == "adaptive"
    assert_samples(text, {"000": 0.5, "011": 0.5}, ("out", "lifted"))


def test_bitcode(tmp_path):
    output_of(TELEPORT, "-t", "qir", "-o", tmp_path / "teleport.bc")
    bitcode = (tmp_path / "teleport.bc").read_bytes()
    assert profile_of(str(pyqir.Module.from_bitcode(pyqir.Context(), bitcode))) == "adaptive"
    assert_samples(bitcode, {"0": 0.75, "1": 0.25})


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--entry", "teleport"), "--input"),
        (("-p", "lower-to-gate", "--qir-profile", "base"), "add the pass defer-measurements"),
    ],
)
def test_refusals_say_what_to_do(flags, message):
    done = qopt(TELEPORT, "-t", "qir", *flags)
    assert (done.status, done.out) == (1, "")
    assert message in done.err


def test_a_gate_outside_the_set_names_the_pass():
    circuit = Circuit((), [Alloc(0), Alloc(1), Gate(Kind.H, (0,), (1,))], (0, 1), measured=True)
    with pytest.raises(CompileError, match=r"no gate ch; add the pass decompose\{gate-set=qir\}"):
        QirTarget().render(circuit)
