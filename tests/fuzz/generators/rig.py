"""Random well-formed `rig` modules. Most of what they compute does not fail."""

import random
from dataclasses import dataclass, replace

from fuzz.sample import Sample
from xdsl.dialects.builtin import ModuleOp, UnitAttr
from xdsl.ir import Region, SSAValue

from xdsl_qopt.dialects.common import MEASURE
from xdsl_qopt.dialects.rig import ops, regions
from xdsl_qopt.dialects.rig.patterns import HOLE, Pair, Tagged, Unit, layout_of
from xdsl_qopt.dialects.syntax import block_of
from xdsl_qopt.dialects.value import shape_of
from xdsl_qopt.support.shapes import BIT, UNIT, VOID, Product, Sum

_MOST_BITS = 5
"""Of the values that one block holds."""


def generate(rng: random.Random) -> Sample:
    generator = _Generator(rng)
    return Sample("mlir", f"{generator.module(None, None)!s}\n", frozenset(generator.constructs))


def random_module(
    rng: random.Random | int, *, pure: bool | None = None, closed: bool | None = None
) -> ModuleOp:
    """`rng` may be a seed. The entry is `@main`. What is not specified is left to chance."""
    return _Generator(random.Random(rng) if isinstance(rng, int) else rng).module(pure, closed)


@dataclass(frozen=True)
class _Context:
    depth: int
    pure: bool
    readable: tuple[SSAValue, ...] = ()
    controls: int = 0


class _Body:
    """A block that is being filled, and its values that are not yet consumed."""

    def __init__(self, shapes, context, borrowed=0):
        self.block = block_of(shapes)
        self.live = list(self.block.args[borrowed:])
        self.context = replace(context, readable=context.readable + self.block.args[:borrowed])

    def add(self, op):
        self.block.add_op(op)
        consumed = op.operands[:-1] if isinstance(op, ops.ShareOp | ops.UnshareOp) else op.operands
        self.live = [value for value in self.live if value not in consumed] + list(op.results)
        return op.results[0] if op.results else None

    def finish(self, *values):
        self.add(ops.YieldOp(*values))
        return self.block

    @property
    def room(self):
        return _MOST_BITS - sum(shape_of(value).width for value in self.live)

    def inner(self, **changes):
        return replace(self.context, depth=self.context.depth - 1, **changes)


def _shapes(values):
    return [shape_of(value) for value in values]


def _hole_shapes(pattern, shape):
    return layout_of(pattern, shape).hole_shapes


