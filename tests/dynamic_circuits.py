"""Random Qiskit circuits with control flow, and an independent simulator for them."""

import operator
from collections import defaultdict

import numpy as np
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import CASE_DEFAULT, Clbit
from qiskit.circuit.classical import expr, types
from qiskit.quantum_info import Operator

_BINARY = {
    "BIT_AND": operator.and_,
    "BIT_OR": operator.or_,
    "BIT_XOR": operator.xor,
    "LOGIC_AND": operator.and_,
    "LOGIC_OR": operator.or_,
    "EQUAL": operator.eq,
    "NOT_EQUAL": operator.ne,
    "LESS": operator.lt,
    "LESS_EQUAL": operator.le,
    "GREATER": operator.gt,
    "GREATER_EQUAL": operator.ge,
    "SHIFT_LEFT": operator.lshift,
    "SHIFT_RIGHT": operator.rshift,
    "ADD": operator.add,
    "SUB": operator.sub,
    "MUL": operator.mul,
}
_NEGLIGIBLE = 1e-11


def outcomes(circuit):
    """The chance of each value of the circuit's bits, bit 0 first."""
    start = np.zeros((2**circuit.num_qubits,) * 2, complex)
    start[0, 0] = 1
    own = {each: each for each in circuit.clbits} | {q: k for k, q in enumerate(circuit.qubits)}
    runs = _Simulator(circuit.num_qubits).block(circuit, own, {frozenset(): start})
    chances = defaultdict(float)
    for state, density in runs.items():
        values = dict(state)
        chances["".join(str(values.get(bit, 0)) for bit in circuit.clbits)] += density.trace().real
    return {key: chance for key, chance in chances.items() if chance > 1e-9}


def _value(node, values):
    match node:
        case expr.Value():
            return node.value
        case expr.Var(var=ClassicalRegister() as register):
            return sum(values.get(bit, 0) << index for index, bit in enumerate(register))
        case expr.Var():
            return values.get(node.var if isinstance(node.var, Clbit) else node, 0)
        case expr.Index():
            return _value(node.target, values) >> _value(node.index, values) & 1
        case expr.Cast():
            value = _value(node.operand, values)
        case expr.Unary():
            value = _value(node.operand, values)
            value = not value if node.type == types.Bool() else ~value
        case _:
            value = _BINARY[node.op.name](_value(node.left, values), _value(node.right, values))
    if node.type == types.Bool():
        return int(bool(value))
    return value if node.type == types.Float() else int(value) % (1 << node.type.width)


def _stored(node, value, values):
    match node:
        case expr.Var(var=ClassicalRegister() as register):
            return {bit: value >> index & 1 for index, bit in enumerate(register)}
        case expr.Var():
            return {node.var if isinstance(node.var, Clbit) else node: value}
        case _:
            index = _value(node.index, values)
            whole = _value(node.target, values) & ~(1 << index) | value << index
            return _stored(node.target, whole, values)


def _with(state, changes):
    return frozenset((key, value) for key, value in (dict(state) | changes).items() if value)


def _merged(*parts):
    runs = {}
    for state, density in (each for part in parts for each in part):
        if density.trace().real > _NEGLIGIBLE:
            runs[state] = runs.get(state, 0) + density
    return runs


def _split(runs, holds):
    taken = {state: density for state, density in runs.items() if holds(dict(state))}
    return taken, {state: density for state, density in runs.items() if state not in taken}


class _Simulator:
    """Runs are density matrices by classical state. One that leaves a loop is marked "exit"."""

    def __init__(self, qubits):
        self._identity = Operator(np.eye(2**qubits))

    def block(self, circuit, own, runs):
        phase_free = [step for step in circuit.data if step.name not in ("barrier", "delay")]
        for step in phase_free:
            left, runs = _split(runs, lambda values: "exit" in values)
            runs = _merged(left.items(), self._step(step, own, runs).items()) if runs else left
        return runs

    def _apply(self, matrix, qubits, density):
        whole = self._identity.compose(Operator(matrix), qubits).data
        return whole @ density @ whole.conj().T

    def _step(self, step, own, runs):
        op, qubits = step.operation, [own[qubit] for qubit in step.qubits]

        def inside(body, runs):
            outer = [own[each] for each in (*step.qubits, *step.clbits)]
            return self.block(body, dict(zip(body.qubits + body.clbits, outer, strict=True)), runs)

        def holds(values):
            is_legacy = isinstance(op.condition, tuple)
            return _value(expr.equal(*op.condition) if is_legacy else op.condition, values)

        def changed(runs, change):
            return _merged(
                (_with(state, change(dict(state))), each) for state, each in runs.items()
            )

        def one_round(body, runs, done):
            broken, runs = _split(inside(body, runs), lambda values: values.get("exit") == "break")
            done += changed(broken, lambda _: {"exit": 0}).items()
            return changed(runs, lambda _: {"exit": 0})

        done = []
        match op.name:
            case "measure" | "reset":
                for value in (0, 1):
                    matrix = np.zeros((2, 2))
                    matrix[value if step.clbits else 0, value] = 1
                    bits = {own[bit]: value for bit in step.clbits}
                    done += [
                        (_with(s, bits), self._apply(matrix, qubits, d)) for s, d in runs.items()
                    ]
            case "store":
                return changed(runs, lambda v: _stored(op.lvalue, _value(op.rvalue, v), v))
            case "break_loop" | "continue_loop":
                return changed(runs, lambda _: {"exit": op.name.removesuffix("_loop")})
            case "box":
                return inside(op.body, runs)
            case "if_else":
                for body, part in zip(op.params, _split(runs, holds), strict=True):
                    done += (part if body is None else inside(body, part)).items()
            case "switch_case":
                for labels, body in op.cases_specifier():
                    part, runs = _split(
                        runs,
                        lambda values, labels=labels: (
                            CASE_DEFAULT in labels or _value(expr.lift(op.target), values) in labels
                        ),
                    )
                    done += inside(body, part).items()
                done += runs.items()
            case "for_loop":
                numbers, parameter, body = op.params
                for number in numbers:
                    bound = body.assign_parameters({parameter: number}) if parameter else body
                    runs = one_round(bound, runs, done)
                done += runs.items()
            case "while_loop":
                while runs:
                    runs, stopped = _split(runs, holds)
                    done += stopped.items()
                    runs = one_round(op.params[0], runs, done)
            case _:
                done += [(state, self._apply(op, qubits, each)) for state, each in runs.items()]
        return _merged(done)


