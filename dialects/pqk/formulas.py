"""Conditions on lifted variables as programs write them: `not`, `and`, `or` and `xor`."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from xdsl.ir import Data
from xdsl.irdl import irdl_attr_definition
from xdsl.parser import AttrParser
from xdsl.printer import Printer

from ...support.limits import Limit
from .annotations import parse_variable
from .diagrams import FALSE, TRUE, Condition, Diagrams


class Connective(StrEnum):
    NOT = "not"
    AND = "and"
    OR = "or"
    XOR = "xor"


class Formula(NamedTuple):
    """`not` has one operand, and the others at least two."""

    connective: Connective
    operands: tuple[Test, ...]


Test = str | Formula
"""What a branch asks: a lifted variable, or a formula of them."""


def negation(test: Test | bool) -> Test | bool:
    if isinstance(test, bool):
        return not test
    inner, is_negated = without_negation(test)
    return inner if is_negated else Formula(Connective.NOT, (test,))


def without_negation(test: Test) -> tuple[Test, bool]:
    """The test under any `not`s at its head, and whether they turn it round."""
    is_negated = False
    while isinstance(test, Formula) and test.connective is Connective.NOT:
        test, is_negated = test.operands[0], not is_negated
    return test, is_negated


def combine(connective: Connective, operands: Iterable[Test | bool]) -> Test | bool:
    """Folds constants away, and reads no operand after one that settles the result."""
    kept, is_negated = list[Test](), connective is Connective.NOT
    for operand in operands:
        if connective in (Connective.AND, Connective.OR):
            if operand is (connective is Connective.OR):
                return operand
            kept += [] if isinstance(operand, bool) else [operand]
        elif isinstance(operand, bool):
            is_negated ^= operand
        else:
            inner, turns = without_negation(operand)
            kept.append(inner)
            is_negated ^= turns
    whole = kept[0] if kept else connective is Connective.AND
    whole = Formula(connective, tuple(kept)) if len(kept) > 1 else whole
    return negation(whole) if is_negated else whole


def substituted(test: Test, meaning: Callable[[str], Test | bool]) -> Test | bool:
    if isinstance(test, str):
        return meaning(test)
    return combine(test.connective, (substituted(each, meaning) for each in test.operands))


def is_met(test: Test, ones: Container[str]) -> bool:
    return substituted(test, ones.__contains__) is True


def names_in(test: Test) -> Iterator[str]:
    """From left to right, with repeats."""
    pending = [test]
    while pending:
        if isinstance(part := pending.pop(), str):
            yield part
        else:
            pending += reversed(part.operands)


def where_met(diagrams: Diagrams, test: Test, truth: Callable[[str], Condition]) -> Condition:
    if isinstance(test, str):
        return truth(test)
    operands = [where_met(diagrams, each, truth) for each in test.operands]
    # With the latest variables first, each operand only adds nodes above the root.
    whole, *others = sorted(operands, key=lambda operand: -operand.first)
    for operand in others:
        if test.connective is Connective.XOR:
            whole = diagrams.choose(operand, diagrams.without(TRUE, whole), whole)
        else:
            join = diagrams.both if test.connective is Connective.AND else diagrams.either
            whole = join(operand, whole)
    return diagrams.without(TRUE, whole) if test.connective is Connective.NOT else whole


def where_read(
    diagrams: Diagrams,
    test: Test,
    truth: Callable[[str], Condition],
    among: Callable[[str], Condition],
) -> Condition:
    """Where it reads a variable on `among` that variable's branches. `and` and `or` stop early."""
    if isinstance(test, str):
        return among(test)
    read = FALSE
    for operand in reversed(test.operands):
        if read is not FALSE and test.connective is not Connective.XOR:
            goes_on = diagrams.both if test.connective is Connective.AND else diagrams.without
            read = goes_on(read, where_met(diagrams, operand, truth))
        read = diagrams.either(where_read(diagrams, operand, truth, among), read)
    return read


def spell_test(test: Test, name: Callable[[str], str] = str) -> str:
    """As a program writes it."""
    if isinstance(test, str):
        return name(test)
    parts = [
        name(each) if isinstance(each, str) else f"({spell_test(each, name)})"
        for each in test.operands
    ]
    return f" {test.connective} ".join(parts) if parts[1:] else f"not {parts[0]}"


def parse_test(parser: AttrParser, depth: int = 0) -> Test:
    """`u`, or `xor(u, and(s, not(t)))`"""
    start, name = parser.pos, parse_variable(parser)
    if depth > Limit.NESTING.most:
        parser.raise_error(Limit.NESTING.exceeded().message)
    operands = parser.parse_optional_comma_separated_list(
        parser.Delimiter.PAREN, lambda: parse_test(parser, depth + 1)
    )
    if operands is None:
        return name
    if name not in list(Connective) or not operands or (name == "not") != (len(operands) == 1):
        parser.raise_error("expected not of one condition, or and, or or xor of several", start)
    return Formula(Connective(name), tuple(operands))


def print_test(printer: Printer, test: Test) -> None:
    if isinstance(test, str):
        printer.print_identifier_or_string_literal(test)
        return
    printer.print_string(test.connective.value)
    with printer.in_parens():
        printer.print_list(test.operands, lambda operand: print_test(printer, operand))


@irdl_attr_definition
class FormulaAttr(Data[Formula]):
    """A condition on lifted variables, such as `xor(u, not(s))`."""

    name = "pqk.formula"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> Formula:
        with parser.in_angle_brackets():
            test = parse_test(parser)
        return test if isinstance(test, Formula) else parser.raise_error("expected a formula")

    def print_parameter(self, printer: Printer) -> None:
        with printer.in_angle_brackets():
            print_test(printer, self.data)
