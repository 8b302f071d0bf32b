"""The Proto-Quipper-K frontend."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp, StringAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Block, Operation

from ...dialects.common import ENTRY, MEASURE, ORIGIN, locate
from ...dialects.gate.writer import build_function
from ...dialects.pqk import ops
from ...dialects.pqk.annotations import Annotation, AnnotationAttr, Form, tuple_of
from ...dialects.pqk.checker import check_around
from ...support.errors import CompileError
from ...support.shapes import BIT, array_of
from ..base import Importer, Language, Program, Request
from .parser import Import, parse


class ProtoQuipperK(Language):
    def compile(self, request: Request) -> Program:
        entry = request.entry or ENTRY

        def symbol(name: str) -> str:
            return ENTRY if name == entry else f"{name}.def" if name == ENTRY else name

        module, definitions = ModuleOp([]), dict[str, ops.DefOp]()
        for name, (token, body) in parse(request.source, entry, symbol).items():
            if isinstance(body, Import):
                function, body = _load(name, body, request.importer)
                module.body.block.add_op(function)
            definition = ops.DefOp.of(blocks=[body], sym_name=StringAttr(symbol(name)))
            definition.attributes[ORIGIN] = StringAttr(name)
            if name != entry:
                definition.private = UnitAttr()
            locate(definition, token.span)
            module.body.block.add_op(definition)
            definitions[name] = definition
        main = definitions[entry]
        interface = check_around(main).programs[main]
        if interface.takes is None:
            main.attributes[MEASURE] = UnitAttr()
        return Program(module, array_of(interface.inputs, BIT), array_of(interface.outputs, BIT))


def _load(name: str, source: Import, importer: Importer) -> tuple[Operation, Block]:
    """The operator as a `gate` function, and the term that boxes it."""
    span = source.path.span
    imported = importer(source.path.text[1:-1], source.entry, span)
    takes, gives = imported.input_shape, imported.output_shape
    if not takes.is_even:
        message = f"the operator takes {takes.text}, so some states of its qubits are not inputs"
        raise CompileError(span, message)
    inferred = Annotation(Form.CIRCUIT, (tuple_of(takes.width), tuple_of(gives.width)))
    function = build_function(f"{name}.gates", imported.circuit, private=True)
    function.attributes.pop(MEASURE, None)
    boxed = ops.ImportOp.of(
        callee=SymbolRefAttr(function.sym_name),
        circuit_type=AnnotationAttr(source.annotation or inferred),
    )
    locate(boxed, span)
    return function, Block([boxed, ops.ReturnOp.of(boxed.result)])


LANGUAGE = ProtoQuipperK()
