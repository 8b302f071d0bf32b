"""Random QuantumΠ programs, open and closed."""

import random

from fuzz.generators.pi import WIDEST, Generator, spell
from fuzz.sample import Sample

from xdsl_qopt.dialects.pi.isos import LAWS
from xdsl_qopt.support.shapes import BIT, UNIT, Product, Shape

_MULTIPLICATIVE = {name: law for name, law in LAWS.items() if law.is_multiplicative}
_PAIR = Product(BIT, BIT)
_PRELUDE = {
    UNIT: [("zero", BIT), ("one", BIT), ("plus", BIT), ("minus", BIT)],
    BIT: [
        *((name, BIT) for name in ("X", "H", "H", "Z", "measureZ", "measurePhi")),
        *((name, _PAIR) for name in ("copyZ", "copyPhi", "copyX")),
        *((name, UNIT) for name in ("assertPlus", "discard")),
    ],
    _PAIR: [("cx", _PAIR), ("cz", _PAIR), ("inv copyZ", BIT), ("inv copyPhi", BIT), ("snd", BIT)],
    Product(BIT, _PAIR): [("ccx", Product(BIT, _PAIR))],
}
_DISCARDING = {"measureZ", "measurePhi", "discard", "snd"}


def generate(rng: random.Random) -> Sample:
    generator = _Generator(rng)
    if rng.random() < 0.3:
        generator.constructs.add("closed")
        source, start = Product(UNIT, Product(UNIT, UNIT)), "plus *** minus *** one >>> "
        shape = Product(BIT, _PAIR)
    else:
        source = shape = generator.shape(rng.randint(1, 4))
        start = ""
    if rng.random() < 0.2:
        generator.constructs.add("another angle")
        generator.definitions.append(f"def phi = {rng.choice(['0', 'pi / 6', '-0.3'])}")
    term, target = generator.arrow(shape, 3, WIDEST - 1, pure=rng.random() < 0.6)
    return generator.sample("qpi", f"{spell(source)} <=> {spell(target)} = {start}{term}")


class _Generator(Generator):
    def arrow(self, shape: Shape, depth: int, room: int, *, pure: bool) -> tuple[str, Shape]:
        steps = []
        for _ in range(self.rng.randint(1, 2 + max(0, depth))):
            step, shape = self.step(shape, depth, room, pure)
            steps.append(step)
        return f"({' >>> '.join(steps)})", shape

    def step(self, shape: Shape, depth: int, room: int, pure: bool) -> tuple[str, Shape]:
        rng = self.rng
        form = rng.choice(["lift", "prelude", "prelude", "parts", "parts", "sandwich", "iso"])
        known = [
            (name, target)
            for name, target in _PRELUDE.get(shape, [])
            if target.width <= room and not (pure and name in _DISCARDING)
        ]
        if form == "prelude" and known:
            name, target = rng.choice(known)
            if name in _DISCARDING:
                self.constructs.add("discarding")
            if name.startswith(("assert", "inv")):
                self.constructs.add("effect")
            return name, target
        if form == "parts" and isinstance(shape, Product):
            if not pure and rng.random() < 0.15:
                self.constructs.add("discarding")
                return "fst", shape.left
            a, left = self.arrow(shape.left, depth - 1, room - shape.right.width, pure=pure)
            b, right = self.arrow(shape.right, depth - 1, room - left.width, pure=pure)
            return f"({a} *** {b})", Product(left, right)
        if form == "sandwich" and depth > 0:
            self.constructs.add("adjoint")
            there, middle = self.arrow(shape, depth - 2, room, pure=True)
            there, inner = self.define(there), self.endomorphism(middle, 1, room)
            step = f"({there} >>> arrPhi {inner} >>> inv {there})"
            return self.repeated(rng.randint(1, 2), step, ">>>"), shape
        if form == "iso":
            return self.iso(shape, room, _MULTIPLICATIVE)
        lift = rng.choice(["arrZ", "arrPhi"])
        self.constructs.add(lift)
        term, target = self.classical(shape, depth - 1, room)
        return f"{lift} {term}", target
