"""Which function of a module is the program."""

from __future__ import annotations

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation

from ...support.errors import CompileError
from ..common import ENTRY, QOPT_DIALECTS, dialects_in, span_of, symbol_name
from ..conversions import is_convertible
from .functions import Functions, is_private


def functions_in(module: ModuleOp) -> list[Operation]:
    """The named operations of the module and of the modules inside it."""
    found: list[Operation] = []
    for op in module.ops:
        if isinstance(op, ModuleOp):
            found += functions_in(op)
        elif symbol_name(op) is not None:
            found.append(op)
    return found


def find_entry(module: ModuleOp) -> Operation:
    """`@main`, or else the only public function that is a quantum program."""
    functions = functions_in(module)
    for function in functions:
        if symbol_name(function) == ENTRY and is_quantum(function):
            return function
    public = [each for each in functions if is_public(each) and is_quantum(each)]
    if len(public) == 1:
        return public[0]
    if not public:
        raise CompileError(span_of(module), "there is no public function on qubits to compile")
    names = ", ".join(f"@{symbol_name(each)}" for each in public[:8])
    raise CompileError(span_of(public[1]), f"there is no @main; pick one of {names} with --entry")


def lowered_entry(module: ModuleOp, user: str) -> func.FuncOp:
    """The entry as a `gate` function. `user` names what needs it so."""
    if not functions_in(module) and (left := dialects_in(module) - {"func"}):
        problem = f"{user} needs a function on qubits, but there is only {', '.join(sorted(left))}"
        raise CompileError(span_of(module), problem)
    entry = find_entry(module)
    if not isinstance(entry, func.FuncOp):
        problem = f"{user} needs gates, but meets {entry.name}; add the pass lower-to-gate"
        raise CompileError(span_of(entry), problem)
    return entry


def is_quantum(function: Operation) -> bool:
    if isinstance(function, func.FuncOp):
        return Functions().is_circuit(function)
    return function.dialect_name() in QOPT_DIALECTS or is_convertible(function.dialect_name())


def is_public(function: Operation) -> bool:
    if isinstance(function, func.FuncOp):
        return not is_private(function)
    visibility = getattr(function.properties.get("sym_visibility"), "data", None)
    return "private" not in function.properties and visibility != "private"
