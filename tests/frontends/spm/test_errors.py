"""Each faulty program is refused at the right place, for the right reason."""

import pytest
from helpers import EXAMPLES, error_of

from xdsl_qopt.support.limits import Limit, limits

NOT = "iso not : B <-> B = { tt <-> ff | ff <-> tt }\n"
BIT, TWO, LIST = (f"iso main : {each} <-> {each} = " for each in ("B", "B * B", "[B]"))
LISTS = "iso main : [B] * [B] <-> [B] * [B] = "
NOT_STRUCTURAL = "the recursion is not structural"

# A `§` stands before the place that is blamed.
FAULTS = [
    (TWO + "{ (x, y) <-> (x, §x) }", "x is used twice"),
    (TWO + "{ (x, §x) <-> (x, x) }", "x is bound again"),
    (TWO + "{ (x, y) <-> §(x, tt) }", "y is not used"),
    (TWO + "{ (x, y) <-> 0.6 * (x, y) + 0.8 * §(tt, y) }", "x is not used"),
    (BIT + "{ left <-> §lefts }", "no variable lefts; did you mean left?"),
    (NOT + TWO + "{ (x, y) <-> let §y = not x in (y, y) }", "y is bound again"),
    (NOT + BIT + "{ x <-> let §tt = not x in tt }", "only variables and tuples"),
    (NOT + BIT + "{ tt <-> let y = not §ff in y }", "only variables and tuples"),
    (TWO + "{ p <-> let (x, y) = §p in (y, x) }", "a let applies an iso"),
    (TWO + "§{ (tt, x) <-> (tt, x) | (ff, tt) <-> (ff, ff) }", "value (ff, ff) on its left"),
    (LIST + "§{ [] <-> [] | x :: y :: t <-> y :: x :: t }", "value [tt] on its left"),
    ("iso main : B <-> 1 + B = §{ x <-> inr x }", "value inl () on its right"),
    (BIT + "{ x <-> x }\niso f : a + b <-> a = §{ inl x <-> x }", "value inr _ on its left"),
    (
        TWO + "{ (tt, x) <-> (tt, x) | §(x, ff) <-> (ff, x) }",
        "(tt, ff) is matched twice on the left: by (tt, _) in clause 1 and by (_, ff) in clause 2",
    ),
    (TWO + "{ (tt, x) <-> (ff, x) | §(ff, x) <-> (x, tt) }", "(ff, tt) is matched twice on the r"),
    (BIT + "{ tt <-> ff | §ff <-> -ff }", "clauses 1 and 2 are not orthogonal: both have the va"),
    (BIT + "{ tt <-> 0.6 * tt + 0.8 * ff | §ff <-> 0.8 * tt + 0.6 * ff }", "magnitude 0.96"),
    (BIT + "{ §tt <-> tt + ff | ff <-> tt - ff }", "add up to 2, not 1"),
    (BIT + "{ §tt <-> 0.707 * (tt + ff) | ff <-> 0.707 * (tt - ff) }", "add up to 0.999698"),
    (BIT + "{ §x <-> x - x }", "sum is zero"),
    (BIT + "{ §x <-> 1e200 * x }", "add up to inf"),
    ("iso main : 1 <-> B = { §() <-> 0.6 * tt + 0.8 * ff }", "2 values on the right"),
    (TWO + "{ §(x, y) <-> 0.6 * (x, y) + 0.8 * (y, x) }", "two different orders"),
    (
        "iso main : B * (B * B) <-> B * (B * B) = {\n"
        "| (tt, (x, y)) <-> 0.6 * (tt, (x, y)) + 0.8 * (ff, (x, y))\n"
        "| §(ff, (x, y)) <-> 0.8 * (tt, (x, y)) - 0.6 * (ff, (y, x)) }",
        "two different orders",
    ),
    (LIST + "{ l <-> §let m = main l in m }", NOT_STRUCTURAL),
    (LIST + "{ [] <-> [] | h :: t <-> let u = inv §main t in h :: u }", NOT_STRUCTURAL),
    (LIST + "§main", NOT_STRUCTURAL),
    (
        LIST + "{ [] <-> [] | h :: t <-> let u = { x <-> x } t in §let v = main u in h :: v }",
        NOT_STRUCTURAL,
    ),
    (
        LIST + "{ [] <-> [] | h :: t <-> let u = { x <-> let y = §main x in y } t in h :: u }",
        NOT_STRUCTURAL,
    ),
    (
        LISTS
        + "{ ([], l) <-> ([], l) | (h :: t, l) <-> §let (a, b) = main (l, t) in (h :: a, b) }",
        NOT_STRUCTURAL,
    ),
    (
        LISTS + "{ ([], []) <-> ([], [])\n"
        "| (h :: t, l) <-> let (a, b) = main (t, l) in (h :: a, b)\n"
        "| ([], h :: t) <-> let (a, b) = main (§[], t) in (a, h :: b) }",
        "only variables and tuples",
    ),
    (
        LISTS + "{ ([], l) <-> ([], l) | (x :: s, []) <-> (x :: s, [])\n"
        "| (tt :: s, y :: t) <-> let (a, b) = main (s, t) in (tt :: a, y :: b)\n"
        "| (ff :: s, y :: t) <-> §let (a, b) = main (t, s) in (ff :: a, y :: b) }",
        NOT_STRUCTURAL,
    ),
    ("iso f : B <-> B = g\niso g : B <-> B = §f\n" + BIT + "f", "g and f use each other"),
    ("iso f : a <-> b = { x <-> §x }", "x has type a, but b is needed"),
    ("iso f : a <-> a = { §tt <-> ff | ff <-> tt }", "expected a value of type a"),
    (NOT + TWO + "§not", "not has type B <-> B, but B * B <-> B * B is needed"),
    (NOT + "iso f (g : a <-> a) : a <-> a = g\n" + BIT + "§f", "f takes 1 iso, but is given 0"),
    (NOT + BIT + "§not not", "not takes no isos"),
    (NOT + BIT + "§nott", "did you mean not?"),
    (NOT + "iso §not : B <-> B = { x <-> x }", "not is defined twice"),
    ("type T = 1 + §T", "T is defined by itself"),
    ("type T = §a * B", "cannot hold the variable a"),
    ("type Trit = 1 + B\niso f : §Tri <-> B = f", "did you mean Trit?"),
    ("iso §main : a <-> a = { x <-> x }", "its type a <-> a has variables"),
    ("iso §main (g : B <-> B) : B <-> B = g", "takes other isos"),
    ("§" + NOT, "there is no iso main; --entry NAME"),
    (BIT + "{ (§0.5 * x) <-> x }", "amplitudes may stand only"),
    (BIT + "{ x <-> 1 §/ 0 * x }", "division by zero"),
    (BIT + "{ x <-> 9 ^ 9 §^ 9 ^ 9 * x }", "too large"),
    (BIT + "{ x <-> §sqr(2) * x }", "did you mean sqrt?"),
    (BIT + "{ x <-> x §", "expected '}'"),
]


