"""Qunity programs that use a few definitions again and again, in every way that there is."""

from fuzz.sample import Sample

_WIDEST = 3
_ON_A_BIT = ("@had", "@not", "u3{0.7, 0.3, 1.1}", "u3{0, 0, pi / 4}", "gphase{pi / 3}")
_ON_A_PAIR = ("@cx(a, b)", "(b, a)", "(@had(b), a)")


def _type(width):
    return "Bit" if width == 1 else f"Bit * ({_type(width - 1)})"


def _state(rng, width):
    bit = rng.choice(["$0", "$0", "$1", "$plus"])
    return bit if width == 1 else f"({bit}, {_state(rng, width - 1)})"


class _Writer:
    def __init__(self, rng):
        self.rng, self.lines, self.constructs = rng, [], set()
        self.defined = []
        """Names, with their widths and whether they are pure."""

    def define(self, width, is_pure):
        steps = [self.step(width, is_pure) for _ in range(self.rng.randint(2, 3))]
        steps += self.rng.sample(steps, self.rng.randint(0, 1))
        name, body = f"@f{len(self.defined)}", " |> ".join(f"({step})" for step in steps)
        self.lines.append(
            f"def {name} : {_type(width)} -> {_type(width)} := lambda x -> x |> {body} end"
        )
        self.defined.append((name, width, is_pure))
        return name

    def step(self, width, is_pure):
        rng = self.rng

        def old(width, is_pure=is_pure):
            fitting = [n for n, w, pure in self.defined if w == width and (pure or not is_pure)]
            return rng.choice(fitting[-2:]) if fitting else None

        same, pure, wider, narrower = old(width), old(width, True), old(width + 1), old(width - 1)
        pure_narrower, test, kind = old(width - 1, True), old(1, True), _type(width)
        arms = f"[$0 -> (c, x); $1 -> (c, {pure_narrower}(x))]"
        choices = {
            "call": same,
            "loop": same and f"for #i in 0..{rng.choice([2, 3, 5])} do {same} endfor",
            "adjoint": pure and f"lambda {pure}(x) -> x",
            "conjugation": pure and f"@within{{{kind}, {kind}, {pure}, {old(width, True)}}}",
            "reflection": pure and f"@reflect{{{kind}, {pure}({_state(rng, width)})}}",
            "part": narrower and f"lambda (c, x) -> (c, {narrower}(x))",
            "control": pure_narrower and f"lambda (c, x) -> ctrl c {arms}",
            "scrutinee": pure_narrower and test and f"lambda (c, x) -> ctrl {test}(c) {arms}",
            "failure": wider and f"lambda x -> let ($0, y) = {wider}($0, x) in y",
        }
        if not is_pure:
            choices |= {
                "discard": wider and f"lambda x -> let (d, y) = {wider}($0, x) in y",
                "read": same and narrower and f"lambda (c, x) -> match c [v -> {same}(v, x)]",
                "match": narrower
                and f"lambda (c, x) -> match c [$0 -> ($1, x); $1 -> ($0, {narrower}(x))]",
                "try": same and f"lambda x -> try {same}(x) catch {_state(rng, width)}",
            }
        if (possible := [name for name, text in choices.items() if text]) and rng.random() < 0.7:
            self.constructs.add(construct := rng.choice(possible))
            return choices[construct]
        if width == 1:
            return rng.choice(_ON_A_BIT)
        if width == 2:
            return f"lambda (a, b) -> {rng.choice(_ON_A_PAIR)}"
        return rng.choice(
            ["lambda (a, (b, c)) -> (b, (c, a))", "lambda (a, (b, c)) -> (@had(a), @cx(b, c))"]
        )


def generate(rng):
    writer, discards = _Writer(rng), rng.random() < 0.4
    widths = [1, 2, *(rng.randint(1, _WIDEST) for _ in range(rng.randint(2, 3)))]
    for index, width in enumerate(widths):
        entry = writer.define(width, is_pure=not discards or index < 2)
    if rng.random() < 0.3:
        writer.lines.append(f"{entry}({entry}({_state(rng, widths[-1])}))")
        entry = None
    return Sample("qunity", "\n".join(writer.lines) + "\n", frozenset(writer.constructs), entry)
