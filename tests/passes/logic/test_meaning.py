"""Each pass on `logic` keeps what the evaluator says, and its IR reads back."""

import math
import random
from dataclasses import replace

import pytest
from helpers import after, load
from random_graphs import random_graph
from xdsl.dialects.builtin import ModuleOp

from xdsl_qopt.dialects.gate.circuit import (
    Alloc,
    Circuit,
    Conjugate,
    Controlled,
    Gate,
    Kind,
    Opaque,
    Release,
    flip,
    walk,
)
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.gate.reader import read_circuit
from xdsl_qopt.dialects.gate.writer import build_function
from xdsl_qopt.dialects.logic.oracles import Flip, Phase, Update
from xdsl_qopt.dialects.logic.selects import Select
from xdsl_qopt.dialects.logic.tables import Lookup, Multiplex, Permute
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.semantics.logic import outputs_of
from xdsl_qopt.synthesis.logic.logic_minimization import minimized
from xdsl_qopt.synthesis.reversible.guards import with_guards_last
from xdsl_qopt.synthesis.reversible.oracles import Planner, Request, Use

WIRES = tuple(range(5))


def random_steps(rng, wires, flag):
    a, b, c, d = rng.sample(wires, 4)

    def graph(inputs, outputs):
        return random_graph(rng, inputs, rng.randint(1, 5), outputs)

    def rows(entry):
        return tuple((index, entry()) for index in rng.sample(range(4), 3))

    def arm():
        copied = Conjugate((flip(2, 0),), (Gate(rng.choice([Kind.H, Kind.Y]), (1,), (2,)),))
        return Alloc(2), copied, Release(2)

    moved = rng.sample(range(8), 4)
    action = Gate(Kind.H, (d,), (flag,)), Gate(Kind.Y, (d,), (~flag, a))
    condition = Conjugate((Flip(graph(3, 1), (a, b, c, flag)),), action[: rng.randint(1, 2)])
    written = Flip(graph(3, 2), (a, b, c, flag, flag + 1))
    both = Conjugate((written,), (flip(rng.choice([a, d]), flag, flag + 1),) * 2 + action)
    return rng.choice(
        [
            [Flip(graph(2, 2), (a, b, c, d))],
            [Phase(graph(4, 1), (a, b, c, d), rng.choice([1.0, 0.3]))],
            [Update(random_graph(rng, 4, 4, 4, triangular=True), (a, b, c, d), rng.random() < 0.5)],
            [Alloc(flag), condition, Release(flag)],
            [Alloc(flag), Alloc(flag + 1), both, Release(flag), Release(flag + 1)],
            [Lookup(2, rows(lambda: rng.randrange(4)), (a, b, c, d))],
            [Permute(3, tuple(zip(moved, rng.sample(moved, 4), strict=True)), (a, b, c))],
            [Multiplex(2, rows(rng.random), (a, b, c), rng.choice([Kind.RX, Kind.RY, Kind.RZ]))],
            [Select(2, rows(arm), (a, b, c, d))],
        ]
    )


def random_circuit(rng):
    steps = []
    for _ in range(2):
        steps += random_steps(rng, WIRES, 5)
        steps.append(Controlled((rng.choice([0, ~0]),), tuple(random_steps(rng, WIRES[1:], 5))))
    return Circuit(WIRES, [Conjugate(tuple(random_steps(rng, WIRES, 5)), tuple(steps))], WIRES)


@pytest.mark.parametrize("seed", range(12))
def test_each_stage_keeps_the_meaning_and_reads_back(seed):
    rng = random.Random(seed)
    circuit = random_circuit(rng)
    module, expected = ModuleOp([build_function("main", circuit)]), circuit_meaning(circuit)
    options = rng.choice(["", "max-qubits=6", "objective=t dynamic=true", "objective=depth"])
    first = rng.choice(["canonicalize,cse,dce", "fold-controls"])
    for stage in (first, "synthesize-tables", "simplify-logic", f"synthesize-logic{{{options}}}"):
        module = load(str(after(module, stage))).module
        circuit = read_circuit(find_entry(module))
        verdict = compare(expected, circuit_meaning(circuit))
        assert verdict, (stage, verdict)
    assert not any(isinstance(step, Opaque) for step in walk(circuit.steps))


@pytest.mark.parametrize("seed", range(20))
def test_rewriting_keeps_the_outputs_where_the_assumptions_hold(seed):
    rng = random.Random(seed)
    graph = random_graph(rng, rng.randint(3, 6), 10, 3, assumptions=seed % 3)
    smaller = minimized(graph)
    assumed, others = (
        replace(graph, outputs=graph.assumptions),
        [smaller, with_guards_last(smaller)],
    )
    for bits in range(1 << graph.inputs):
        if outputs_of(assumed, bits).bit_count() == len(graph.assumptions):
            assert {outputs_of(each, bits) for each in others} == {outputs_of(graph, bits)}


@pytest.mark.parametrize("seed", range(20))
def test_wide_graphs_on_basis_states_in_ever_less_room(seed):
    rng = random.Random(seed)
    inputs, outputs, use = rng.randint(4, 30), rng.randint(1, 3), rng.choice([Use.FLIP, Use.WRITE])
    graph, wires = random_graph(rng, inputs, 24, outputs), tuple(range(inputs + outputs))
    planner = Planner(Request(graph, use, rng.choice(["cx", "t"]), dynamic=seed % 2 == 0))
    for room in (math.inf, 5, 2, 0):
        steps = planner.best(room).steps(wires, len(wires), "", lambda k, c: [flip(inputs + k, *c)])
        run = circuit_meaning(Circuit(wires, steps, wires)).run
        for _ in range(8):
            bits = rng.getrandbits(inputs if use is Use.WRITE else len(wires))
            assert run({bits: 1}) == [{bits ^ outputs_of(graph, bits) << inputs: 1}]
