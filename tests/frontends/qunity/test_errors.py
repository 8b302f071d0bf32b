"""Each faulty program is blamed at the place marked with `«`."""

import pytest
from helpers import error_of, load

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.limits import Limit, limits

FAULTS = [
    ("ctrl $0 [$0 -> $0«)", "expected ';' or ']'"),
    ("$0 «/* open", "never closed"),
    ("$0 «def $x : Bit := $0 end", "before the final expression"),
    ("match $0 [else -> $0; «$0 -> $0]", "else must be the last"),
    ("$0 |> pmatch [«else -> $0]", "pmatch has no else"),
    ("type T := $A | «$A end ()", "two constructors $A"),
    ("«u3{1, 2}($0)", "u3 takes 3 arguments"),
    ("$0 |> «@hadamard", "did you mean @had?"),
    ("«@plus($0)", "did you mean $plus?"),
    ("let coin = $0 in «coins", "did you mean coin?"),
    ("let (_, _) = ($0, $1) in «_", "each _ is a fresh variable"),
    ("$repeated{«Bit, 2, $0}", "expected a number, but Bit is a type"),
    ("«@had", "apply it to something"),
    ("if «$0 then $0 else $1 endif", "decided at compile time"),
    ("($0, $1) |> «@had", "@had takes Bit, but is given Bit * Bit"),
    ("def $x : Num{2} := «$0 end $x", "$0 has type Bit, but Array{2, Bit} is expected"),
    ("$0 |> lambda «(a, b) -> a", "expected Bit, but this is a pair"),
    ("match $0 [$0 -> $0; $1 -> «()]", "() has type Unit"),
    ("ctrl () [] |> lambda x -> match x [y -> try x catch («y, y)]", "y has type"),
    ("u3{«1 / (2 - 2), 0, 0}($0)", "division by zero"),
    ("def $x : Bit := «$x end $x", "endless recursion: $x"),
    ("type T := Bit * «T end @id{T}($0)", "endless recursion: T"),
    ("def $l{'a} : Bit := «$l{'a * 'a} end $l{Bit}", "--limit-qubits"),
    ("($0, ()) |> «@gate_1q{1, 1, @had}", "not within the array"),
    ("($0, ()) |> «@cnot{1, 0, 0}", "must differ"),
    ("«$num_to_state{2, 1 / 2}", "whole number"),
    ("$0 |> «@adjoint{Bit, Bit, @const0{Bit}}", "@const0 discards"),
    ("$0 |> lambda «match x [y -> y] -> x", "measures with match"),
    ("match ($0, $0) [($0, a) -> a; «(b, $1) -> b]", "($0, a) and (b, $1) overlap"),
    ("$0 |> pmatch [$0 -> $0; $1 -> «$plus]", "cannot be shown to be orthogonal"),
    ("def @p : Bit -> Bit := lambda $plus -> $0 end $0 |> pmatch [$0 -> @p($0); $1 -> «@p($1)]",
     "cannot be shown to be orthogonal"),
    ("($0, $0) |> pmatch [(x, x) -> ($0, x); «($0, $1) -> ($1, $0)]", "cannot be shown"),
    ("$0 |> pmatch [$0 -> $0; $1 -> «$0 |> gphase{pi}]", "overlap"),
    ("$0 |> pmatch [x -> «$0]", "discards x"),
    ("ctrl $0 [«$plus -> ()]", "must be classical"),
    ("match ($0, $0) [«(x, x) -> x]", "x occurs twice"),
    ("let x = $0 in ctrl x [$0 -> x; $1 -> «@not(x)]", "x is not erased"),
    ("let x = $0 in ctrl x [$0 -> (x, $0); else -> «($0, x)]", "in another place"),
    ("let (x, y) = ($0, $0) in ctrl x [$0 -> (x, y); $1 -> «(x, $0)]", "discards y"),
    ("let x = $0 in ctrl x [y -> «(x, @const0{Bit}(y))]", "arms of ctrl must be pure"),
    ("let x = $0 in «try x catch x", "both try and catch use x"),
]  # fmt: skip


@pytest.mark.parametrize(("marked", "cause"), FAULTS)
def test_fault(marked, cause):
    error = error_of(marked.replace("«", ""), "qunity")
    assert cause in error.message
    assert not error.span.file.is_library
    assert error.span.start == marked.index("«")


def test_an_error_in_the_library_lists_the_calls():
    error = error_of("($0, ()) |> @cnot{1, 0, 0}", "qunity")
    assert [note.message.partition("{")[0] for note in error.notes[:2]] == [
        "in @cnot",
        "in @controlled_1q",
    ]


def test_endless_recursion():
    with limits({Limit.NESTING: 200}):
        error = error_of("def $l{#n} : Bit :=\n$l{#n + 1} end\n$l{0}", "qunity")
    assert (error.line, "$l seems endless" in error.message) == (2, True)


def test_a_program_that_unfolds_too_far_is_not_run():
    source = """
        def @f{#n} : Bit -> Bit :=
            if #n = 0 then @had else lambda x -> @f{#n - 1}(@f{#n - 1}(x)) endif
        end
        @f{50}($0)"""
    with pytest.raises(CompileError, match="--limit-gates"):
        meaning_of(find_entry(load(source, "qunity").module))
