"""Random well-typed programs of symmetric pattern matching."""

import cmath
import math
import random
from functools import reduce
from itertools import count

from fuzz.sample import Sample

ONE = ("1",)
BOOL = ("+", ONE, ONE)
TRIT = ("+", ONE, BOOL)

LIBRARY = """\
iso map (g : a <-> b) : [a] <-> [b] = {
  | [] <-> []
  | h :: t <-> let x = g h in let y = map g t in x :: y
}
iso alternate (g : a <-> b) (h : a <-> b) : [a] <-> [b] = {
  | [] <-> []
  | x :: t <-> let u = alternate h g t in let y = g x in y :: u
}
iso scan (g : a * b <-> a * b) : a * [b] <-> a * [b] = {
  | (x, []) <-> (x, [])
  | (x, h :: t) <-> let (y, k) = g (x, h) in let (z, u) = scan g (y, t) in (z, k :: u)
}
iso steer (g : a <-> a) (h : a <-> a) : [B] * a <-> [B] * a = {
  | ([], x) <-> ([], x)
  | (tt :: t, x) <-> let y = g x in let (u, z) = steer g h (t, y) in (ff :: u, z)
  | (ff :: t, x) <-> let (u, y) = steer g h (t, x) in let z = h y in (tt :: u, z)
}
iso uncons : [a] <-> 1 + a * [a] = { | [] <-> inl () | h :: t <-> inr (h, t) }
iso pair_up : [a] <-> [a * a] * (1 + a) = {
  | [] <-> ([], inl ())
  | [x] <-> ([], inr x)
  | x :: y :: t <-> let (p, r) = pair_up t in ((x, y) :: p, r)
}
iso split : [a + b] <-> [a] * [b * [a]] = {
  | [] <-> ([], [])
  | inl x :: t <-> let (w, r) = split t in (x :: w, r)
  | inr s :: t <-> let (w, r) = split t in ([], (s, w) :: r)
}
iso twist (k : int) (g : a <-> a) : [a] <-> [a] = {
  | [] <-> []
  | h :: t <-> exp(i * k) * repeat k g h :: twist (k + 1) g t
}
iso around (f : a <-> b) (g : b <-> b) : a <-> a = {
  | x <-> let y = f x in let z = g y in let w = inv f z in w
}
"""


def generate(rng: random.Random) -> Sample:
    return _Generator(rng).program()


def _text(type_) -> str:
    match type_:
        case ("list", element):
            return f"[{_text(element)}]"
        case (symbol, left, right):
            return "B" if type_ == BOOL else f"({_text(left)} {symbol} {_text(right)})"
    return "1"


def _width(type_, bound: int) -> int:
    match type_:
        case ("list", element):
            return bound * (1 + _width(element, bound))
        case ("+", left, right):
            return 1 + max(_width(left, bound), _width(right, bound))
        case ("*", left, right):
            return _width(left, bound) + _width(right, bound)
    return 0


def _tuple(names) -> str:
    return f"({', '.join(names)})"


def _product(types):
    return reduce(lambda left, right: ("*", left, right), types) if types else ONE


