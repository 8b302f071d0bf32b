"""Random well-typed Qunity programs."""

import random
import re
from itertools import count

from fuzz.sample import Sample

# A type is its name and its arguments.
UNIT, BIT, TRIT = ("Unit",), ("Bit",), ("Trit",)

PRELUDE = """\
type Trit := $A | $B | $C end
type Either{'a, 'b} := @Left of 'a | @Right of 'b end
"""
ANGLES = ["0", "pi", "pi / 2", "pi / 4", "-1", "2", "1 / 3", "3 * pi / 2"]
WIDEST = 5


def pair(left, right):
    return "*", left, right


def spell(type_):
    name, *parts = type_
    if name == "*":
        return f"({spell(parts[0])} * {spell(parts[1])})"
    return name + braces(parts)


def braces(parts):
    return "{" + ", ".join(map(spell, parts)) + "}" if parts else ""


def constructors(type_):
    """Each one's text, and its payload if it has one."""
    name, *parts = type_
    arguments = braces(parts)
    if name == "Maybe":
        return [(f"$Nothing{arguments}", None), (f"@Just{arguments}", parts[0])]
    if name == "Either":
        return [(f"@Left{arguments}", parts[0]), (f"@Right{arguments}", parts[1])]
    return [(each, None) for each in {"Bit": ["$0", "$1"], "Trit": ["$A", "$B", "$C"]}[name]]


def width(type_):
    if type_[0] == "*":
        return width(type_[1]) + width(type_[2])
    if type_ in (UNIT, TRIT):
        return 2 * (type_ == TRIT)
    return 1 + max(width(payload or UNIT) for _, payload in constructors(type_))


def tupled(items):
    """Texts with their types, as one."""
    if len(items) < 2:
        return items[0] if items else ("()", UNIT)
    (text, type_), (rest, rest_type) = items[0], tupled(items[1:])
    return f"({text}, {rest})", pair(type_, rest_type)


