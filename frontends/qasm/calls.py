"""Gate definitions, and calls with their modifiers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from openqasm3 import ast
from qiskit_qasm3_import.exceptions import raise_from_node

from ...dialects.gate.circuit import Block, Gate, Step, Wire, inverse, renamed, walk
from ...support.angles import from_radians
from ...support.errors import did_you_mean
from ...support.limits import Limit
from . import gates
from .expressions import Resolver

Call = ast.QuantumGate | ast.QuantumPhase


class _Instance(NamedTuple):
    body: Block
    size: int


class Gates:
    """The gates in scope. It also counts what calls unfold to."""

    def __init__(
        self,
        body_of: Callable[[ast.QuantumGateDefinition, Sequence[float]], Block],
        *,
        is_version_2: bool,
    ) -> None:
        self._body_of = body_of
        self._builtin = dict(gates.BUILT_IN_VERSION_2 if is_version_2 else gates.BUILT_IN)
        self._defined: dict[str, ast.QuantumGateDefinition] = {}
        self._least_size: dict[str, int] = {}
        """Known without unfolding, so that a gate of astronomic size is refused at once."""
        self._instances: dict[tuple[str, tuple[float, ...]], _Instance] = {}
        self._unfolding: list[str] = []
        self._steps = self._repeats = 0

    def include(self, node: ast.Include) -> None:
        if node.filename not in gates.LIBRARIES:
            raise_from_node(node, f"only {' and '.join(gates.LIBRARIES)} can be included")
        self._builtin |= gates.LIBRARIES[node.filename]

    def define(self, node: ast.QuantumGateDefinition) -> None:
        """A file may define a library's gate itself, since libraries differ in what they have."""
        if node.name.name in self._defined:
            raise_from_node(node, f"the gate {node.name.name} is already defined")
        self._defined[node.name.name] = node
        calls = (each.name.name for each in node.body if isinstance(each, ast.QuantumGate))
        self._least_size[node.name.name] = sum(self._least_size.get(name, 1) for name in calls)

    def count(self, steps: int) -> None:
        self._steps += steps
        Limit.GATES.check(self._steps)

    def count_instance(self) -> None:
        self._repeats += 1
        Limit.INSTANCES.check(self._repeats)

    def call(self, node: Call, rows: Sequence[Sequence[Wire]], resolver: Resolver) -> Block:
        """Applies the gate to each row of wires."""
        if isinstance(node, ast.QuantumPhase):
            name, arguments = "gphase", [node.argument]
        elif node.duration is not None:
            raise_from_node(node, "gates with a duration are not supported")
        else:
            name, arguments = node.name.name, node.arguments
        (body, size), qubits = self._instance(node, name, tuple(map(resolver.real, arguments)))
        signs: list[bool] = []
        for modifier in reversed(node.modifiers):
            if modifier.modifier.name in ("ctrl", "negctrl"):
                amount = 1 if modifier.argument is None else resolver.integer(modifier.argument)
                if not 0 < amount <= len(node.qubits):
                    raise_from_node(node, f"this gate cannot have {amount} controls")
                signs = [modifier.modifier.name == "ctrl"] * amount + signs
            else:
                exponent = -1.0 if modifier.argument is None else resolver.real(modifier.argument)
                body, size = self._power(node, _Instance(body, size), exponent)
        # A global phase may name qubits, to no effect.
        wanted = len(signs) + qubits
        if len(node.qubits) < wanted or (len(node.qubits) > wanted and name != "gphase"):
            raise_from_node(node, f"{name} acts on {wanted} qubits here, not {len(node.qubits)}")
        self.count(size * len(rows))
        steps: list[Step] = []
        for row in rows:
            if len(set(row)) != len(row):
                raise_from_node(node, f"{name} uses a qubit twice")
            controls = tuple(
                [wire if high else ~wire for wire, high in zip(row, signs, strict=False)]
            )
            steps += gates.controlled(controls, renamed(body, dict(enumerate(row[len(signs) :]))))
        return tuple(steps)

    def _instance(self, node: Call, name: str, radians: tuple[float, ...]) -> tuple[_Instance, int]:
        """And how many qubits it takes."""
        definition = None if name in self._unfolding else self._defined.get(name)
        builtin = gates.GPHASE if name == "gphase" else self._builtin.get(name)
        if definition is not None:
            _check_arguments(node, name, len(definition.arguments), radians)
            if (name, radians) not in self._instances:
                Limit.GATES.check(self._least_size[name])
                self._instances[name, radians] = self._unfold(definition, radians)
            return self._instances[name, radians], len(definition.qubits)
        if builtin is None:
            raise_from_node(node, self._unknown(name))
        _check_arguments(node, name, builtin.angles, radians)
        body = builtin.body(*map(from_radians, radians))
        return _Instance(body, len(body)), builtin.qubits

    def _unfold(self, definition: ast.QuantumGateDefinition, radians: Sequence[float]) -> _Instance:
        if self._unfolding:
            self.count_instance()
        self._unfolding.append(name := definition.name.name)
        Limit.NESTING.check(len(self._unfolding))
        before = self._steps
        body = self._body_of(definition, radians)
        self._unfolding.pop()
        # The steps are counted where the gate is applied.
        size, self._steps = self._steps - before, before
        charged = (
            step._replace(origin=name) if type(step) is Gate and not step.origin else step
            for step in body
        )
        return _Instance(tuple(charged), size)

    def _power(self, node: Call, instance: _Instance, exponent: float) -> _Instance:
        body, size = instance
        if exponent in (1, -1):
            return instance if exponent == 1 else _Instance(inverse(body), size)
        is_rotation = len(body) == 1 and isinstance(body[0], Gate) and body[0].angle
        if exponent.is_integer() and body and not is_rotation:
            times = abs(int(exponent))
            Limit.GATES.check(size * times)
            return _Instance((body if exponent > 0 else inverse(body)) * times, size * times)
        power = gates.real_power(body, exponent)
        if power is None:
            raise_from_node(node, "only a single x, y, h, rotation or phase has a fractional power")
        return _Instance(power, sum(1 for _ in walk(power)))

    def _unknown(self, name: str) -> str:
        if name in self._unfolding:
            return f"the gate {name} cannot use itself"
        for library, table in gates.LIBRARIES.items():
            if name in table:
                return f'the gate {name} is not defined; add include "{library}";'
        return (
            f"the gate {name} is not defined{did_you_mean(name, [*self._builtin, *self._defined])}"
        )


def _check_arguments(node: Call, name: str, wanted: int, given: Sequence[float]) -> None:
    if len(given) != wanted:
        raise_from_node(node, f"{name} takes {wanted} angles, not {len(given)}")
