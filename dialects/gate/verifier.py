"""Checks the lifetime of every qubit, in every function and region, and what must be unitary."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp, StringAttr
from xdsl.ir import Block, Operation, Region, SSAValue
from xdsl.traits import IsTerminator

from ..common import QOPT_DIALECTS, refuse
from .functions import CALLS, TERMINATORS, Functions, is_bit_test, is_private, may_raise_flag
from .symbols import inner_ops
from .types import CircuitOp, ControlledOp, QubitType, qubits_in

_Qubit = SSAValue
"""The first value that names it. Calls and loops give it further names."""


def verify_if_last(op: CircuitOp) -> None:
    """
    Lifetimes concern a whole function, and `func.func` is not ours to extend.

    So a public function is checked by its last operation, and the others by the module's last.
    """
    holder: Operation = op
    while not _has_successor(holder) and (parent := holder.parent_op()) is not None:
        if isinstance(parent, ModuleOp):
            verifier = Verifier()
            for function in parent.ops:
                if (
                    not isinstance(function, ModuleOp)
                    and function.dialect_name() not in QOPT_DIALECTS
                ):
                    verifier.check(function)
            return
        holder = parent
    if isinstance(holder, func.FuncOp) and not is_private(holder):
        Verifier().check(holder)


def _has_successor(op: Operation) -> bool:
    """Whether the same parent holds one of our operations after this one."""
    later = op.next_op
    while later is not None:
        if isinstance(later, CircuitOp) or _holds_ours([later]):
            return True
        later = later.next_op
    parent = op.parent_op()
    if parent is None or isinstance(parent, ModuleOp):
        return False
    blocks = [block for region in parent.regions for block in region.blocks]
    after = blocks[next(k for k, block in enumerate(blocks) if block is op.parent) + 1 :]
    return any(_holds_ours(block.ops) for block in after)


def _holds_ours(ops: Iterable[Operation]) -> bool:
    outer = (op for op in ops if not isinstance(op, ModuleOp))
    return any(isinstance(inner, CircuitOp) for op in outer for inner in op.walk())


def acts_in_place(call: Operation, callee: func.FuncOp, *, in_region: bool) -> bool:
    """Whether result k is argument k, whichever qubits the callee returns."""
    names_results = len(call.results) == len(callee.function_type.outputs)
    return in_region or _must_be_unitary(call) or not names_results


def _arguments(call: Operation) -> int:
    return call.target_count if isinstance(call, ControlledOp) else len(call.operands)


def _must_be_unitary(call: Operation) -> bool:
    return "adjoint" in call.properties or _arguments(call) < len(call.operands)


class _Summary(NamedTuple):
    """What a caller needs to know of a function."""

    returned: Sequence[int | None]
    """Which argument each result is."""
    released: Sequence[int]
    irreversible: Operation | None
    """The first operation that is not unitary."""


class Verifier:
    """Checks each function once, and a callee before its callers."""

    def __init__(self, functions: Functions | None = None) -> None:
        self.functions = functions or Functions()
        self._summaries: dict[Operation, _Summary] = {}

    def check(self, function: Operation) -> _Summary:
        if function not in self._summaries:
            self._summaries[function] = _Checker(self).summarize(function)
        return self._summaries[function]


class _Checker:
    def __init__(self, verifier: Verifier) -> None:
        self._verifier, self._functions = verifier, verifier.functions
        self._qubits: dict[SSAValue, _Qubit] = {}
        self._owners: dict[_Qubit, Region | None] = {}
        """The region that may release each."""
        self._released, self._controlling = set[_Qubit](), set[_Qubit]()
        self._unended: dict[_Qubit, None] = {}
        """Those made in the present region that are not yet released or handed on."""
        self._readings: dict[SSAValue, tuple[SSAValue, int]] = {}
        self._writes: dict[SSAValue, int] = {}
        self._irreversible: Operation | None = None
        self._unitary = self._in_region = False

    def summarize(self, function: Operation) -> _Summary:
        for region in function.regions:
            self._region(region)
        if not isinstance(function, func.FuncOp) or len(function.body.blocks) != 1:
            return _Summary((), (), self._irreversible)
        place = {value: index for index, value in enumerate[SSAValue](function.args)}
        end = function.body.block.last_op or function
        return _Summary(
            [place.get(self._qubits.get(value, value)) for value in end.operands],
            [index for value, index in place.items() if value in self._released],
            self._irreversible,
        )

    def _region(self, region: Region, carried: Sequence[_Qubit] = ()) -> None:
        """`carried` are the qubits that a loop passes to its body."""
        outer, self._unended = self._unended, {}
        blocks = list(region.blocks)
        released_before = {block: set[_Qubit]() for block in blocks}
        pending = blocks[::-1]
        while pending:
            block = pending.pop()
            if len(blocks) > 1:
                self._released = set(released_before[block])
            for value in qubits_in(block.args):
                self._define(value, region)
            self._qubits.update(zip(qubits_in(block.args), carried, strict=False))
            self._block(block, region)
            for successor in block.last_op.successors if block.last_op else ():
                if not self._released <= released_before[successor]:
                    released_before[successor] |= self._released
                    pending.append(successor)
        for qubit in self._unended:
            if len(blocks) == 1 or qubit.first_use is None:
                assert isinstance(qubit.owner, Operation)
                refuse(qubit.owner, "this qubit is neither released nor returned")
        self._unended = outer

    def _block(self, block: Block, region: Region) -> None:
        for op in block.ops:
            qubits = self._used_by(op)
            if op.name in CALLS and (callee := self._callee(op)):
                self._call(op, callee, qubits, region)
            elif isinstance(op, CircuitOp):
                self._ours(op, qubits, region)
            elif is_bit_test(op):
                self._test(op)
            else:
                self._foreign(op, qubits, region)

    def _used_by(self, op: Operation) -> list[_Qubit]:
        known = self._qubits
        qubits = [known.get(value) for value in op.operands if type(value.type) is QubitType]
        for qubit in qubits:
            if qubit is None or qubit in self._released:
                refuse(op, f"{op.name} uses a qubit that is released or not yet allocated")
            if qubit in self._controlling:
                refuse(op, f"{op.name} uses a qubit that controls it")
        if len(qubits) > 1 and len(set(qubits)) < len(qubits) and _needs_distinct_qubits(op):
            refuse(op, f"{op.name} uses a qubit twice")
        return qubits  # pyright: ignore[reportReturnType]

    def _define(self, value: SSAValue, region: Region, *, must_end: bool = False) -> None:
        self._qubits[value], self._owners[value] = value, region
        self._released.discard(value)
        if must_end:
            self._unended[value] = None

    def _release(self, op: Operation, qubit: _Qubit, region: Region) -> None:
        if self._owners[qubit] is not region:
            refuse(op, "a region cannot release a qubit from outside it")
        self._released.add(qubit)
        self._unended.pop(qubit, None)

    def _not_unitary(self, op: Operation, *, required: bool = False) -> None:
        if self._unitary or required:
            fate = op.properties.get("fate")
            what = f"{op.name} {fate.data}" if isinstance(fate, StringAttr) else op.name
            refuse(op, f"{what} is not unitary, so it can be neither controlled nor inverted")
        self._irreversible = self._irreversible or op

    def _ours(self, op: CircuitOp, qubits: Sequence[_Qubit], region: Region) -> None:
        if not op.is_unitary:
            self._not_unitary(op)
        match op.name:
            case "gate.alloc":
                self._define(op.results[0], region, must_end=True)
            case "gate.release":
                self._release(op, qubits[0], region)
            case "gate.measure":
                self._writes[op.operands[1]] = self._writes.get(op.operands[1], 0) + 1
            case "gate.read":
                self._readings[op.results[0]] = op.operands[0], self._writes.get(op.operands[0], 0)
            case "gate.control":
                self._controlling.update(qubits)
                self._nested(op.regions[0], unitary=True)
                self._controlling.difference_update(qubits)
            case "gate.while":
                if may_raise_flag(op):
                    refuse(op, "gate.while cannot raise a flag, since each round would need a bit")
                self._note_measurements_in(op)
                self._nested(op.regions[0], unitary=False)
            case "gate.conjugate":
                self._nested(op.regions[0], unitary=True)
                self._nested(op.regions[1], unitary=False)
            case _:
                pass

    def _nested(self, region: Region, *, unitary: bool) -> None:
        outer = self._unitary, self._in_region
        self._unitary, self._in_region = self._unitary or unitary, True
        self._region(region)
        self._unitary, self._in_region = outer

    def _test(self, op: Operation) -> None:
        self._not_unitary(op)
        if reading := self._readings.get(op.operands[0]):
            bit, writes = reading
            if writes != self._writes.get(bit, 0):
                refuse(op, "the bit is measured into again between gate.read and this scf.if")
        for arm in op.regions:
            self._nested(arm, unitary=False)

    def _callee(self, op: Operation) -> func.FuncOp | None:
        callee = self._functions.inlined_by(op)
        if callee is None and op.name == "gate.call":
            refuse(
                op, "the callee must be a function of this module with only gates, and no recursion"
            )
        return callee

    def _call(
        self, op: Operation, callee: func.FuncOp, qubits: Sequence[_Qubit], region: Region
    ) -> None:
        takes, gives = len(callee.args), len(callee.function_type.outputs)
        if _arguments(op) != takes or len(op.results) not in (0, gives):
            refuse(op, f"@{callee.sym_name.data} takes {takes} qubits and returns {gives}")
        returned, released, irreversible = self._verifier.check(callee)
        if irreversible is not None:
            self._not_unitary(irreversible, required=_must_be_unitary(op))
        if acts_in_place(op, callee, in_region=self._in_region):
            if returned.count(None) != len(released):
                refuse(op, "a call that acts in place must give back as many qubits as it takes")
            self._qubits.update(zip(op.results, qubits, strict=False))
            return
        for index in released:
            self._release(op, qubits[index], region)
        for value, index in zip(op.results, returned, strict=False):
            if index is None:
                self._define(value, region, must_end=True)
            else:
                self._qubits[value] = qubits[index]

    def _foreign(self, op: Operation, qubits: Sequence[_Qubit], region: Region) -> None:
        times = self._functions.repetitions(op)
        if times is None and op.name not in TERMINATORS and not self._functions.is_idle(op):
            self._not_unitary(op)
        results = qubits_in(op.results)
        for value in results:
            self._define(value, region)
        if op.name == "scf.for":
            self._loop(op, qubits, region, times)
            return
        self._foreign_regions(op, (), is_read=False)
        if results or op.name == "func.call" or op.has_trait(IsTerminator):
            for qubit in qubits:
                self._unended.pop(qubit, None)

    def _note_measurements_in(self, loop: Operation) -> None:
        """The next round comes after this round's measurements."""
        for inner in loop.walk() if self._readings else ():
            if inner.name == "gate.measure":
                self._writes[inner.operands[1]] = self._writes.get(inner.operands[1], 0) + 1

    def _foreign_regions(self, op: Operation, carried: Sequence[_Qubit], *, is_read: bool) -> None:
        outer = self._readings, self._in_region
        self._readings, self._in_region = self._readings if is_read else {}, False
        self._note_measurements_in(op)
        for body in op.regions:
            self._region(body, carried)
        self._readings, self._in_region = outer

    def _loop(
        self, op: Operation, carried: Sequence[_Qubit], region: Region, times: int | None
    ) -> None:
        owned = [qubit for qubit in carried if self._owners[qubit] is region]
        self._owners.update(dict.fromkeys(owned, op.regions[0]))
        self._foreign_regions(op, carried, is_read=times is not None)
        self._owners.update(dict.fromkeys(owned, region))
        replaces = not self._released.isdisjoint(carried)
        self._released.difference_update(carried)
        place = {qubit: index for index, qubit in enumerate(carried)}
        yielded = [value for end in inner_ops(op)[-1:] for value in qubits_in(end.operands)]
        if not len(yielded) == len(carried) == len(qubits_in(op.results)):
            refuse(op, "scf.for must yield and give as many qubits as it carries")
        moves = [place.get(self._qubits[value]) for value in yielded]
        for index, result in enumerate(qubits_in(op.results)):
            if (source := _source(moves, index, times)) is not None:
                self._qubits[result] = carried[source]
                del place[carried[source]]
            elif replaces:
                self._unended[result] = None
        for qubit in place:
            if replaces:
                self._release(op, qubit, region)
            self._unended.pop(qubit, None)


def _source(moves: Sequence[int | None], place: int, times: int | None) -> int | None:
    """Which carried qubit ends in that place, if each round brings `moves[k]` to place k."""
    if times is None:
        return place if moves[place] == place else None
    path = [place]
    while len(path) <= times:
        source = moves[path[-1]]
        if source is None:
            return None
        if source == place:
            return path[times % len(path)]
        path.append(source)
    return path[-1]


def _needs_distinct_qubits(op: Operation) -> bool:
    return isinstance(op, CircuitOp) or op.name in (*CALLS, *TERMINATORS, "scf.for")
