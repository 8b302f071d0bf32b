"""From a file in any language to a checked program."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO
from typing import IO

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp, StringAttr, SymbolRefAttr
from xdsl.ir import Attribute, Operation
from xdsl.utils.exceptions import DiagnosticException, ParseError

from ..dialects.common import ENTRY, locate, span_of, symbol_name
from ..dialects.conversions import conversions_for
from ..dialects.gate.entry import find_entry, functions_in, is_quantum
from ..frontends.base import Imported, Program, Request
from ..frontends.defines import Defines
from ..support import progress
from ..support.errors import CompileError, blaming, did_you_mean, naming_invisible_characters
from ..support.limits import Limit
from ..support.shapes import (
    BIT,
    UNIT,
    Product,
    Shape,
    array_of,
)
from ..support.source import SourceFile, Span
from . import mlir
from .compilation import Compilation
from .imports import Imports
from .pipeline import UsageError, configured, parse_specs
from .tables import LANGUAGES, load_language
from .universe import installed, new_context

STANDARD_INPUT = "<stdin>"

_SELF_VERIFYING = ("qunity", "spm", "pqk", "qasm")
"""These frontends apply all the rules of their dialects as they build the IR."""


def read_source(path: str | os.PathLike[str]) -> SourceFile:
    name = os.fspath(path)
    try:
        with open(name, "rb") as stream:
            return read_stream(stream, name)
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else None
        reason = "it is a folder" if os.path.isdir(name) else (reason or str(error)).lower()
        raise CompileError(
            start_of(SourceFile(name, "")), f"cannot read this file: {reason}"
        ) from None


def read_stream(stream: IO[bytes], name: str) -> SourceFile:
    limit = max(Limit.SOURCE_SIZE, Limit.CIRCUIT_SIZE, key=lambda each: each.most)
    data = stream.read(limit.most + 1)
    limit.check(len(data), start_of(SourceFile(name, "")))
    return SourceFile.decode(name, data)


def start_of(source: SourceFile) -> Span:
    return Span(source, 0, 1)


def language_of(source: SourceFile) -> str:
    """What the extension names. Standard input holds IR."""
    if source.name == STANDARD_INPUT:
        return "mlir"
    extension = os.path.splitext(source.name)[1][1:].lower()
    if extension in LANGUAGES or extension in installed().all_frontends:
        return extension
    known = ", ".join(installed().all_frontends)
    problem = (
        f"no language has the extension .{extension}" if extension else "there is no extension"
    )
    raise CompileError(start_of(source), f"{problem}; name one with -f: {known}")


def load_program(
    source: SourceFile,
    language: str | None = None,
    entry: str | None = None,
    list_bound: int | None = None,
    ctx: Context | None = None,
    *,
    verify: bool = True,
    implicit_module: bool = True,
    convert: bool = True,
    imports: Imports | None = None,
    defines: Defines | None = None,
    err_as_flags: bool = False,
    keep_layout: bool | None = None,
) -> Program:
    """
    `convert` takes a plugin's dialect to one of ours, which can be run and has known types.

    `imports` are those of the program that imports this one.

    `defines` may serve several programs, so the caller refuses the names that none of them has.
    """
    own_imports: Imports | None = None

    def import_operator(path: str, entry: str | None, span: Span) -> Imported:
        nonlocal own_imports
        if imports is not None:
            return imports.operator(path, entry, span)
        own_imports = own_imports or Imports(source, load_imported)
        return own_imports.operator(path, entry, span)

    def load_imported(path: str, entry: str | None) -> Program:
        file = read_source(path)
        return load_program(file, None, entry, list_bound, imports=own_imports, err_as_flags=True)

    with blaming(start_of(source)), naming_invisible_characters():
        progress.stage(f"reading {os.path.basename(source.name)}")
        name = language or language_of(source)
        # What qopt prints is far longer than what people write, and must read back.
        size = Limit.CIRCUIT_SIZE if name in ("mlir", "qasm") else Limit.SOURCE_SIZE
        size.check(len(source.text), start_of(SourceFile(source.name, "")))
        if keep_layout and name != "qasm":
            raise UsageError("--keep-layout is for OpenQASM input")
        program = None
        if name in LANGUAGES:
            defines = defines or Defines()
            program = load_language(name).compile(
                Request(
                    source, import_operator, entry, list_bound, defines, err_as_flags, keep_layout
                )
            )
            module = program.module
        elif name == "mlir":
            context = ctx or new_context()
            module = mlir.parse_module(context, source, implicit_module=implicit_module)
        else:
            module = _parse_with_plugin(ctx or new_context(), source, name)
        if span_of(module) is None:
            locate(module, start_of(source))
        if verify and name not in _SELF_VERIFYING:
            progress.stage("verifying")
            mlir.verify(module)
        if program and own_imports:
            return replace(program, warnings=[*own_imports.warnings, *program.warnings])
        if convert and program is None:
            convert_plugin_dialects(module)
        return program or _as_program(module, entry)


def convert_plugin_dialects(module: ModuleOp) -> None:
    if conversions := conversions_for(module):
        compilation = Compilation(new_context(), module)
        compilation.run(each.make() for each in conversions)


def _parse_with_plugin(ctx: Context, source: SourceFile, text: str) -> ModuleOp:
    specs = parse_specs(text)
    if len(specs) != 1:
        raise UsageError(f"expected one language, not {text!r}")
    frontend = configured(specs[0], installed().all_frontends, "language")
    try:
        return frontend.parse(ctx, BytesIO(source.text.encode()), source.name)
    except CompileError:
        raise
    except ParseError as error:
        raise mlir.located_parse_error(error, source) from None
    except DiagnosticException as error:
        raise mlir.located_error(error) from error


def _as_program(module: ModuleOp, entry: str | None) -> Program:
    if entry is not None:
        _make_main(module, entry.removeprefix("@"))
    try:
        function = find_entry(module)
    except CompileError:
        # Such a module can still be transformed and printed.
        return Program(module, UNIT, UNIT)
    blocks = [block for region in function.regions for block in region.blocks]
    last = blocks[0].last_op if blocks else None
    if last is None:
        return Program(module, UNIT, UNIT)
    return Program(module, _shape_of(blocks[0].arg_types), _shape_of(last.operand_types))


def _shape_of(types: Sequence[Attribute]) -> Shape:
    shapes = [data for each in types if isinstance(data := getattr(each, "data", None), Shape)]
    if not shapes:
        return array_of(sum(each.name == "gate.qubit" for each in types), BIT)
    whole = shapes.pop()
    while shapes:
        whole = Product(shapes.pop(), whole)
    return whole


def _make_main(module: ModuleOp, name: str) -> None:
    functions = {symbol_name(each) or "": each for each in functions_in(module)}
    if name not in functions:
        hint = did_you_mean(f"@{name}", (f"@{known}" for known in functions))
        raise CompileError(span_of(module), f"there is no function @{name}{hint}")
    if not is_quantum(functions[name]):
        raise CompileError(span_of(functions[name]), f"@{name} is not a circuit on qubits")
    unused = ENTRY
    while unused in functions:
        unused += "_"
    renaming = {ENTRY: unused, name: ENTRY}
    for table in (functions[name].properties, functions[name].attributes):
        table.pop("private", None)
        table.pop("sym_visibility", None)
    pending: list[Operation] = list(module.ops)
    while pending:
        op = pending.pop()
        pending += (inner for region in op.regions for b in region.blocks for inner in b.ops)
        for table in (op.properties, op.attributes):
            for key, value in table.items():
                if isinstance(value, SymbolRefAttr) and value.string_value() in renaming:
                    table[key] = SymbolRefAttr(renaming[value.string_value()])
                elif key == "sym_name" and isinstance(value, StringAttr):
                    table[key] = StringAttr(renaming.get(value.data, value.data))
