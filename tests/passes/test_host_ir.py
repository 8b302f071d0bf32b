"""Circuit passes trust nothing, skip nothing silently, and leave the rest of a module alone."""

from dataclasses import dataclass, replace
from pathlib import Path

import pytest
from helpers import EXAMPLES, after, circuit_of, error_of, load, qopt
from random_circuits import assert_same_meaning
from xdsl.parser import Parser

from xdsl_qopt import CompileError
from xdsl_qopt.dialects.gate.circuit import (
    Alloc,
    Circuit,
    Gate,
    If,
    Kind,
    Release,
    flip,
    is_in_gate_set,
    phase,
)
from xdsl_qopt.driver.universe import new_context
from xdsl_qopt.passes import load_pass
from xdsl_qopt.passes.base import CircuitPass, transform_circuit

FAULTS = Path(__file__).parent / "faults"


def fault(name, *change):
    text = (FAULTS / f"{name}.mlir").read_text()
    return load(text.replace(*change) if change else text).module


def test_a_gate_set_that_the_gates_are_not_in_is_not_believed():
    turn = Gate(Kind.RY, (0,), (1,), 0.5)
    assert Circuit((0, 1), [flip(0, 1)], (0, 1), gate_set="cx").gate_set == "cx"
    assert Circuit((0, 1), [turn], (0, 1), gate_set="cx").gate_set == "native"
    assert Circuit((0,), [phase(0.1, 0)], (0,), gate_set="clifford+t").gate_set == "native"
    module = fault("stale_gate_set", "qubit) {", 'qubit) attributes {qopt.gate_set = "cx"} {')
    result = circuit_of(module, "scf-for-loop-unroll,canonicalize,rebase-to-clifford-t")
    assert is_in_gate_set(result.steps, "clifford+t")
    assert_same_meaning(circuit_of(module), result)


@pytest.mark.parametrize("pipeline", ["decompose", "decompose{gate-set=qir}", "rebase-to-cx"])
def test_a_pass_that_cannot_reach_a_gate_says_so(pipeline):
    module = fault("loop_carried", "arith.constant 3 : index", '"test.op"() : () -> index')
    with pytest.raises(CompileError, match=r"cannot rewrite this gate\.h") as caught:
        after(module, pipeline)
    assert caught.value.span is not None


def test_an_optimiser_warns_of_gates_that_it_skips():
    text = (FAULTS / "loop_carried.mlir").read_text()
    text = text.replace("arith.constant 3 : index", '"test.op"() : () -> index')
    done = qopt("-p", "cancel-gates", stdin=text)
    assert done.status == 0
    assert "<stdin>:6:5: warning: cancel-gates skips this gate.h" in done.err
    with pytest.warns(UserWarning, match="passes after it skip this gate.h"):
        load_pass("optimize")().apply(new_context(), load(text).module)
    assert not qopt("-p", "cancel-gates", FAULTS / "loop_carried.mlir").err


def test_an_optimiser_warns_of_a_program_that_is_not_lowered():
    done = qopt("-f", "qunity", "-p", "optimize", stdin="$plus")
    assert (done.err.count("warning"), "run lower-to-gate first" in done.err) == (1, True)


def test_a_target_blames_the_loop_that_it_cannot_unroll():
    module = fault("constant_loop", "arith.constant 3 : index", '"test.op"() : () -> index')
    with pytest.raises(CompileError, match=r"cannot express scf\.for.*constant bounds"):
        circuit_of(module)


def test_lifetimes_are_checked_in_regions():
    assert "cannot release a qubit from outside" in str(error_of(FAULTS / "use_after_release.mlir"))


@pytest.mark.parametrize(
    "attribute", ["[@k]", "{a = [{b = @k}]}", "@outer::@k", "#host.table<@k>"], ids=str
)
def test_a_function_that_an_attribute_names_stays(attribute):
    text = (FAULTS / "symbol_in_attribute.mlir").read_text().replace("[@k]", attribute)
    ctx = new_context()
    ctx.allow_unregistered = True
    module = Parser(ctx, text).parse_module()
    load_pass("inline-calls")().apply(ctx, module)
    assert "func.call" not in str(module)
    assert "func.func private @k" in str(module)


