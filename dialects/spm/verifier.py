"""The checks on a whole definition: scopes, types and linearity."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects import func
from xdsl.ir import Block, Operation, SSAValue

from ..common import find_symbol, refuse
from ..definitions import all_if_last
from ..rig.patterns import PatternMismatch, count_holes
from . import ops
from .boxes import finite_shape
from .recursion import instances_in, verify_no_cycles, verify_recursion
from .syntax import IsoType, TermType, signature_of
from .types import Signature, Type, bind_variables
from .unitarity import verify_unitary
from .values import hole_types, is_product


def verify_definition(definition: ops.Definition) -> None:
    _verify_header(definition)
    if not definition.private:
        _verify_entry(definition)
    block = definition.body.block
    _Sweep(block.args).block(block, {}, ops.ReturnOp)
    _verify_same(definition, signature_of(definition.returned), definition.signature.data)
    verify_recursion(definition, instances_in(definition))
    if definition.parent:
        verify_no_cycles(all_if_last(definition, ops.Definition))


def _verify_header(definition: ops.Definition) -> None:
    """A definition is used before it is verified, so it may not even have the right form."""
    regions, signature = definition.regions, definition.properties.get("signature")
    if len(regions) != 1 or len(regions[0].blocks) != 1 or not isinstance(signature, IsoType):
        refuse(definition, "spm.iso needs a signature and one block")
    if not all(isinstance(parameter.type, IsoType) for parameter in definition.parameters):
        refuse(definition, "the parameters of spm.iso must be isos")


def _verify_entry(entry: ops.Definition) -> None:
    name, signature = entry.source_name, entry.signature.data
    if entry.parameters:
        refuse(entry, f"{name} takes other isos, so it cannot be the entry; apply it in a new iso")
    if any(side.has_variable for side in signature):
        refuse(entry, f"{name} cannot be the entry, because its type {signature} has variables")
    if entry.bound is None and any(side.has_list for side in signature):
        refuse(
            entry,
            f"{name} : {signature} acts on lists, so its circuit needs their greatest length; "
            "give it with --list-bound N",
        )
    if entry.bound is not None and entry.bound.data < 0:
        refuse(entry, "the bound on lists cannot be negative")


def _verify_same(op: Operation, found: Signature, wanted: Signature) -> None:
    if any(one.folded is not other.folded for one, other in zip(found, wanted, strict=True)):
        refuse(op, f"expected an iso of type {wanted}, found {found}")


def bind_instance(op: ops.InstanceOp) -> dict[Type, Type] | None:
    """What the definition's type variables stand for in this use, if its types fit."""
    definition = op.definition
    general = [definition.signature.data, *map(signature_of, definition.parameters)]
    special = map(signature_of, (op.iso, *op.arguments))
    binding: dict[Type, Type] = {}
    for declared, used in zip(general, special, strict=True):
        if not all(bind_variables(*pair, binding) for pair in zip(declared, used, strict=True)):
            return None
    return binding


class _Sweep:
    def __init__(self, parameters: Sequence[SSAValue]) -> None:
        self._isos = set(parameters)

    def block(self, block: Block, live: dict[SSAValue, None], end: type[Operation]) -> None:
        """`live` holds the variables that are yet to be used."""
        if not isinstance(block.last_op, end):
            owner = block.parent_op()
            assert owner is not None
            refuse(owner, f"each region of {owner.name} must end in {end.name}")
        for op in block.ops:
            self._operation(op, live)
            self._isos.update(each for each in op.results if isinstance(each.type, IsoType))
        self._isos.difference_update(result for op in block.ops for result in op.results)

    def _operation(self, op: Operation, live: dict[SSAValue, None]) -> None:
        for operand in op.operands:
            if isinstance(operand.type, IsoType) and operand not in self._isos:
                refuse(op, f"{_name(operand)} is used before it is defined")
        match op:
            case ops.ClausesOp():
                self._clauses(op)
            case ops.LetOp() if isinstance(op.parent_op(), ops.ClausesOp):
                _verify_let(op, live)
            case ops.YieldOp():
                _verify_yield(op, live)
            case ops.InstanceOp():
                _verify_instance(op)
            case ops.CircuitOp():
                _verify_circuit(op)
            case ops.InverseOp():
                _verify_same(op, signature_of(op.iso), signature_of(op.original).inverse)
            case ops.ReturnOp():
                pass
            case _:
                refuse(op, f"{op.name} cannot stand here inside spm.iso")

    def _clauses(self, op: ops.ClausesOp) -> None:
        if len(op.patterns.data) != len(op.bodies):
            refuse(op, "each clause needs one pattern and one region")
        for pattern, body in zip(op.patterns.data, op.bodies, strict=True):
            _verify_value(op, ops.Value(pattern, body.block.args), signature_of(op.iso).input)
            self.block(body.block, dict.fromkeys(body.block.args), ops.YieldOp)
        verify_unitary(op)


