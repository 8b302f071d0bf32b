"""python -m platforms [TEXT]: every closed program, or those with TEXT in their name."""

import sys
from collections import Counter
from functools import cache, partial
from pathlib import Path

from random_circuits import random_circuit

from platforms import tools
from platforms.outcomes import disagreement
from xdsl_qopt import CompileError, compile_file, compile_string
from xdsl_qopt.backends.qasm3 import Qasm3Target
from xdsl_qopt.driver.tables import LANGUAGES

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
_RANDOM_CIRCUITS = 12
_MOST_MEASUREMENTS = 12
"""With more, only the result is compared, and not each register."""

WAYS = {
    "qiskit": (tools.qiskit, {"platform": "qiskit"}, lambda each: each.qasm()),
    "qiskit, OpenQASM 2": (tools.qiskit, {"platform": "qiskit"}, lambda each: each.qasm2()),
    "braket": (tools.braket, {"platform": "braket"}, lambda each: each.qasm()),
}
for name, tool in (("qdk", tools.qdk), ("quantinuum", tools.quantinuum)):
    WAYS[name] = tool, {"platform": name}, lambda each: each.qir()
    WAYS[f"{name}, base"] = tool, {"platform": name}, lambda each: each.qir("base")
    WAYS[f"{name}, QIR 1"] = tool, {"platform": name, "qir_version": 1}, lambda each: each.qir()


def programs():
    """Each with what compiles it."""
    for path in sorted([*(ROOT / "examples").rglob("*"), *(HERE / "programs").iterdir()]):
        if path.suffix[1:] in (*LANGUAGES, "mlir"):
            yield str(path.relative_to(ROOT)), partial(compile_file, path)
    for seed in range(_RANDOM_CIRCUITS):
        circuit = random_circuit(
            seed, qubits=3, closed=True, measured=True, discards=True, measurements=True
        )
        text = Qasm3Target().render(circuit).replace("scratch", "seen")
        yield f"random circuit {seed}", partial(compile_string, text, "qasm", level=seed % 3)


def verdict(way, compiled, chances):
    """One word, and what there is to add."""
    tool, settings, write = way
    try:
        text = write(program := compiled(**settings))
    except CompileError as error:
        return "refused" if error.line else "FAILED", str(error).partition("\n")[0]
    try:
        shots = tool(text)
    except Exception as error:
        return "FAILED", f"{type(error).__name__}: {getattr(error, 'error_message', error)}"
    if shots is None or len(shots[0]) < program.outputs:
        return "accepted", ""
    try:
        problem = disagreement(shots, chances(), program.outputs)
    except CompileError as error:
        return "accepted", f"ran, but there are no exact chances: {error.message}"
    return ("FAILED", problem) if problem else ("agrees", "")


def main(wanted=""):
    totals = {way: Counter() for way in WAYS}
    for name, compile_with in programs():
        if wanted not in name:
            continue
        compiled = cache(compile_with)
        try:
            plain = compiled(platform="qiskit")
        except CompileError as error:
            print(f"{name}: left out, as it does not compile without flags: {error.message}")
            continue
        if plain.inputs:
            continue
        registers = plain.stats().measurements <= _MOST_MEASUREMENTS
        chances = cache(partial(plain.outcomes, registers=registers))
        verdicts = {way: verdict(WAYS[way], compiled, chances) for way in WAYS}
        print(f"{name}: {_summary(Counter(word for word, _ in verdicts.values()))}", flush=True)
        for way, (word, detail) in verdicts.items():
            totals[way][word] += 1
            if detail:
                print(f"  {way}: {word}: {detail}")
    print()
    for way, counts in totals.items():
        print(f"{way:20}{_summary(counts)}")
    return any(not counts or counts["FAILED"] for counts in totals.values())


def _summary(counts):
    return ", ".join(f"{number} {word}" for word, number in sorted(counts.items()))


sys.exit(main(*sys.argv[1:]))
