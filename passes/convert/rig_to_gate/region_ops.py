"""Runs the `rig` operations that hold regions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial

from xdsl.ir import Block, Operation

from ....dialects.gate.circuit import (
    Conjugate,
    Step,
    Wire,
    renamed,
)
from ....dialects.logic.graph import ZERO, Signal, is_constant, negate
from ....dialects.rig import ops, regions
from ....dialects.rig.effects import Effects
from ....dialects.rig.patterns import covers, layout_of
from ....dialects.rig.structure import outer_reads
from ....dialects.value import shape_of
from ....support.shapes import BIT, Shape
from .analysis import Analysis, is_total
from .branching import Arm, branch
from .calls import require_encoding
from .cases import Case, Decision, Facts, can_match, given
from .dephasing import Dephasing
from .direct_sums import Clause, DirectSum
from .frames import Runner
from .machine import Machine, Trace, cut, has_signals, has_variables, has_wires, owned
from .rope import Bits, join
from .triangular import as_update


class Regions:
    """Each method maps an operation's inputs to its outputs, in the direction of the run."""

    def __init__(self, machine: Machine, runner: Runner) -> None:
        self._machine = machine
        self._runner = runner
        self._analysis = Analysis()
        self._effect = cache(Effects().of_block)
        self._dephasing = Dephasing()
        self._permutations: dict[tuple[Operation, bool], Step | None] = {}

    def direct_sum(
        self, op: regions.DirectSumOp, inputs: list[Bits], backwards: bool
    ) -> list[Bits]:
        (bits,) = inputs
        if has_wires(bits) and not has_variables(bits):
            if (op, backwards) not in self._permutations:
                self._permutations[op, backwards] = self._as_permutation(op, backwards)
            if (update := self._permutations[op, backwards]) is not None:
                machine = self._machine
                wires = owned(machine.put_on_wires(bits))
                machine.trace.steps += renamed([update], dict(enumerate(wires)))
                return [tuple(wires)]
        sides = [(op.sources.data, shape_of(op.value)), (op.targets.data, shape_of(op.result))]
        (sources, source), (targets, target) = sides[::-1] if backwards else sides
        clauses = [
            Clause(
                layout_of(before, source),
                layout_of(after, target),
                partial(self._runner.block, arm.block, backwards=backwards),
            )
            for before, after, arm in zip(sources, targets, op.arms, strict=True)
        ]
        if not source.count:
            return [(ZERO,) * target.width]
        lowering = DirectSum(
            self._machine, inputs[0], target.width, is_total=is_total(op, backwards)
        )
        return [lowering.lower(clauses)]

    def _as_permutation(self, op: regions.DirectSumOp, backwards: bool) -> Step | None:
        """The operation as a whole, if several arms branch further."""
        analysis, width = self._analysis, shape_of(op.value).width
        branching = [arm for arm in op.arms if any(map(analysis.tests_in, arm.block.ops))]
        is_classical = all(self._effect(arm.block).is_classical for arm in op.arms)
        is_square = all(
            shape.width == width and shape.is_even
            for shape in (shape_of(op.value), shape_of(op.result))
        )
        if len(branching) < 2 or not is_classical or not is_square or outer_reads(op):
            return None
        trial = Machine(width)
        inputs = tuple(trial.read(wire) for wire in range(width))
        (outputs,) = self._runner.trial(trial, op, [inputs], backwards)
        if trial.trace != Trace() or owned(outputs):
            return None
        choice = min(layout_of(op.sources.data[0], shape_of(op.value)).tags)
        signals = [trial.read(bit) for bit in outputs]
        return as_update(trial.logic, inputs, signals, choice, self._machine.origin)

    def _branch(
        self,
        op: regions.Branching,
        scrutinee: Sequence[Signal],
        inputs: list[Bits],
        backwards: bool,
    ) -> Bits:
        machine, frame = self._machine, self._runner.frame
        outer_facts = frame.facts

        def run(arm: Block, holes: Sequence[tuple[int, Shape]], facts: Facts) -> Bits:
            frame.facts = outer_facts + facts
            borrowed = [tuple(scrutinee[start : start + shape.width]) for start, shape in holes]
            known = [given(machine.logic, bits, facts) for bits in inputs]
            results = self._runner.block(arm, known, backwards, borrowed)
            frame.facts = outer_facts
            return join(results)

        layouts, decision = op.layouts, Decision(machine, scrutinee)
        cases = [
            Case(layout, partial(run, arm.block, layout.holes))
            for layout, arm in zip(layouts, op.arms, strict=False)
            if can_match(layout, scrutinee)
        ]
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
        if len(cases) < 2 or not any(map(has_wires, inputs)) or _only_regroups(op.arms[-1].block):
            return decision.decide(cases, otherwise)
        # The tree would repeat the gates of the last arm at each of its leaves.
        matched = Arm(partial(decision.decide, cases, None))
        return branch(
            machine,
            decision.matches([case.layout for case in cases]),
            matched,
            Arm(partial(otherwise, ())),
        )

    def control(self, op: regions.ControlOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        machine = self._machine
        is_classical = self._effect(op.scrutinee.block).is_classical
        assert op.parent is not None
        with machine.inner_scope() as scope:
            self._runner.frame.scopes[op.parent] = scope
            first_new = machine.next_wire
            with machine.computing(is_classical=is_classical) as compute:
                (scrutinee,) = self._runner.block(op.scrutinee.block, [], False)
            workspace = range(first_new, machine.next_wire)
            with machine.recording() as action:
                action.flags += map(machine.read, compute.flags)
                signals = [machine.read(bit) for bit in scrutinee]
                results = machine.outlive_scope(self._branch(op, signals, inputs, backwards))
        self._conjugate(compute, action)
        if not is_classical:
            machine.trace.flags += workspace
        return cut(results, (op.inputs if backwards else op.outputs))

    def _conjugate(self, compute: Trace, action: Trace) -> None:
        if compute.steps and action.steps:
            action.steps = [Conjugate(tuple(compute.steps), tuple(action.steps))]
        self._machine.replay(action)

    def conjugate(self, op: regions.ConjugateOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        machine, run, first = self._machine, self._runner.block, len(op.compute.block.args)
        with machine.computing(is_classical=False) as compute:
            middle = run(op.compute.block, inputs[:first], False)
        with machine.recording() as action:
            results = run(op.action.block, [*middle, *inputs[first:]], backwards)
        changed, others = results[: len(middle)], results[len(middle) :]
        # A unitary is undone by its own gates in reverse, if the action leaves the bits in place.
        is_in_place = changed == middle and not any(map(has_signals, inputs[:first]))
        if is_in_place and not compute.flags and self._effect(op.compute.block).is_unitary:
            self._conjugate(compute, action)
            return [*inputs[:first], *others]
        machine.replay(compute)
        machine.replay(action)
        return [*run(op.compute.block, changed, True), *others]

    def match(self, op: regions.MatchOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        machine, first = self._machine, op.consumed_by_scrutinee
        (scrutinee,) = self._runner.block(op.scrutinee.block, inputs[:first], False)
        signals = machine.discard(scrutinee, shape_of(regions.yielded(op.scrutinee)[0]))
        inputs = inputs[first:]
        if any(map(has_wires, inputs)):
            inputs = self._measure_ahead(op, inputs)
        is_classical = all(self._effect(arm.block).is_classical for arm in op.arms)
        if any(map(has_wires, inputs)) or not is_classical:
            signals = machine.checkpoint(signals)
        results = self._branch(op, signals, inputs, False)
        return cut(results, op.outputs)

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

    def catch(self, op: regions.CatchOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        machine, first = self._machine, len(op.body.block.args)
        results, succeeded = self._attempt(op.body.block, inputs[:first])
        left_over = owned(join(inputs[first:]))
        recover = partial(self._runner.block, op.handler.block, inputs[first:], False)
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
        return cut(bits, op.outputs)

    def _attempt(self, block: Block, inputs: list[Bits]) -> tuple[Bits, Signal]:
        """Runs the block with its flags discarded. Gives its results and where it succeeds."""
        machine = self._machine
        first_new = machine.next_wire
        machine.open_attempts += 1
        with machine.recording() as attempt:
            results = join(self._runner.block(block, inputs, False))
        machine.open_attempts -= 1
        if attempt.flags:
            # After a failure, even the wires that the block has finished with may hold anything.
            used = [*owned(join(inputs)), *range(first_new, machine.next_wire)]
            live = set(owned(results))
            attempt.garbage = [wire for wire in used if wire not in live]
        machine.replay(Trace(attempt.steps, [], attempt.garbage))
        return results, machine.logic.all(negate(machine.read(flag)) for flag in attempt.flags)

    def reflect(self, op: regions.ReflectOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        machine, test = self._machine, op.test.block
        is_classical = self._effect(test).is_classical
        bits = inputs[0] if is_classical else machine.put_on_wires(inputs[0])
        with machine.inner_scope():
            first_new = machine.next_wire
            with machine.computing(is_classical=is_classical) as compute:
                self._runner.block(
                    test, [tuple(map(machine.read, bits)) if is_classical else bits], False
                )
            workspace = range(first_new, machine.next_wire)
            with machine.recording() as action:
                passed = machine.logic.all(negate(machine.read(flag)) for flag in compute.flags)
                machine.phase_where(passed, -op.angle.data if backwards else op.angle.data)
        self._conjugate(compute, action)
        # Where this is unitary, undoing the test must leave a value and a clean workspace.
        if not is_classical and not self._effect(test).is_onto:
            machine.trace.flags += workspace
            require_encoding(machine, shape_of(op.value), bits)
        return [bits]


def _only_regroups(arm: Block) -> bool:
    return all(isinstance(op, ops.PackOp | ops.UnpackOp) for op in list(arm.ops)[:-1])
