"""Random OpenQASM with several flags and registers: operators, and programs that measure."""

import random
from itertools import count

from fuzz.failing import constructs_of, failing_steps
from fuzz.sample import Sample

from xdsl_qopt.dialects.gate.circuit import Fate, Gate, If, Kind, Measure, Release, wire_of


def generate(rng: random.Random) -> Sample:
    width, is_closed = rng.randint(2, 4), rng.random() < 0.5
    names = rng.choice([[], [], ["syn"], ["lifted", "syn"], ["scratch"]])
    bits = [f"{name}[{k}]" for name in names for k in range(2)]
    fresh, lines, constructs = count(width), [], {"registers"} if names else set()
    flags, discarded = count(), []
    for _ in range(rng.choice([1, 1, 2])):
        steps = failing_steps(rng, width, fresh, range(len(bits)))
        constructs |= constructs_of(steps)
        lines += filter(None, (_statement(step, bits, flags) for step in steps))
        discarded += [s.wire for s in steps if isinstance(s, Release) and s.fate is Fate.DISCARD]
        if rng.random() < 0.15:
            constructs.add("loops")
            lines.append(f"for int i in [1:{rng.randint(1, 3)}] {{ h q[0]; cx q[0], q[1]; }}")
    registers = {"err": next(flags), **dict.fromkeys(names, 2)}
    interface = f"// qopt: inputs {width}, outputs {width}"
    if is_closed:
        layer, interface = [f"h q[{k}];" for k in range(width)], ""
        results = [f"out[{k}] = measure q[{k}];" for k in range(width)]
        lines = [*layer, *lines, *layer[: rng.randint(0, width)], *results]
        registers["out"] = width
    elif discarded:
        interface += f", discarded {' '.join(map(str, sorted(discarded)))}"
    head = ["OPENQASM 3.0;", 'include "stdgates.inc";', interface, f"qubit[{next(fresh)}] q;"]
    head += [f"bit[{size}] {name};" for name, size in registers.items() if size]
    is_pure = not (is_closed or discarded or names)
    return Sample("qasm", "\n".join([*head, *lines, ""]), frozenset(constructs), is_pure=is_pure)


def _statement(step, bits, flags):
    match step:
        case Gate(kind, targets, controls, angle):
            modifiers = "".join("ctrl @ " if each >= 0 else "negctrl @ " for each in controls)
            qubits = ", ".join(f"q[{wire_of(each)}]" for each in (*controls, *targets))
            if kind is not Kind.PHASE:
                return f"{modifiers}{kind} {qubits};"
            # The last control is the target of `p`.
            flipped = f"x q[{~controls[-1]}];" if controls[-1] < 0 else ""
            modifiers = modifiers.removesuffix("negctrl @ " if flipped else "ctrl @ ")
            return f"{flipped}{modifiers}p({angle} * pi) {qubits};{flipped}"
        case Measure(wire, bit):
            return f"{bits[bit]} = measure q[{wire}];"
        case If(bit, (gate,)):
            return f"if ({bits[bit]}) {{ {_statement(gate, bits, flags)} }}"
        case Release(wire, Fate.FLAG):
            return f"err[{next(flags)}] = measure q[{wire}];"
    return None
