"""
Compiles one random program with the `qopt` command, and judges the circuit that it prints.

Qiskit reads that circuit. It must mean what the source dialect's evaluator says, failing runs and
registers included.
"""

import random
import re
import subprocess
from dataclasses import dataclass, replace
from importlib import import_module

import helpers
from fuzz import qiskit_meaning
from fuzz.sample import Sample
from qiskit.circuit.library import get_standard_gate_name_mapping

from xdsl_qopt.driver.execution import Runnable
from xdsl_qopt.driver.loading import load_program
from xdsl_qopt.semantics.adapters import on_input
from xdsl_qopt.semantics.equivalence import TOLERANCE
from xdsl_qopt.semantics.registers import compare_with_registers, without
from xdsl_qopt.support.shapes import encodings, format_bits
from xdsl_qopt.support.source import SourceFile

LANGUAGES = ("qunity", "iflet", "pi", "qpi", "spm", "pqk")
GENERATORS = (*LANGUAGES, "rig", "gate", "flags", "qasm", "loops", "calls")

_PRECISION = 1e-3
"""Coarse, because each digit adds gates to every rotation."""

_KEEP_ALL = "--keep-calls --inline-below=0"

CHOICES = (
    {"-O0": 1, "-O1": 1, "-O2": 3},
    {"": 6, "--gate-set=cx": 3, f"--gate-set=clifford+t --precision={_PRECISION}": 1},
    {"": 4, "--dynamic": 1},
    {"": 5, "--no-reset": 1},
    {"": 8, "--keep-calls": 1, _KEEP_ALL: 2, "--keep-calls --inline-below=3": 1},
    {
        "": 10,
        "--optimize-for=depth": 2,
        **{f"--optimize-for={o}": 1 for o in ("cx", "t", "qubits")},
    },
)
"""A case takes one entry of each line, by its weight. A new flag of `qopt` is a new line."""

_STOCK_PASSES = "canonicalize,cse,dce"
_MOST_STATEMENTS = 1500
"""Qiskit takes too long over a longer circuit."""


class Skipped(Exception):
    """The case is too large to be worth its time, or another `qopt` does not take it."""


@dataclass
class Case:
    """A program and how to compile it. Both follow from the generator's name and the seed."""

    generator: str
    seed: int
    sample: Sample
    rng: random.Random
    flags: list[str]
    """Those of `qopt`, as far as they have been chosen."""
    command: str | None = None
    """Another `qopt` to test, in place of this one."""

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

    def load(self, text: str | None = None):
        sample, source = self.sample, SourceFile(self.file_name, text or self.sample.source)
        return load_program(source, sample.language, sample.entry, sample.list_bound)

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def qopt(self, *args: str, ir: str | None = None, may_refuse: str | None = None) -> str | None:
        """What it prints for the program or for `ir`. None after an error that has `may_refuse`."""
        args = args if ir else ("-f", self.sample.language, *args)
        text = ir or self.sample.source
        if self.command is None:
            done = helpers.qopt(*args, stdin=text)
        else:
            ran = subprocess.run([self.command, *args], input=text, capture_output=True, text=True)
            done = helpers.Done(ran.returncode, ran.stdout, ran.stderr)
        error = done.err.partition("error: ")[2]
        if done.status and may_refuse and may_refuse in error:
            return None
        if done.status and error and self.command:
            raise Skipped
        assert not done.status, f"refused: {error or done.err}"
        return done.out


def check(case: Case) -> set[str]:
    """Gives the settings that were exercised. Raises if anything is wrong."""
    runnable = Runnable.of(case.load(case.sample.plain))
    expected, measured = runnable.meaning, runnable.is_measured
    is_qasm, shape = case.sample.language == "qasm", expected.input_shape
    if measured and not is_qasm and case.chance(0.4):
        case.flags.append("--no-measure")
        measured = False
    source_flags = list(case.flags)
    if shape.width and 0 < shape.count <= 4096 and not is_qasm and case.chance(0.12):
        bits = case.rng.choice(list(encodings(shape)))
        expected, measured = on_input(expected, bits), True
        case.flags.append(f"--input={format_bits(bits, shape.width)}")
    chosen = [case.rng.choices(list(line), list(line.values()))[0] for line in CHOICES]
    options = " ".join(chosen).split()
    if case.generator == "calls" and "--keep-calls" not in options:
        options += _KEEP_ALL.split()
    case.flags += options

    detours = {None: 6, _stock_passes: 1, _round_trip: 1, _kept_layout: 2 * is_qasm}
    if detour := case.rng.choices(list(detours), list(detours.values()))[0]:
        text = detour(case, source_flags, options)
    else:
        text = case.qopt(*case.flags, "-t", "qasm3")
        text = _narrower(case, text) if case.chance(0.13) else text
    if text.count("\n") > _MOST_STATEMENTS:
        raise Skipped
    printed = qiskit_meaning.load(text, piecewise=not case.chance(0.03))
    _check_gate_set(printed, options)
    assert not ("--no-reset" in options and re.search(r"^ *reset ", text, re.MULTILINE)), "a reset"
    _judge(case, printed, expected, measured)
    settings = {flag if flag in _GATE_SETS else flag.partition("=")[0] for flag in case.flags}
    return settings | ({detour.__name__.strip("_").replace("_", " ")} if detour else set())


