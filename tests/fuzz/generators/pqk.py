"""Random well-typed Proto-Quipper-K programs."""

import random
from dataclasses import dataclass, field
from itertools import count

from fuzz.sample import Sample

QUBIT, BIT = "Qubit", "Bit"
MOST_WIRES = 4


@dataclass
class _Uneven:
    """A value that holds other wires on each side of a condition."""

    name: str
    condition: str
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
        self.definitions: list[str] = ["const theta = 2 / 5", "type Row[n] = Qubit^n"]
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
        angle = self.rng.choice(["pi / 4", "1", "-2 * pi / 3", "0.7", "pi", "theta"])
        turns = [f"{gate}({angle})" for gate in ("Rx", "Ry", "Rz", "P")]
        return self.rng.choice([*"HHHXYZST", "Sdg", "Tdg", *turns])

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
            choices += [self.call, self.boxed, self.modified, self.modified, self.loop]
            if body.variables:
                choices += [self.branch] * 3 + [self.call_in_both_arms, self.whens, self.whens]
                choices += [self.uneven, self.uneven, self.chosen_gate, self.chosen_closure]
            if body.may_lift and self.liftings_left > 1:
                choices += [self.lifting_operator, self.lift_in_both_arms, self.hidden]
        choices += [self.resolve] * len(body.uneven)
        chosen = self.rng.choice(choices)
        self.nestings_left -= chosen not in simple
        chosen(body)

    def gate(self, body):
        gate, wires = self.rng.choice(
            [(self.rotation(), 1), ("CNOT", 2), ("CZ", 2), ("SWAP", 2), ("Toffoli", 3)]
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

    def condition(self, body, depth=2):
        rng, variable = self.rng, self.rng.choice(body.variables)
        if not depth or rng.random() < 0.45:
            return rng.choice([variable] * 4 + [f"not {variable}", f"{variable} = 0", "theta < 1"])
        self.constructs.add("formula")
        operands = [f"({self.condition(body, depth - 1)})" for _ in range(rng.randint(2, 3))]
        return f" {rng.choice(['and', 'or', 'xor', 'xor'])} ".join(operands)

    def conditional(self, condition, zero, one):
        if condition.isalnum() and self.rng.random() < 0.5:
            return f"{condition} {{{zero} }} {{{one} }}"
        return f"if {condition} then ({one}) else ({zero})"

    def whens(self, body):
        self.constructs.add("when")
        conditions = [self.condition(body) for _ in range(2)]
        for _ in range(self.rng.randint(1, 4)):
            wire = self.qubit(body)
            term = f"when {self.rng.choice(conditions)} apply({self.rotation()}, {wire})"
            self.bind(body, term, [QUBIT])
            if self.rng.random() < 0.3:
                self.gate(body)

    def qubit(self, body):
        """The name of a qubit, which is then taken."""
        (name,) = self.bind(body, self.take(body, QUBIT), [QUBIT])
        del body.wires[name]
        return name

    def unitary(self, body, width, depth=2):
        """A circuit on that many qubits that does not measure. It may fail."""
        rng = self.rng
        kind = rng.choice(["control", "reverse", "repeat", "box", "box"] if depth else ["gate"])
        if kind == "control" and width > 1:
            self.constructs.add("control")
            return f"(control {self.unitary(body, width - 1, depth - 1)})"
        if kind in ("reverse", "repeat"):
            self.constructs.add(kind)
            times = f"[{rng.randrange(4)}]" * (kind == "repeat")
            return f"({kind}{times} {self.unitary(body, width, depth - 1)})"
        if kind != "box":
            return rng.choice([[self.rotation()], ["CNOT", "CZ", "SWAP"], ["Toffoli"]][width - 1])
        lines, wires = [], [f"r[{k}]" for k in range(width)]
        if has_ancilla := rng.random() < 0.3:
            self.constructs.add("ancilla in a unitary")
            lines.append(f"let a = apply(Init{rng.randrange(2)}, *) in")
            wires.append("a")
        for _ in range(rng.randint(1, 3)):
            used = rng.sample(wires, rng.randint(1, min(3, len(wires))))
            term = f"apply({self.unitary(body, len(used), depth - 1)}, {_tuple(used)})"
            if body.variables and rng.random() < 0.3:
                other = _tuple(rng.sample(used, len(used)))
                term = self.conditional(self.condition(body), other, term)
            lines.append(f"let {_tuple(used)} = {term} in")
        rng.shuffle(wires)
        if has_ancilla:
            lines.append(
                f"let _ = apply(reverse Init{rng.randrange(2)}, apply(H, {wires.pop()})) in"
            )
        return f"(box[Row[{width}]] lift \\r : Row[{width}]. {' '.join(lines)} {_tuple(wires)})"

    def modified(self, body):
        wires = [self.take(body, QUBIT) for _ in range(self.rng.randint(1, 3))]
        circuit = self.unitary(body, len(wires), 3)
        self.bind(body, f"apply({circuit}, {_tuple(wires)})", [QUBIT] * len(wires))

    def loop(self, body):
        self.constructs.add("loop")
        wires, row = [self.take(body, QUBIT) for _ in range(2)], self.name("row")
        here, other = f"{row}[k % 2]", f"{row}[1 - k % 2]"
        lines = [f"let ({here}, {other}) = apply({self.unitary(body, 2, 1)}, ({here}, {other})) in"]
        if body.may_lift and self.liftings_left > 1 and self.rng.random() < 0.6:
            self.liftings_left -= 2
            variable = self.name("u") + self.rng.choice(["", "[k]"])
            lines.append(f"let _ = apply[{variable}](MeasLift, {here}) in")
            lines.append(f"let {here} = apply(Init0, *) in")
            lines.append(f"let {here} = when {variable} apply(Ry(k + 1), {here})")
        body.lines.append(f"let {row} = {_tuple(wires)} in for k in 0..2 {{ {' '.join(lines)} }}")
        self.bind(body, f"({row}[k] for k in 1..-1 by -1)", [QUBIT] * 2)

    def hidden(self, body):
        self.constructs.add("hide")
        if self.rng.random() < 0.5:
            before = self.liftings_left
            function = self.function(body, [QUBIT], [QUBIT], opening="hide ")
            times = 2 if self.liftings_left >= before - self.liftings_left else 1
            circuit = f"repeat[{times}] (box[Qubit] lift {function})"
            self.bind(body, f"apply({circuit}, {self.take(body, QUBIT)})", [QUBIT])
            return
        wires = self.some_wires(body)
        inner, gives = self.inner(body, wires), list(wires.values())
        self.lift(inner)
        self.lift(inner)
        inner.may_lift = False
        gone, kept = self.rng.sample(inner.variables[-2:], 2)
        self.bind(body, f"hide[{gone}] {self.term(inner, gives)}", gives)
        body.variables.append(kept)

    def branch(self, body):
        self.constructs.add("nested branch" if body.depth else "branch")
        wires = self.some_wires(body)
        gives = list(wires.values()) if self.rng.random() < 0.6 else self.kinds()
        arms = [self.term(self.inner(body, wires), gives) for _ in range(2)]
        self.bind(body, self.conditional(self.condition(body), *arms), gives)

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
        self.bind(body, self.conditional(self.condition(body), *arms), gives)
        body.variables.append(variable)

    def uneven(self, body):
        self.constructs.add("uneven types")
        wires, kinds = self.some_wires(body), (self.kinds(), self.kinds())
        value = _Uneven(self.name("v"), self.condition(body), kinds)
        arms = [self.term(self.inner(body, wires), gives) for gives in kinds]
        body.lines.append(f"let {value.name} = {self.conditional(value.condition, *arms)} in")
        body.uneven.append(value)

    def resolve(self, body):
        value, wires, gives, arms = body.uneven.pop(), self.some_wires(body), self.kinds(), []
        for kinds in value.kinds:
            arm = self.inner(body, wires)
            self.bind(arm, value.name, kinds)
            arms.append(self.term(arm, gives, steps=self.rng.randrange(2)))
        condition = value.condition
        if self.rng.random() < 0.4:
            self.constructs.add("equal conditions")
            condition = f"({condition}) and (({condition}) or {self.rng.choice(body.variables)})"
        self.bind(body, self.conditional(condition, *arms), gives)

    def function(self, body, takes, gives, captured=(), opening="", **changes):
        names = [self.name("p") for _ in takes]
        inner = self.inner(
            body, {**dict(captured), **dict(zip(names, takes, strict=True))}, **changes
        )
        return f"(\\{_pattern(names)} : {_type(takes)}. {opening}{self.term(inner, gives)})"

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
            return self.conditional(self.condition(body), *arms)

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
        gate = self.conditional(self.condition(body), self.rotation(), self.rotation())
        self.bind(body, f"apply({gate}, {self.take(body, QUBIT)})", [QUBIT])

    def chosen_closure(self, body):
        self.constructs.add("lifted closure")
        captured, takes, gives = self.some_wires(body), self.kinds(1), self.kinds()
        arms = [self.function(body, takes, gives, captured) for _ in range(2)]
        name = self.name("g")
        body.lines.append(f"let {name} = {self.conditional(self.condition(body), *arms)} in")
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