def random_circuit(rng, *, loops=True):
    """Each of its loops ends with chance 1/2 or more in every round."""
    qubits, c, d = QuantumRegister(3, "q"), ClassicalRegister(2, "c"), ClassicalRegister(2, "d")
    circuit = QuantumCircuit(qubits, c, d)
    flag, count = (
        circuit.add_var("flag", False),
        circuit.add_var("count", expr.lift(2, types.Uint(2))),
    )
    bits = circuit.clbits

    def number(depth):
        if depth <= 0 or rng.random() < 0.4:
            return expr.lift(rng.choice([c, d, count]))
        operand, other = number(depth - 1), rng.choice([number(depth - 1), rng.randrange(4)])
        sign = rng.choice([expr.bit_and, expr.bit_or, expr.bit_xor, expr.shift_left, None])
        return sign(operand, other) if sign else expr.bit_not(operand)

    def truth(depth):
        match rng.randrange(6 if depth else 2):
            case 0 | 1:
                return expr.lift(rng.choice([*bits, flag]))
            case 2:
                compare = rng.choice([expr.equal, expr.not_equal, expr.less, expr.greater_equal])
                return compare(number(depth - 1), rng.choice([number(0), rng.randrange(4)]))
            case 3:
                return expr.logic_not(truth(depth - 1))
            case 4:
                return expr.index(number(depth - 1), rng.randrange(2))
            case _:
                sign = rng.choice([expr.logic_and, expr.logic_or, expr.bit_xor])
                return sign(truth(depth - 1), truth(depth - 1))

    def toss(bit):
        qubit = rng.choice(qubits)
        circuit.reset(qubit)
        circuit.h(qubit)
        circuit.measure(qubit, bit)

    def block(depth, in_loop, length=3):
        for _ in range(rng.randint(1, length)):
            statement(rng.randrange(12 if depth else 7), depth - 1, in_loop)

    def statement(kind, depth, in_loop):
        first, second = rng.sample(list(qubits), 2)
        if kind == 0:
            circuit.ry(rng.uniform(0, 3), first)
        elif kind == 1:
            circuit.cx(first, second) if rng.random() < 0.5 else circuit.x(first)
        elif kind == 2:
            circuit.measure(first, rng.choice(bits))
        elif kind == 3:
            toss(rng.choice(bits))
        elif kind == 4:
            circuit.store(rng.choice([flag, flag, *bits]), truth(2))
        elif kind == 5:
            sign = rng.choice([expr.add, expr.sub, expr.mul])
            circuit.store(
                rng.choice([count, count, d]), sign(number(1), rng.choice([number(0), 1]))
            )
        elif kind == 6 and in_loop:
            with circuit.if_test(truth(1)):
                may_continue = in_loop == "for" and rng.random() < 0.5
                (circuit.continue_loop if may_continue else circuit.break_loop)()
        elif kind in (7, 8):
            with circuit.if_test(truth(2)) as otherwise:
                block(depth, in_loop)
            if kind == 8:
                with otherwise:
                    block(depth, in_loop)
        elif kind == 9:
            labels = rng.sample(range(4), 3)
            with circuit.switch(number(1)) as case:
                for each in (labels[:1], labels[1:], [case.DEFAULT])[: rng.randint(1, 3)]:
                    with case(*each):
                        block(depth, in_loop, 2)
        elif kind == 10:
            with circuit.for_loop(range(2)):
                block(depth, "for")
        elif kind == 11 and loops:
            bit = rng.choice(bits)
            plain = rng.choice([expr.lift(bit), expr.logic_not(bit)])
            with circuit.while_loop(rng.choice([plain, expr.logic_and(plain, truth(1))])):
                block(depth, "while")
                toss(bit)

    toss(c[0])
    toss(c[1])
    block(2, None, 5)
    circuit.store(d[0], expr.bit_xor(flag, expr.index(count, 0))) if rng.random() < 0.3 else None
    circuit.measure(rng.choice(qubits), d[1])
    return circuit