@pytest.mark.parametrize(
    ("example", "name"),
    [
        ("qunity/grover.qunity", "differ"),
        ("iflet/qft.ph", "H"),
        ("pi/adder.pi", "ccx"),
        ("qpi/simon.qpi", "oracle"),
        ("spm/gates.spm", "had"),
    ],
)
def test_a_source_function_that_an_attribute_names_is_lowered_too(example, name):
    text = qopt(EXAMPLES / example).out
    text = text.replace("module {", f"module attributes {{host.kernel = @{name}}} {{", 1)
    done = qopt("-p", "lower-to-gate,optimize", stdin=text)
    assert f"func.func private @{name}(" in done.out, done.err


def test_a_function_that_comes_out_the_same_is_not_rewritten():
    module = fault("attributes")
    before = list(module.walk())
    load_pass("optimize")().apply(new_context(), module)
    assert list(module.walk()) == before


def test_locations_and_attributes_survive_a_rewrite():
    extra = """%a = gate.alloc {host.tag = "fresh"} loc("host.c":20:1)
      gate.h %a
      gate.rz(0.25 pi) %q ctrl(%a) loc("host.c":21:1)
      gate.release discard %a loc("host.c":22:1)
      func.return"""
    module = after(fault("attributes", "func.return", extra), "split-controls,expand-controls")
    ops = [(op.name, getattr(op.location, "line", None), op.attributes) for op in module.walk()]
    lines = [(name, line.data) for name, line, _ in ops if line and line.data > 11]
    assert lines[:3] == [("gate.h", 12), ("gate.rz", 13), ("gate.alloc", 20)]
    assert {line for name, line in lines if name == "gate.x"} == {21}
    assert lines[-2:] == [("gate.release", 22), ("func.return", 14)]
    tags = [name for name, _, attributes in ops if any("host." in key for key in attributes)]
    assert tags == ["gate.h", "gate.rz", "gate.alloc"]


def test_a_bit_in_no_register_keeps_its_attributes():
    text = """func.func @main(%q: !gate.qubit) {
      %unused = gate.bit {host.tag = "unused"}
      %b = gate.bit {host.tag = "used"} loc("host.c":5:1)
      gate.x %q
      gate.x %q
      gate.measure %q -> %b
      func.return
    }"""
    printed = qopt("-p", "cancel-gates", "--print-debuginfo", stdin=text).out
    assert "gate.x" not in printed
    assert 'gate.bit {host.tag = "used"} loc("host.c":5:1)' in printed
    assert qopt("--print-debuginfo", stdin=printed).out == printed


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([flip(7)], "uses wire 7"),
        ([flip(0, ~0)], "uses a wire twice"),
        ([Gate(Kind.SWAP, (0,))], "needs 2 targets"),
        ([Alloc(0)], "in use"),
        ([Alloc(1)], "wire 1 is neither released nor an output"),
        ([Release(0)], "output wire 0"),
        ([Alloc(1), Release(1), flip(1)], "uses wire 1"),
        ([If(0, (Release(0),))], "from outside its block"),
        (["h"], "is not a step"),
    ],
)
def test_a_faulty_pass_is_named(steps, message):
    @dataclass(frozen=True)
    class Faulty(CircuitPass):
        name = "my-pass"

        def transform(self, circuit):
            return replace(circuit, steps=steps)

    with pytest.raises(CompileError, match=f"the pass my-pass gives a faulty circuit.*{message}"):
        transform_circuit(Circuit((0,), [], (0,)), [Faulty()])


def test_a_pass_of_a_host_is_given_no_calls():
    seen = []

    @dataclass(frozen=True)
    class Watch(CircuitPass):
        name = "watch"

        def transform(self, circuit):
            seen.extend(circuit.steps)
            return circuit

    Watch().apply(new_context(), fault("constant_loop"))
    assert seen[-1] == Gate(Kind.RX, (0,), (), 0.25)
