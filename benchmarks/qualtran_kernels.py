"""
The kernels from Qualtran's bloqs. This runs in Qualtran's environment, without qopt.

`python -m benchmarks.qualtran_kernels KERNEL...` checks each, and prints its qubits and T gates.
"""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import numpy as np
from qualtran import Bloq, BloqBuilder, QBit, QUInt, Register
from qualtran.bloqs.arithmetic import CAdd, SubtractFrom
from qualtran.bloqs.arithmetic.comparison import LinearDepthGreaterThan
from qualtran.bloqs.basic_gates import CNOT, CZ, CSwap, XGate
from qualtran.bloqs.data_loading.qroam_clean import QROAMCleanAdjoint
from qualtran.bloqs.data_loading.qrom import QROM
from qualtran.bloqs.mcmt import And
from qualtran.bloqs.mod_arithmetic import CModMulK, ModAdd
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value
from qualtran.simulation.classical_sim import do_phased_classical_simulation

from . import kernel_functions as data

Bits = Sequence[int]


class Wiring:
    """Builds a bloq on numbered qubits. Registers are lists of them, lowest bit first."""

    def __init__(self, widths: Sequence[int]) -> None:
        self._builder = BloqBuilder()
        given = self._builder.add_register(Register("q", QBit(), shape=(sum(widths),)))
        self._wires = list(given)
        self._applied: list[tuple[Bloq, dict[str, Bits]]] = []
        self.inputs = [range(sum(widths[:k]), sum(widths[: k + 1])) for k in range(len(widths))]

    def __len__(self) -> int:
        return len(self._applied)

    def zeros(self, count: int) -> Bits:
        self._wires += [self._builder.allocate(dtype=QBit()) for _ in range(count)]
        return range(len(self._wires) - count, len(self._wires))

    def conjunction(self, a: int, b: int, values: Bits = (1, 1)) -> int:
        self._wires.append(None)
        self.apply(And(*values), ctrl=[a, b], target=[len(self._wires) - 1])
        return len(self._wires) - 1

    def apply(self, bloq: Bloq, **registers: Bits) -> None:
        self._applied.append((bloq, registers))
        given = {}
        for register in bloq.signature.lefts():
            wires = [self._wires[bit] for bit in registers[register.name]]
            for bit in registers[register.name]:
                self._wires[bit] = None
            if register.shape:
                given[register.name] = wires
            elif register.dtype == QBit():
                (given[register.name],) = wires
            else:
                given[register.name] = self._builder.join(wires[::-1], register.dtype)
        results = self._builder.add_d(bloq, **given)
        for register in bloq.signature.rights():
            wires = results[register.name]
            if not register.shape:
                wires = [wires] if register.dtype == QBit() else self._builder.split(wires)[::-1]
            for bit, wire in zip(registers[register.name], wires, strict=True):
                self._wires[bit] = wire

    @contextmanager
    def undone(self, start: int) -> Iterator[None]:
        """After the body, inverts the bloqs that were applied from `start` up to the body."""
        applied = self._applied[start:]
        yield
        for bloq, registers in reversed(applied):
            self.apply(bloq.adjoint(), **registers)

    def finish(self, result: Bits) -> Bloq:
        """The register `q` is the result's first qubits, and `more` the rest."""
        wires, width = np.array([self._wires[bit] for bit in result]), self.inputs[-1].stop
        for bit, wire in enumerate(self._wires):
            if wire is not None and bit not in result:
                self._builder.free(wire)
        more = {"more": wires[width:]} if len(result) > width else {}
        return self._builder.finalize(q=wires[:width], **more)


def _whole(wiring: Wiring, bloq: Bloq) -> Bits:
    names = [register.name for register in bloq.signature]
    wiring.apply(bloq, **dict(zip(names, wiring.inputs, strict=True)))
    return range(wiring.inputs[-1].stop)


def _comparator(wiring: Wiring) -> Bits:
    a, b, flag = wiring.inputs
    wiring.apply(LinearDepthGreaterThan(len(a)), a=b, b=a, target=flag)
    return [*a, *b, *flag]


def _multiplier(wiring: Wiring) -> Bits:
    """Shift and add."""
    a, b = wiring.inputs
    product = [wiring.conjunction(a[0], bit) for bit in b]
    for k in range(1, 15):
        wiring.apply(CAdd(QUInt(16 - k)), ctrl=[a[k]], a=b[:-k], b=product[k:])
    start = len(wiring)
    last = wiring.conjunction(a[15], b[0])
    with wiring.undone(start):
        wiring.apply(CNOT(), ctrl=[last], target=product[15:])
    return [*a, *b, *product]


def _look_up(wiring: Wiring, table: list[int]) -> Bits:
    (index,), entry = wiring.inputs, wiring.zeros(8)
    wiring.apply(QROM.build_from_data(table), selection=index, target0_=entry)
    return [*index, *entry]


