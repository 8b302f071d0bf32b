"""
Finds recursion that only repeats a step, and writes it as `for`, so that no level is instantiated.

The definition must use itself once, with one number moved by a constant and all else the same. Only
comparisons with that number may decide on the branch, and nothing else may mention it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .evaluation import Evaluator
from .parser import COMPARISONS
from .syntax import Declaration, Node, mentions
from .values import Parameters, may_be_open

_FEWEST_LEVELS = 16

# A space keeps these apart from every name in the source.
_LEVELS, _LAST, _ROUND, _VALUE = "#levels ", "#last ", "#round ", "value "


def with_loops(
    declaration: Declaration, moved: tuple[str, int], arguments: Parameters, evaluator: Evaluator
) -> tuple[Node, Parameters]:
    """The body of an instance and what it sees, which are as given unless it repeats a step."""
    (counter, stride), body = moved, declaration.body
    assert body is not None
    start, level = arguments[counter], _Level(declaration.name, arguments, evaluator)
    if type(start) is not int or not level.read(body):
        return body, arguments
    signatures = (part for each in declaration.parameters for part in each.signature)
    fixed = *declaration.signature, *signatures, *level.before, *level.after
    if any(mentions(node, [counter]) for node in fixed):
        return body, arguments
    levels = _levels(level.conditions, counter, stride, arguments, evaluator)
    if levels < _FEWEST_LEVELS:
        return body, arguments
    return level.repeated(counter), {**arguments, _LEVELS: levels, _LAST: start + levels * stride}


def _nodes(root: Node | None) -> Iterator[Node]:
    pending = [root] if root else []
    while pending:
        yield (node := pending.pop())
        pending += node.parts


def counter_of(declaration: Declaration) -> tuple[str, int] | None:
    """The one parameter that the one recursive use changes, and by how much."""
    uses = [node for node in _nodes(declaration.body) if node.text == declaration.name]
    names = [each.name for each in declaration.parameters]
    if len(uses) != 1 or len(uses[0].parts) != len(names) or declaration.name in names:
        return None
    pairs = zip(names, uses[0].parts, strict=True)
    match [(name, node) for name, node in pairs if not _is_name(node, name)]:
        case [(name, Node("+" | "-" as sign, _, (left, Node("number", _, _, digits))))]:
            is_moved = _is_name(left, name) and digits.isdecimal() and len(digits) < 10
            return (name, int(sign + digits)) if is_moved and int(digits) else None
        case _:
            return None


def _is_name(node: Node, name: str) -> bool:
    return node.kind == "name" and node.text == name and not node.parts


def _spelling(node: Node) -> str | Node:
    """Equal only for two uses of one variable."""
    return node.text if node.kind == "variable" else node


def _levels(
    conditions: Sequence[Node],
    counter: str,
    stride: int,
    arguments: Parameters,
    evaluator: Evaluator,
) -> int:
    """How many levels surely decide as this one does. 0 if that is not known, or is endless."""
    start, pending, counts = arguments[counter], list(conditions), list[int]()
    assert isinstance(start, int)
    while pending:
        node = pending.pop()
        if node.kind in ("!", "&&", "||"):
            pending += node.parts
        elif mentions(node, [counter]):
            others = [part for part in node.parts if not _is_name(part, counter)]
            if node.kind not in COMPARISONS or len(others) != 1 or mentions(others[0], [counter]):
                return 0
            # Evaluating more might raise an error that the condition would have passed over.
            is_plain = others[0].kind == "number" or others[0].text in arguments
            if not is_plain or type(bound := evaluator.numeric(others[0], arguments)) is not int:
                return 0
            if (bound - start) * stride >= 0:
                counts.append(-((start - bound) // stride))
    return min(counts, default=0)


class _Level:
    """One level of the recursion, as the programs that run before and after the next level."""

    def __init__(self, name: str, arguments: Parameters, evaluator: Evaluator) -> None:
        self._name, self._arguments, self._evaluator = name, arguments, evaluator
        self.conditions: list[Node] = []
        self.before: list[Node] = []
        self.after: list[Node] = []
        """The last one first."""

    def read(self, body: Node) -> bool:
        node, pattern, lets = self._chosen(body), None, list[Node]()
        if node.kind == "lambda":
            pattern, node = node.parts[0], self._chosen(node.parts[1])
        while self._is_in(node):
            if node.kind == "name":
                self._use = node
                return node.text == self._name and pattern is None and not lets
            if node.kind == "apply" and node.parts[0].text == self._name:
                self._use, value = node.parts
                for let in reversed(lets):
                    value = let._replace(parts=(let.parts[0], value, let.parts[2]))
                if pattern and _spelling(pattern) != _spelling(value):
                    self.before.append(Node("lambda", node.span, (pattern, value)))
                return pattern is not None
            if node.kind == "apply":
                self.after.append(node.parts[0])
                node = node.parts[1]
            elif node.kind == "let" and self._is_in(node.parts[1]):
                lets.append(node)
                node = node.parts[1]
            elif node.kind == "let" and not self._passes_variables(node):
                self.after.append(Node("lambda", node.span, node.parts[:2]))
                node = node.parts[2]
            else:
                break
            node = self._chosen(node)
        return False

    def repeated(self, counter: str) -> Node:
        span = self._use.span
        value = Node("variable", span, (), _VALUE)

        def name(text: str) -> Node:
            return Node("name", span, (), text)

        def loop(steps: Sequence[Node], argument: Node) -> Node:
            if not steps:
                return argument
            once = value
            for step in steps:
                once = Node("apply", step.span, (step, once))
            step = steps[0] if len(steps) == 1 else Node("lambda", span, (value, once))
            rounds = Node("..", span, (Node("number", span, (), "0"), name(_LEVELS)))
            program = Node("for", span, (Node("names", span, (name(_ROUND),)), rounds, step))
            return Node("apply", span, (program, argument))

        parts = [name(_LAST) if mentions(part, [counter]) else part for part in self._use.parts]
        last, after = self._use._replace(parts=parts), self.after[::-1]
        if self._name[0] == "$":
            return loop(after, last)
        result = loop(after, Node("apply", span, (last, loop(self.before, value))))
        return Node("lambda", span, (value, result))

    def _chosen(self, node: Node) -> Node:
        while node.kind == "if":
            self.conditions.append(condition := node.parts[0])
            node = node.parts[1 if self._evaluator.holds(condition, self._arguments) else 2]
        return node

    def _is_in(self, node: Node) -> bool:
        return mentions(node, [self._name])

    def _passes_variables(self, let: Node) -> bool:
        """Whether its body uses a variable that its pattern does not bind."""
        nothing = Node("()", let.span)
        return may_be_open(let._replace(parts=(*let.parts[:2], nothing)), self._arguments)
