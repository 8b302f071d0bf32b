"""What is computed while compiling: numbers, ranges, subscripts, and what it can of conditions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from math import prod
from typing import NamedTuple, TypeVar

from ...dialects.pqk.formulas import Connective, Test, combine, negation
from ...support.errors import CompileError, Note, did_you_mean
from ...support.limits import Limit
from ...support.reals import PI, Real, format_real
from ...support.source import Span
from ..defines import Defines
from ..numbers import Condition, as_integer, value_of
from .syntax import Const, Counter, Expression, Logic, Name, Range, Spread

Bindings = Mapping[str, Real]
"""The parameters, counters and local constants in scope."""

Result = TypeVar("Result")

_MOST_BITS = 62
"""So that the length of any range fits a machine word, and any subscript can be printed."""


class Instance(NamedTuple):
    """A declaration, with a number for each of its parameters."""

    name: str
    arguments: tuple[Real, ...] = ()

    def __str__(self) -> str:
        arguments = ", ".join(map(format_real, self.arguments))
        return f"{self.name}[{arguments}]" if arguments else self.name

    def bindings(self, parameters: Sequence[str]) -> Bindings:
        return dict(zip(parameters, self.arguments, strict=True))


class Numbers:
    def __init__(self, constants: Mapping[str, Const], defines: Defines) -> None:
        self._constants = constants
        self._values: dict[Instance, Real] = {}
        self._unfinished = set[str]()
        self._steps_left = Limit.GATES.most
        plain = [each for each in constants.values() if not each.parameters and not each.values[1:]]
        for name in (each.name.text for each in plain):
            if (value := defines.value_of(name)) is not None:
                self._values[Instance(name)] = value
        for each in plain:
            self.real(Name(each.name.span, each.name.text), {})

    def spend(self, steps: int, span: Span) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            needs = f"this needs more than {Limit.GATES.most:,} steps to be written out"
            raise CompileError(span, f"{needs}; {Limit.GATES.flag} raises the limit")

    def real(self, expression: Expression, bound: Bindings) -> Real:
        match expression:
            case Name(text=text, subscripts=()) if text in bound:
                return bound[text]
            case Name():
                return self._constant(expression, bound)
            case Logic() | Condition():
                raise CompileError(expression.span, "expected a number, but this is a condition")
            case _:
                return value_of(expression, partial(self.real, bound=bound))

    def whole(self, expression: Expression, bound: Bindings) -> int:
        value = as_integer(self.real(expression, bound), expression.span)
        if value.bit_length() > _MOST_BITS:
            message = f"a subscript, a count or the end of a range must be below 2^{_MOST_BITS}"
            raise CompileError(expression.span, message)
        return value

    def count(self, expression: Expression, bound: Bindings) -> int:
        if (value := self.whole(expression, bound)) < 0:
            raise CompileError(expression.span, f"expected a count, not {format_real(value)}")
        return value

    def instance(self, name: Name, parameters: Sequence[str], bound: Bindings) -> Instance:
        numbers = [each for each in name.subscripts if not isinstance(each, Range)]
        if not len(numbers) == len(name.subscripts) == len(parameters):
            wanted = f"numbers, as in {name.text}[{', '.join(parameters)}]"
            raise CompileError(
                name.span, f"{name.text} takes {wanted if parameters else 'no numbers'}"
            )
        return Instance(name.text, tuple(self.real(each, bound) for each in numbers))

    def _constant(self, name: Name, bound: Bindings) -> Real:
        text, constant = name.text, self._constants.get(name.text)
        if text in bound:
            raise CompileError(name.span, f"{text} is one number, and takes no subscript")
        if constant is None and text == "pi" and not name.subscripts:
            return PI
        if constant is None:
            hint = did_you_mean(text, [*bound, *self._constants, "pi"])
            raise CompileError(name.span, f"unknown number {text}{hint}")
        values, parameters = constant.values, constant.parameters
        instance = self.instance(name, (*parameters, *["index"] * (len(values) > 1)), bound)
        if instance not in self._values:
            index = instance.arguments[-1] if len(values) > 1 else 0
            if not isinstance(index, int) or not 0 <= index < len(values):
                message = f"there is no {instance}: the table has {len(values)} numbers"
                raise CompileError(name.span, message)
            if text in self._unfinished:
                raise CompileError(name.span, f"{text} is defined in terms of itself")
            Limit.INSTANCES.check(len(self._values) + 1, name.span)
            self._unfinished.add(text)
            inner = dict(zip(parameters, instance.arguments, strict=False))
            self._values[instance] = self.real(values[index], inner)
            self._unfinished.remove(text)
        return self._values[instance]

    def values(self, written: Expression | Range, bound: Bindings, cost: int = 1) -> range:
        """Of a range or of one subscript. Each is charged as so many steps."""
        if not isinstance(written, Range):
            return range(index := self.whole(written, bound), index + 1)
        start, stop = self.whole(written.start, bound), self.whole(written.stop, bound)
        step = 1 if written.step is None else self.whole(written.step, bound)
        if not step:
            raise CompileError(written.span, "the step of a range cannot be 0")
        self.spend(cost * max(0, -((start - stop) // step)), written.span)
        return range(start, stop, step)

    def each(
        self, counter: Counter, bound: Bindings, work: Callable[[Bindings], Result]
    ) -> list[Result]:
        results: list[Result] = []
        for value in self.values(counter.values, bound):
            try:
                results.append(work({**bound, counter.name: value}))
            except CompileError as fault:
                where = f"where {counter.name} is {format_real(value)}"
                fault.notes.append(Note(counter.values.span, where))
                raise
        return results

    def variables(self, name: Name, bound: Bindings) -> list[str]:
        """The lifted variables that a name stands for: several if a subscript is a range."""
        subscripts = [self.values(each, bound) for each in name.subscripts]
        self.spend(prod(map(len, subscripts)), name.span)
        return [str(Instance(name.text, indices)) for indices in product(*subscripts)]

    def variable(self, name: Name, bound: Bindings) -> str:
        if any(isinstance(each, Range) for each in name.subscripts):
            raise CompileError(name.span, "expected one lifted variable, but this is a range")
        return self.variables(name, bound)[0]

    def test(self, condition: Expression, bound: Bindings) -> Test | bool:
        """A truth value if the numbers settle it, and otherwise what is left to ask of a run."""
        match condition:
            case Name() if not self._is_number(condition, bound):
                return self.variable(condition, bound)
            case Logic(connective=Connective.NOT, operands=(operand,)):
                return negation(self.test(operand, bound))
            case Logic(connective=connective, operands=operands):
                return combine(
                    connective, (t for each in operands for t in self._tests(each, bound))
                )
            case Condition(left=left, comparison=comparison, right=right):
                are_numbers = self._is_number(left, bound) and self._is_number(right, bound)
                if are_numbers or comparison not in ("==", "!="):
                    return condition.holds(self.real(left, bound), self.real(right, bound))
                sides = self.test(left, bound), self.test(right, bound)
                return combine(Connective.XOR, [*sides, comparison == "=="])
            case _:
                if (value := self.real(condition, bound)) not in (0, 1):
                    message = f"a condition is 0 or 1, but this is {format_real(value)}"
                    raise CompileError(condition.span, message)
                return value == 1

    def _tests(self, operand: Expression, bound: Bindings) -> Iterator[Test | bool]:
        if isinstance(operand, Spread):
            yield from self.each(
                operand.counter, bound, lambda inner: self.test(operand.item, inner)
            )
        elif isinstance(operand, Name) and not self._is_number(operand, bound):
            yield from self.variables(operand, bound)
        else:
            yield self.test(operand, bound)

    def _is_number(self, expression: Expression, bound: Bindings) -> bool:
        """A name that the program has not given to a number is a lifted variable."""
        if isinstance(expression, Name):
            return expression.text in bound or expression.text in self._constants
        return not isinstance(expression, Logic | Condition)
