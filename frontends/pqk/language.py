"""The Proto-Quipper-K frontend."""

from __future__ import annotations

from dataclasses import replace

from xdsl.dialects.builtin import ModuleOp, StringAttr, UnitAttr
from xdsl.ir import Block, Operation, Region

from ...dialects.common import ENTRY, MEASURE, ORIGIN, InvalidIR, locate
from ...dialects.gate.writer import build_function
from ...dialects.pqk.annotations import Annotation, Form, tuple_of
from ...dialects.pqk.checker import check_around
from ...dialects.pqk.circuits import ImportOp
from ...dialects.pqk.dialect import DefOp
from ...dialects.pqk.ops import ReturnOp
from ...support.errors import CompileError, did_you_mean
from ...support.shapes import BIT, array_of
from ...support.source import Span
from ..base import Importer, Language, Program, Request
from . import syntax
from .elaboration import Surroundings, elaborate
from .instances import Instances
from .layouts import Array, Layout, Mapped, WrittenTypes
from .numbers import Instance, Numbers
from .parser import parse, parse_entry


class ProtoQuipperK(Language):
    def compile(self, request: Request) -> Program:
        definitions, constants, aliases = parse(request.source)
        numbers = Numbers(constants, request.defines)
        types, instances = WrittenTypes(aliases, numbers), Instances(definitions, numbers)
        name = parse_entry(request.entry or ENTRY)
        if name.text not in definitions:
            message = f"there is no definition named {name.text}"
            raise CompileError(
                Span(request.source, 0, 1), message + did_you_mean(name.text, definitions)
            )
        declared = definitions[name.text]
        entry = numbers.instance(replace(name, span=declared.name.span), declared.parameters, {})
        plain = [Instance(name) for name, each in definitions.items() if not each.parameters]
        for root in (*plain, entry):
            instances.add(root)
        symbols, layouts = _symbols(instances.in_order, entry), dict[Instance, Layout]()
        surroundings = Surroundings(definitions, numbers, types, symbols.__getitem__, layouts)

        made: dict[str, list[Operation]] = {name: [] for name in definitions}
        defined: dict[Instance, DefOp] = {}
        for instance in instances.in_order:
            token, parameters, term, arrays = definitions[instance.name]
            if isinstance(term, syntax.Import):
                function, body, layouts[instance] = _load(token.text, term, request.importer, types)
                made[instance.name].append(function)
            else:
                with instances.explaining(instance):
                    bound = instance.bindings(parameters)
                    body, layouts[instance] = elaborate(term, bound, arrays, surroundings)
            op = defined[instance] = DefOp(symbols[instance], body, private=instance != entry)
            op.attributes[ORIGIN] = StringAttr(str(instance))
            locate(op, token.span)
            made[instance.name].append(op)
        module, main = ModuleOp([op for each in made.values() for op in each]), defined[entry]
        try:
            interface = check_around(main).programs[main]
        except InvalidIR as fault:
            faulty = (instance for instance, op in defined.items() if op.is_ancestor(fault.op))
            with instances.explaining(next(faulty, entry)):
                raise
        if not interface.takes:
            main.attributes[MEASURE] = UnitAttr()
        return Program(module, array_of(interface.inputs, BIT), array_of(interface.outputs, BIT))


def _symbols(instances: list[Instance], entry: Instance) -> dict[Instance, str]:
    """Huge numbers are printed alike, and another definition may be called `main`."""
    symbols, taken = {entry: ENTRY}, {ENTRY}
    for instance in instances:
        if instance != entry:
            name = str(instance)
            symbols[instance] = f"{name}.{len(taken)}" if name in taken else name
            taken.add(symbols[instance])
    return symbols


def _load(
    name: str, source: syntax.Import, importer: Importer, types: WrittenTypes
) -> tuple[Operation, Region, Layout]:
    """The operator as a `gate` function, and the term that boxes it."""
    span = source.path.span
    imported = importer(source.path.text[1:-1], source.entry, span)
    takes, gives = imported.input_shape, imported.output_shape
    if not takes.is_even:
        message = f"the operator takes {takes.text}, so some states of its qubits are not inputs"
        raise CompileError(span, message)
    if source.type is None:
        annotation = Annotation(Form.CIRCUIT, (tuple_of(takes.width), tuple_of(gives.width)))
        layout = Mapped(Array(None, takes.width), Array(None, gives.width))
    else:
        annotation, layout, _ = types.expand(source.type, {})
    function = build_function(f"{name}.gates", imported.circuit, private=True)
    function.attributes.pop(MEASURE, None)
    boxed = ImportOp(function.sym_name.data, annotation)
    locate(boxed, span)
    return function, Region(Block([boxed, ReturnOp(boxed.result)])), layout


LANGUAGE = ProtoQuipperK()
