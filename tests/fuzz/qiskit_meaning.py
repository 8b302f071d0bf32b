"""
What printed OpenQASM means, as Qiskit reads it.

Qiskit parses the text and supplies each gate's matrix. Nothing here comes from the compiler's own
simulator: qubits are the physical ones, and a reset or a reused qubit is taken as it stands.
"""

import cmath
import re
from copy import copy
from functools import cache, lru_cache, partial
from itertools import count

import openqasm3
from openqasm3 import ast
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit import AnnotatedOperation, ControlledGate, ControlModifier
from qiskit.quantum_info import Operator
from qiskit_qasm3_import import convert

from xdsl_qopt.semantics.base import Meaning
from xdsl_qopt.semantics.mixtures import merged
from xdsl_qopt.support.limits import Limit

_NUMBER = re.compile(r"(?<!OPENQASM )(?<![\w.])\d+(?:\.\d*)?(?:e[-+]?\d+)?")
_NEGLIGIBLE = 1e-16
"""The chance of the runs that are still in a loop when it is left."""


class Unclean(AssertionError):
    """A program that discards nothing leaves a qubit beyond its output in another state than 0."""


def load(text: str, *, piecewise: bool = False) -> QuantumCircuit:
    """Parsing takes most of the time, so `piecewise` parses each form of statement only once."""
    if not piecewise:
        return qasm3.loads(text)
    statements, pending, depth = [], "", 0
    for line in text.splitlines():
        code = line.partition("//")[0]
        pending += code + "\n"
        depth += code.count("{") - code.count("}")
        if not depth and code.strip():
            statements += _parse(pending)
            pending = ""
    return convert(ast.Program(statements, version="3.0"))


@lru_cache(maxsize=50_000)
def _parse(statement: str) -> list:
    places = count()
    form = _parse_form(_NUMBER.sub(lambda _: str(next(places)), statement))
    numbers = _NUMBER.findall(statement)

    def filled(node):
        if isinstance(node, ast.IntegerLiteral):
            text = numbers[node.value]
            return (
                ast.IntegerLiteral(int(text)) if text.isdigit() else ast.FloatLiteral(float(text))
            )
        if isinstance(node, ast.QASMNode):
            node = copy(node)
            vars(node).update({name: filled(value) for name, value in vars(node).items()})
        return list(map(filled, node)) if isinstance(node, list) else node

    return filled(form)


@cache
def _parse_form(statement: str) -> list:
    return openqasm3.parse(statement).statements


def meaning_of_circuit(
    circuit: QuantumCircuit, like: Meaning, *, measured: bool, keeps_phase: bool, leak: float
) -> Meaning:
    """
    Reads the circuit by the contract, as an implementation of `like`.

    A `measured` one gives the values of `out`. Otherwise, if `like` is pure, the other qubits must
    end as zero but for a chance of `leak`, and a circuit that `keeps_phase` must be pure too.

    It has the registers of `like`. Unless `err` is among them, a run fails if that holds a 1.
    """
    is_pure = like.is_pure and keeps_phase and not measured
    number = {bit: k for bits in (circuit.qubits, circuit.clbits) for k, bit in enumerate(bits)}
    registers = {each.name: [number[bit] for bit in each] for each in circuit.cregs}
    for name, size in like.registers.items():
        assert len(registers.get(name, [])) == size, f"the register {name} has another size"
    out = registers.get("out", [])
    errors = 0 if "err" in like.registers else _mask(registers.get("err", []))
    program = _instructions(circuit, number)
    width = like.output_shape.width
    assert len(out) == (width if measured else 0), f"`out` has {len(out)} bits"

    def run(view, state):
        shown = [registers[name][index] for name, index in view]
        runs = _run(program, [(0, dict(state))], _mask(out + shown) | errors)
        runs = [(bits, state) for bits, state in runs if not bits & errors]
        if measured:
            return [{_gather(bits, out + shown): _norm(state)} for bits, state in runs]
        mixture = []
        for bits, state in runs:
            by_rest, extra = {}, _gather(bits, shown) << width
            for index, amplitude in state.items():
                by_rest.setdefault(index >> width, {})[index % (1 << width) | extra] = amplitude
            mixture += [by_rest.pop(0, {})] if like.is_pure else by_rest.values()
            if like.is_pure and sum(_norm(rest) ** 2 for rest in by_rest.values()) > leak:
                raise Unclean("a qubit beyond the output does not end as zero")
        if is_pure and mixture:
            mixture.sort(key=_norm, reverse=True)
            if sum(_norm(state) ** 2 for state in mixture[1:]) > leak:
                raise Unclean("a pure program leaves a mixed state")
            return mixture[:1]
        return mixture

    shapes = like.input_shape, like.output_shape
    return Meaning(*shapes, partial(run, []), is_pure, like.registers, lambda v: partial(run, v))


def _gather(bits, positions):
    return sum((bits >> position & 1) << k for k, position in enumerate(positions))


def _mask(positions):
    return sum({1 << position for position in positions})


def _norm(state):
    return sum(abs(amplitude) ** 2 for amplitude in state.values()) ** 0.5


