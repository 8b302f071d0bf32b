"""
Each platform's tools, run on this machine only.

A tool raises if it refuses the text. It gives its shots, or None if it runs none. A shot has the
register's name and the value of each bit.
"""

import logging
import os
import re

os.environ["QDK_PYTHON_TELEMETRY"] = "none"

import qir_qis
from braket.default_simulator import StateVectorSimulator
from braket.ir.openqasm import Program
from qdk import Result
from qdk.simulation import run_qir
from qiskit import qasm2, qasm3
from quantinuum_qircheck import qircheck

_SHOTS, _FEWEST_SHOTS = 400, 20
_MOST_WORK = 3e8
"""Amplitudes times statements, for each state that is simulated: about a second."""
_STATEMENT_WORK = 20_000
"""What Braket's interpreter takes for a statement, in the same unit."""

# It warns of every conditional that not all devices have them.
logging.getLogger("braket").setLevel(logging.ERROR)


def _shots(text, work_per_statement):
    shots = min(_SHOTS, int(_MOST_WORK / text.count("\n") / work_per_statement))
    return shots if shots >= _FEWEST_SHOTS else 0


def qiskit(text):
    if text.startswith("OPENQASM 2"):
        qasm2.loads(text, strict=True)
    else:
        qasm3.loads(text)


def qdk(text):
    """With no shots it still translates the whole program."""
    qubits = int(re.search(r'"required_num_qubits"="(\d+)"', text)[1])
    names = re.findall(r'c"(\w+)\[\d+\]\\00"', text)
    shots = run_qir(text, _shots(text, 2**qubits), seed=1, type="cpu")
    bits = ([bit in (Result.One, True) for bits in shot for bit in bits] for shot in shots)
    return [list(zip(names, each, strict=True)) for each in bits] or None


def quantinuum(text):
    """Its tools run nothing, so QDK's simulator does, which differs only in one gate's name."""
    qircheck(text)
    bitcode = qir_qis.qir_ll_to_bc(text)
    qir_qis.validate_qir(bitcode)
    qir_qis.qir_to_qis(bitcode, opt_level=0)
    return qdk(text.replace("__cnot__", "__cx__"))


def braket(text):
    """It simulates one state for each history of measurements that a later step depends on."""
    simulator, program = StateVectorSimulator(), Program(source=text)
    qubits = sum(map(int, re.findall(r"^qubit\[(\d+)\]", text, re.MULTILINE)))
    work = 2**qubits + _STATEMENT_WORK
    has_histories = re.search(r"measure.*\n(?!.*measure|$)", text)
    shots = _shots(text, work / 20 if has_histories else work / _SHOTS)
    if not (shots and qubits <= simulator.properties.paradigm.qubitCount and "measure" in text):
        simulator.parse_program(program)
        return None
    ranges = re.findall(r"^// (\w+) is c\[(\d+):(\d+)\]", text, re.MULTILINE)
    sizes = [(name, int(last) + 1 - int(first)) for name, first, last in ranges]
    sizes = sizes or [(name, int(size)) for size, name in re.findall(r"\nbit\[(\d+)\] (\w+)", text)]
    # Scratch bits come last, and a run that skips one has no entry for it.
    names = [name for name, size in sizes if name != "scratch" for _ in range(size)]
    rows = simulator.run(program, shots=shots).measurements
    return [list(zip(names, map(int, row[: len(names)]), strict=True)) for row in rows]
