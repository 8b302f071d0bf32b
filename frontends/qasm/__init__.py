"""OpenQASM 3 in, straight to the `gate` dialect."""

from ...support.native import load_qiskit

load_qiskit()
