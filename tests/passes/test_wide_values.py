"""The lowering's cheap ways with wide values give what the plain ones give."""

import random
from dataclasses import replace

import pytest
from helpers import EXAMPLES, after, circuit_of, load
from operators import assert_preserved

from xdsl_qopt.dialects.logic.graph import ONE, ZERO
from xdsl_qopt.dialects.logic.tables import Permute
from xdsl_qopt.passes.convert.rig_to_gate import hoisting, idleness, passing, rope
from xdsl_qopt.passes.convert.rig_to_gate.machine import has_signals, has_wires

LISTS = """
iso not : B <-> B = { | tt <-> ff | ff <-> tt }
iso cnot : B * B <-> B * B = { | (tt, x) <-> let y = not x in (tt, y) | (ff, x) <-> (ff, x) }
iso map (g : a <-> b) : [a] <-> [b] = {
  | [] <-> []
  | h :: t <-> let x = g h in let y = map g t in x :: y
}
iso scan : B * [B] <-> B * [B] = {
  | (c, []) <-> let d = not c in (d, [])
  | (c, h :: t) <-> let (x, d) = cnot (h, c) in let (e, y) = scan (d, t) in (e, x :: y)
}
iso search : [B] * B <-> [B] * B = {
  | ([], b) <-> let c = not b in ([], c)
  | (ff :: t, b) <-> (ff :: t, b)
  | (tt :: t, b) <-> let (u, c) = search (t, b) in (tt :: u, c)
}
iso nots : [B] <-> [B] = map not
"""


@pytest.fixture
def narrow_tuples(monkeypatch):
    """Makes values of three bits wide, so that a simulation can check what wide ones go through."""
    for module in (rope, passing, hoisting):
        monkeypatch.setattr(module, "WIDEST_TUPLE", 2)
    monkeypatch.setattr(idleness, "_SHORTEST_GROUP", 2)


@pytest.mark.usefixtures("narrow_tuples")
def test_a_rope_behaves_as_the_tuple_of_its_bits():
    rng = random.Random(0)
    values = [(plain, rope.shared(plain)) for plain in (tuple(range(40)), (ONE, 50, ZERO))]
    values.append(((ZERO,) * 9, rope.zeros(9)))
    for _ in range(400):
        (plain, bits), (other, others) = rng.choices(values, k=2)
        start, stop = sorted(rng.choices(range(len(plain) + 1), k=2))
        changes = {start: rng.choice([ONE, 7])} if start < len(plain) else {}
        values += [
            (plain[start:stop], rope.shared(bits)[start:stop]),
            (plain, rope.join([bits[:start], bits[start:]])),
            ((plain + other)[:60], rope.join([bits, others])[:60]),
            (tuple(changes.get(*each) for each in enumerate(plain)), rope.replaced(bits, changes)),
        ]
        assert tuple(bits) == plain == tuple(bits[k] for k in range(len(bits)))
        assert (bits == others) == (plain == other)
        assert (7 in bits, has_wires(bits), has_signals(bits)) == (
            7 in plain,
            has_wires(plain),
            has_signals(plain),
        )


@pytest.mark.usefixtures("narrow_tuples")
@pytest.mark.parametrize("entry", ["nots", "scan", "search"])
def test_recursion_over_a_list_keeps_its_meaning(entry):
    assert_preserved(load(LISTS, "spm", entry=entry, list_bound=5).module, "lower-to-gate")


@pytest.mark.usefixtures("narrow_tuples")
@pytest.mark.parametrize(
    "entry", ["@increment{6}", "@rev_adder{3}", "@reverse{5, Bit}", "@add_const{6, 21}", "@qft{4}"]
)
def test_recursion_over_an_array_keeps_its_meaning(entry):
    assert_preserved(load("", "qunity", entry=entry).module, "lower-to-gate")


def test_each_element_of_a_long_list_is_controlled_by_its_own_tag_alone():
    steps = circuit_of(load(LISTS, "spm", entry="nots", list_bound=170).module).steps
    assert [(*gate.controls, *gate.targets) for gate in steps] == [
        (2 * k, 2 * k + 1) for k in range(170)
    ]


def test_a_table_is_not_idle():
    assert not idleness.is_idle((Permute(2, ((0, 3), (3, 0)), (0, 1)),), {5})


@pytest.mark.parametrize("name", ["controlled", "factor", "grover", "lists"])
def test_a_circuit_that_skips_the_ir_is_the_one_that_is_read_from_it(name):
    module = after(load(EXAMPLES / "qunity" / f"{name}.qunity").module, "rearrange-trees")
    rest = "synthesize-tables,synthesize-logic,fold-controls"
    direct = circuit_of(module, f"rig-to-gate,{rest}")
    read = circuit_of(after(module, "rig-to-gate"), rest)
    assert replace(direct, steps=list(direct.steps)) == replace(read, steps=list(read.steps))
