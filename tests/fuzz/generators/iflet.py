"""Random if-let programs, in all three variants."""

import random

from fuzz.sample import Sample

_ANGLES = ["-1", "-1", "-1", "i", "-i", "ph(0.25pi)", "ph(pi / 8)", "ph(0.3)", "ph(-2.7pi)"]
_PRELUDE = """\
const half = 1 / 2,
gate S = if let |1> then i,
gate H = if let sqrt(sqrt(if let S . |-> then -1)) . |1> then -1,
gate R(k: int) = if let |1> then ph(2pi / 2 ^ k),
gate Under(p: pattern, t: term) = if let p x id(width(t)) then t,
gate Ladder(n: int) = if n < 2 then id(n) else (Under(|+>, R(n)) x id(n - 2); id x Ladder(n - 1)),
"""


def generate(rng: random.Random) -> Sample:
    generator = _Generator(rng)
    for index in range(rng.randrange(3)):
        width = rng.randint(1, 3)
        generator.definitions.append((f"G{index}", width, generator.term(width, 2)))
    term = generator.term(rng.randint(0, 5), 4)
    gates = "".join(f"gate {name} = {body},\n" for name, _, body in generator.definitions)
    return Sample("iflet", f"{_PRELUDE}{gates}{term}\n", frozenset(generator.constructs))