def _instructions(circuit, number, controls=()):
    """Tuples of a name, the classical bits that it reads and writes, and its details."""
    program = []
    if circuit.global_phase:
        program.append(_gate([[cmath.exp(1j * float(circuit.global_phase))]], [], controls))
    for each in circuit.data:
        qubits, bits = [number[q] for q in each.qubits], [number[c] for c in each.clbits]
        operation = each.operation
        if operation.name == "measure":
            program.append(("measure", 0, 1 << bits[0], 1 << qubits[0]))
        elif operation.name == "reset":
            program.append(("reset", 0, 0, 1 << qubits[0]))
        elif operation.name in ("if_else", "while_loop"):
            bit, value = operation.condition
            arms = [
                _instructions(arm, dict(zip(arm.qubits + arm.clbits, qubits + bits, strict=True)))
                for arm in operation.blocks
            ]
            arms = [*arms, []][:2]
            name = "if" if operation.name == "if_else" else "while"
            program.append((name, 1 << number[bit], 0, arms[::-1] if value else arms))
        elif operation.name == "for_loop":
            rounds, _, body = operation.params
            inner = dict(zip(body.qubits + body.clbits, qubits + bits, strict=True))
            program += _instructions(body, inner, controls) * len(rounds)
        else:
            program += _unitary(operation, qubits, controls)
    return program


def _unitary(operation, qubits, controls):
    modifier = base = None
    if isinstance(operation, ControlledGate):
        modifier, base = operation, operation.base_gate
    elif isinstance(operation, AnnotatedOperation):
        *others, last = operation.modifiers
        if isinstance(last, ControlModifier):
            modifier = last
            base = AnnotatedOperation(operation.base_op, others) if others else operation.base_op
    if modifier is not None:
        first = modifier.num_ctrl_qubits
        added = [(qubit, modifier.ctrl_state >> k & 1) for k, qubit in enumerate(qubits[:first])]
        return _unitary(base, qubits[first:], (*controls, *added))
    if hasattr(operation, "__array__"):
        return [_gate(operation.to_matrix().tolist(), qubits, controls)]
    if (body := getattr(operation, "definition", None)) is not None:
        return _instructions(body, dict(zip(body.qubits, qubits, strict=True)), controls)
    return [_gate(Operator(operation).data.tolist(), qubits, controls)]


def _gate(matrix, qubits, controls):
    """For each setting of the qubits on which it acts, what it flips and with which amplitude."""
    spread = [_mask(q for k, q in enumerate(qubits) if i >> k & 1) for i in range(len(matrix))]
    ones = _mask(qubit for qubit, value in controls if value)
    table = {
        ones | before: [
            (before ^ after, row[column])
            for after, row in zip(spread, matrix, strict=True)
            if abs(row[column]) > 1e-15
        ]
        for column, before in enumerate(spread)
    }
    return "gate", 0, 0, (_mask([*qubits, *(qubit for qubit, _ in controls)]), table)


def _needed_before(instruction, needed):
    name, reads, writes, details = instruction
    if name not in ("if", "while"):
        return needed & ~writes
    for arm in details:
        inner = needed
        for each in reversed(arm):
            inner = _needed_before(each, inner)
        reads |= inner
    return reads


def _run(program, runs, needed_at_end):
    needed = [needed_at_end]
    for instruction in reversed(program):
        needed.append(_needed_before(instruction, needed[-1]))
    for name, reads, writes, details in program:
        needed_before, still_needed = needed.pop(), needed[-1]
        if name == "gate":
            runs = [(bits, _applied(*details, state)) for bits, state in runs]
            continue
        if name == "if":
            taken = [[run for run in runs if run[0] & reads == value] for value in (0, reads)]
            runs = [run for k in (0, 1) for run in _run(details[k], taken[k], still_needed)]
        elif name == "while":
            runs = _rounds(reads, details, runs, needed_before)
        else:
            cleared = details if name == "reset" else 0
            runs = [
                (bits | writes if seen else bits & ~writes, part)
                for bits, state in runs
                for seen in (0, details)
                if (part := {i & ~cleared: a for i, a in state.items() if i & details == seen})
            ]
        by_bits = {}
        for bits, state in runs:
            by_bits.setdefault(bits & still_needed, []).append(state)
        runs = [(bits, state) for bits, states in by_bits.items() for state in merged(states)]
    return runs


def _rounds(bit, arms, runs, needed):
    """The body is the arm that is not empty."""
    again, finished = (bit if arms[1] else 0), []
    while sum(_norm(state) ** 2 for _, state in runs) > _NEGLIGIBLE:
        finished += [run for run in runs if run[0] & bit != again]
        runs = _run(arms[0] or arms[1], [run for run in runs if run[0] & bit == again], needed)
    return finished


def _applied(mask, table, state):
    result = {}
    for index, amplitude in state.items():
        for flipped, factor in table.get(index & mask, ((0, 1),)):
            result[index ^ flipped] = result.get(index ^ flipped, 0) + factor * amplitude
    Limit.AMPLITUDES.check(len(result))
    return {index: amplitude for index, amplitude in result.items() if abs(amplitude) > 1e-13}