class _Erasure(QROAMCleanAdjoint):
    """Erases a looked-up entry by measurement. Qualtran gives it a cost but no classical action."""

    def on_classical_vals(self, selection: int, target0_: int) -> dict[str, int]:
        if self.data[0][selection] != target0_:
            raise ValueError("the register does not hold the table's entry")
        return {"selection": selection}


def _sbox(wiring: Wiring) -> Bits:
    both = _look_up(wiring, data.SBOX)
    inverse = [data.SBOX.index(k) for k in range(256)]
    wiring.apply(_Erasure.build_from_data(inverse), selection=both[8:], target0_=both[:8])
    return both[8:]


def _mark_unless(wiring: Wiring, broken: Bits) -> Bits:
    """Negates the state if no constraint is broken, and undoes everything so far."""
    holds = wiring.conjunction(broken[0], broken[1], (0, 0))
    for each in broken[2:-1]:
        holds = wiring.conjunction(holds, each, (1, 0))
    wiring.apply(XGate(), q=broken[-1:])
    with wiring.undone(0):
        wiring.apply(CZ(), q1=[holds], q2=broken[-1:])
    return range(wiring.inputs[-1].stop)


def _satisfiability(wiring: Wiring) -> Bits:
    broken = []
    for clause in data.CLAUSES:
        (a, b, c), values = [abs(v) - 1 for v in clause], [int(v < 0) for v in clause]
        broken.append(wiring.conjunction(wiring.conjunction(a, b, values[:2]), c, (1, values[2])))
    return _mark_unless(wiring, broken)


def _colouring(wiring: Wiring) -> Bits:
    colours, broken = wiring.inputs, []
    for u, v in data.EDGES:
        start = len(wiring)
        for source, target in zip(colours[u], colours[v], strict=True):
            wiring.apply(CNOT(), ctrl=[source], target=[target])
        with wiring.undone(start):
            broken.append(wiring.conjunction(*colours[v], (0, 0)))
    return _mark_unless(wiring, broken)


def _sorting_network(wiring: Wiring) -> Bits:
    numbers = wiring.inputs
    for low, high in data.NETWORK:
        flag = wiring.zeros(1)
        wiring.apply(LinearDepthGreaterThan(4), a=numbers[low], b=numbers[high], target=flag)
        wiring.apply(CSwap(4), ctrl=flag, x=numbers[low], y=numbers[high])
    return range(flag[0] + 1)


def _euclid(wiring: Wiring) -> Bits:
    a, b = wiring.inputs
    for _ in range(4):
        flag = wiring.zeros(1)
        wiring.apply(LinearDepthGreaterThan(8), a=b, b=a, target=flag)
        wiring.apply(CSwap(8), ctrl=flag, x=a, y=b)
        wiring.apply(SubtractFrom(QUInt(8)), a=b, b=a)
        wiring.apply(CSwap(8), ctrl=flag, x=a, y=b)
    result = wiring.zeros(16)
    with wiring.undone(0):
        for source, target in zip([*a, *b], result, strict=True):
            wiring.apply(CNOT(), ctrl=[source], target=[target])
    return [*a, *b, *result]


KERNELS: dict[str, Callable[[Wiring], Bits]] = {
    "less32": _comparator,
    "less128": _comparator,
    "cadd32": partial(_whole, bloq=CAdd(QUInt(32))),
    "sub32": partial(_whole, bloq=SubtractFrom(QUInt(32))),
    "mul16": _multiplier,
    "modadd32": partial(_whole, bloq=ModAdd(32, data.MODULUS_32)),
    "cmodmul16": partial(_whole, bloq=CModMulK(QUInt(16), data.FACTOR_16, data.MODULUS_16)),
    "qrom64": partial(_look_up, table=data.TABLE),
    "sbox_inplace": _sbox,
    "sat20": _satisfiability,
    "colour10": _colouring,
    "sort8x4": _sorting_network,
    "gcd8x4": _euclid,
}


def _check(name: str, bloq: Bloq, function: data.Function) -> None:
    for given in function.samples()[-8:]:
        index = data.packed(given, function.inputs)
        bits = np.array([index >> k & 1 for k in range(sum(function.inputs))], np.uint8)
        values, phase = do_phased_classical_simulation(bloq, {"q": bits})
        found = [int(bit) for bit in (*values["q"], *values.get("more", ()))]
        wanted = data.packed(function.values(*given), function.outputs)
        sign = -1 if function.is_negated(*given) else 1
        if data.packed(found, [1] * len(found)) != wanted or abs(phase - sign) > 1e-9:
            raise SystemExit(f"Qualtran's {name} is wrong on {given}")


def _cost(name: str) -> tuple[int, int]:
    function = data.FUNCTIONS[name]
    wiring = Wiring(function.inputs)
    bloq = wiring.finish(KERNELS[name](wiring))
    _check(name, bloq, function)
    gates = get_cost_value(bloq, QECGatesCost())
    return int(get_cost_value(bloq, QubitCount())), int(gates.total_t_count())


if __name__ == "__main__":
    print(json.dumps({name: _cost(name) for name in sys.argv[1:] if name in KERNELS}))
