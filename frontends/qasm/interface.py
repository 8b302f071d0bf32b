"""Finds what a file takes, what it gives, and which of its registers are its result."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...dialects.gate.circuit import Alloc, Block, Circuit, Measure, Opaque, walk
from ...dialects.gate.layout import Declared, Layout
from ...support.errors import CompileError
from ...support.source import SourceFile, Span
from .declarations import Register
from .wiring import Interface, Wiring

_APART = re.compile(r"err|lifted|scratch_*")
"""The registers that qopt prints beside a result."""
_COMMENT = re.compile(r"^[^\S\n]*// qopt:(.*)", re.MULTILINE)
_DECLARATION = re.compile(
    r"inputs (\d{1,9}), outputs (\d{1,9})(?:, (measured)|, discarded((?: \d{1,9})+))?", re.ASCII
)


class Listing:
    """A whole file's steps, on its qubits and one spare wire after them."""

    def __init__(
        self, steps: Block, qubits: int, registers: Sequence[Register], source: SourceFile
    ) -> None:
        self._steps, self._qubits, self._registers = steps, qubits, registers
        self._written = {step.bit for step in walk(steps) if type(step) is Measure}
        self._written.update(b for s in walk(steps) if isinstance(s, Opaque) for b in s.used_bits)
        self._err = next((each.bits for each in registers if each.name == "err"), ())
        self._comment: tuple[str, ...] = ()
        self._interface, self._is_measured, has_result = self._declared(source) or self._inferred()
        ordinary = [each for each in registers if not _APART.fullmatch(each.name)]
        ordinary = [each for each in ordinary if each.bits and has_result]
        result = [each for each in ordinary if each.is_output]
        self._result = result or [each for each in ordinary if each.name == "out"] or ordinary
        names = {each.name for each in self._result}
        self._others = {r.name: r.bits for r in registers if r.bits and r.name not in names}
        keeps_names = self._others and len(ordinary) == len(self._result)
        self.joined = () if keeps_names else self._result
        """The registers that are printed as `out`."""

    def circuit(self, *, err_as_flags: bool) -> Circuit:
        bits = [bit for register in self._result for bit in register.bits]
        interface, others = self._interface._replace(result=bits), dict(self._others)
        if err_as_flags:
            interface = interface._replace(flags=others.pop("err", ()))
        elif not self._is_measured:
            interface = interface._replace(postselected=self._written.intersection(self._err))
        wiring = Wiring(self._steps, interface, self._qubits + 1)
        is_named = not self.joined and [each.name for each in self._result] != ["out"]
        layout = Layout(
            result=tuple(each.declared for each in self._result) if is_named else (),
            blank=tuple(index for index, bit in enumerate(bits) if bit not in self._written),
        )
        inputs, steps = tuple(range(interface.inputs)), wiring.steps
        return Circuit(
            inputs,
            steps,
            wiring.outputs,
            self._is_measured,
            others,
            layout=layout if any(layout) else None,
        )

    def circuit_in_place(self, qubits: tuple[Declared, ...]) -> Circuit:
        """Every qubit is an output, and every register one of the circuit's own."""
        wires, inputs = tuple(range(self._qubits)), self._interface.inputs
        bits = tuple(each.declared for each in self._registers)
        return Circuit(
            wires[:inputs],
            [*map(Alloc, wires[inputs:]), *self._steps],
            wires,
            registers={each.name: each.bits for each in self._registers if each.bits},
            layout=Layout(qubits=qubits, bits=bits, comment=self._comment),
        )

    def _declared(self, source: SourceFile) -> tuple[Interface, bool, bool] | None:
        """What our backend's comment says: also whether it is measured, and has a result."""
        if (comment := _COMMENT.search(source.text)) is None:
            return None
        span = Span(source, *comment.span())
        if (found := _DECLARATION.fullmatch(" ".join(comment[1].split()))) is None:
            problem = "expected `// qopt: inputs N, outputs M`, then `, discarded K...`"
            raise CompileError(span, problem)
        self._comment = (found[0],)
        inputs, outputs = int(found[1]), 0 if found[3] else int(found[2])
        if max(inputs, outputs) > self._qubits:
            raise CompileError(span, f"the program has only {self._qubits} qubits")
        discarded = range(self._qubits) if found[3] else {*map(int, (found[4] or "").split())}
        return (
            Interface(inputs, outputs, discarded),
            bool(found[3]),
            bool(found[3] and int(found[2])),
        )

    def _inferred(self) -> tuple[Interface, bool, bool]:
        """A program that measures is closed. Any other is an operator on all its qubits."""
        if self._written.issubset(self._err) and not any(r.is_output for r in self._registers):
            return Interface(self._qubits, self._qubits, ()), False, False
        return Interface(0, 0, range(self._qubits)), True, True
