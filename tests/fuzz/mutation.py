"""Damages a valid program. The compiler must answer with a circuit or with a located error."""

import random
import re
from dataclasses import replace
from functools import cache, lru_cache
from io import StringIO

from fuzz.differential import GENERATORS, LANGUAGES, Case
from fuzz.sample import Sample
from helpers import EXAMPLES
from xdsl.printer import Printer

from xdsl_qopt.backends.qasm3 import Qasm3Target
from xdsl_qopt.driver.compilation import Compilation
from xdsl_qopt.driver.pipeline import Options
from xdsl_qopt.driver.programs import place_of
from xdsl_qopt.driver.universe import new_context
from xdsl_qopt.passes.lower_to_gate import LowerToGate
from xdsl_qopt.support.errors import CompileError, blaming
from xdsl_qopt.support.limits import Limit, limits

SYNTAXES = (*LANGUAGES, "qasm", "mlir")

TOKEN = re.compile(r"[$@#%'!^]?\w+(?:\.\w+)*|<[-=]>|[-|]>|\*\*\*|>>>|::|:=|\s+|.", re.DOTALL)
_ODD_TOKENS = [
    *"()[]{}<>|,;:.=\"'\\^*+-/%_\0\n→⊗πé²٣",
    *("0", "-1", "2", "64", "0.5", "1e999", "1e-999", "99999999999999999999", "/*", "//", "--"),
]
_SMALL = {Limit.QUBITS: 500, Limit.GATES: 20_000, Limit.INSTANCES: 2000, Limit.NESTING: 1000}


def mutant(syntax: str, seed: int) -> Case:
    rng = random.Random(f"mutant {syntax} {seed}")
    # Making a program costs more than refusing a damaged one, so neighbouring seeds share theirs.
    sample = _original(syntax, seed // 8)
    tokens = TOKEN.findall(sample.source) or [" "]
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        _mutate(tokens, rng)
    flags = [] if sample.entry is None else [f"--entry={sample.entry}"]
    flags += [] if sample.list_bound is None else [f"--list-bound={sample.list_bound}"]
    return Case(f"mutant-{syntax}", seed, replace(sample, source="".join(tokens)), rng, flags)


def check(case: Case) -> set[str]:
    """Says which of the two answers came. Raises on any other."""
    try:
        with limits(_SMALL):
            program = case.load()
            with blaming(place_of(program)):
                _qasm_of(program.module, Options(level=1))
    except CompileError as error:
        if not re.match(r".+:\d+:\d+: error: +\S", str(error)):
            raise AssertionError(f"this error has no place: {error}") from error
        return {"refused"}
    return {"compiled"}


def _qasm_of(module, options):
    compilation = Compilation(new_context(), module)
    compilation.run_default(options)
    return Qasm3Target().render(compilation.circuit("the qasm3 target"))


@cache
def _examples(syntax):
    paths = sorted(EXAMPLES.rglob(f"*.{'ph' if syntax == 'iflet' else syntax}"))
    return [path.read_text(encoding="utf-8") for path in paths]


@lru_cache(maxsize=64)
def _original(syntax, seed):
    """An example, a generated program, or what the compiler prints for one."""
    rng = random.Random(f"original {syntax} {seed}")
    if _examples(syntax) and rng.random() < 0.3:
        bound = 2 if syntax == "spm" else None
        return Sample(syntax, rng.choice(_examples(syntax)), frozenset(), list_bound=bound)
    if syntax in LANGUAGES:
        return Case.of(syntax, seed).sample
    if syntax == "qasm" and rng.random() < 0.3:
        return Case.of(syntax, seed).sample
    module = Case.of(rng.choice(GENERATORS), seed).load().module
    if syntax == "qasm":
        lines = _qasm_of(module, Options()).splitlines(keepends=True)
        return Sample("qasm", "".join(lines if len(lines) < 60 else lines[:30]), frozenset())
    lowering = LowerToGate().members(module)
    compilation = Compilation(new_context(), module)
    compilation.run(lowering[: rng.choice([0, rng.randint(0, len(lowering))])])
    text = StringIO()
    Printer(text, print_generic_format=rng.random() < 0.25).print_op(compilation.module())
    return Sample("mlir", text.getvalue(), frozenset())


def _mutate(tokens, rng):
    words = [index for index, token in enumerate(tokens) if token.strip()] or [0]
    here, there = rng.choice(words), rng.choice(words)
    # A token of the same kind mostly gets past the parser, and so reaches the checker.
    alike = [index for index in words if _kind(tokens[index]) == _kind(tokens[here])] or [here]
    end = min(len(tokens), here + rng.randint(1, 12))
    match rng.choices(range(8), [8, 2, 2, 1, 1, 1, 1, 3])[0]:
        case 0:
            tokens[here] = tokens[rng.choice(alike)]
        case 1:
            tokens[here] = rng.choice(_ODD_TOKENS)
        case 2:
            tokens[here] = ""
        case 3:
            tokens.insert(here, rng.choice([tokens[there] + " ", *_ODD_TOKENS]))
        case 4:
            tokens[here], tokens[there] = tokens[there], tokens[here]
        case 5:
            tokens[here:end] = rng.choice([[""], tokens[here:end] * 2])
        case 6:
            del tokens[here + 1 :]
        case _:
            lines = "".join(tokens).splitlines(keepends=True) or [""]
            line = lines.pop(rng.randrange(len(lines)))
            for _ in range(rng.randrange(3)):
                lines.insert(rng.randint(0, len(lines)), line)
            tokens[:] = TOKEN.findall("".join(lines)) or [" "]


def _kind(token):
    first = token[:1]
    return "0" if first.isdigit() else "A" if first.isupper() else "a" if first.isalpha() else first