def _name(value: SSAValue) -> str:
    return f"%{value.name_hint}" if value.name_hint else "a value"


def _verify_value(op: Operation, value: ops.Value, type_: Type) -> None:
    try:
        expected = hole_types(value.pattern, type_)
    except PatternMismatch as mismatch:
        refuse(op, str(mismatch))
    if len(expected) != len(value.variables):
        refuse(op, f"{op.name} needs one variable for each hole of its values")
    for variable, wanted in zip(value.variables, expected, strict=True):
        found = variable.type
        if not isinstance(found, TermType) or found.data.folded is not wanted.folded:
            refuse(op, f"{_name(variable)} has type {found}, where {wanted} is needed")


def _consume(op: Operation, value: ops.Value, live: dict[SSAValue, None]) -> None:
    for variable in value.variables:
        if variable not in live:
            refuse(op, f"{_name(variable)} is used twice, or is not a variable of this clause")
        del live[variable]


def _verify_let(op: ops.LetOp, live: dict[SSAValue, None]) -> None:
    if len(op.products.data) != 2 or not all(map(is_product, op.products.data)):
        refuse(op, "the two sides of spm.let must be products of variables")
    _verify_value(op, op.argument, signature_of(op.iso).input)
    _verify_value(op, op.result, signature_of(op.iso).output)
    _consume(op, op.argument, live)
    live.update(dict.fromkeys(op.defined))


def _verify_yield(op: ops.YieldOp, live: dict[SSAValue, None]) -> None:
    owner = op.parent_op()
    assert isinstance(owner, ops.ClausesOp), "only the last operation can be a terminator"
    holes = sum(map(count_holes, op.values.data))
    if len(op.values.data) != len(op.amplitudes.data) or holes != len(op.variables):
        refuse(op, "spm.yield needs an amplitude for each value, and a variable for each hole")
    for _, value in op.terms:
        _verify_value(op, value, signature_of(owner.iso).output)
        unused = dict(live)
        _consume(op, value, unused)
        for variable in unused:
            refuse(op, f"{_name(variable)} is never used")


def _verify_instance(op: ops.InstanceOp) -> None:
    definition = op.definition
    _verify_header(definition)
    if len(op.arguments) != len(definition.parameters):
        refuse(op, f"{op.callee} takes {len(definition.parameters)} isos, not {len(op.arguments)}")
    if bind_instance(op) is None:
        refuse(op, f"these types are not an instance of those of {op.callee}")


def _verify_circuit(op: ops.CircuitOp) -> None:
    from ..gate.circuit import is_unitary
    from ..gate.functions import Functions
    from ..gate.reader import read_circuit

    function, signature = find_symbol(op, op.callee.string_value()), signature_of(op.iso)
    if not isinstance(function, func.FuncOp) or Functions().size(function) is None:
        refuse(op, f"there is no gate function {op.callee}")
    if op.arguments or any(side.has_list or side.has_variable for side in signature):
        refuse(op, "spm.circuit takes no isos, and its types have no lists or variables")
    function.verify()
    circuit, (source, target) = read_circuit(function), map(finite_shape, signature)
    widths = len(circuit.inputs), len(circuit.outputs)
    if widths != (source.width, target.width) or source.count != target.count:
        refuse(op, f"{op.callee} takes {widths[0]} qubits to {widths[1]}, so it is no {signature}")
    if not is_unitary(circuit.steps):
        refuse(op, f"{op.callee} is not unitary")
