"""A host compiler with a dialect of its own, which borrows qopt's passes for its quantum parts."""

import sys
from pathlib import Path

from xdsl.context import Context
from xdsl.dialects.arith import Arith
from xdsl.dialects.builtin import Builtin, i32
from xdsl.dialects.func import Func
from xdsl.ir import Dialect
from xdsl.irdl import IRDLOperation, irdl_op_definition, operand_def
from xdsl.parser import Parser
from xdsl.passes import PassPipeline
from xdsl.transforms.canonicalize import CanonicalizePass

from xdsl_qopt.dialects.gate.ops import QUBIT, GateDialect
from xdsl_qopt.dialects.rig.dialect import RigDialect
from xdsl_qopt.passes.lower_to_gate import LowerToGate
from xdsl_qopt.passes.optimize.pipeline import Optimize


@irdl_op_definition
class WaitOp(IRDLOperation):
    """Leaves a qubit alone for some nanoseconds. qopt moves no gate on that qubit across it."""

    name = "lab.wait"

    qubit = operand_def(QUBIT)
    time = operand_def(i32)
    assembly_format = "$qubit `for` $time attr-dict"


def compile_experiment(text: str) -> str:
    ctx = Context()
    for dialect in (Builtin, Func, Arith, GateDialect, RigDialect, Dialect("lab", [WaitOp])):
        ctx.load_dialect(dialect)
    module = Parser(ctx, text).parse_module()
    module.verify()
    PassPipeline((CanonicalizePass(), LowerToGate(), Optimize())).apply(ctx, module)
    module.verify()
    return str(module)


if __name__ == "__main__":
    print(compile_experiment(Path(sys.argv[1]).read_text(encoding="utf-8")))