class _Generator:
    """A pattern is a text with `{}` for each variable, and the variables' types."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.definitions: list[str] = []
        self.constructs: set[str] = set()
        self.numbers = count()

    def program(self) -> Sample:
        rng = self.rng
        while True:
            self.definitions, self.constructs = [], set()
            bound, source = rng.choice([0, 1, 2, 2, 3]), self.type(3)
            if not 1 <= _width(source, bound) <= 6:
                continue
            iso, target = self.iso(source, 3, same=rng.random() < 0.4)
            if rng.random() < 0.3 and _width(target, bound) <= 5:
                iso, source, target = f"inv {iso}", target, source
                self.constructs.add("inverse")
            if _width(target, bound) <= 12:
                break
        main = f"iso main : {_text(source)} <-> {_text(target)} = {iso}\n"
        text = LIBRARY + "".join(self.definitions) + main
        has_lists = "[" in _text(source)
        return Sample("spm", text, frozenset(self.constructs), None, bound if has_lists else None)

    def type(self, depth: int):
        kind = self.rng.choice(["+", "*", "*", "list", "leaf"]) if depth else "leaf"
        if kind == "leaf":
            return self.rng.choice([ONE, BOOL, BOOL, BOOL, TRIT])
        return (kind, *(self.type(depth - 1) for _ in range(1 if kind == "list" else 2)))

    def iso(self, source, depth: int, *, same: bool):
        """An iso from the type, to the same type if asked."""
        if depth and self.rng.random() < 0.6 and (found := self.loop(source, depth - 1, same)):
            self.constructs.add("recursion")
            return found
        if depth and same and self.rng.random() < 0.25:
            there, middle = self.iso(source, depth - 1, same=False)
            self.constructs.add("conjugation")
            return f"(around {there} {self.iso(middle, depth - 1, same=True)[0]})", source
        iso, target = self.clauses(source, depth, same)
        if same and self.rng.random() < 0.3:
            self.constructs.add("adjoint under control" if depth < 3 else "inverse")
            return f"(inv {iso})", source
        return iso, target

    def loop(self, source, depth: int, same: bool):
        def endo(type_) -> str:
            return self.iso(type_, depth, same=True)[0]

        match source:
            case ("list", element) if same or self.rng.random() < 0.5:
                if self.rng.random() < 0.2:
                    self.constructs.add("number parameter")
                    return f"(twist ({self.rng.randint(-2, 1)}) {endo(element)})", source
                if self.rng.random() < 0.3:
                    return f"(alternate {endo(element)} {endo(element)})", source
                iso, target = self.iso(element, depth, same=same)
                return f"(map {iso})", ("list", target)
            case ("list", a):
                self.constructs.add("changing lengths")
                choices = [
                    ("uncons", ("+", ONE, ("*", a, source))),
                    ("pair_up", ("*", ("list", ("*", a, a)), ("+", ONE, a))),
                ]
                if a[0] == "+":
                    word = ("list", a[1])
                    choices.append(("split", ("*", word, ("list", ("*", a[2], word)))))
                return self.rng.choice(choices)
            case ("*", a, ("list", b)):
                return f"(scan {endo(('*', a, b))})", source
            case ("*", ("list", element), a) if element == BOOL:
                return f"(steer {endo(a)} {endo(a)})", source
        return None

    def decompose(self, type_, eagerness: float):
        if self.rng.random() > eagerness:
            return [("{}", [type_])]
        match type_:
            case ("+", *arms):
                if _width(arms[0], 1) != _width(arms[1], 1):
                    self.constructs.add("uneven sum")
                return [
                    (f"({side} {text})", types)
                    for side, arm in zip(("inl", "inr"), arms, strict=True)
                    for text, types in self.decompose(arm, 1 if arm == ONE else eagerness * 0.9)
                ]
            case ("*", left, right):
                return self.pairs("({}, {})", left, right, eagerness * 0.9)
            case ("list", element):
                return [("[]", []), *self.pairs("({} :: {})", element, type_, eagerness * 0.4)]
        return [("()", [])]

    def pairs(self, form: str, left, right, eagerness: float):
        return [
            (form.format(first, second), firsts + seconds)
            for first, firsts in self.decompose(left, eagerness)
            for second, seconds in self.decompose(right, eagerness)
        ]

    def clauses(self, source, depth: int, same: bool):
        while len(lefts := self.decompose(source, 0.95)) > 8:
            pass
        heads, held = [], []
        for text, types in lefts:
            variables = [(f"x{next(self.numbers)}", type_) for type_ in types]
            head = f"  | {text.format(*(name for name, _ in variables))} <-> "
            while variables and depth and self.rng.random() < 0.45:
                head += self.let(variables, depth - 1, same)
                if len(lefts) > 1:
                    self.constructs.add("nested control" if depth < 3 else "control")
            heads.append(head)
            held.append(sorted(variables, key=lambda variable: _text(variable[1])))
        target, rights = (source, lefts) if same else self.sum_of([[t for _, t in h] for h in held])
        lines = self.right_sides(heads, held, rights, depth)
        name = f"f{next(self.numbers)}"
        self.definitions.append(f"iso {name} : {_text(source)} <-> {_text(target)} = {{\n")
        self.definitions.append("\n".join(lines) + "\n}\n")
        return name, target

    def let(self, variables, depth: int, same: bool) -> str:
        self.rng.shuffle(variables)
        used = [variables.pop() for _ in range(self.rng.randint(1, min(2, len(variables))))]
        iso, result = self.iso(_product([type_ for _, type_ in used]), depth, same=same)
        splits = len(used) == 2 if same else result[0] == "*"
        new = [(f"x{next(self.numbers)}", type_) for type_ in (result[1:] if splits else [result])]
        variables += new
        return f"let {_tuple(n for n, _ in new)} = {iso} {_tuple(n for n, _ in used)} in "

    def sum_of(self, products):
        """A type with one pattern for each list of variables."""
        if len(products) == 1:
            types = self.rng.sample(products[0], len(products[0]))
            return _product(types), [(_tuple("{}" for _ in types), types)]
        products, cut = (
            self.rng.sample(products, len(products)),
            self.rng.randrange(1, len(products)),
        )
        (left, lefts), (right, rights) = self.sum_of(products[:cut]), self.sum_of(products[cut:])
        tagged = [(f"(inl {p})", t) for p, t in lefts] + [(f"(inr {p})", t) for p, t in rights]
        return ("+", left, right), tagged

    def right_sides(self, heads, held, rights, depth: int) -> list[str]:
        """Clauses whose variables have the same types are shuffled, and mixed in groups."""
        lines = []
        for kind in dict.fromkeys(tuple(type_ for _, type_ in variables) for variables in held):
            rows = [k for k, variables in enumerate(held) if tuple(t for _, t in variables) == kind]
            values = [each for each in rights if tuple(sorted(each[1], key=_text)) == kind]
            self.rng.shuffle(values)
            while rows:
                size = min(len(rows), self.rng.choice([1, 1, 2, 2, 2, 3, 4, 5]))
                columns = [self.placed(*values.pop(), depth) for _ in range(size)]
                for amplitudes in self.unitary(size):
                    row = rows.pop()
                    names = [name for name, _ in held[row]]
                    terms = [
                        f"({a.real!r} + {a.imag!r} * i) * {text.format(*(names[s] for s in at))}"
                        for a, (text, at) in zip(amplitudes, columns, strict=True)
                    ]
                    lines.append(heads[row] + " + ".join(terms))
        return self.rng.sample(lines, len(lines))

    def placed(self, text: str, types, depth: int):
        """Which variable, in the order of their types, fills each hole, and through which iso."""
        forms = ["{}"] * len(types)
        for hole, type_ in enumerate(types):
            if depth and self.rng.random() < 0.2:
                self.constructs.add("let in a sum")
                iso = self.iso(type_, 0, same=True)[0]
                forms[hole] = self.rng.choice([f"({iso} {{}})", f"(let w = {iso} {{}} in w)"])
        text = text.format(*forms)
        holes = sorted(range(len(types)), key=lambda k: (_text(types[k]), self.rng.random()))
        return text, [holes.index(hole) for hole in range(len(types))]

    def unitary(self, size: int) -> list[list[complex]]:
        rng = self.rng
        if size > 1:
            self.constructs.add("superposition" if size == 2 else "dense amplitudes")
        if rng.random() < 0.5:
            root = cmath.exp(2j * math.pi / size)
            return [[root ** (j * k) / math.sqrt(size) for k in range(size)] for j in range(size)]
        rows: list[list[complex]] = []
        for _ in range(size):
            row = [complex(rng.gauss(0, 1), rng.gauss(0, 1)) for _ in range(size)]
            for other in rows:
                overlap = sum(a * b.conjugate() for a, b in zip(row, other, strict=True))
                row = [a - overlap * b for a, b in zip(row, other, strict=True)]
            norm = math.sqrt(sum(abs(a) ** 2 for a in row))
            rows.append([a / norm for a in row])
        return rows
