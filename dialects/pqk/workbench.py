"""The circuit under construction, and the branches on which it is being extended."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from ...support.limits import Limit
from .crl import Apply, Label, Lift, Operator, Step, Wire, labels_in
from .diagrams import FALSE, NO_VARIABLE, TRUE, Condition, Diagram, Node, Pair, Variable
from .formulas import Connective, Test, combine, negation
from .joining import Arm, join
from .types import UNIT, Types


class _Record(NamedTuple):
    steps: list[Step]
    part: slice
    gates: int
    value: Diagram


class Workbench:
    """The C and the a of a configuration (C, a, M), except that a is a set of branches."""

    def __init__(self, types: Types) -> None:
        self.steps: list[Step] = []
        self.branches: Condition = TRUE
        self.labels = 0
        self.variables: dict[Variable, Test] = {}
        """Each variable's name in the circuit, or the formula that it stands for."""
        self.hidden = set[Variable]()
        self.meanings: dict[Variable, Condition] = {}
        """Where each variable that stands for a formula is 1."""
        self._stand_ins: dict[tuple[Test, Condition], Variable] = {}
        self.types = types
        self._times_lifted: dict[str, int] = {}
        self.gates = 0
        self.keeps_loops = False
        self.needs_unitary = False
        """Whether what is appended will be controlled or reversed."""
        self._most_gates = Limit.GATES.most
        self._records: dict[Hashable, _Record] = {}

    def new_label(self) -> Label:
        self.labels += 1
        return self.labels - 1

    def fill(self, shape: Diagram, labels: Iterator[Label]) -> Diagram:
        """The M-value of an M-type."""
        self.types.spend()
        if isinstance(shape, Pair):
            return self.types.pair(self.fill(shape.left, labels), self.fill(shape.right, labels))
        return UNIT if shape is UNIT else self.types.make(Wire, next(labels))

    def append(self, operator: Operator, wires: Diagram, gives: Diagram, origin: str) -> Diagram:
        """Outputs keep the labels of the inputs, as far as those go."""
        inputs, outputs = tuple(labels_in(wires)), list[Label]()

        def labels() -> Iterator[Label]:
            while True:
                index = len(outputs)
                outputs.append(inputs[index] if index < len(inputs) else self.new_label())
                yield outputs[-1]

        result = self.fill(gives, labels())
        self.count_gates(1)
        self.steps.append(Apply(operator, inputs, tuple(outputs), origin))
        return result

    def count_gates(self, gates: int) -> None:
        self.gates += gates
        if self.gates > self._most_gates:
            raise Limit.GATES.exceeded()

    def once(self, key: Hashable, build: Callable[[], Diagram]) -> Diagram:
        """Copies what was built for the same key, if that made no wire and lifted no variable."""
        if record := self._records.get(key := (key, self.branches, self.needs_unitary)):
            self.count_gates(record.gates)
            self.steps += record.steps[record.part]
            return record.value
        start, gates, made = len(self.steps), self.gates, (self.labels, len(self.types.names))
        value = build()
        if made == (self.labels, len(self.types.names)):
            part = slice(start, len(self.steps))
            self._records[key] = _Record(self.steps, part, self.gates - gates, value)
        return value

    def aside(self, build: Callable[[], Diagram]) -> tuple[list[Step], Diagram]:
        """Builds steps without appending them."""
        outer, self.steps = self.steps, []
        value = build()
        steps, self.steps = self.steps, outer
        return steps, value

    def lift(self, wire: Diagram, name: str, origin: str, *, is_hidden: bool) -> Variable:
        """A path's second lifting of `u` is `u.2`. Branches that exclude each other share names."""
        assert isinstance(wire, Wire)
        stem = name.replace(".", "..") + ".hidden" * is_hidden
        times = self._times_lifted[stem] = self._times_lifted.get(stem, 0) + 1
        variable = self.types.new_variable(name)
        self.variables[variable] = name = stem if times == 1 else f"{stem}.{times}"
        self.steps.append(Lift(wire.label, name, origin))
        return variable

    def test_for(self, truth: Condition) -> Test | bool:
        self.types.spend()
        if not isinstance(truth, Node):
            return truth is TRUE
        test = self.variables[truth.first]
        zero = combine(Connective.AND, [negation(test), self.test_for(truth.zero)])
        one = combine(Connective.AND, [test, self.test_for(truth.one)])
        return combine(Connective.OR, [zero, one])

    def stand_in(self, formula: Test, truth: Condition | None) -> Variable:
        """
        A variable for a formula, so that a value which the formula picks is split in one step.

        Without `truth`, the variable is free: nothing follows from it about the others.
        """
        if truth is not None and (formula, truth) in self._stand_ins:
            return self._stand_ins[formula, truth]
        variable = self.types.new_variable("")
        self.variables[variable] = formula
        self.meanings[variable] = truth = truth or self.types.is_one(variable)
        self._stand_ins[formula, truth] = variable
        return variable

    def fork_on(self, variable: Variable, build: Callable[[bool], Diagram]) -> Diagram:
        is_one = self.types.is_one(variable)
        truth = self.meanings.get(variable, is_one)
        return self.fork(self.variables[variable], truth, build, is_one)

    def fork(
        self, test: Test, truth: Condition, build: Callable[[bool], Diagram], picks: Condition
    ) -> Diagram:
        """Builds once where the test fails and once where it holds. `picks` picks the value."""
        types, branches = self.types, self.branches
        conditions = types.without(branches, truth), types.both(branches, truth)
        if FALSE in conditions:
            return build(conditions[0] is FALSE)
        steps, first_new, times_lifted = self.steps, self.labels, self._times_lifted
        types.spend(3 + len(times_lifted) // 64)
        arms, most_labels, most_lifted = list[Arm](), first_new, times_lifted
        for condition in conditions:
            self.steps, self.branches, self.labels = [], condition, first_new
            self._times_lifted = dict(times_lifted)
            value = types.within(build(bool(arms)), condition)
            arms.append(Arm(self.steps, value))
            most_labels = max(most_labels, self.labels)
            if self._times_lifted != times_lifted:
                most_lifted = most_lifted | {
                    lifted: max(times, most_lifted.get(lifted, 0))
                    for lifted, times in self._times_lifted.items()
                }
        steps += join(types, test, arms[0], arms[1], first_new)
        self.steps, self.branches = steps, branches
        self.labels, self._times_lifted = most_labels, most_lifted
        return types.choose(picks, arms[1].value, arms[0].value)

    def split(
        self, value: Diagram, build: Callable[[Diagram], Diagram], *, deep: bool = False
    ) -> Diagram:
        """Builds once for each case of the value. With `deep`, also for each case of its parts."""
        value = self.types.within(value, self.branches)
        if value.first == NO_VARIABLE or not (deep or isinstance(value, Node)):
            return build(value)
        halves = self.types.halves(value, value.first)
        return self.fork_on(value.first, lambda one: self.split(halves[one], build, deep=deep))
