import tracemalloc

from xdsl_qopt.support.shapes import BIT, UNIT, VOID, Product, Sum, array_of, encodings, list_of

TRIT = Sum(UNIT, BIT)


def test_counts_are_those_of_the_encodings():
    parts = [VOID, UNIT, BIT, TRIT, list_of(2, TRIT), array_of(2, BIT)]
    for shape in (join(a, b) for join in (Sum, Product) for a in parts for b in parts):
        values = len(list(encodings(shape)))
        assert (shape.count, shape.is_even) == (values, values == 1 << shape.width)


def test_a_long_array_is_counted_without_recursion():
    assert array_of(3000, TRIT).count == 3**3000


def test_a_wide_array_takes_memory_in_proportion_to_its_length():
    word = array_of(1000, BIT)
    tracemalloc.start()
    try:
        assert array_of(1000, word).count == 1 << 10**6
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()
