"""Random Π programs. Each term is grown forwards from the type that it takes."""

import random

from fuzz.sample import Sample

from xdsl_qopt.dialects.pi.isos import LAWS, fill, fits
from xdsl_qopt.support.shapes import BIT, UNIT, VOID, Product, Shape, Sum

WIDEST = 6


def generate(rng: random.Random) -> Sample:
    generator = Generator(rng)
    source = generator.shape(rng.randint(1, 5))
    term, target = generator.classical(source, 4, WIDEST)
    return generator.sample("pi", f"{spell(source)} <-> {spell(target)} = {term}")


def spell(shape: Shape) -> str:
    if shape is Sum(UNIT, BIT):
        return "3"
    if isinstance(shape, Product) and shape.left is shape.right:
        return f"({spell(shape.left)} ^ 2)"
    if isinstance(shape, Sum | Product) and shape is not BIT:
        return (
            f"({spell(shape.left)} {'+' if isinstance(shape, Sum) else '*'} {spell(shape.right)})"
        )
    return {VOID: "0", UNIT: "1", BIT: "2"}[shape]


class Generator:
    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.definitions: list[str] = []
        self.constructs: set[str] = set()
        self.controls = 0

    def sample(self, language: str, main: str) -> Sample:
        source = "\n".join([*self.definitions, f"def main : {main}\n"])
        return Sample(language, source, frozenset(self.constructs))

    def define(self, term: str) -> str:
        self.constructs.add("definition")
        self.definitions.append(f"def d{len(self.definitions)} = {term}")
        return f"d{len(self.definitions) - 1}"

    def repeated(self, count: int, term: str, then: str) -> str:
        """By `repeat`, or by recursion on a top-level number."""
        if count > 3 or self.rng.random() < 0.6:
            return f"repeat {count} {term}"
        self.constructs.add("recursion on a number")
        name = f"d{len(self.definitions)}"
        self.definitions.append(
            f"def {name}n = {count + 1} - 1\n"
            f"def {name} k c = if k < 1 then id else c {then} {name} (k - 1) c"
        )
        return f"{name} {name}n {term}"

    def shape(self, width: int) -> Shape:
        """It has at least one value."""
        rng = self.rng
        if width < 2:
            return rng.choice([BIT] * 8 + [UNIT, Sum(UNIT, VOID)]) if width else UNIT
        if rng.random() < 0.55:
            left = rng.randint(1, width - 1)
            return Product(self.shape(left), self.shape(width - left))
        other = self.shape(rng.randrange(width)) if rng.random() < 0.9 else Product(BIT, VOID)
        arms = [self.shape(width - 1), other]
        rng.shuffle(arms)
        return Sum(*arms)

    def classical(self, shape: Shape, depth: int, room: int) -> tuple[str, Shape]:
        """A term from `shape`, and its target. No type on the way is wider than `room`."""
        steps = []
        for _ in range(self.rng.randint(1, 2 + max(0, depth))):
            step, shape = self.classical_step(shape, depth, room)
            steps.append(step)
            if shape.count != 1 << shape.width:
                self.constructs.add("uneven sum")
        return f"({' ; '.join(steps)})", shape

    def classical_step(self, shape: Shape, depth: int, room: int) -> tuple[str, Shape]:
        form = self.rng.choice(["iso", "iso", "parts", "parts", "ctrl", "sandwich", "define"])
        if depth <= 0:
            return self.iso(shape, room, LAWS)
        if form == "parts" and isinstance(shape, Sum):
            (a, left), (b, right) = (
                self.classical(shape.arm(t), depth - 2, room - 1) for t in (0, 1)
            )
            return f"({a} + {b})", Sum(left, right)
        if form == "parts" and isinstance(shape, Product):
            a, left = self.classical(shape.left, depth - 2, room - shape.right.width)
            b, right = self.classical(shape.right, depth - 2, room - left.width)
            return f"({a} * {b})", Product(left, right)
        if form == "ctrl" and isinstance(shape, Product) and isinstance(shape.left, Sum):
            self.constructs.add("nested control" if self.controls else "control")
            self.controls += 1
            body = self.endomorphism(shape.right, depth - 1, room - shape.left.width)
            self.controls -= 1
            return f"ctrl {body}", shape
        if form == "sandwich":
            count = self.rng.choice([0, 1, 2, 3, 19])
            return self.repeated(count, self.endomorphism(shape, depth - 1, room), ";"), shape
        if form == "define":
            term, target = self.classical(shape, depth - 2, room)
            return self.define(term), target
        return self.iso(shape, room, LAWS)

    def endomorphism(self, shape: Shape, depth: int, room: int) -> str:
        if depth > 0 and self.rng.random() < 0.4:
            self.constructs.add("adjoint under control" if self.controls else "adjoint")
            there, middle = self.classical(shape, depth - 2, room)
            there = self.define(there)
            return f"({there} ; {self.endomorphism(middle, depth - 1, room)} ; inv {there})"
        if not isinstance(shape, Sum | Product):
            return "id"
        symbol = "+" if isinstance(shape, Sum) else "*"
        if shape.left is shape.right and (shape is BIT or self.rng.random() < 0.5):
            return f"swap{symbol}"
        if symbol == "*" and isinstance(shape.left, Sum) and self.rng.random() < 0.6:
            self.constructs.add("nested control" if self.controls else "control")
            self.controls += 1
            body = self.endomorphism(shape.right, depth - 1, shape.right.width)
            self.controls -= 1
            return f"(ctrl {body})"
        if symbol == "*" and shape.left is shape.right:
            self.constructs.add("power")
            return f"({self.endomorphism(shape.left, depth - 1, shape.left.width)} ^ 2)"
        left, right = (self.endomorphism(p, depth - 1, p.width) for p in (shape.left, shape.right))
        return f"({left} {symbol} {right})"

    def iso(self, shape: Shape, room: int, laws: dict) -> tuple[str, Shape]:
        options = [("id", shape, 0.1)]
        for name, law in laws.items():
            letters: dict[str, Shape] = {}
            if fits(law.source, shape, letters):
                target = fill(law.target, {"a": UNIT} | letters)
                if target.width <= room:
                    options.append((name, target, 0.15 if name.startswith("uniti") else 1))
        name, target, _ = self.rng.choices(options, [weight for *_, weight in options])[0]
        if "0" in spell(target):
            self.constructs.add("empty type")
        return name, target