class Generator:
    """Variables are pairs of a name and a type. Pure expressions use all their quantum ones."""

    def __init__(self, rng):
        self.rng, self.numbers = rng, count()
        self.definitions, self.constructs, self.controls = [], set(), 0

    def chance(self, probability):
        return self.rng.random() < probability

    def note(self, construct):
        self.constructs.add(construct)

    def variable(self, type_):
        return f"v{next(self.numbers)}", type_

    def angles(self, how_many):
        return ", ".join(self.rng.choices(ANGLES, k=how_many))

    def shuffled(self, items):
        return self.rng.sample(items, len(items))

    def type(self, bits):
        kind = self.rng.choice(["pair", "pair", "pair", "Maybe", "Either", "Trit"])
        if bits < 2:
            return BIT if bits else UNIT
        if kind == "pair":
            left = self.rng.randint(1, bits - 1)
            return pair(self.type(left), self.type(bits - left))
        self.note("uneven sums")
        if kind == "Either":
            return kind, *self.shuffled([self.type(bits - 1), self.type(self.rng.randrange(bits))])
        return TRIT if kind == "Trit" else (kind, self.type(bits - 1))

    def define(self, body, source, target):
        if self.chance(0.5):
            return f"({body})"
        name = f"@f{next(self.numbers)}"
        self.definitions.append(f"def {name} : {spell(source)} -> {spell(target)} :=\n{body} end\n")
        return name

    def partition(self, type_, depth, quantum=False):
        """Orthogonal patterns that span the type, each with its variables."""
        if type_ == UNIT:
            return [("()", [])]
        if depth <= 0:
            variable = self.variable(type_)
            return [(variable[0], [variable])]
        if type_[0] == "*":
            flip = self.chance(0.5)
            outer, inner = type_[1:][::-1] if flip else type_[1:]
            rows = [
                (f"({b}, {a})" if flip else f"({a}, {b})", ours + theirs)
                for a, ours in self.partition(outer, depth - self.chance(0.4), quantum)
                for b, theirs in self.partition(inner, depth - 1, quantum)
            ]
        else:
            rows = [
                (f"{name}({text})" if payload else name, variables)
                for name, payload in constructors(type_)
                for text, variables in self.partition(payload or UNIT, depth - 1, quantum)
            ]
        if not self.chance(0.3 if quantum else 0.1):
            return rows
        self.note("programs in patterns")
        program = self.unitary(type_, 1) if quantum else self.permutation(type_)
        return [(f"{program}({text})", variables) for text, variables in rows]

    def permutation(self, type_):
        if type_ == TRIT:
            return "pmatch [$A -> $B; $B -> $C; $C -> $A]"
        return "@not" if type_ == BIT else f"@id{braces([type_])}"

    def destructure(self, type_):
        if type_[0] == "*" and self.chance(0.8):
            (left, ours), (right, theirs) = self.destructure(type_[1]), self.destructure(type_[2])
            return f"({left}, {right})", ours + theirs
        variable = self.variable(type_)
        return variable[0], [variable]

    def state(self, type_, classical=()):
        """A pure expression of the type with no quantum variable."""
        fitting = [name for name, own in classical if own == type_]
        if fitting and self.chance(0.7):
            self.note("pattern variables")
            return self.rng.choice(fitting)
        if type_ == UNIT:
            return "()"
        if type_[0] == "*":
            return f"({self.state(type_[1], classical)}, {self.state(type_[2], classical)})"
        name, payload = self.rng.choice(constructors(type_))
        text = f"{name}({self.state(payload, classical)})" if payload else name
        return f"{self.unitary(type_, 1)}({text})" if self.chance(0.6) else text

    def unitary(self, type_, depth):
        kinds = ["phase", "adjoint", "pmatch", "pmatch", "ctrl", "ctrl", "parts", "for"]
        kind = self.rng.choice(kinds)
        if type_ == BIT and (depth <= 0 or self.chance(0.7)):
            return self.rng.choice(["@had", "@not", "@pauli_y", f"u3{{{self.angles(3)}}}"])
        if depth <= 0 or type_ == UNIT:
            return f"gphase{{{self.angles(1)}}}"
        if kind == "phase":
            self.note("rphase")
            pattern, _ = self.rng.choice(self.partition(type_, depth, quantum=True))
            return f"rphase{{{pattern}, {self.angles(2)}}}"
        if kind == "adjoint":
            self.note("adjoints under control" if self.controls else "adjoints")
            types = f"{spell(type_)}, " * self.rng.randint(1, 2)
            return f"@adjoint{{{types}{self.unitary(type_, depth)}}}"
        if kind == "for":
            self.note("for")
            step = self.unitary(type_, depth - 1)
            if self.chance(0.5):
                step = f"lambda x -> {step}(x) |> rphase{{{self.state(type_)}, #i, 0}}"
            return f"(for #i in 0..{self.rng.randrange(4)} do {step} endfor)"
        if kind == "pmatch" or type_[0] != "*":
            return self.define(self.rearrangement(type_, depth), type_, type_)
        a, b = self.variable(type_[1]), self.variable(type_[2])
        if kind == "parts":
            first, second = (f"{self.unitary(t, depth - 1)}({n})" for n, t in (a, b))
            body = f"({first}, {second})"
            if self.chance(0.5):
                self.note("let that passes variables")
                body = f"let {a[0]} = {first} in ({a[0]}, {second})"
        elif a[1] == BIT and self.chance(0.3):
            self.note("for")
            step = f"{self.unitary(b[1], depth - 1)}({b[0]}) |> gphase{{#i}}"
            body = f"ctrl {a[0]} [for #i in [1, 0] do #i -> ({a[0]}, {step}) endfor]"
        else:
            rows = self.shuffled(self.partition(a[1], 2))
            body = self.control(
                a[0], rows, lambda _: f"({a[0]}, {self.unitary(b[1], depth - 1)}({b[0]}))"
            )
        return self.define(f"lambda ({a[0]}, {b[0]}) -> {body}", type_, type_)

    def rearrangement(self, type_, depth):
        """A unitary pmatch that permutes the arms whose variables have the same types."""
        self.note("pmatch")
        rows, arms, groups = self.partition(type_, 2, quantum=depth > 1), [], {}
        for row in rows:
            groups.setdefault(tuple(own for _, own in row[1]), []).append(row)
        for group in groups.values():
            for (pattern, ours), (body, theirs) in zip(group, self.shuffled(group), strict=True):
                arms.append(f"{pattern} -> {self.renamed(body, theirs, ours, depth)}")
        return f"pmatch [{'; '.join(self.shuffled(arms))}]"

    def renamed(self, text, old, new, depth):
        names = {
            was: f"{self.unitary(type_, depth - 1)}({name})" if self.chance(0.5) else name
            for (was, _), (name, type_) in zip(old, new, strict=True)
        }
        return re.sub(r"v\d+", lambda found: names.get(found[0], found[0]), text)

    def arms(self, rows, body, may_fail):
        arms = [f"{pattern} -> {body(variables)}" for pattern, variables in rows]
        if len(arms) > 1 and self.chance(0.3):
            self.note("else")
            arms[self.rng.randrange(1, len(arms)) :] = [f"else -> {body([])}"]
        elif len(arms) > 1 and may_fail and self.chance(0.15):
            self.note("partial patterns")
            arms[-1:] = [f"{rows[-1][0]} -> ctrl () []"] * self.chance(0.3)
        return f"[{'; '.join(arms)}]"

    def control(self, scrutinee, rows, body, may_fail=False):
        self.note("nested control" if self.controls else "ctrl")
        self.controls += 1
        text = f"ctrl {scrutinee} {self.arms(rows, body, may_fail)}"
        self.controls -= 1
        return text

    def program(self, source, depth, mixed):
        """Its text and the type that it gives."""
        kind = self.rng.choice(["unitary", "lambda", "lambda", "lambda", "project", "inverse"])
        if kind == "unitary" or depth <= 0:
            return self.unitary(source, depth + 1), source
        if kind == "inverse":
            # Takes back what a program made of the value, after disturbing it.
            self.note("adjoints under control" if self.controls else "adjoints")
            pattern, variables = self.destructure(source)
            made, type_ = self.expression(variables, [], depth - 1, mixed=False)
            middle = self.unitary(type_, self.rng.randrange(2))
            body = f"lambda {pattern} -> let {made} = {middle}({made}) in {pattern}"
            return self.define(body, source, source), source
        if kind == "project":
            self.note("partial patterns")
            pattern, variables = self.rng.choice(self.partition(source, 1, quantum=True))
        else:
            pattern, variables = self.destructure(source)
        if mixed and variables and self.chance(0.4):
            self.note("discarding")
            variables = self.shuffled(variables)[1:]
        body, target = self.expression(variables, [], depth - 1, mixed)
        return self.define(f"lambda {pattern} -> {body}", source, target), target

    def expression(self, quantum, classical, depth, mixed):
        """Its text and type."""
        quantum = self.shuffled(quantum)
        room = WIDEST - sum(width(type_) for _, type_ in quantum)
        kinds = ["tuple", "apply", "ctrl", "ctrl", "pair"] + ["match", "match", "try"] * mixed
        kind = self.rng.choice(kinds) if depth > 0 else "tuple"
        cut = self.rng.randint(min(1, len(quantum)), len(quantum))
        first, rest = quantum[:cut], quantum[cut:]
        if kind == "tuple":
            extra = [each for each in (*quantum, *classical) if width(each[1]) <= room]
            if extra and self.chance(0.4):
                self.note("sharing")
                quantum.append(self.rng.choice(extra))
            elif room > 0 and self.chance(0.2 if quantum else 0.9):
                quantum.append((self.state(BIT), BIT))
            return tupled(self.shuffled(quantum))
        if kind == "apply":
            argument, source = self.expression(quantum, classical, depth - 1, mixed)
            program, target = self.program(source, depth - 1, mixed)
            return f"{program}({argument})", target
        if kind == "pair":
            return tupled([self.expression(v, classical, depth - 1, mixed) for v in (first, rest)])
        head, type_ = self.expression(first, classical, depth - 1, mixed=True)
        if kind == "try":
            self.note("try")
            pattern, _ = self.rng.choice(self.partition(type_, 1, quantum=True))
            handler = self.state(type_, [*rest, *classical])
            return f"(try {head} |> lambda {pattern} -> {pattern} catch {handler})", type_
        rows = self.shuffled(self.partition(type_, self.rng.randint(1, 2)))
        if kind == "match":
            self.note("match")
            result, visible = self.type(self.rng.randint(1, 2)), [*quantum, *classical]
            arms = self.arms(rows, lambda own: self.state(result, visible + own), may_fail=True)
            return f"match {head} {arms}", result
        return self.erasing_control(head, rows, first, rest, classical, depth, room)

    def erasing_control(self, head, rows, erased, rest, classical, depth, room):
        (kept, kept_type), (other, other_type) = tupled(erased), tupled(rest)
        extra = BIT if room > 0 and self.chance(0.5) else UNIT

        def body(own, may_nest=True):
            if may_nest and (inner := [*erased, *own]) and self.chance(0.25):
                name, type_ = self.rng.choice(inner)
                return self.control(name, self.partition(type_, 1), lambda v: body(own + v, False))
            changed = f"{self.unitary(other_type, depth)}({other})"
            text = f"({kept}, ({changed}, {self.state(extra, [*erased, *classical, *own])}))"
            return f"{text} |> gphase{{{self.angles(1)}}}" if self.chance(0.3) else text

        text = self.control(head, rows, body, may_fail=True)
        return text, pair(kept_type, pair(other_type, extra))


def generate(rng: random.Random) -> Sample:
    while True:
        generator, mixed, steps = Generator(rng), rng.random() < 0.5, []
        source = type_ = generator.type(rng.randint(1, 3))
        for _ in range(rng.randint(1, 3)):
            program, type_ = generator.program(type_, 3, mixed)
            steps.append(f"\n|> {program}")
        is_open = rng.random() < 0.5
        if is_open:
            main = f"def @main : {spell(source)} -> {spell(type_)} := lambda x -> x"
            main += "".join(steps) + " end\n"
        else:
            main = generator.state(source) + "".join(steps) + "\n"
        text = PRELUDE + "".join(generator.definitions) + main
        if width(type_) <= WIDEST + 1 and len(text) < 3000:
            constructs = frozenset(generator.constructs)
            return Sample("qunity", text, constructs, "@main" if is_open else None)
