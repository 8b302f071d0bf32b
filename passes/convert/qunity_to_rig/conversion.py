"""Each `qunity.def` becomes a `rig.func` of the same name."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp

from ....dialects.common import inherit, symbol_name
from ....dialects.qunity import terms
from ....dialects.qunity.definition import DefOp
from ....dialects.qunity.reader import Reader
from ....dialects.rig.regions import FuncOp
from ....dialects.rig.structure import spread_location
from ....support import progress
from .expressions import Lowering, Outlined


def convert_qunity(module: ModuleOp) -> None:
    reader, outlined = Reader(), Outlined({symbol_name(op) for op in module.ops})
    definitions = [(op, reader.definition(op)) for op in module.ops if isinstance(op, DefOp)]
    for op, definition in progress.counted(definitions):
        if isinstance(definition, terms.Function):
            lowering = Lowering([definition.source], outlined)
            result = lowering.apply(definition.body, lowering.block.args[0])
        else:
            lowering = Lowering([], outlined)
            result = lowering.value(definition.body, 0)
        private, total = op.private is not None, op.isometry is not None
        body = lowering.finish(result)
        function = FuncOp(op.sym_name.data, body, private=private, total=total)
        inherit(function, op)
        functions = [*outlined.take(), function]
        for each in functions:
            each.location = op.location
            spread_location(each)
        module.body.block.insert_ops_before(functions, op)
        # It uses nothing outside itself, so there are no uses to unlink one by one.
        op.detach()