@pytest.mark.parametrize(("marked", "message"), FAULTS)
def test_fault(marked, message):
    error = error_of(marked.replace("§", "").rstrip(), "spm", list_bound=2)
    assert message in error.message
    assert error.span.start == len(marked[: marked.index("§")].rstrip(" " * marked.endswith("§")))


def test_lists_need_a_bound():
    assert "--list-bound" in error_of(EXAMPLES / "spm/loops.spm").message


def test_the_other_clause_is_shown():
    error = error_of(BIT + "{\n| tt <-> ff\n| ff <-> ff }", "spm")
    assert (error.line, str(error.notes[0].span)) == (3, "test.spm:2:3")


DOUBLING = "".join(f"type T{k + 1} = T{k} * T{k}\n" for k in range(80))
TOWER = "".join(f"iso d{k + 1} (g : a <-> a) : a <-> a = d{k} (d{k} g)\n" for k in range(40))


@pytest.mark.parametrize(
    ("source", "bound", "limit"),
    [
        (BIT + "{" + "(" * 1_000_000, None, Limit.NESTING),
        ("iso main : " + "[" * 1_000_000, None, Limit.NESTING),
        (BIT + "inv " * 1_000_000, None, Limit.NESTING),
        ("type T0 = B\n" + DOUBLING, None, Limit.QUBITS),
        (LIST + "{ x <-> x }", 10**9, Limit.QUBITS),
        (BIT + "{ x <-> (" + ", ".join(["tt + ff"] * 40) + ") }", None, Limit.AMPLITUDES),
        (
            NOT + "iso d0 (g : a <-> a) : a <-> a = { x <-> let y = g x in y }\n"
            f"{TOWER}{BIT}d40 not",
            None,
            Limit.INSTANCES,
        ),
    ],
    ids=["values", "types", "isos", "doubling", "bound", "distribution", "tower"],
)
def test_runaway_input(source, bound, limit):
    with limits({Limit.NESTING: 500, Limit.INSTANCES: 500, Limit.AMPLITUDES: 10_000}):
        error = error_of(source, "spm", list_bound=bound)
    assert limit.flag in error.message
    assert error.span is not None
