"""Runs `rig` code on symbolic bits, forwards or backwards, and so emits its gates."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple

from xdsl.dialects import func
from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Block, Operation, SSAValue

from ...dialects.common import ORIGIN, find_symbol, refuse
from ...dialects.gate.circuit import (
    Circuit,
    Conjugate,
    Foreign,
    If,
    Measure,
    Reset,
    Step,
    Wire,
    renamed,
    walk,
)
from ...dialects.gate.reader import read_circuit
from ...dialects.rig import ops, regions
from ...dialects.rig.patterns import covers, layout_of
from ...dialects.value import shape_of
from ...support.shapes import BIT, Product, Shape, Sum
from .analysis import Analysis, callee_of, is_total
from .branching import Arm, branch
from .calls import Memory, require_encoding, splice
from .cases import Case, Decision, Facts
from .dephasing import Dephasing
from .direct_sums import Clause, DirectSum
from .logic import ONE, ZERO, Form, is_constant, negate
from .machine import Bits, Machine, Scope, Trace, constant, constant_value, owned
from .triangular import triangular_circuit


def join(values: Sequence[Bits]) -> Bits:
    return values[0] if len(values) == 1 else tuple(chain.from_iterable(values))


def cut(bits: Bits, shapes: Sequence[Shape]) -> list[Bits]:
    bounds = accumulate((shape.width for shape in shapes), initial=0)
    return [bits[start:end] for start, end in pairwise(bounds)]


_Method = Callable[[Any, list[Bits], bool], Sequence[Bits]]


class _Planned(NamedTuple):
    op: Operation
    method: _Method
    takes: Sequence[SSAValue]
    gives: Sequence[SSAValue]


class _Frame:
    """One call's values."""

    __slots__ = ("facts", "scopes", "values")

    def __init__(self) -> None:
        self.values: dict[SSAValue, Bits] = {}
        self.scopes: dict[Block, Scope] = {}
        """For each block whose `rig.control` is running, where its values hold still."""
        self.facts: Facts = ()


