"""The evaluator, which shares branches, against one that follows each path on its own."""

import random
from functools import cache
from itertools import compress, count, product

import numpy as np
import pytest
from fuzz.generators.pqk import generate
from helpers import EXAMPLES, load
from qiskit.circuit import library
from xdsl.dialects.builtin import StringAttr

from xdsl_qopt.dialects.common import find_symbol
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.pqk.annotations import Form
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.mixtures import density, distribution
from xdsl_qopt.support.shapes import format_bits

INITS = ("Init0", "Init1")
GATES = {
    "Init0": library.IGate,
    **dict.fromkeys(["Init1", "CNOT", "Toffoli"], library.XGate),
    "CZ": library.ZGate,
    "Sdg": library.SdgGate,
    "Tdg": library.TdgGate,
    "P": library.PhaseGate,
    **{name: getattr(library, f"{name.upper()}Gate") for name in [*"HXYZST", "Rx", "Ry", "Rz"]},
}


@cache
def matrix_of(name, angle):
    return GATES[name](*[angle.data * np.pi] if angle else []).to_matrix()


def wires_in(value):
    return [value] if isinstance(value, int) else [w for part in value for w in wires_in(part)]


def holds(test, names):
    if isinstance(test, str):
        return names[test]
    values = (holds(operand, names) for operand in test.operands)
    rules = {"and": all, "or": any, "xor": lambda v: sum(v) % 2, "not": lambda v: not next(v)}
    return bool(rules[test.connective](values))


def controlled(circuit):
    def run(wires, state):
        control, targets = wires
        result = {ones: a for ones, a in state.items() if control not in ones}
        active = {ones: a for ones, a in state.items() if control in ones}
        for value, after, _ in circuit(targets, active):
            home = dict(zip(wires_in(value), wires_in(targets), strict=True))
            result |= {frozenset(home.get(w, w) for w in ones): a for ones, a in after.items()}
        yield wires, result, ()

    return run


def repeated(circuit, times):
    def run(wires, state):
        for value, after, _ in circuit(wires, state):
            yield from repeated(circuit, times - 1)(value, after)

    return run if times else lambda wires, state: [(wires, state, ())]


class Paths:
    """
    Each method yields (value, state, liftings) for every path. A state maps the set of wires that
    are 1 to an amplitude, and a function or circuit is such a method itself.
    """

    def __init__(self):
        self.fresh = count(100)

    def term(self, op, values, names, state, lifted=()):
        if op.name == "pqk.return":
            yield values[op.value], state, lifted
            return
        for value, after, more in self.step(op, values, names, state):
            bound = dict(
                zip(op.results, value if op.name == "pqk.unpair" else [value], strict=True)
            )
            yield from self.term(
                op.next_op, values | bound, names | dict(more), after, lifted + more
            )

    def step(self, op, values, names, state):
        operands = [values[operand] for operand in op.operands]
        match op.name.removeprefix("pqk."):
            case "use":
                body = find_symbol(op, op.definition.string_value()).body
                yield from self.term(body.block.first_op, {}, {}, state)
            case "branch":
                arm = op.regions[holds(op.variable.data, names)]
                yield from self.term(arm.block.first_op, values, names, state)
            case "hide":
                for value, after, lifted in self.term(op.body.block.first_op, values, names, state):
                    kept = [each for each in lifted if op.variables and each[0] not in op.variables]
                    yield value, after, tuple(kept)
            case "call":
                yield from operands[0](operands[1], state)
            case "force":
                yield from operands[0]((), state)
            case "apply":
                for value, after, lifted in operands[0](operands[1], state):
                    yield (
                        value,
                        after,
                        tuple(zip(op.variables, [v for _, v in lifted], strict=True)),
                    )
            case kind:
                yield self.value(kind, op, operands, values, names), state, ()

    def value(self, kind, op, operands, values, names):
        def closure(argument, state):
            block = op.body.block
            if block.args:
                argument = declared(argument, op.takes.data)
            return self.term(
                block.first_op, values | dict.fromkeys(block.args, argument), names, state
            )

        def box(wires, state):
            for function, after, _ in operands[0]((), state):
                yield from function(wires, after)

        if kind == "repeat":
            return repeated(operands[0], op.times.data)
        if kind in ("control", "reverse"):
            makes_its_wire = getattr(op.circuit.owner, "gate", None) in map(StringAttr, INITS)
            return (
                controlled(*operands)
                if kind == "control"
                else self.adjoint(*operands, makes_its_wire)
            )
        return {
            "lambda": closure,
            "lift": closure,
            "box": box,
            "primitive": lambda wires, state: self.primitive(op, wires, state),
            "pair": tuple(operands),
            "unit": (),
        }.get(kind, *operands[:1])

    def adjoint(self, circuit, makes_its_wire):
        """The conjugate transpose of its matrix, which is found column by column."""

        def renewed(value):
            return next(self.fresh) if isinstance(value, int) else tuple(map(renewed, value))

        def run(wires, state):
            start, result = () if makes_its_wire else renewed(wires), {}
            for bits in product((0, 1), repeat=len(wires_in(start))):
                column = frozenset(compress(wires_in(start), bits))
                for value, after, _ in circuit(start, {column: 1}):
                    here = dict(zip(wires_in(wires), wires_in(value), strict=True))
                    for ones, amplitude in state.items():
                        entry = after.get(frozenset(here[w] for w in ones if w in here), 0)
                        image = ones.difference(here) | column
                        result[image] = result.get(image, 0) + np.conj(entry) * amplitude
            yield start, {ones: a for ones, a in result.items() if abs(a) > 1e-14}, ()

        return run

    def primitive(self, op, value, state):
        name = op.gate.data
        if name == "SWAP":
            yield value[::-1], state, ()
            return
        value = next(self.fresh) if name.startswith("Init") else value
        *controls, target = wires_in(value)
        if name in GATES:
            matrix = matrix_of(name, op.angle)
            after = {}
            for ones, amplitude in state.items():
                column = (matrix if ones.issuperset(controls) else np.eye(2))[
                    :, int(target in ones)
                ]
                for image, factor in zip((ones - {target}, ones | {target}), column, strict=True):
                    after[image] = after.get(image, 0) + factor * amplitude
            yield value, {ones: a for ones, a in after.items() if abs(a) > 1e-14}, ()
            return
        gone = set() if name == "Meas" else {target}
        for seen in (False, True):
            if after := {ones - gone: a for ones, a in state.items() if (target in ones) == seen}:
                yield () if gone else value, after, (("u", seen),) * ("Lift" in name)


