"""Which functions of a module are circuits, and which operations in them are read as steps."""

from __future__ import annotations

from collections.abc import Iterable

from xdsl.dialects import func
from xdsl.dialects.builtin import IntegerAttr, ModuleOp, StringAttr, SymbolRefAttr
from xdsl.ir import Block, Operation, SSAValue
from xdsl.traits import IsTerminator, is_side_effect_free

from ..common import MEASURE, find_symbol, symbol_name
from .symbols import inner_ops, outermost, symbols_named_by, unreferenced
from .types import BitType, CircuitOp, QubitType, qubits_in

GATE_SET = "qopt.gate_set"
"""A string attribute on a function: the gate set that passes keep it in, if it is in that set."""

CALLS = ("gate.call", "func.call")
TERMINATORS = ("func.return", "scf.yield")


def is_private(function: func.FuncOp) -> bool:
    return function.sym_visibility is not None and function.sym_visibility.data == "private"


def is_bit_test(op: Operation) -> bool:
    """Whether it is an `scf.if` on a measured bit, with no results."""
    return op.name == "scf.if" and not op.results and _is_made_by(op.operands[0], "gate.read")


def callee_of(op: Operation) -> Operation | None:
    callee = op.properties.get("callee")
    return find_symbol(op, callee.string_value()) if isinstance(callee, SymbolRefAttr) else None


def may_raise_flag(op: Operation) -> bool:
    """In its regions, or in what they call."""
    seen, pending = set[Operation](), [op]
    while pending:
        op = pending.pop()
        if op.name == "gate.release" and op.properties.get("fate") == StringAttr("flag"):
            return True
        if (callee := callee_of(op)) is not None and callee not in seen:
            seen.add(callee)
            pending.append(callee)
        pending += inner_ops(op) if op.regions else ()
    return False


class Functions:
    """Facts about functions, found once each. Make a new one after changing the IR."""

    def __init__(self, *, unrolled: bool = True) -> None:
        self._unrolled = unrolled
        self._sizes: dict[Operation, int | None] = {}

    def inlined_by(self, op: Operation) -> func.FuncOp | None:
        """The function that takes the place of this operation, if it is such a call."""
        callee = callee_of(op) if op.name in CALLS else None
        return callee if isinstance(callee, func.FuncOp) and self.size(callee) is not None else None

    def repetitions(self, op: Operation) -> int | None:
        """How often it runs, if it is an `scf.for` with constant bounds that only repeats gates."""
        return _trip_count(op) if op.name == "scf.for" and self.size(op) is not None else None

    def holds_steps(self, op: Operation) -> bool:
        """Whether its regions are read along with the block around it."""
        if isinstance(op, CircuitOp):
            return not op.IS_OPAQUE
        return is_bit_test(op) or self.repetitions(op) is not None

    def is_read_with(self, op: Operation, block: Block | None) -> bool:
        """Whether it is a step of that block, or lies in the regions of such steps."""
        while op.parent is not block:
            if (parent := op.parent_op()) is None or not self.holds_steps(parent):
                return False
            op = parent
        return True

    def is_idle(self, op: Operation) -> bool:
        """Whether it is arithmetic that nothing needs but the bounds of counted loops."""
        seen, pending = {op}, [op]
        while pending:
            user = pending.pop()
            if _is_arithmetic(user):
                users = {use.operation for result in user.results for use in result.uses} - seen
                seen |= users
                pending += users
            elif (
                user is op
                or self.repetitions(user) is None
                or not self.is_read_with(user, op.parent)
            ):
                return False
        return True

    def size(self, holder: Operation) -> int | None:
        """A function's or a loop's operations once written out, or None unless all are steps."""
        if holder not in self._sizes:
            self._sizes[holder] = None
            self._sizes[holder] = self._count(holder)
        return self._sizes[holder]

    def _count(self, holder: Operation) -> int | None:
        if isinstance(holder, func.FuncOp):
            types, times = (*holder.function_type.inputs, *holder.function_type.outputs), 1
        else:
            types, times = holder.result_types, _trip_count(holder)
        is_on_qubits = all(type(each) is QubitType for each in types)
        if times is None or not is_on_qubits or len(holder.regions[0].blocks) != 1:
            return None
        total, pending = 0, inner_ops(holder)
        while pending:
            op = pending.pop()
            total += 1
            if op.name in CALLS or op.name == "scf.for":
                inner = op if op.regions else self.inlined_by(op)
                if inner is None or (size := self.size(inner)) is None:
                    return None
                total += size
            elif op.regions and self.holds_steps(op):
                pending += inner_ops(op)
            elif not (isinstance(op, CircuitOp) or op.name in TERMINATORS or _is_arithmetic(op)):
                return None
        return total * times if self._unrolled else total

    def is_circuit(self, function: func.FuncOp) -> bool:
        """It uses qubits, has one block, and gets no qubit from another dialect."""
        if len(function.body.blocks) != 1:
            return False
        ops = function.body.block.ops
        others = [op for op in ops if not isinstance(op, CircuitOp)]
        for op in others:
            if qubits_in(op.results) and not self.inlined_by(op) and self.repetitions(op) is None:
                return False
        return (
            MEASURE in function.attributes
            or len(others) < len(ops)
            or bool(qubits_in(function.args))
            or any(self.inlined_by(op) or self._repeats_steps(op) for op in others)
            or not (function.args or len(ops) > 1 or function.function_type.outputs.data)
        )

    def _repeats_steps(self, op: Operation) -> bool:
        is_counted = self.repetitions(op) is not None
        return is_counted and any(isinstance(x, CircuitOp) or x.name in CALLS for x in op.walk())


