"""Finds what a file takes, what it gives, and which of its registers are its result."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...dialects.gate.circuit import Bit, Block, Circuit, Measure, Opaque, walk
from ...support.errors import CompileError
from ...support.source import SourceFile, Span
from .declarations import Register
from .wiring import Interface, Wiring

_APART = re.compile(r"err|lifted|scratch_*")
"""The registers that qopt prints beside a result."""
_COMMENT = re.compile(r"^[^\S\n]*// qopt:(.*)", re.MULTILINE)
_DECLARATION = re.compile(
    r"inputs (\d{1,9}), outputs (\d{1,9})(?:, (measured)|, discarded((?: \d{1,9})+))?"
)


def as_circuit(
    steps: Block, qubits: int, registers: Sequence[Register], source: SourceFile, err_as_flags: bool
) -> tuple[Circuit, list[Register]]:
    """And the registers that make its result. Wire number `qubits` is the spare one."""
    written = {step.bit for step in walk(steps) if type(step) is Measure}
    written.update(
        bit for step in walk(steps) if isinstance(step, Opaque) for bit in step.used_bits
    )
    err = next((each.bits for each in registers if each.name == "err"), ())
    interface, result = _declared(qubits, registers, source) or _inferred(
        qubits, registers, measures=not written.issubset(err)
    )
    kept = {each.name: each.bits for each in registers if each not in (result or ()) and each.bits}
    if err_as_flags:
        interface = interface._replace(flags=kept.pop("err", ()))
    elif not written.isdisjoint(err):
        # What is zero in the runs that succeed need not be in the others, which are kept too.
        interface = interface._replace(discarded=range(qubits))
    bits: list[Bit] = [bit for register in result or () for bit in register.bits]
    wiring = Wiring(steps, interface._replace(result=bits), qubits + 1)
    inputs = tuple(range(interface.inputs))
    return Circuit(inputs, wiring.steps, wiring.outputs, result is not None, kept), result or []


def _declared(
    qubits: int, registers: Sequence[Register], source: SourceFile
) -> tuple[Interface, list[Register] | None] | None:
    """What the comment that our backend prints says."""
    comment = _COMMENT.search(source.text)
    if comment is None:
        return None
    span, found = (
        Span(source, *comment.span()),
        _DECLARATION.fullmatch(" ".join(comment[1].split())),
    )
    if found is None:
        raise CompileError(span, "expected `// qopt: inputs N, outputs M`, then `, discarded K...`")
    inputs, outputs = int(found[1]), 0 if found[3] else int(found[2])
    if max(inputs, outputs) > qubits:
        raise CompileError(span, f"the program has only {qubits} qubits")
    if found[3]:
        return Interface(inputs, 0, range(qubits)), [r for r in registers if r.name == "out"]
    return Interface(inputs, outputs, frozenset(map(int, (found[4] or "").split()))), None


def _inferred(
    qubits: int, registers: Sequence[Register], *, measures: bool
) -> tuple[Interface, list[Register] | None]:
    """A program that measures is closed. Any other is an operator on all its qubits."""
    ordinary = [each for each in registers if not _APART.fullmatch(each.name)]
    outputs = [each for each in ordinary if each.is_output]
    if not measures and not outputs:
        return Interface(qubits, qubits, ()), None
    result = outputs or [each for each in ordinary if each.name == "out"] or ordinary
    return Interface(0, 0, range(qubits)), result
