"""
The little of LLVM's text format that QIR needs.

pyqir can write neither typed pointers nor the attributes of a parameter, so it only makes bitcode.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

_PARAMETERS = {
    "qis__mz__body": "({Qubit}, {Result} writeonly) #1",
    "qis__reset__body": "({Qubit}) #1",
    "rt__read_result": "({Result} readonly)",
}
"""The declarations that say more than their calls do."""

_POINTERS = {
    1: {"Qubit": "%Qubit*", "Result": "%Result*", "i8": "i8*"},
    2: {"Qubit": "ptr", "Result": "ptr", "i8": "ptr"},
}
"""By the major version of QIR."""

VERSIONS = tuple(_POINTERS)


@dataclass(eq=False)
class Value:
    """An instruction that gives an `i1`. It is written only if something uses it."""

    callee: str | None
    """None for a `phi`."""
    arguments: str = ""
    incoming: list[tuple[Value, str]] = field(default_factory=list[tuple["Value", str]])
    """For a `phi`, the value that comes from each block."""
    name: str = ""


class Module:
    """Written from top to bottom. An argument is its type and then its value."""

    def __init__(self, version: int) -> None:
        self.block = ""
        self.flags = {
            "qir_major_version": (1, f"i32 {version}"),
            "qir_minor_version": (7, "i32 0"),
            "dynamic_qubit_management": (1, "i1 false"),
            "dynamic_result_management": (1, "i1 false"),
        }
        """How each merges with another module's, and its value."""
        self._pointers = _POINTERS[version]
        self._is_typed = version == 1
        self._lines: list[str | Value] = []
        self._strings: list[str] = []
        self._functions: list[list[str]] = []
        self._declarations: dict[str, str] = {}
        self._values = 0

    def pointer(self, kind: str, address: int) -> str:
        typed = self._pointers[kind]
        return f"{typed} inttoptr (i64 {address} to {typed})" if address else f"{typed} null"

    def string(self, text: str) -> str:
        """The text needs no escapes."""
        name, array = f"@{len(self._strings)}", f"[{len(text) + 1} x i8]"
        self._strings.append(f'{name} = internal constant {array} c"{text}\\00"')
        if self._is_typed:
            return f"i8* getelementptr inbounds ({array}, {array}* {name}, i32 0, i32 0)"
        return f"ptr {name}"

    @contextmanager
    def function(self, name: str, qubits: int) -> Generator[list[str]]:
        """What is added meanwhile is its one block. Gives its parameters."""
        parameters = [f"{self._pointers['Qubit']} %q{index}" for index in range(qubits)]
        outer, self._lines = self._lines, []
        yield parameters
        head = f"define internal void @{name}({', '.join(parameters)}) {{"
        self._functions.append([head, "entry:", *self._body(), "  ret void", "}"])
        self._lines = outer

    def begin(self, block: str) -> None:
        self._lines += [*[""] * bool(self._lines), f"{block}:"]
        self.block = block

    def add(self, instruction: str) -> None:
        self._lines.append(f"  {instruction}")

    def call(self, callee: str, *arguments: str) -> None:
        """`callee` is what follows `__quantum__`."""
        if callee not in self._declarations:
            self._declare("void", callee, arguments)
        self.add(f"call void @__quantum__{callee}({', '.join(arguments)})")

    def define(self, value: Value) -> Value:
        self._lines.append(value)
        return value

    def use(self, value: Value) -> str:
        pending = [value]
        while pending:
            if (each := pending.pop()).name:
                continue
            each.name, self._values = f"%bit{self._values}", self._values + 1
            pending += (operand for operand, _ in each.incoming)
            if each.callee:
                self._declare("i1", each.callee, [each.arguments])
        return f"i1 {value.name}"

    def _declare(self, gives: str, callee: str, arguments: Iterable[str]) -> None:
        types = ", ".join(argument.partition(" ")[0] for argument in arguments)
        parameters = _PARAMETERS.get(callee, f"({types})").format_map(self._pointers)
        self._declarations[callee] = f"declare {gives} @__quantum__{callee}{parameters}"

    def text(self, attributes: Mapping[str, object]) -> str:
        """`attributes` are those of the entry point."""
        pairs = " ".join(f'"{key}"="{value}"' for key, value in attributes.items())
        flags = [f'i32 {merge}, !"{key}", {value}' for key, (merge, value) in self.flags.items()]
        paragraphs = [
            ["; ModuleID = 'qopt'", 'source_filename = "qopt"'],
            ["%Qubit = type opaque", "%Result = type opaque"] * self._is_typed,
            self._strings,
            *self._functions,
            ["define i64 @main() #0 {", *self._body(), "}"],
            *([each] for each in self._declarations.values()),
            [f'attributes #0 = {{ "entry_point" {pairs} }}', 'attributes #1 = { "irreversible" }'],
            [f"!llvm.module.flags = !{{{', '.join(f'!{k}' for k in range(len(flags)))}}}"],
            [f"!{index} = !{{{flag}}}" for index, flag in enumerate(flags)],
        ]
        return "\n\n".join("\n".join(lines) for lines in paragraphs if lines) + "\n"

    def _body(self) -> Iterator[str]:
        for line in self._lines:
            if isinstance(line, str):
                yield line
            elif line.name and line.callee:
                yield f"  {line.name} = call i1 @__quantum__{line.callee}({line.arguments})"
            elif line.name:
                pairs = (f"[ {value.name}, %{block} ]" for value, block in line.incoming)
                yield f"  {line.name} = phi i1 {', '.join(pairs)}"


def double(number: float) -> str:
    """LLVM wants a decimal point."""
    digits, mark, exponent = repr(number).partition("e")
    return f"double {digits if '.' in digits else digits + '.0'}{mark}{exponent}"