class _Generator:
    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.definitions: list[tuple[str, int, str]] = []
        self.constructs: set[str] = set()
        self.controls = 0
        self.variables = 0

    def term(self, width: int, depth: int, scalable: bool = False) -> str:
        """With `scalable`, it has no `;` outside its patterns."""
        rng = self.rng
        if depth <= 0 or not width:
            return self.leaf(width, scalable)
        forms = ["if let"] * 4 + ["tensor", "power"]
        if not scalable:
            forms += ["sequence"] * 3 + ["inverse", "loop", "proc", "fun", "leaf"]
        match rng.choice(forms):
            case "if let":
                free = rng.randint(0, width)
                pattern = self.pattern(width, free, depth - 1)
                if self.controls and free < width:
                    self.constructs.add("nested control")
                self.controls += free < width
                body = self.term(free, depth - 1, scalable)
                if rng.random() < 0.25:
                    self.constructs.add("else")
                    body += f" else {self.term(free, depth - 2, scalable)}"
                self.controls -= free < width
                return f"(if let {pattern} then {body})"
            case "tensor":
                left = rng.randint(0, width)
                sides = [self.term(each, depth - 1, scalable) for each in (left, width - left)]
                return f"({' x '.join(sides)})"
            case "power":
                self.constructs.add("real power")
                exponent = rng.choice(["half", "-0.25", "1.7", "3"])
                return f"({self.term(width, depth - 1, True)}) ^ {exponent}"
            case "sequence":
                return (
                    f"({'; '.join(self.term(width, depth - 1) for _ in range(rng.randint(2, 3)))})"
                )
            case "inverse":
                self.constructs.add("adjoint under control" if self.controls else "adjoint")
                return f"({self.term(width, depth - 1)}) ^ {rng.choice([-1, -1, -2])}"
            case "loop":
                self.constructs.add("repetition")
                step = f"R(k) x id{width - 1}; {self.term(width, depth - 2)}"
                return f"(for k in 1..2 do ({step}))"
            case "proc" | "fun" as keyword:
                self.constructs.add({"proc": "imperative", "fun": "functional"}[keyword])
                names = self.fresh(width)
                body = (self.procedure if keyword == "proc" else self.function)(names, depth - 1)
                return f"({keyword} [{', '.join(names)}] -> {body})"
            case _:
                return self.leaf(width, scalable)

    def leaf(self, width: int, scalable: bool) -> str:
        rng = self.rng
        if not width:
            return rng.choice(_ANGLES)
        ket = "".join(rng.choices("01+-", k=width))
        options = [f"(if let |{ket}> then {rng.choice(_ANGLES)})"] * 2
        options += [f"({' x '.join(rng.choices(['H', 'S', 'R(3)', 'id', 'Y', 'sqrtX'], k=width))})"]
        if not scalable:
            options += [f"Ladder({width})", f"{rng.choice(['QFT', 'Increment'])}({width})"]
            options += [f"(proc [w: q{width}] -> Ladder({width - 1})[w[1..{width - 1}]])"]
            options += [name for name, own, _ in self.definitions if own == width]
        return rng.choice(options)

    def pattern(self, width: int, free: int, depth: int) -> str:
        rng = self.rng
        if free == width:
            self.constructs.add("unitary in a pattern")
            outer, self.controls = self.controls, 0
            term = self.term(width, depth - 1)
            self.controls = outer
            return term
        self.constructs.add("partial pattern")
        if depth > 0 and rng.random() < 0.5:
            middle = rng.choice([width, rng.randint(free, width)])
            outer = self.pattern(width, middle, depth - 1)
            return f"({outer} . {self.pattern(middle, free, depth - 1)})"
        factors = ["id"] * free + [f"|{rng.choice('01+-')}>" for _ in range(width - free)]
        rng.shuffle(factors)
        return f"({' x '.join(factors)})"

    def fresh(self, count: int) -> list[str]:
        self.variables += count
        return [f"v{self.variables - index}" for index in range(count)]

    def some(self, names: list[str]) -> tuple[list[str], list[str]]:
        chosen = self.rng.sample(names, self.rng.randint(1, len(names)))
        return chosen, [name for name in names if name not in chosen]

    def binding_pattern(self, width: int) -> tuple[str, list[str]]:
        bound = self.fresh(self.rng.randint(0, width))
        factors = bound + [f"|{self.rng.choice('01+-')}>" for _ in range(width - len(bound))]
        self.rng.shuffle(factors)
        pattern = " x ".join(factors)
        if self.rng.random() < 0.4:
            pattern = f"{self.leaf(width, False)} . ({pattern})"
        return pattern, bound

    def procedure(self, names: list[str], depth: int) -> str:
        if not names:
            return self.rng.choice(_ANGLES)
        statements = []
        for _ in range(self.rng.randint(1, 3)):
            chosen, others = self.some(names)
            if depth > 0 and self.rng.random() < 0.5:
                pattern, bound = self.binding_pattern(len(chosen))
                body = self.procedure(others + bound, depth - 1)
                if self.rng.random() < 0.25:
                    body += f" else {self.procedure(others + bound, depth - 2)}"
                statements.append(f"if let {pattern} = {' x '.join(chosen)} then {body}")
            elif depth > 0 and self.rng.random() < 0.3:
                self.constructs.add("scratch")
                (flag,), ket = self.fresh(1), "".join(self.rng.choices("01", k=len(chosen)))
                mark = f"if let |{ket}> = {' x '.join(chosen)} then X[{flag}]"
                use = f"if let |1> = {flag} then {self.procedure(others, depth - 1)}"
                statements.append(f"scratch [{flag}] in ({mark}; {use}; {mark})")
            else:
                statements.append(f"{self.leaf(len(chosen), False)}[{', '.join(chosen)}]")
        return f"({'; '.join(statements)})"

    def function(self, names: list[str], depth: int) -> str:
        if not names:
            return self.rng.choice(_ANGLES)
        if depth < 0:
            return " x ".join(self.rng.sample(names, len(names)))
        chosen, others = self.some(names)
        given, results = " x ".join(chosen), self.fresh(len(chosen))
        if self.rng.random() < 0.5:
            pattern, bound = self.binding_pattern(len(chosen))
            value = f"(if let {pattern} = {given} then {self.function(bound, depth - 2)})"
        else:
            value = f"{self.leaf(len(chosen), False)}[{given}]"
        rest = self.function(others + results, depth - 1)
        return f"(let {' x '.join(results)} = {value} in {rest})"
