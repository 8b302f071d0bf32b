"""The inferred bounds hold every result, and are the least that do."""

import pytest
from helpers import EXAMPLES, error_of, load

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.spm.values import decode, encode
from xdsl_qopt.semantics.spm import reduce
from xdsl_qopt.support.limits import Limit, limits
from xdsl_qopt.support.shapes import encodings

LIBRARY = (EXAMPLES / "spm/lengths.spm").read_text() + (
    "iso back (f : a <-> b) : a <-> a = { x <-> let y = f x in let z = inv f y in z }\n"
)


@pytest.mark.parametrize(
    ("definition", "bound", "shape"),
    [
        ("1 + B * [B] <-> [B] = cons", 3, "list<4 x bit>"),
        ("[B] <-> 1 + B * [B] = inv cons", 3, "list<3 x bit>"),
        ("[B] <-> 1 + B * [B] = inv cons", 0, "list<1 x bit>"),
        ("[B] <-> [B] = back (inv cons)", 0, "unit"),
        ("[B] <-> [B * B] * (1 + B) = pair_up", 5, "list<2 x bit * bit> * (unit + bit)"),
        ("[B * B] * (1 + B) <-> [B] = inv pair_up", 2, "list<5 x bit>"),
        ("[B] <-> [B] = back pair_up", 4, "list<4 x bit>"),
        ("[B] <-> [B] = back split", 4, "list<4 x bit>"),
        ("[B] <-> [B] = inv reverse", 4, "list<4 x bit>"),
        ("[B] <-> [1] * [1 * [1]] = split", 3, "list<3 x unit> * list<3 x unit * list<2 x unit>>"),
        ("[1] * [1 * [1]] <-> [B] = inv split", 2, "list<8 x bit>"),
        ("[[B]] <-> [[B]] = reverse", 2, "list<2 x list<2 x bit>>"),
    ],
)
def test_bounds(definition, bound, shape):
    program = load(f"{LIBRARY}iso test : {definition}", "spm", entry="test", list_bound=bound)
    assert program.output_shape.text == shape
    entry = find_entry(program.module)
    for bits in encodings(program.input_shape):
        argument = decode(bits, program.input_shape, entry.signature.data.input)
        (result,) = reduce(entry, {argument: 1})
        assert encode(result, program.output_shape) is not None


def test_a_walk_grows_by_one_at_each_step():
    program = load(EXAMPLES / "spm/walk.spm", list_bound=1)
    assert program.output_shape.text == "bit * (list<4 x unit> + list<4 x unit>)"


SKIP = """
iso skip : [1] <-> [1] = { [] <-> [] | h :: t <-> let u = skip t in let v = shuffle u in h :: v }
iso main : [1] <-> [1] = inv skip
"""


def test_an_inverse_that_loops_is_refused():
    """No list is taken to [()], so the inverse has no answer there."""
    shuffle = "iso shuffle : [1] <-> [1] = { [] <-> [()] | [()] <-> [] | x::y::t <-> x::y::t }"
    error = error_of(SKIP + shuffle, "spm", list_bound=2)
    assert error.message.startswith("the inverse of skip may never finish")


def test_an_inverse_that_grows_for_ever_is_refused():
    shuffle = """
    iso shift : [1 * 1] * B <-> [1 * 1] * B = {
      | (n, tt) <-> (((), ()) :: n, tt) | ([], ff) <-> ([], tt) | (((), ()) :: n, ff) <-> (n, ff)
    }
    iso shuffle : [1] <-> [1] = {
      | x <-> let y = pair_up x in let y = shift y in let y = shift y in let x = inv pair_up y in x
    }
    """
    with limits({Limit.INSTANCES: 500}):
        error = error_of(LIBRARY.replace("main", "other") + SKIP + shuffle, "spm", list_bound=3)
    assert error.message.startswith("the inverse of skip may never finish")