def gate_functions(module: ModuleOp) -> tuple[list[func.FuncOp], list[func.FuncOp]]:
    """The module's circuits, and apart from them the private ones that only circuits call."""
    functions = Functions()
    candidates = [op for op in module.ops if isinstance(op, func.FuncOp)]
    circuits = [function for function in candidates if functions.is_circuit(function)]
    if not any(map(is_private, circuits)):
        return circuits, []
    read = set[Operation](circuits)
    called, named = set[Operation](), set[str | None]()
    pending = [(outermost(module), False)]
    while pending:
        op, is_read = pending.pop()
        if callee := is_read and functions.inlined_by(op):
            called.add(callee)
        named.update(symbols_named_by(op, but="callee" if callee else ""))
        if op.regions:
            stays_read = op in read or (is_read and functions.holds_steps(op))
            pending += ((inner, stays_read) for inner in inner_ops(op))
    helpers = {f for f in circuits if is_private(f) and f in called and symbol_name(f) not in named}
    return [f for f in circuits if f not in helpers], [f for f in circuits if f in helpers]


def detach_unreferenced(module: ModuleOp, functions: Iterable[Operation | None]) -> None:
    """Removes those of the `gate` functions that are private, and that nothing names any more."""
    private = [each for each in functions if isinstance(each, func.FuncOp) and is_private(each)]
    for function in unreferenced(module, private):
        function.detach()


def _is_made_by(value: SSAValue, name: str) -> bool:
    return isinstance(value.owner, Operation) and value.owner.name == name


def _is_arithmetic(op: Operation) -> bool:
    """Pure, and apart from qubits and from what was measured."""
    values = (*op.operands, *op.results)
    return (
        not op.regions
        and not op.has_trait(IsTerminator)
        and is_side_effect_free(op)
        and not any(type(v.type) in (QubitType, BitType) for v in values)
        and not any(_is_made_by(value, "gate.read") for value in op.operands)
    )


def _trip_count(loop: Operation) -> int | None:
    bounds: list[int] = []
    for value in loop.operands[:3]:
        owner = value.owner
        is_constant = isinstance(owner, Operation) and owner.name == "arith.constant"
        if not is_constant or not isinstance(number := owner.properties["value"], IntegerAttr):  # pyright: ignore
            return None
        bounds.append(number.value.data)
    if len(bounds) < 3 or bounds[2] <= 0:
        return None
    start, stop, step = bounds
    return max(0, -((start - stop) // step))
