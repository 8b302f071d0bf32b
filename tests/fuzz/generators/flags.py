"""Random `gate` modules with several flags and registers, or with a host's loops and calls."""

import random
from itertools import count

from fuzz.failing import constructs_of, failing_steps
from fuzz.sample import Sample

from xdsl_qopt.dialects.gate.circuit import Alloc, Circuit, Gate, Kind
from xdsl_qopt.dialects.gate.writer import build_function


def generate(rng: random.Random) -> Sample:
    width = rng.randint(2, 4)
    return _with_loops(rng, width) if rng.random() < 0.35 else _with_registers(rng, width)


def _with_registers(rng, width):
    wires, fresh = tuple(range(width)), count(width)
    registers = rng.choice([{}, {}, {"syn": (0,)}, {"lifted": (1,), "syn": (2, 0)}])
    bits = range(3 if registers else 0)
    steps = [s for _ in range(rng.randint(1, 2)) for s in failing_steps(rng, width, fresh, bits)]
    constructs = constructs_of(steps) | ({"registers"} if registers else set())
    circuit = Circuit(wires, steps, wires, registers=registers)
    if rng.random() < 0.4:
        layer = [Gate(Kind.H, (wire,)) for wire in wires]
        steps = [*map(Alloc, wires), *layer, *steps, *layer[: rng.randint(0, width)]]
        circuit = Circuit((), steps, wires, True, registers)
    return Sample("mlir", f"{build_function('main', circuit)!s}\n", frozenset(constructs))


def _with_loops(rng, width):
    """The plain form, which says what is meant, has a call for each round."""
    wires, constructs = tuple(range(width)), {"host loops"}
    qubits, types = ", ".join(f"%{k}" for k in wires), ", ".join(["!gate.qubit"] * width)
    functions, looped, plain = [], [], []
    for name in ("first", "second")[: rng.randint(1, 2)]:
        steps = failing_steps(rng, width, count(width))
        constructs |= constructs_of(steps)
        printed = str(build_function(name, Circuit(wires, steps, wires))).splitlines()
        body = "\n".join(printed[1:-2])
        functions.append(_function(f"private @{name}", wires, body))
        call = f"func.call @{name}({qubits}) : ({types}) -> ()"
        low, high, stride = rng.randint(0, 1), rng.randint(1, 3), rng.randint(1, 2)
        inner = rng.choice([call, body])
        looped.append(f"scf.for %i = %c{low} to %c{high} step %c{stride} {{\n{inner}\n}}")
        plain += [call] * len(range(low, high, stride))
    constants = [f"%c{k} = arith.constant {k} : index" for k in range(4)]
    source, plain = (
        "".join([*functions, _function("@main", wires, "\n".join(lines))])
        for lines in (constants + looped, plain)
    )
    return Sample("mlir", source, frozenset(constructs), plain=plain)


def _function(name, wires, body):
    arguments = ", ".join(f"%{k}: !gate.qubit" for k in wires)
    return f"func.func {name}({arguments}) {{\n{body}\nfunc.return\n}}\n"
