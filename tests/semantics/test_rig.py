import math

import pytest
from fuzz.generators.rig import random_module
from xdsl.context import Context
from xdsl.dialects.builtin import Builtin
from xdsl.dialects.func import Func
from xdsl.parser import Parser

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.gate.ops import GateDialect
from xdsl_qopt.dialects.rig import ops, regions
from xdsl_qopt.dialects.rig.dialect import RigDialect
from xdsl_qopt.dialects.syntax import block_of
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.gate import DirtyRelease
from xdsl_qopt.semantics.mixtures import density
from xdsl_qopt.support.shapes import encodings

HALF = math.sqrt(0.5)


def meaning(text):
    context = Context()
    for dialect in Builtin, Func, GateDialect, RigDialect:
        context.load_dialect(dialect)
    module = Parser(context, text).parse_module()
    module.verify()
    return meaning_of(find_entry(module))


def test_direct_sum_moves_holes_and_fails_on_the_rest():
    run = meaning("""
    rig.func @main (%v: unit + bit * bit) {
      %w = rig.direct_sum %v : bit + unit
      case right (1, _) -> left _ do (%b: bit) { rig.yield %b }
      case 0 -> 1 do { rig.phase(0.5 pi) rig.yield }
      rig.yield %w
    }""").run
    assert [run({0: 1}), run({0b111: 1}), run({0b001: 1})] == [[{1: 1j}], [{0b10: 1}], []]


def test_control_weights_arms_by_probability():
    (state,) = meaning("""
    rig.func @main (%b: bit) {
      rig.control() on {
        %c = rig.share %b
        %d = rig.u3(0.3333333333333333 pi, 0, 0) %c
        rig.yield %d
      } case 0 do { rig.yield } case 1 do { rig.phase(1 pi) rig.yield }
      rig.yield %b
    }""").run({0: 0.6, 1: 0.8})
    assert state == pytest.approx({0: 0.6 * (0.75 - 0.25), 1: 0.8 * (0.25 - 0.75)})


def test_match_measures_what_its_holes_hold():
    mixture = meaning("""
    rig.func @main (%b: bit) {
      %r = rig.match(%b) -> (bit) on (%s: bit) { rig.yield %s }
      case _ do (%h: bit) { %c = rig.share %h rig.yield %c }
      rig.yield %r
    }""").run({0: 0.6, 1: 0.8})
    assert density(mixture) == pytest.approx({(0, 0): 0.36, (1, 1): 0.64})


def test_catch_hands_over_what_is_entangled_with_the_failure():
    mixture = meaning("""
    rig.func @main (%a: bit, %b: bit) {
      %r = rig.catch(%a, %b) do (%x: bit) {
        %h = rig.u3(0.5 pi, 0, 1 pi) %x
        %u = rig.project left %h
        %z = rig.inject left %u : bit
        rig.yield %z
      } else do (%y: bit) { rig.yield %y }
      rig.yield %r
    }""").run({0b00: HALF, 0b11: HALF})
    assert density(mixture) == pytest.approx(
        {(0, 0): 0.75, (0, 1): -0.25, (1, 0): -0.25, (1, 1): 0.25}
    )


def test_reflect_about_plus_is_minus_x():
    (state,) = meaning("""
    rig.func @main (%b: bit) {
      %r = rig.reflect(1 pi) %b do (%x: bit) {
        %h = rig.u3(0.5 pi, 0, 1 pi) %x
        %u = rig.project left %h
        rig.yield %u
      }
      rig.yield %r
    }""").run({0: 1})
    assert state == pytest.approx({1: -1})


def test_the_adjoint_of_a_circuit_that_allocates_is_a_test():
    run = meaning("""
    func.func private @copy(%q: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
      %c = gate.alloc
      gate.y %c ctrl(%q)
      func.return %q, %c : !gate.qubit, !gate.qubit
    }
    rig.func @main (%idle: bit, %v: bit * bit) {
      %r = rig.circuit adjoint @copy(%v) -> (bit)
      rig.yield %idle, %r
    }""").run
    assert run({0b111: 0.6, 0b000: 0.8, 0b010: 1}) == [{0b11: -0.6j, 0b00: 0.8}]


@pytest.mark.parametrize("seed", range(25))
def test_an_adjoint_call_is_the_conjugate_transpose(seed):
    module = random_module(seed, pure=True, closed=False)
    main = find_entry(module)
    block = block_of(main.output_shapes)
    block.add_op(call := ops.CallOp("main", block.args, main.input_shapes, adjoint=True))
    block.add_op(ops.YieldOp(*call.results))
    module.body.block.add_op(adjoint := regions.FuncOp("adjoint", block))
    module.verify()

    def entries(function):
        each = meaning_of(function)
        columns = ((column, each.run({column: 1})) for column in encodings(each.input_shape))
        return {(r, c): a for c, states in columns for s in states for r, a in s.items()}

    expected = {(column, row): a.conjugate() for (row, column), a in entries(main).items()}
    assert entries(adjoint) == pytest.approx(expected)


def test_a_total_sum_that_misses_a_value_is_reported():
    run = meaning("""
    rig.func @main (%b: bit) {
      %u = rig.direct_sum total %b : unit case 0 -> () do { rig.yield }
      rig.yield %u
    }""").run
    assert run({0: 1}) == [{0: 1}]
    with pytest.raises(DirtyRelease):
        run({1: 1})