class _Generator:
    def __init__(self, rng):
        self.rng = rng
        self.constructs = set()
        self.functions = []
        self.budget = rng.choice([3, 6, 12, 24])

    def chance(self, probability):
        return self.rng.random() < probability

    def module(self, pure, closed):
        pure = self.chance(0.55) if pure is None else pure
        closed = self.chance(0.25) if closed is None else closed
        body = _Body([] if closed else [self.shape(4)], _Context(3, pure))
        for _ in range(self.rng.randint(1, 3) * closed):
            self.create(body, self.shape(min(2, body.room)))
        self.steps(body, self.rng.randint(2, 7))
        main = regions.FuncOp("main", body.finish(self.pack(body, list(body.live))))
        if closed and self.chance(0.5):
            main.attributes[MEASURE] = UnitAttr()
        self.constructs.add("closed" if closed else "open")
        return ModuleOp([*(function for function, _ in self.functions), main])

    def shape(self, bits):
        """An inhabited shape of at most that width."""
        if bits <= 0 or self.chance(0.05):
            return UNIT
        if bits == 1 or self.chance(0.15):
            return BIT
        if self.chance(0.5):
            first = self.rng.randint(1, bits - 1)
            return Product(self.shape(first), self.shape(bits - first))
        arms = [self.shape(bits - 1), self.shape(self.rng.randint(0, bits - 1))]
        if self.chance(0.1):
            self.constructs.add("void")
            arms[1] = self.rng.choice([VOID, Product(BIT, VOID)])
        if arms[0].width != arms[1].width:
            self.constructs.add("uneven sum")
        self.rng.shuffle(arms)
        return Sum(*arms)

    def patterns(self, shape, eagerness=0.8):
        """Patterns that do not overlap, and match every value between them."""
        if not self.chance(eagerness) or not isinstance(shape, Sum | Product):
            return [Unit() if shape is UNIT and self.chance(0.8) else HOLE]
        if isinstance(shape, Sum):
            tags = [tag for tag in (0, 1) if shape.arm(tag).count or self.chance(0.5)]
            return [Tagged(t, p) for t in tags for p in self.patterns(shape.arm(t), eagerness)]
        sides = [shape.left, shape.right]
        if self.chance(0.7) and (pinwheel := self.pinwheel(shape)):
            return pinwheel
        if self.chance(0.5):
            return [Pair(p, q) for p in self.patterns(sides[0]) for q in self.patterns(sides[1])]
        return [Pair(p, q) for q in self.patterns(sides[1]) for p in self.patterns(sides[0])]

    def pinwheel(self, shape):
        """Patterns on three tags, none of which all of them test."""

        def count(part):
            if isinstance(part, Product):
                return count(part.left) + count(part.right)
            return int(isinstance(part, Sum))

        def build(part, tags):
            if isinstance(part, Product):
                return Pair(build(part.left, tags), build(part.right, tags))
            tag = next(tags, "_") if isinstance(part, Sum) else "_"
            return HOLE if tag == "_" else Tagged(int(tag), HOLE)

        if count(shape) < 3:
            return None
        self.constructs.add("non-tree patterns")
        return [build(shape, iter(row)) for row in ("01_", "_01", "1_0", "000", "111")]

    def some_patterns(self, shape):
        patterns = self.patterns(shape, 0.95 if self.chance(0.5) else 0.75)
        self.rng.shuffle(patterns)
        if len(patterns) > 1 and self.chance(0.25):
            self.constructs.add("partial patterns")
            patterns.pop()
        return patterns

    def angle(self):
        if self.chance(0.75):
            return self.rng.choice([0.0, 1.0, 1.0, 0.5, -0.5, 0.25, -0.25])
        return round(self.rng.uniform(-2, 2), 3)

    def pack(self, body, values):
        if len(values) == 1:
            return values[0]
        parts = (values[0], self.pack(body, values[1:])) if values else ()
        return body.add(ops.PackOp(*parts))

    def create(self, body, shape):
        """A new value: a copy of one that is there, or a constant, perhaps rotated."""
        originals = [v for v in (*body.context.readable, *body.live) if shape_of(v) is shape]
        if originals and self.chance(0.6):
            self.constructs.add("share")
            return body.add(ops.ShareOp(self.rng.choice(originals)))
        if isinstance(shape, Product):
            return self.pack(body, [self.create(body, shape.left), self.create(body, shape.right)])
        if shape is UNIT:
            return self.pack(body, [])
        tag = self.rng.choice([tag for tag in (0, 1) if shape.arm(tag).count])
        value = body.add(ops.InjectOp(tag, self.create(body, shape.arm(tag)), shape))
        return self.rotate(body, value) if shape is BIT and self.chance(0.6) else value

    def rotate(self, body, value):
        named = [(1.0, 0.0, 1.0), (0.5, 0.0, 1.0), (self.angle(), self.angle(), self.angle())]
        return body.add(ops.U3Op(value, *self.rng.choice(named)))

    def remove(self, body, value):
        """Consumes a value in whichever way the context allows."""
        shape = shape_of(value)
        others = (*body.context.readable, *body.live)
        originals = [other for other in others if other is not value and shape_of(other) is shape]
        if not body.context.pure and self.chance(0.9):
            self.constructs.add("discard")
            body.add(ops.DiscardOp(value))
        elif originals and shape.width and self.chance(0.7):
            self.constructs.add("unshare")
            body.add(ops.UnshareOp(value, self.rng.choice(originals)))
        elif isinstance(shape, Sum):
            self.constructs.add("project")
            if shape is BIT and self.chance(0.6):
                value = body.add(ops.U3Op(value, 0.5, 0.0, 1.0))
            tag = self.rng.choice([tag for tag in (0, 1) if shape.arm(tag).count] or [0])
            self.remove(body, body.add(ops.ProjectOp(tag, value)))
        elif shape is VOID:
            body.add(regions.DirectSumOp(value, UNIT, []))
            self.remove(body, body.live[-1])
        else:
            body.add(unpack := ops.UnpackOp(value))
            for part in unpack.results:
                self.remove(body, part)

    def region(self, takes, gives, context, borrowed=0):
        """A block from some shapes to others, or to whatever comes out if `gives` is None."""
        body = _Body(takes, context, borrowed)
        if gives is None:
            self.steps(body, self.rng.randint(0, 3))
            return body.finish(*body.live)
        self.steps(body, self.rng.randint(0, 2), keep_shapes=True)
        spare = self.rng.sample(body.live, len(body.live)) if self.chance(0.3) else body.live[:]
        results = []
        for shape in gives:
            results.append(next((value for value in spare if shape_of(value) is shape), None))
            spare = [value for value in spare if value is not results[-1]]
        for index, shape in enumerate(gives):
            if results[index] is None and (spare or not shape.count):
                results[index], spare = self.convert(body, self.pack(body, spare), shape), []
            elif results[index] is None:
                results[index] = self.create(body, shape)
        for value in spare:
            self.remove(body, value)
        return body.finish(*results)

    def convert(self, body, value, result):
        """A direct sum between two prefix codes that have nothing to do with each other."""
        shape = shape_of(value)
        eagerness = 1.0 if body.context.depth <= 0 or self.chance(0.4) else 0.8
        sources = self.patterns(shape, eagerness) if shape.count else []
        targets = self.patterns(result, eagerness) if result.count else []
        if shape is result and self.chance(0.6):
            targets = sources[:]
        self.rng.shuffle(targets)
        arms, context = [], body.inner(pure=True)
        for source in sources[: len(targets)]:
            holes = _hole_shapes(source, shape)
            fitting = [p for p in targets if _hole_shapes(p, result) == holes]
            target = (fitting or targets)[0]
            targets.remove(target)
            gives = _hole_shapes(target, result)
            if eagerness < 1 or fitting or all(each is UNIT for each in holes + gives):
                arms.append((source, target, self.region(holes, gives, context)))
        self.constructs.add("direct sum")
        if len(arms) < len(sources):
            self.constructs.add("partial patterns")
        return body.add(regions.DirectSumOp(value, result, arms))

    def steps(self, body, count, *, keep_shapes=False):
        makers = [self.u3, self.u3, self.phase]
        if not keep_shapes:
            makers += [self.split, self.split, self.join, self.grow, self.grow, self.shrink]
        nested = [self.control] * 4 + [self.direct_sum] * 3 + [self.reflect, self.call, self.call]
        nested += [self.conjugation] + [self.match, self.match, self.catch] * (
            not body.context.pure
        )
        nested += [self.conjugate, self.two_sums, self.tree]
        for _ in range(count):
            if body.context.depth > 0 and self.budget > 0 and self.chance(0.6):
                self.budget -= 1
                self.rng.choice(nested)(body, keep_shapes)
            else:
                self.rng.choice(makers)(body)

    def pick(self, body, test=lambda shape: True):
        fitting = [value for value in body.live if test(shape_of(value))]
        return self.rng.choice(fitting) if fitting else None

    def pick_some(self, values, probability=0.5):
        return [value for value in values if self.chance(probability)]

    def u3(self, body):
        if value := self.pick(body, lambda shape: shape is BIT):
            self.rotate(body, value)

    def phase(self, body):
        body.add(ops.PhaseOp(self.angle()))

    def split(self, body):
        if value := self.pick(body, lambda shape: isinstance(shape, Product)):
            body.add(ops.UnpackOp(value))

    def join(self, body):
        if len(body.live) > 1:
            self.pack(body, self.rng.sample(body.live, 2))

    def grow(self, body):
        value = self.pick(body)
        if value and body.room > 0 and self.chance(0.3):
            arms = [shape_of(value), self.shape(shape_of(value).width + body.room - 1)]
            tag = self.rng.randrange(2)
            body.add(ops.InjectOp(tag, value, Sum(arms[tag], arms[1 - tag])))
        elif body.room > 0:
            visible = _shapes([*body.context.readable, *body.live])
            fitting = [shape for shape in visible if shape.count and shape.width <= body.room]
            self.create(body, self.rng.choice([*fitting, BIT]))

    def shrink(self, body):
        if len(body.live) > 1 and (not body.context.pure or self.chance(0.4)):
            self.remove(body, self.pick(body))

    def direct_sum(self, body, keep_shapes):
        if value := self.pick(body, lambda shape: shape.width):
            shape = shape_of(value)
            others = [self.shape(shape.width + min(1, body.room)) for _ in range(4)]
            roomy = [other for other in others if other.count >= shape.count] or others
            self.convert(body, value, shape if keep_shapes or self.chance(0.4) else roomy[0])

    def reflect(self, body, keep_shapes):
        if value := self.pick(body, lambda shape: shape.width):
            self.constructs.add("reflect")
            test = _Body([shape_of(value)], body.inner(pure=True))
            self.steps(test, self.rng.randint(0, 2))
            if test.live:
                self.remove(test, self.pick(test))
            body.add(regions.ReflectOp(value, self.angle(), test.finish(*test.live)))

    def function(self, takes, gives, context):
        block = self.region(takes, gives, replace(context, readable=()))
        function = regions.FuncOp(f"f{len(self.functions)}", block, private=True)
        self.functions.append((function, context.pure))
        return function

    def invoke(self, body, function, arguments, adjoint):
        self.constructs.add("adjoint" if adjoint else "call")
        if adjoint and body.context.controls:
            self.constructs.add("adjoint under control")
        gives = function.input_shapes if adjoint else function.output_shapes
        body.add(op := ops.CallOp(function.sym_name.data, arguments, gives, adjoint=adjoint))
        return list(op.results)

    def call(self, body, keep_shapes):
        arguments = self.pick_some(body.live, 0.7)
        shapes, adjoint = _shapes(arguments), self.chance(0.5)
        pure = adjoint or body.context.pure
        known = [
            function
            for function, is_pure in self.functions
            if is_pure >= pure and function.input_shapes == function.output_shapes == shapes
        ]
        if known and self.chance(0.5):
            function = self.rng.choice(known)
        elif keep_shapes or self.chance(0.4):
            function = self.function(shapes, shapes, body.inner(pure=pure))
        elif adjoint:
            width = sum(shape.width for shape in shapes)
            function = self.function([self.shape(width)], shapes, body.inner(pure=True))
        else:
            function = self.function(shapes, None, body.inner())
        self.invoke(body, function, arguments, adjoint)

    def conjugation(self, body, keep_shapes):
        arguments = self.pick_some(body.live, 0.7)
        outer = self.function(_shapes(arguments), None, body.inner(pure=True))
        middle = self.function(outer.output_shapes, outer.output_shapes, body.inner())
        values = self.invoke(body, outer, arguments, False)
        if self.chance(0.6):
            values = self.invoke(body, middle, values, False)
        if self.chance(0.5):
            # Something else happens in between, and may read or swap what has been computed.
            others = [value for value in body.live if value not in values]
            readable = (*body.context.readable, *values)
            if others and self.chance(0.5):
                context = body.inner(readable=readable, pure=True)
                self.branch(
                    regions.ControlOp, body, True, [], others, self.scrutinee([], context), context
                )
            else:
                shapes = _shapes(values + others)
                mixer = self.function(shapes, shapes, body.inner())
                values = self.invoke(body, mixer, values + others, False)[: len(values)]
        self.invoke(body, outer, values, True)

    def conjugate(self, body, keep_shapes):
        self.constructs.add("conjugate")
        first = self.pick_some(body.live, 0.7)
        rest = self.pick_some([value for value in body.live if value not in first])
        compute = self.region(_shapes(first), None, body.inner(pure=True))
        shapes = _shapes([*compute.last_op.operands, *rest])
        action = self.region(shapes, shapes, body.inner(pure=True))
        body.add(regions.ConjugateOp(first + rest, compute, action))

    def two_sums(self, body, keep_shapes):
        if value := self.pick(body, lambda shape: shape.width):
            shape = shape_of(value)
            self.convert(body, self.convert(body, value, shape), shape)

    def tree(self, body, keep_shapes):
        """Nested controls with few different scrutinees and leaves, so that some are the same."""
        self.constructs.add("repeated arms")
        inputs = self.pick_some(body.live[1:], 0.6)
        readable = (*body.context.readable, *(v for v in body.live if v not in inputs))
        shapes, context = _shapes(inputs), body.inner(readable=readable, pure=True)
        tests = [self.scrutinee([], context) for _ in range(2)]
        leaves = [self.region(shapes, shapes, context) for _ in range(self.rng.randint(1, 3))]
        shared = self.function(shapes, shapes, context)
        before, after = self.chance(0.3), self.chance(0.3)

        def copy(block):
            return (block.parent or Region(block)).clone().detach_block(0)

        def control(values, depth):
            test = copy(self.rng.choice(tests))
            shape = shape_of(test.last_op.operands[0])
            patterns = self.some_patterns(shape)[:5]
            otherwise = arm([], depth) if len(patterns) == 5 or self.chance(0.2) else None
            arms = [(p, arm(_hole_shapes(p, shape), depth)) for p in patterns]
            return regions.ControlOp(values, shapes, test, arms, otherwise)

        def arm(holes, depth):
            inner = _Body(holes + shapes, context, len(holes))
            if before:
                self.invoke(inner, shared, inner.live, False)
            if depth and self.chance(0.4):
                inner.add(control(inner.live, depth - 1))
            else:
                leaf = self.rng.choice(leaves)
                names = dict(zip(leaf.args, inner.live, strict=True))
                inner.block.add_ops([op.clone(names) for op in list(leaf.ops)[:-1]])
                inner.live = [names[value] for value in leaf.last_op.operands]
            if after:
                self.invoke(inner, shared, inner.live, False)
            return inner.finish(*inner.live)

        body.add(control(inputs, 1))
        for block in (*tests, *leaves):
            block.drop_all_references()

    def scrutinee(self, takes, context):
        body = _Body(takes, context)
        visible = [value for value in context.readable if shape_of(value).width]
        for value in self.rng.sample(visible, min(len(visible), self.rng.randint(1, 2))):
            if shape_of(value).width <= body.room:
                body.add(ops.ShareOp(value))
        if not body.live:
            self.create(body, BIT)
        if self.chance(0.5):
            self.constructs.add("computed scrutinee")
            self.steps(body, self.rng.randint(1, 3))
        return body.finish(self.pack(body, list(body.live)))

    def branch(self, kind, body, keep_shapes, first, rest, scrutinee, context):
        shape = shape_of(scrutinee.last_op.operands[0])
        takes = gives = _shapes(rest)
        if keep_shapes:
            gives = _shapes(first) + takes
        elif body.room > 0 and self.chance(0.4):
            gives = [*takes, self.shape(min(2, body.room))]
        patterns, otherwise = self.some_patterns(shape)[:6], None
        if len(patterns) == 6 or self.chance(0.3):
            self.constructs.add("else")
            patterns, otherwise = self.pick_some(patterns), self.region(takes, gives, context)
        arms = []
        for pattern in patterns:
            holes = _hole_shapes(pattern, shape)
            arms.append((pattern, self.region(holes + takes, gives, context, len(holes))))
        body.add(kind(first + rest, gives, scrutinee, arms, otherwise))

    def control(self, body, keep_shapes):
        self.constructs.add("nested control" if body.context.controls else "control")
        inputs = self.pick_some(self.rng.sample(body.live, len(body.live))[1:], 0.8)
        if body.context.readable and self.chance(0.6):
            inputs = body.live[:]
        readable = (*body.context.readable, *(v for v in body.live if v not in inputs))
        scrutinee = self.scrutinee([], body.inner(readable=readable, pure=self.chance(0.5)))
        context = body.inner(readable=readable, pure=True, controls=body.context.controls + 1)
        self.branch(regions.ControlOp, body, keep_shapes, [], inputs, scrutinee, context)

    def match(self, body, keep_shapes):
        self.constructs.add("match")
        first = self.pick_some(body.live)
        rest = self.pick_some([value for value in body.live if value not in first], 0.7)
        context = body.inner()
        scrutinee = self.scrutinee(_shapes(first), context)
        self.branch(regions.MatchOp, body, keep_shapes, first, rest, scrutinee, context)

    def catch(self, body, keep_shapes):
        self.constructs.add("catch")
        first = self.pick_some(body.live, 0.6)
        rest = self.pick_some([value for value in body.live if value not in first])
        gives = _shapes(first + rest) if keep_shapes else [self.shape(min(2, body.room + 1))]
        attempt = self.region(_shapes(first), gives, body.inner(pure=self.chance(0.7)))
        handler = self.region(_shapes(rest), gives, body.inner())
        body.add(regions.CatchOp(first + rest, attempt, handler))
