"""Compiles one random program, and compares its evaluator with the circuit that Qiskit reads."""

import random
from dataclasses import dataclass, replace
from importlib import import_module

from fuzz import qiskit_meaning
from fuzz.sample import Sample

from xdsl_qopt.backends.placement import width
from xdsl_qopt.backends.qasm3 import Qasm3Target
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.driver import mlir
from xdsl_qopt.driver.compilation import Compilation
from xdsl_qopt.driver.loading import load_program
from xdsl_qopt.driver.pipeline import Options
from xdsl_qopt.driver.programs import drop_measurement
from xdsl_qopt.driver.universe import new_context
from xdsl_qopt.passes.gate.fix_input import FixInput
from xdsl_qopt.semantics.adapters import on_input
from xdsl_qopt.semantics.dispatch import is_measured, meaning_of
from xdsl_qopt.semantics.equivalence import TOLERANCE, compare
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.shapes import encodings, format_bits, parse_bits
from xdsl_qopt.support.source import SourceFile

LANGUAGES = ("qunity", "iflet", "pi", "qpi", "spm", "pqk")
GENERATORS = (*LANGUAGES, "rig", "gate")

_PRECISION = 1e-3
"""Coarse, because each digit adds gates to every rotation."""
_MOST_STATEMENTS = 1500
"""Qiskit takes too long over a longer circuit."""


class Skipped(Exception):
    """The case is too large to be worth its time."""


@dataclass
class Case:
    """A program and how to compile it. Both follow from the generator's name and the seed."""

    generator: str
    seed: int
    sample: Sample
    rng: random.Random
    flags: list[str]
    """The flags of `qopt` that do the same, as far as they have been chosen."""

    @staticmethod
    def of(generator: str, seed: int) -> "Case":
        rng = random.Random(f"{generator} {seed}")
        sample = import_module(f"fuzz.generators.{generator}").generate(rng)
        flags = [] if sample.entry is None else [f"--entry={sample.entry}"]
        flags += [] if sample.list_bound is None else [f"--list-bound={sample.list_bound}"]
        return Case(generator, seed, sample, rng, flags)

    @property
    def file_name(self) -> str:
        language = self.sample.language
        return f"{self.generator}-{self.seed}.{'ph' if language == 'iflet' else language}"

    def load(self):
        sample, source = self.sample, SourceFile(self.file_name, self.sample.source)
        return load_program(source, sample.language, sample.entry, sample.list_bound)

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability


def check(case: Case) -> set[str]:
    """Gives the settings that were exercised. Raises if anything is wrong."""
    program = case.load()
    if is_measured(find_entry(program.module)) and case.chance(0.4):
        case.flags.append("--no-measure")
        drop_measurement(program)
    entry = find_entry(program.module.clone())
    expected, measured, closing = meaning_of(entry), is_measured(entry), []
    shape = expected.input_shape
    if shape.width and 0 < shape.count <= 4096 and case.chance(0.12):
        bits = format_bits(case.rng.choice(list(encodings(shape))), shape.width)
        expected, measured = on_input(expected, parse_bits(bits)), True
        closing = [FixInput(bits)]
        case.flags.append(f"--input={bits}")

    options = _choose_options(case)
    round_trips = case.chance(0.06)
    if case.chance(0.1):
        circuit = _compile_narrower(case, program.module, options, closing)
    else:
        circuit = _compile(program.module, options, closing, round_trips)
    text = Qasm3Target().render(circuit)
    if text.count("\n") > _MOST_STATEMENTS:
        raise Skipped
    loaded = qiskit_meaning.load(text, piecewise=not case.chance(0.03))
    _check_gate_set(loaded, options.gate_set)

    tolerance = TOLERANCE + 2 * (options.precision or 0)
    # Feed-forward corrects each run only up to a phase of its own.
    found = qiskit_meaning.meaning_of_circuit(
        loaded, expected, measured=measured, keeps_phase=not options.dynamic, leak=tolerance**2
    )
    verdict = compare(expected, found, measured=measured, tolerance=tolerance)
    assert verdict, verdict.describe(("evaluator", "circuit"))
    settings = {flag if "gate-set" in flag else flag.partition("=")[0] for flag in case.flags}
    return settings | ({"IR round trips"} if round_trips else set())


def _choose_options(case: Case) -> Options:
    level = case.rng.choice([0, 1, 2, 2, 2])
    gate_set = case.rng.choices(["native", "cx", "clifford+t"], [6, 3, 1])[0]
    precision = _PRECISION if gate_set == "clifford+t" else None
    dynamic = case.chance(0.2)
    case.flags += [f"-O{level}", f"--gate-set={gate_set}"]
    case.flags += [f"--precision={precision}"] * bool(precision) + ["--dynamic"] * dynamic
    return Options(level, gate_set, precision, dynamic=dynamic)


def _compile(module, options, closing, round_trips=False):
    if round_trips:
        _read_back(None, module)
    compilation = Compilation(new_context(), module, [_read_back] if round_trips else [])
    compilation.run_default(options, closing)
    return compilation.circuit("the fuzzer")


def _compile_narrower(case, module, options, closing):
    """With fewer qubits than it takes unasked, unless the compiler says that it cannot."""
    circuit = _compile(module.clone(), options, closing)
    most = max(0, width(circuit) - case.rng.randint(1, 3))
    case.flags.append(f"--max-qubits={most}")
    try:
        circuit = _compile(module, replace(options, max_qubits=most), closing)
    except CompileError as error:
        if "qubits" not in error.message:
            raise
        case.flags.pop()
        return circuit
    assert width(circuit) <= most, "the circuit is wider than --max-qubits allows"
    return circuit


def _read_back(done, module):
    """The next pass gets what was parsed from the printed IR."""
    text = str(module)
    parsed = mlir.parse_module(new_context(), SourceFile("printed.mlir", text))
    mlir.verify(parsed)
    assert str(parsed) == text, f"the IR changes when read back, after {done and done.name}"
    for op in list(module.ops):
        op.detach()
    for op in list(parsed.ops):
        op.detach()
        module.body.block.add_op(op)


_GATE_SETS = {
    "cx": "cx x y z h s sdg t tdg sx rx ry rz p",
    "clifford+t": "cx cz x y z h s sdg t tdg",
}


def _check_gate_set(circuit, gate_set):
    if gate_set not in _GATE_SETS:
        return
    allowed = {*_GATE_SETS[gate_set].split(), "global_phase", "measure", "reset", "if_else"}
    for each in circuit.data:
        assert each.name in allowed, f"{each.name} is not in the gate set {gate_set}"
        for arm in each.operation.blocks if each.name == "if_else" else ():
            _check_gate_set(arm, gate_set)