class Interpreter:
    """Each method maps an operation's inputs to its outputs, in the direction of the run."""

    def __init__(self, machine: Machine, circuits: dict[func.FuncOp, Circuit]) -> None:
        self._machine = machine
        self._circuits = circuits
        self._memory = Memory(machine)
        self._analysis = Analysis()
        self._dephasing = Dephasing()
        self._permutations: dict[tuple[Operation, bool], list[Step] | None] = {}
        self._frame = _Frame()
        self._methods: dict[type, _Method] = {
            ops.PackOp: self._pack,
            ops.UnpackOp: self._pack,
            ops.InjectOp: self._inject,
            ops.ProjectOp: self._inject,
            ops.ShareOp: self._share,
            ops.UnshareOp: self._share,
            ops.DiscardOp: self._discard,
            ops.PhaseOp: self._phase,
            ops.U3Op: self._u3,
            ops.CallOp: self._call,
            ops.CircuitOp: self._circuit,
            regions.DirectSumOp: self._direct_sum,
            regions.ControlOp: self._control,
            regions.MatchOp: self._match,
            regions.CatchOp: self._catch,
            regions.ReflectOp: self._reflect,
        }
        self._plans: dict[tuple[Block, bool], list[_Planned]] = {}

    def call(self, function: regions.FuncOp, values: list[Bits], backwards: bool) -> list[Bits]:
        machine = self._machine
        caller, caller_origin = self._frame, machine.origin
        origin = function.attributes.get(ORIGIN)
        if isinstance(origin, StringAttr):
            machine.origin = origin.data
        self._frame = _Frame()
        run = partial(self._block, function.regions[0].block, values, backwards)
        results = self._memory.call((function, backwards, *values), run)
        self._frame, machine.origin = caller, caller_origin
        return results

    def _plan(self, block: Block, backwards: bool) -> list[_Planned]:
        plan: list[_Planned] = []
        for op in list(block.ops)[:-1]:
            reads = isinstance(op, ops.ShareOp | ops.UnshareOp)
            takes, gives = tuple(op.operands)[: -1 if reads else None], tuple(op.results)
            if backwards:
                takes, gives = gives, takes
            plan.append(_Planned(op, self._methods[type(op)], takes, gives))
        self._plans[block, backwards] = plan[::-1] if backwards else plan
        return self._plans[block, backwards]

    def _block(
        self, block: Block, inputs: Sequence[Bits], backwards: bool, borrowed: Sequence[Bits] = ()
    ) -> list[Bits]:
        values = self._frame.values
        assert block.last_op is not None
        starts, ends = block.args[len(borrowed) :], block.last_op.operands
        if backwards:
            starts, ends = ends, starts
        values.update(zip(block.args, borrowed, strict=False))
        values.update(zip(starts, inputs, strict=True))
        plan = self._plans.get((block, backwards)) or self._plan(block, backwards)
        for op, method, takes, gives in plan:
            outputs = method(op, [values.pop(value) for value in takes], backwards)
            values.update(zip(gives, outputs, strict=True))
        return [values.pop(value) for value in ends]

    def _pack(
        self, op: ops.PackOp | ops.UnpackOp, inputs: list[Bits], backwards: bool
    ) -> list[Bits]:
        packs = type(op) is ops.PackOp
        if packs != backwards:
            return [inputs[0] + inputs[1] if inputs else ()]
        shape = shape_of(op.results[0] if packs else op.operands[0])
        if not isinstance(shape, Product):
            return []
        return [inputs[0][: shape.left.width], inputs[0][shape.left.width :]]

    def _inject(
        self, op: ops.InjectOp | ops.ProjectOp, inputs: list[Bits], backwards: bool
    ) -> list[Bits]:
        injects, tag, (bits,) = type(op) is ops.InjectOp, op.tag.data, inputs
        whole = shape_of(op.results[0] if injects else op.operands[0])
        assert isinstance(whole, Sum)
        if injects != backwards:
            return [(constant(tag), *bits, *[ZERO] * (whole.width - 1 - len(bits)))]
        if whole.arm(1 - tag).count:
            self._machine.require(bits[0], tag)
        elif tag:
            self._machine.invert(bits[0])
        return [bits[1 : 1 + whole.arm(tag).width]]

    def _share(
        self, op: ops.ShareOp | ops.UnshareOp, inputs: list[Bits], backwards: bool
    ) -> list[Bits]:
        machine, frame, original = self._machine, self._frame, op.operands[-1]
        home = original.owner if isinstance(original.owner, Block) else original.owner.parent
        bits = frame.values[original]
        if home is not op.parent and home is not None:
            scope = frame.scopes.get(home)
            bits = self._given(machine.read_value(bits, shape_of(original), scope), frame.facts)
        if not inputs:
            return [tuple([machine.copy(bit) for bit in bits])]
        kept = machine.uncopy(inputs[0], bits)
        if home is op.parent:
            frame.values[original] = kept
        return []

    def _given(self, bits: Bits, facts: Facts) -> Bits:
        if not facts:
            return bits
        logic = self._machine.logic
        true = {factor for fact in facts for factor in logic.factors(fact)}
        return tuple(
            bit
            if isinstance(bit, int)
            else ONE
            if bit in true
            else ZERO
            if bit ^ ONE in true
            else bit
            for bit in bits
        )

    def _discard(self, op: ops.DiscardOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        self._machine.trace.garbage += owned(inputs[0])
        return []

    def _phase(self, op: ops.PhaseOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        self._machine.phase_where(ONE, -op.angle.data if backwards else op.angle.data)
        return []

    def _u3(self, op: ops.U3Op, inputs: list[Bits], backwards: bool) -> list[Bits]:
        theta, phi, lam = (angle.data for angle in op.angles.data)
        angles = (-theta, -lam, -phi) if backwards else (theta, phi, lam)
        return [(self._machine.rotate(inputs[0][0], *angles),)]

    def _call(self, op: ops.CallOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        return self.call(callee_of(op), inputs, backwards != ("adjoint" in op.properties))

    def _circuit(self, op: ops.CircuitOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        callee = find_symbol(op, op.callee.string_value())
        assert isinstance(callee, func.FuncOp), "the verifier has found the callee"
        if callee not in self._circuits:
            self._circuits[callee] = read_circuit(callee)
            if any(
                isinstance(s, Measure | Reset | If | Foreign)
                for s in walk(self._circuits[callee].steps)
            ):
                refuse(op, f"{op.callee} measures or resets, so rig.circuit cannot call it")
        takes, gives = ([shape_of(v) for v in values] for values in (op.operands, op.results))
        onto = math.prod(s.count for s in takes) == math.prod(s.count for s in gives)
        inverted, shapes = backwards != bool(op.adjoint), takes if backwards else gives
        circuit = self._circuits[callee]
        results = cut(
            splice(self._machine, circuit, join(inputs), backwards=inverted, onto=onto), shapes
        )
        if inverted and not onto:
            for shape, bits in zip(shapes, results, strict=True):
                require_encoding(self._machine, shape, bits)
        return results

    def _direct_sum(
        self, op: regions.DirectSumOp, inputs: list[Bits], backwards: bool
    ) -> list[Bits]:
        (bits,) = inputs
        if owned(bits) and all(isinstance(b, int) or constant_value(b) is not None for b in bits):
            if (op, backwards) not in self._permutations:
                self._permutations[op, backwards] = self._as_permutation(op, backwards)
            if (steps := self._permutations[op, backwards]) is not None:
                wires = owned(self._machine.put_on_wires(bits))
                self._machine.trace.steps += renamed(steps, dict(enumerate(wires)))
                return [tuple(wires)]
        sides = [(op.sources.data, shape_of(op.value)), (op.targets.data, shape_of(op.result))]
        (sources, source), (targets, target) = sides[::-1] if backwards else sides
        clauses = [
            Clause(
                layout_of(before, source),
                layout_of(after, target),
                partial(self._block, arm.block, backwards=backwards),
            )
            for before, after, arm in zip(sources, targets, op.arms, strict=True)
        ]
        inhabited = [clause for clause in clauses if clause.source.matches]
        lowering = DirectSum(
            self._machine, inputs[0], target.width, is_total=is_total(op, backwards)
        )
        return [lowering.lower(inhabited)]

    def _as_permutation(self, op: regions.DirectSumOp, backwards: bool) -> list[Step] | None:
        """A circuit found from the operation's function, if several arms branch further."""
        analysis, width = self._analysis, shape_of(op.value).width
        branching = [arm for arm in op.arms if any(map(analysis.tests_in, arm.block.ops))]
        is_classical = all(analysis.is_classical(arm.block) for arm in op.arms)
        if len(branching) < 2 or not is_classical or shape_of(op.result).width != width:
            return None
        trial = Machine(width)
        inputs = tuple(trial.read(wire) for wire in range(width))
        (outputs,) = Interpreter(trial, self._circuits)._direct_sum(op, [inputs], backwards)
        if trial.trace != Trace() or owned(outputs):
            return None
        forms = [trial.read(bit) for bit in outputs]
        most_cx = 6 * analysis.tests_in(op)
        return triangular_circuit(trial.logic, inputs, forms, most_cx, self._machine.origin)

    def _branch(
        self, op: regions.Branching, scrutinee: Sequence[Form], inputs: list[Bits], backwards: bool
    ) -> Bits:
        machine, frame = self._machine, self._frame
        outer_facts = frame.facts

        def run(arm: Block, holes: Sequence[tuple[int, Shape]], facts: Facts) -> Bits:
            frame.facts = outer_facts + facts
            borrowed = [tuple(scrutinee[start : start + shape.width]) for start, shape in holes]
            known = [self._given(bits, facts) for bits in inputs]
            results = self._block(arm, known, backwards, borrowed)
            frame.facts = outer_facts
            return join(results)

        layouts, decision = op.layouts, Decision(machine, scrutinee)
        cases = decision.possible(
            [
                Case(layout, partial(run, arm.block, layout.holes))
                for layout, arm in zip(layouts, op.arms, strict=False)
                if layout.matches
            ]
        )
        is_exhaustive = covers(layouts, shape_of(regions.yielded(op.scrutinee)[0]))
        otherwise = partial(run, op.arms[-1].block, ()) if len(op.arms) > len(layouts) else None
        if otherwise is None or (is_exhaustive and cases):
            if not is_exhaustive:
                machine.require(decision.matches([case.layout for case in cases]), 1)
            if cases:
                return decision.decide(cases, None)
            machine.trace.flags += owned(join(inputs))
            return (ZERO,) * sum(
                shape_of(v).width for v in (op.inputs if backwards else op.outputs)
            )
        if len(cases) < 2 or not owned(join(inputs)):
            return decision.decide(cases, otherwise)
        # The tree would repeat the gates of the last arm at each of its leaves.
        matched = Arm(partial(decision.decide, cases, None))
        return branch(
            machine,
            decision.matches([case.layout for case in cases]),
            matched,
            Arm(partial(otherwise, ())),
        )

    def _control(self, op: regions.ControlOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        machine = self._machine
        assert op.parent is not None
        with machine.inner_scope() as scope:
            self._frame.scopes[op.parent] = scope
            first_new = machine.next_wire
            with machine.recording() as compute:
                (scrutinee,) = self._block(op.scrutinee.block, [], False)
            workspace = range(first_new, machine.next_wire)
            with machine.recording() as action:
                action.flags += map(machine.read, compute.flags)
                forms = [machine.read(bit) for bit in scrutinee]
                results = machine.outlive_scope(self._branch(op, forms, inputs, backwards))
        # Without a workspace the scrutinee has at most put phases, which undoing it takes away.
        self._conjugate(compute if workspace else Trace(), action)
        if not self._analysis.is_classical(op.scrutinee.block):
            machine.trace.flags += workspace
        return cut(results, [shape_of(value) for value in (op.inputs if backwards else op.outputs)])

    def _conjugate(self, compute: Trace, action: Trace) -> None:
        if compute.steps and action.steps:
            action.steps = [Conjugate(tuple(compute.steps), tuple(action.steps))]
        self._machine.replay(action)

    def _match(self, op: regions.MatchOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        machine, first = self._machine, op.consumed_by_scrutinee
        (scrutinee,) = self._block(op.scrutinee.block, inputs[:first], False)
        forms = machine.discard(scrutinee, shape_of(regions.yielded(op.scrutinee)[0]))
        inputs = inputs[first:]
        if owned(join(inputs)):
            inputs = self._measure_ahead(op, inputs)
        results = self._branch(op, forms, inputs, False)
        return cut(results, [shape_of(value) for value in op.outputs])

    def _measure_ahead(self, op: regions.MatchOp, inputs: list[Bits]) -> list[Bits]:
        machine, measured = self._machine, self._dephasing.of_arms(op).measured
        shapes = [shape_of(value) for value in op.inputs[op.consumed_by_scrutinee :]]
        results: list[Bits] = []
        start = 0
        for bits, shape in zip(inputs, shapes, strict=True):
            chosen = [start + index in measured for index in range(len(bits))]
            start += len(bits)
            if all(chosen):
                results.append(machine.discard(bits, shape))
            else:
                pairs = zip(bits, chosen, strict=True)
                results.append(tuple(machine.discard((b,), BIT)[0] if c else b for b, c in pairs))
        return results

    def _catch(self, op: regions.CatchOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        machine, first = self._machine, len(op.body.block.args)
        results, succeeded = self._attempt(op.body.block, inputs[:first])
        left_over = owned(join(inputs[first:]))
        recover = partial(self._block, op.handler.block, inputs[first:], False)
        if owned(results) and not is_constant(succeeded):
            # The results must be swapped anyway, so the handler may as well run uncontrolled.
            spare, recovered = self._attempt(op.handler.block, inputs[first:])
            if failed := machine.logic.both(negate(succeeded), negate(recovered)):
                machine.trace.flags += machine.put_on_wires([failed])
            left_over, recover = owned(spare), lambda: [spare]

        def chosen(bits: Bits, dropped: list[Wire]) -> Bits:
            machine.trace.garbage += dropped
            return bits

        keep = Arm(lambda: chosen(results, left_over))
        bits = branch(
            machine, succeeded, keep, Arm(lambda: chosen(join(recover()), owned(results)))
        )
        return cut(bits, [shape_of(value) for value in op.outputs])

    def _attempt(self, block: Block, inputs: list[Bits]) -> tuple[Bits, Form]:
        """Runs the block with its flags discarded. Gives its results and where it succeeds."""
        machine = self._machine
        first_new = machine.next_wire
        with machine.recording() as attempt:
            results = join(self._block(block, inputs, False))
        if attempt.flags:
            # After a failure, even the wires that the block has finished with may hold anything.
            used = [*owned(join(inputs)), *range(first_new, machine.next_wire)]
            live = set(owned(results))
            attempt.garbage = [wire for wire in used if wire not in live]
        machine.replay(Trace(attempt.steps, [], attempt.garbage))
        return results, machine.logic.all(negate(machine.read(flag)) for flag in attempt.flags)

    def _reflect(self, op: regions.ReflectOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        machine, test = self._machine, op.test.block
        is_classical = self._analysis.is_classical(test)
        bits = inputs[0] if is_classical else machine.put_on_wires(inputs[0])
        with machine.inner_scope():
            first_new = machine.next_wire
            with machine.recording() as compute:
                self._block(test, [tuple(map(machine.read, bits)) if is_classical else bits], False)
            workspace = range(first_new, machine.next_wire)
            with machine.recording() as action:
                passed = machine.logic.all(negate(machine.read(flag)) for flag in compute.flags)
                machine.phase_where(passed, -op.angle.data if backwards else op.angle.data)
        self._conjugate(Trace() if is_classical and not workspace else compute, action)
        # Where this is unitary, undoing the test must leave a value and a clean workspace.
        if not is_classical and not self._analysis.never_fails(test, True):
            machine.trace.flags += workspace
            require_encoding(machine, shape_of(op.value), bits)
        return [bits]
