"""Kept calls and loops mean what they mean written out, through every pass and through the IR."""

import random
from pathlib import Path

import pytest
from helpers import after, circuit_of, load, output_of
from random_circuits import assert_same_meaning, random_circuit
from xdsl.dialects import arith, func, scf
from xdsl.dialects.builtin import IndexType, IntegerAttr, ModuleOp
from xdsl.ir import Block

from xdsl_qopt.dialects.gate import ops
from xdsl_qopt.dialects.gate.call_graph import subcircuits_in
from xdsl_qopt.dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Gate,
    Kind,
    Release,
    flip,
    is_in_gate_set,
    phase,
)
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.gate.reader import read_circuit
from xdsl_qopt.dialects.gate.subcircuits import Call, Repeat, unrolled_size
from xdsl_qopt.dialects.gate.writer import build_function

FAULTS = Path(__file__).parent / "faults"
KEPT = "optimize{keep-calls=true},decompose{keep-calls=true}"


def kept(module):
    return read_circuit(find_entry(module), keep_calls=True, keep_loops=True)


def loop(times, body, carried=(), block=None):
    bounds = [arith.ConstantOp(IntegerAttr(n, IndexType())) for n in (0, times, 1)]
    block = block or Block(arg_types=[IndexType()])
    block.add_ops(body)
    return [*bounds, scf.ForOp(*bounds, carried, block)]


def random_module(seed):
    """Definitions that permute, grow, shrink, fail and measure, called in every way."""
    rng = random.Random(seed)
    small = {"qubits": 2, "steps": 3}
    grow = Circuit(
        (0,), [Alloc(1), flip(1, 0), Gate(Kind.H, (0,)), Gate(Kind.SWAP, (0, 1))], (1, 0)
    )
    fate = rng.choice([Fate.FLAG, Fate.DISCARD])
    circuits = {
        "plain": random_circuit(rng, nested=True, **small),
        "permuted": random_circuit(rng, permuted=True, **small),
        "fails": random_circuit(rng, flags=True, discards=seed % 2, qubits=2, steps=6),
        "grow": grow,
        "shrink": Circuit((0, 1), [flip(0, 1), phase(0.25, 1), Release(0, fate)], (1,)),
        "pad": Circuit((0,), [Alloc(1), flip(1, 0)], (0, 1)),
        "unpad": Circuit((0, 1), [flip(0, 1), Gate(Kind.SWAP, (0, 1)), Release(1)], (0,)),
    }
    functions = [build_function(name, each, private=True) for name, each in circuits.items()]

    def function(name, unitary, depth):
        block = Block(arg_types=[ops.QUBIT] * 3)
        qubits = list(block.args)
        for _ in range(rng.randint(2, 4)):
            block.add_ops(piece(qubits, unitary, depth))
        block.add_op(func.ReturnOp(*qubits))
        types = [ops.QUBIT] * 3
        visibility = None if name == "main" else "private"
        functions.append(func.FuncOp(name, (types, types), func.Region(block), visibility))

    def piece(qubits, unitary, depth):
        a, b, c = order = rng.sample(qubits, 3)
        roll = rng.random()
        if roll < 0.3:
            controls = [(c, rng.random() < 0.5)] * rng.randint(0, 1)
            name = rng.choice(["plain", "permuted"])
            return [ops.CallOp(name, [a, b], controls, adjoint=rng.random() < 0.5), ops.HOp(a)]
        if roll < 0.45:
            first = ops.CallOp("pad" if unitary else "grow", [a], results=2)
            last = ops.CallOp("unpad" if unitary else "shrink", first.results, results=1)
            qubits[qubits.index(a)] = last.results[0]
            return [first, ops.XOp(b, controls=[first.results[1]]), last]
        if roll < 0.55:
            name = "permuted" if unitary else "fails"
            call = ops.CallOp(name, [a, b], results=2)
            qubits[:] = [*call.results, c]
            return [call]
        if roll < 0.8:
            body = Block(arg_types=[IndexType(), *[ops.QUBIT] * 3])
            inner = list(body.args[1:])
            steps = [*piece(inner, unitary, depth), scf.YieldOp(*inner)]
            made = loop(rng.randint(0, 3), steps, order, body)
            qubits[:] = made[-1].results
            return made
        if depth:
            return [ops.CallOp("middle", order, adjoint=rng.random() < 0.5)]
        inner = loop(2, [ops.CallOp("plain", [a, b]), scf.YieldOp()])
        return [ops.ControlOp([c], inner)]

    function("middle", True, 0)
    function("main", False, 1)
    module = ModuleOp(functions)
    module.verify()
    return module


@pytest.mark.parametrize("pipeline", ["cancel-gates", "relabel-swaps,unroll-loops", KEPT])
def test_passes_keep_the_meaning_of_what_they_keep(pipeline):
    seen = set()
    for seed in range(10):
        module = random_module(seed)
        wanted = read_circuit(find_entry(module))
        result = load(str(after(module, pipeline))).module
        assert_same_meaning(wanted, kept(result))
        flat = read_circuit(find_entry(result))
        assert_same_meaning(wanted, flat)
        seen.update(map(type, subcircuits_in(kept(result))))
    assert seen == ({Call} if "unroll" in pipeline else {Call, Repeat})


@pytest.mark.parametrize(
    "name", ["inline-small-calls{below=4}", "inline-small-calls", "merge-rounds"]
)
def test_passes_that_reshape_calls_and_loops_keep_the_meaning(name):
    changed = 0
    for seed in range(6):
        module = after(random_module(seed), "fold-controls")
        result = after(module, name)
        assert_same_meaning(read_circuit(find_entry(module)), read_circuit(find_entry(result)))
        changed += not result.is_structurally_equivalent(module)
    assert changed


def test_calls_can_be_written_out_after_other_passes():
    for seed in range(10):
        module = random_module(seed)
        result = after(module, "cancel-gates,inline-calls,unroll-loops,decompose")
        circuit = kept(result)
        assert not subcircuits_in(circuit)
        assert is_in_gate_set(circuit.steps, "cx")
        assert_same_meaning(read_circuit(find_entry(module)), circuit)


def rounds(times, angle="0.25 pi"):
    text = (FAULTS / "constant_loop.mlir").read_text()
    return load(text.replace("constant 3", f"constant {times}").replace("0.25 pi", angle)).module


def test_a_long_loop_is_counted_and_not_unrolled():
    assert unrolled_size(kept(after(rounds(10**12), KEPT)).steps) == 10**12


def test_the_precision_counts_every_round():
    module = rounds(40, "0.1")
    result = after(module, "rebase-to-clifford-t{precision=0.01}")
    assert "scf.for" in str(result)
    assert_same_meaning(circuit_of(module), read_circuit(find_entry(result)), tolerance=0.01)


@pytest.mark.parametrize("flags", [[], ["--check-passes"]])
def test_a_constant_loop_compiles_by_default(flags):
    assert output_of(FAULTS / "constant_loop.mlir", "-t", "qasm3", *flags).endswith(
        "qubit[1] q;\nrx(3*pi/4) q[0];\n"
    )


def test_a_loop_that_carries_a_qubit_reaches_the_gate_set():
    module = load(FAULTS / "loop_carried.mlir").module
    result = read_circuit(find_entry(after(module, "decompose{gate-set=cx}")))
    assert is_in_gate_set(result.steps, "cx")
    one_round = [Gate(Kind.H, (0,), (1,)), Gate(Kind.Y, (0,), (1,))]
    assert_same_meaning(Circuit((0, 1), [*one_round * 3, Gate(Kind.H, (1,), (0,))], (0, 1)), result)
