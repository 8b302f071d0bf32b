"""Random OpenQASM with `while` loops on measured bits, nested and beside conditionals."""

import random

from fuzz.sample import Sample

_ONE_QUBIT = "h", "x", "x", "z", "s", "t", "ry(0.7)", "reset"
_TWO_QUBITS = "cx", "cx", "cz", "swap", "cp(0.9)"


def generate(rng: random.Random) -> Sample:
    width, constructs = rng.randint(3, 4), set()
    qubits = [f"q[{k}]" for k in range(width)]
    bits = ["syn[0]", "syn[1]", *rng.choice([[], ["err[0]"], ["scratch[0]"]])]

    def block(depth, length, place):
        return [line for _ in range(rng.randint(1, length)) for line in statement(depth, place)]

    def statement(depth, place):
        roll, (first, second, third) = rng.random(), rng.sample(qubits, 3)
        if depth and roll < 0.15:
            return loop(depth, place)
        if depth and roll < 0.3:
            test = f"{rng.choice(['', '!'])}{rng.choice(bits)}"
            return [f"if ({test}) {{", *block(depth - 1, 2, "loops in arms"), "}"]
        if roll < 0.42:
            return [f"{rng.choice(bits)} = measure {first};"]
        if roll < 0.5:
            return [f"ccx {first}, {second}, {third};"]
        if roll < 0.7:
            return [f"{rng.choice(_TWO_QUBITS)} {first}, {second};"]
        return [f"{rng.choice(_ONE_QUBIT)} {first};"]

    def loop(depth, place):
        """A round ends it with a chance of 0.96, or for sure."""
        constructs.add(place)
        bit, coin, value = rng.choice(bits), rng.choice(qubits), rng.random() < 0.5
        toss = [f"reset {coin};", *[f"ry(0.4) {coin};"] * rng.randint(0, 1)]
        toss += [*[f"x {coin};"] * (not value), f"{bit} = measure {coin};"]
        before = [f"{bit} = measure {rng.choice(qubits)};"] * (rng.random() < 0.7)
        body = block(depth - 1, 4, "nested loops")
        return [*before, f"while ({'' if value else '!'}{bit}) {{", *body, *toss, "}"]

    lines = [f"{rng.choice(['h', 'h', 'x', 'id'])} {qubit};" for qubit in qubits]
    lines += [*block(2, 3, "loops"), *loop(2, "loops"), *block(1, 3, "loops")]
    outputs = rng.randint(1, width)
    head = ["OPENQASM 3.0;", 'include "stdgates.inc";', f"qubit[{width}] q;", "bit[2] syn;"]
    head += [f"bit[1] {bit.partition('[')[0]};" for bit in bits[2:]]
    if rng.random() < 0.6:
        head.append(f"bit[{outputs}] out;")
        lines += [f"out[{k}] = measure q[{k}];" for k in range(outputs)]
    else:
        discarded = " ".join(map(str, range(outputs, width)))
        interface = f"// qopt: inputs {rng.randint(1, width)}, outputs {outputs}"
        head.append(f"{interface}, discarded {discarded}" if discarded else interface)
    return Sample("qasm", "\n".join([*head, *lines, ""]), frozenset(constructs), is_pure=False)