def declared(value, annotation):
    def renamed(argument, state):
        for result, after, lifted in value(argument, state):
            tree, names = annotation.parts[-1], []
            for _, seen in lifted:
                names.append((tree.variable, seen))
                tree = tree.parts[seen]
            yield declared(result, tree), after, tuple(names)

    return renamed if annotation.form in (Form.FUNCTION, Form.BANG) else value


def path_by_path(main, inputs, state):
    start = {frozenset(k for k in range(inputs) if key >> k & 1): a for key, a in state.items()}
    results = Paths().term(main.body.block.first_op, {}, {}, start)
    if inputs:
        ((circuit, start, _),) = results
        wires = inputs - 1
        for wire in reversed(range(inputs - 1)):
            wires = wire, wires
        results = circuit(wires, start)
    return [
        {sum((w in ones) << k for k, w in enumerate(wires_in(value))): a for ones, a in end.items()}
        for value, end, _ in results
    ]


@pytest.mark.parametrize("seed", range(40))
def test_sharing_branches_changes_no_density_matrix(seed):
    rng = random.Random(seed)
    program = load(generate(rng).source, "pqk")
    main, inputs = find_entry(program.module), program.input_shape.width
    state = {key: complex(rng.gauss(0, 1), rng.gauss(0, 1)) for key in range(1 << inputs)}
    wanted, got = density(path_by_path(main, inputs, state)), density(meaning_of(main).run(state))
    assert all(abs(wanted.get(key, 0) - got.get(key, 0)) < 1e-9 for key in wanted | got)


@pytest.mark.parametrize(
    ("example", "outcomes"),
    [
        ("teleport", {"0": 0.75, "1": 0.25}),
        ("teleport64", {"0": (1 + np.sin(1)) / 2, "1": (1 - np.sin(1)) / 2}),
        ("conditional_measurement", {"0": 0.25, "1": 0.75}),
        ("one_way", {"0": (1 + np.sin(np.pi / 3)) / 2, "1": (1 - np.sin(np.pi / 3)) / 2}),
        ("repetition_code", {"000": 0.75, "100": 0.25}),
    ],
)
def test_examples(example, outcomes):
    meaning = meaning_of(find_entry(load(EXAMPLES / "pqk" / f"{example}.pqk").module))
    chances = distribution(meaning.run({0: 1}))
    width = meaning.output_shape.width
    assert {format_bits(key, width): p for key, p in chances.items()} == pytest.approx(outcomes)


def test_a_unitary_box_is_pure_and_keeps_its_phase():
    meaning = meaning_of(find_entry(load("def main = Rz(pi)", "pqk").module))
    assert meaning.is_pure
    assert meaning.run({0: 1, 1: 1}) == [pytest.approx({0: -1j, 1: 1j})]
