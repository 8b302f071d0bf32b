"""Rewrites of whole graphs keep every output, on every input."""

import random
from functools import reduce
from itertools import combinations
from operator import xor

import pytest

from xdsl_qopt.dialects.logic.graph import ONE, negate, parity
from xdsl_qopt.synthesis.gf2 import variable
from xdsl_qopt.synthesis.logic.logic_minimization import unshared
from xdsl_qopt.synthesis.logic.symmetric_functions import by_counting
from xdsl_qopt.synthesis.logic.xor_and_graphs import Builder, first_nodes
from xdsl_qopt.synthesis.reversible.oracles import Planner, Request, Use


def tables(graph):
    values = [(1 << (1 << graph.inputs)) - 1]
    values += [variable(k, graph.inputs) for k in range(graph.inputs)]

    def value(signal):
        return reduce(xor, (values[node] for node in signal), 0)

    for left, right in graph.ands:
        values.append(value(left) & value(right))
    return list(map(value, graph.outputs))


def built(inputs, outputs):
    builder = Builder()
    bits = [builder.add(None) for _ in range(inputs)]
    return builder.graph(first_nodes(inputs), outputs(builder, bits))


def of_degree(builder, bits, degree):
    return parity(builder.all(each) for each in combinations(bits, degree))


@pytest.mark.parametrize("inputs", range(3, 9))
def test_any_function_of_the_number_of_ones_is_read_off_a_count(inputs):
    rng = random.Random(inputs)
    degrees = [rng.sample(range(inputs + 1), 3) for _ in range(4)]
    graph = built(inputs, lambda *on: [parity(of_degree(*on, d) for d in ds) for ds in degrees])
    assert tables(by_counting(graph)) == tables(graph)


def test_one_exception_that_samples_miss_is_no_count():
    def nearly(builder, bits):
        rare = builder.all(bit if k % 3 else negate(bit) for k, bit in enumerate(bits))
        return [of_degree(builder, bits, 2) ^ rare]

    assert by_counting(built(14, lambda *on: [of_degree(*on, 2)]))
    assert by_counting(built(14, nearly)) is None


def test_clauses_that_share_their_ands_fit_on_few_ancillas():
    rng = random.Random(0)

    def clauses(builder, bits):
        picks = [sorted(rng.sample(bits, 4), key=max) for _ in range(40)]
        signed = [[bit ^ ONE if rng.random() < 0.5 else bit for bit in each] for each in picks]
        return [builder.all(negate(builder.all(each)) for each in signed)]

    graph = built(14, clauses)
    assert len(unshared(graph).ands) > len(graph.ands)
    assert tables(unshared(graph)) == tables(graph)
    assert Planner(Request(graph, Use.SIGN)).best(20).ancillas <= 20
