"""`python -m benchmarks.qualtran_counts FAMILY SIZE` prints the T count of a whole algorithm."""

import sys
from collections.abc import Callable

from qualtran import Bloq, BloqBuilder, QBit, QMontgomeryUInt, Register
from qualtran.bloqs.basic_gates import Power
from qualtran.bloqs.mcmt import MultiControlZ
from qualtran.bloqs.mod_arithmetic import CModAdd, ModDbl
from qualtran.resource_counting import QECGatesCost, get_cost_value


def _search(rounds: int) -> Bloq:
    """Each round on 40 bits has two reflections. Its other gates are Cliffords."""
    return Power(MultiControlZ((1,) * 39), 2 * rounds)


def _modular_product(width: int) -> Bloq:
    """Horner's rule, modulo 2^width - 5."""
    builder, number, modulus = BloqBuilder(), QMontgomeryUInt(width), 2**width - 5
    a = builder.add_register(Register("a", QBit(), shape=(width,)))
    b, product = builder.add_register(Register("b", number)), builder.allocate(dtype=number)
    for k in reversed(range(width)):
        if k < width - 1:
            product = builder.add(ModDbl(number, modulus), x=product)
        a[k], b, product = builder.add(CModAdd(number, modulus), ctrl=a[k], x=b, y=product)
    return builder.finalize(a=a, b=b, product=product)


FAMILIES: dict[str, Callable[[int], Bloq]] = {"search": _search, "mulmod": _modular_product}

if __name__ == "__main__":
    built = FAMILIES[sys.argv[1]](int(sys.argv[2]))
    print(get_cost_value(built, QECGatesCost()).total_t_count())