def _judge(case, printed, expected, measured):
    tolerance = TOLERANCE + 2 * _PRECISION * ("--gate-set=clifford+t" in case.flags)
    # Feed-forward corrects each run only up to a phase of its own.
    keeps_phase = "--dynamic" not in case.flags

    def read(circuit, like):
        return qiskit_meaning.meaning_of_circuit(
            circuit, like, measured=measured, keeps_phase=keeps_phase, leak=tolerance**2
        )

    def require_same(what, left, right):
        verdict = compare_with_registers(left, right, measured=measured, tolerance=tolerance)
        assert verdict, f"{what}: {verdict.describe(('source', 'circuit'))}"

    if case.sample.language != "qasm":
        return require_same("runs that succeed", expected, read(printed, expected))
    # Qiskit reads the source too, so that a fault of our reader cannot hide on both sides.
    source = qiskit_meaning.load(case.sample.source, piecewise=True)
    like = replace(without(expected, expected.registers), is_pure=case.sample.is_pure)
    require_same("runs that succeed", read(source, like), read(printed, like))
    require_same("the evaluator", read(source, expected), expected)
    widths = {each.name: each.size for each in source.cregs if each.name != "out"}
    like = replace(like, registers=widths, is_pure=False)
    require_same("every register in every run", read(source, like), read(printed, like))


def _passes(case):
    """Those of the default pipeline."""
    listed = case.qopt(*case.flags, "-t", "qasm3", "--print-pipeline").strip()
    return re.split(r",(?![^{]*})", listed)


def _stock_passes(case, source_flags, options):
    """xDSL's own passes run at some stages."""
    passes = _passes(case)
    for place in sorted(case.rng.choices(range(len(passes) + 1), k=3), reverse=True):
        passes.insert(case.rng.choice([place, place // 4]), _STOCK_PASSES)
    case.flags = [*source_flags, *options, f"--passes={','.join(passes)}"]
    return case.qopt(*case.flags, "-t", "qasm3")


def _round_trip(case, source_flags, options):
    """The IR is printed and read back at one stage."""
    passes = _passes(case)
    place = case.rng.randint(0, len(passes) // case.rng.choice([1, 4]))
    first, rest = ",".join(passes[:place]), ",".join(passes[place:])
    ir = case.qopt(*source_flags, f"--passes={first}")
    assert case.qopt(ir=ir) == ir, f"the IR changes when read back, after {first}"
    return case.qopt(*options, f"--passes={rest}", "-t", "qasm3", ir=ir)


def _kept_layout(case, source_flags, options):
    """With the options that go with it, unless the gate set needs a new pair of qubits."""
    options[:] = [each for each in options if each.startswith(("-O", "--gate-set", "--precision"))]
    case.flags = [*source_flags, *options]
    kept = case.qopt(*case.flags, "--keep-layout", "-t", "qasm3", may_refuse="a pair of qubits")
    case.flags += ["--keep-layout"] if kept else []
    return kept or case.qopt(*case.flags, "-t", "qasm3")


def _narrower(case, text):
    """With fewer qubits than it takes unasked, unless the compiler says that it cannot."""

    def width(text):
        return sum(map(int, re.findall(r"^qubit\[(\d+)\]", text, re.MULTILINE)))

    most = max(0, width(text) - case.rng.randint(1, 3))
    case.flags.append(f"--max-qubits={most}")
    narrower = case.qopt(*case.flags, "-t", "qasm3", may_refuse="qubits")
    if narrower is None:
        case.flags.pop()
        return text
    assert width(narrower) <= most, "the circuit is wider than --max-qubits allows"
    return narrower


_STANDARD_GATES = set(get_standard_gate_name_mapping())
_GATE_SETS = {
    "--gate-set=cx": "cx x y z h s sdg t tdg sx rx ry rz p",
    "--gate-set=clifford+t": "cx cz x y z h s sdg t tdg",
}


def _check_gate_set(circuit, flags):
    for flag in _GATE_SETS.keys() & flags:
        allowed = {*_GATE_SETS[flag].split(), "global_phase", "measure", "reset"}
        for each in circuit.data:
            blocks = getattr(each.operation, "blocks", ())
            is_defined = each.name not in _STANDARD_GATES
            if "--keep-calls" in flags and is_defined and not blocks:
                blocks = [each.operation.definition]
            assert blocks or each.name in allowed, f"{each.name} is not allowed by {flag}"
            for block in blocks:
                _check_gate_set(block, flags)
