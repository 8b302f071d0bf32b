"""Random well-typed Proto-Quipper-K programs."""

import random
from dataclasses import dataclass, field
from itertools import count

from fuzz.sample import Sample

QUBIT, BIT = "Qubit", "Bit"
MOST_WIRES = 4


@dataclass
class _Uneven:
    """A value that holds other wires on each side of a variable."""

    name: str
    variable: str
    kinds: tuple[list[str], list[str]]


@dataclass
class _Body:
    """A chain of `let`s, and what is in scope after it."""

    wires: dict[str, str]
    variables: list[str]
    depth: int
    may_lift: bool = True
    lines: list[str] = field(default_factory=list)
    uneven: list[_Uneven] = field(default_factory=list)


def _tuple(names):
    return f"({', '.join(names)})" if names else "*"


def _pattern(names):
    return f"({', '.join(names)})" if names else "_"


def _type(kinds):
    return f"({' * '.join(kinds)})" if kinds else "1"


class _Generator:
    def __init__(self, rng: random.Random):
        self.rng = rng
        self.numbers = count()
        self.definitions: list[str] = []
        self.constructs: set[str] = set()
        self.liftings_left = 5
        self.nestings_left = rng.randint(1, 4)

    def name(self, stem):
        return f"{stem}{next(self.numbers)}"

    def kinds(self, most=2):
        return [self.rng.choice([QUBIT, QUBIT, BIT]) for _ in range(self.rng.randint(0, most))]

    def bind(self, body, term, kinds):
        names = [self.name("w") for _ in kinds]
        body.lines.append(f"let {_pattern(names)} = {term} in")
        body.wires.update(zip(names, kinds, strict=True))
        return names

    def take(self, body, kind):
        """A wire of that kind, made if there is none."""
        found = [name for name, its_kind in body.wires.items() if its_kind == kind]
        if found:
            name = self.rng.choice(found)
            del body.wires[name]
            return name
        if kind == BIT:
            return f"apply(Meas, {self.take(body, QUBIT)})"
        return f"apply({self.rotation()}, apply(Init{self.rng.randrange(2)}, *))"

    def some_wires(self, body):
        names = self.rng.sample(list(body.wires), self.rng.randint(0, min(3, len(body.wires))))
        return {name: body.wires.pop(name) for name in names}

    def rotation(self):
        angle = self.rng.choice(["pi / 4", "1", "-2 * pi / 3", "0.7", "pi"])
        return self.rng.choice([*"HHHXYZST", f"Rx({angle})", f"Ry({angle})", f"Rz({angle})"])

    def term(self, body, gives, *, steps=None):
        """Runs some statements, then gives wires of those kinds and discards the others."""
        for _ in range(self.rng.randint(0, 2) if steps is None else steps):
            self.statement(body)
        while body.uneven:
            self.resolve(body)
        result = [self.take(body, kind) for kind in gives]
        for name, kind in body.wires.items():
            self.constructs.add("discarding")
            bit = name if kind == BIT else f"apply(Meas, {name})"
            body.lines.append(f"let _ = apply(Discard, {bit}) in")
        indent = "\n" + "  " * (body.depth + 1)
        return indent + indent.join([*body.lines, f"return {_tuple(result)}"])

    def inner(self, body, wires, **changes):
        inner = _Body(dict(wires), list(body.variables), body.depth + 1, body.may_lift)
        vars(inner).update(changes)
        return inner

    def statement(self, body):
        choices = [self.gate] * 4
        if body.may_lift and self.liftings_left > 0:
            choices += [self.lift] * (2 if body.variables else 6)
        simple = list(choices)
        if body.depth < 3 and self.nestings_left > 0:
            choices += [self.call, self.boxed]
            if body.variables:
                choices += [self.branch] * 3 + [self.call_in_both_arms]
                choices += [self.uneven, self.uneven, self.chosen_gate, self.chosen_closure]
            if body.may_lift and self.liftings_left > 1:
                choices += [self.lifting_operator, self.lift_in_both_arms]
        choices += [self.resolve] * len(body.uneven)
        chosen = self.rng.choice(choices)
        self.nestings_left -= chosen not in simple
        chosen(body)

    def gate(self, body):
        gate, wires = self.rng.choice(
            [(self.rotation(), 1), ("CNOT", 2), ("CZ", 2), ("Toffoli", 3)]
        )
        if len(body.wires) >= MOST_WIRES:
            wires = min(wires, list(body.wires.values()).count(QUBIT))
            gate = [None, self.rotation(), "CNOT", "Toffoli"][wires]
        if gate:
            taken = [self.take(body, QUBIT) for _ in range(wires)]
            self.bind(body, f"apply({gate}, {_tuple(taken)})", [QUBIT] * wires)

    def lift(self, body, variable=None):
        self.liftings_left -= 1
        self.constructs.add("nested lifting" if body.depth else "lifting")
        variable, kind = variable or self.name("u"), self.rng.choice([QUBIT, BIT])
        gate = "Lift" if kind == BIT else "MeasLift"
        self.bind(body, f"apply[{variable}]({gate}, {self.take(body, kind)})", [])
        body.variables.append(variable)

    def conditional(self, variable, zero, one):
        if self.rng.random() < 0.5:
            return f"{variable} {{{zero} }} {{{one} }}"
        return f"if {variable} then ({one}) else ({zero})"

    def branch(self, body):
        self.constructs.add("nested branch" if body.depth else "branch")
        wires = self.some_wires(body)
        gives = list(wires.values()) if self.rng.random() < 0.6 else self.kinds()
        arms = [self.term(self.inner(body, wires), gives) for _ in range(2)]
        self.bind(body, self.conditional(self.rng.choice(body.variables), *arms), gives)

    def lift_in_both_arms(self, body):
        if not body.variables:
            self.lift(body)
        self.constructs.add("one name in two branches")
        wires, variable, arms = self.some_wires(body), self.name("s"), []
        gives = list(wires.values())
        for _ in range(2):
            arm = self.inner(body, wires)
            if self.rng.random() < 0.4:
                self.statement(arm)
            self.lift(arm, variable)
            arms.append(self.term(arm, gives, steps=1))
        self.bind(body, self.conditional(self.rng.choice(body.variables), *arms), gives)
        body.variables.append(variable)

    def uneven(self, body):
        self.constructs.add("uneven types")
        wires, kinds = self.some_wires(body), (self.kinds(), self.kinds())
        value = _Uneven(self.name("v"), self.rng.choice(body.variables), kinds)
        arms = [self.term(self.inner(body, wires), gives) for gives in kinds]
        body.lines.append(f"let {value.name} = {self.conditional(value.variable, *arms)} in")
        body.uneven.append(value)

    def resolve(self, body):
        value, wires, gives, arms = body.uneven.pop(), self.some_wires(body), self.kinds(), []
        for kinds in value.kinds:
            arm = self.inner(body, wires)
            self.bind(arm, value.name, kinds)
            arms.append(self.term(arm, gives, steps=self.rng.randrange(2)))
        self.bind(body, self.conditional(value.variable, *arms), gives)

    def function(self, body, takes, gives, captured=(), **changes):
        names = [self.name("p") for _ in takes]
        inner = self.inner(
            body, {**dict(captured), **dict(zip(names, takes, strict=True))}, **changes
        )
        return f"(\\{_pattern(names)} : {_type(takes)}. {self.term(inner, gives)})"

    def define(self, term):
        name = self.name("f")
        self.definitions.append(f"def {name} = {term}")
        return name

    def call(self, body):
        self.constructs.add("call")
        kinds, before = self.kinds(), self.liftings_left
        function = self.define(self.function(body, kinds, kinds, variables=[]))
        argument = _tuple([self.take(body, kind) for kind in kinds])
        if self.rng.random() < 0.5 and self.liftings_left >= before - self.liftings_left:
            self.liftings_left -= before - self.liftings_left
            argument = f"({function} {argument})"
        self.bind(body, f"{function} {argument}", kinds)

    def call_in_both_arms(self, body):
        self.constructs.add("one call in two branches")
        wires, kinds = self.some_wires(body), self.kinds()
        function = self.define(self.function(body, kinds, kinds, variables=[]))

        def branch(levels):
            if not levels:
                return f"{function} ({self.term(self.inner(body, wires), kinds, steps=1)})"
            arms = [branch(self.rng.randrange(levels)) for _ in range(2)]
            return self.conditional(self.rng.choice(body.variables), *arms)

        self.bind(body, branch(2), kinds)

    def boxed(self, body):
        self.constructs.add("box")
        takes, gives = self.kinds(), self.kinds()
        circuit = f"box[{_type(takes)}] (lift {self.function(body, takes, gives, may_lift=False)})"
        argument = _tuple([self.take(body, kind) for kind in takes])
        self.bind(body, f"apply({circuit}, {argument})", gives)

    def lifting_operator(self, body):
        """A function that lifts `m`, under a name that the caller then branches on."""
        inner = self.inner(body, {"p": QUBIT}, variables=[], may_lift=False)
        self.gate(inner)
        self.lift(inner, "m")
        function = self.define(f"\\p : Qubit. {self.term(inner, [QUBIT])}")
        variable, wire = self.name("u"), self.take(body, QUBIT)
        tree = f"{variable}{{Qubit}}{{Qubit}}"
        box = f"box[Qubit] lift {function}"
        construct, term = self.rng.choice(
            [
                ("box that lifts", f"apply[{variable}]({box}, {wire})"),
                ("higher order", f"(\\g : Qubit -o {tree}. g {wire}) {function}"),
                ("higher order", f"(\\g : !(Qubit -o {tree}). force g {wire}) (lift {function})"),
                ("circuit parameter", f"(\\c : Circ(Qubit, n{{Qubit}}{{Qubit}}). "
                                      f"apply[{variable}](c, {wire})) ({box})"),
            ]
        )  # fmt: skip
        self.constructs.add(construct)
        self.bind(body, term, [QUBIT])
        body.variables.append(variable)

    def chosen_gate(self, body):
        self.constructs.add("lifted circuit")
        gate = self.conditional(self.rng.choice(body.variables), self.rotation(), self.rotation())
        self.bind(body, f"apply({gate}, {self.take(body, QUBIT)})", [QUBIT])

    def chosen_closure(self, body):
        self.constructs.add("lifted closure")
        captured, takes, gives = self.some_wires(body), self.kinds(1), self.kinds()
        arms = [self.function(body, takes, gives, captured) for _ in range(2)]
        name = self.name("g")
        body.lines.append(
            f"let {name} = {self.conditional(self.rng.choice(body.variables), *arms)} in"
        )
        self.gate(body)
        self.bind(body, f"{name} {_tuple([self.take(body, kind) for kind in takes])}", gives)

    def program(self):
        takes = [QUBIT, *self.kinds()] if self.rng.random() < 0.35 else []
        names = [self.name("p") for _ in takes]
        body = _Body(dict(zip(names, takes, strict=True)), [], 0, self.rng.random() < 0.9)
        for _ in range(self.rng.randint(2, 6)):
            self.statement(body)
        if body.variables and self.rng.random() < 0.3:
            self.uneven(body)
        kept = [value.name for value in body.uneven[:1]]
        del body.uneven[:1]
        while body.uneven:
            self.resolve(body)
        term = self.term(body, list(body.wires.values())[:MOST_WIRES], steps=0)
        if kept:
            self.constructs.add("uneven result")
            term = _with_first(term, kept[0])
        self.constructs.add("open" if takes else "closed")
        if takes:
            term = f"box[{_type(takes)}] lift \\{_pattern(names)} : {_type(takes)}. {term}"
        return "\n\n".join([*self.definitions, f"def main = {term}\n"])


def _with_first(term, name):
    lets, _, result = term.rpartition("return ")
    return f"{lets}return ({name}, {result})"


def generate(rng: random.Random) -> Sample:
    generator = _Generator(rng)
    return Sample("pqk", generator.program(), frozenset(generator.constructs))
