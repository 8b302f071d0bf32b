"""What programs mean, by the evaluator and by their circuits."""

import pytest
from helpers import EXAMPLES, after, error_of, load, output_of

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.mixtures import distribution
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.source import SourceFile

TRIT = "type Trit := $A | $B | $C end "
JUST = "def @some : Bit -> Maybe{Bit} := lambda b -> @Just{Bit}(@had(b)) end "


def outcomes(source, entry=None):
    program = load(source, "qunity", entry=entry)
    meaning = meaning_of(find_entry(program.module))
    verdict = compare(meaning, meaning_of(find_entry(after(program.module, "lower-to-gate"))))
    assert verdict, verdict
    chances = distribution(meaning.run({0: 1}))
    return {program.output_notation.format(bits): chance for bits, chance in chances.items()}


@pytest.mark.parametrize(
    ("source", "value"),
    [
        # Syntax
        ("/* a // b */ $0 // c\n ▷ λ x → u3{π, 0, π}(x)", "$1"),
        ("(lambda (x', _y) -> (_y, x'))($0, $1)", "($1, $0)"),
        ("$0 |> lambda x -> x |> @not |> lambda y -> (y, y)", "($1, $1)"),
        ("try $0 catch $0 |> @not", "$0"),
        ("let (import, as) = ($0, $1) in (as, import)", "($1, $0)"),
        ("$0 |> if 1 < 2 then @not else @nowhere endif", "$1"),
        ("(if (1 + 1) * 2 = 4 && (1 < 2) then @not else @had endif)($0)", "$1"),
        ("def $x : Bit * Bit * Bit := (($0, $1), $0) end $x", "(($0, $1), $0)"),
        ("($1, $0) |> pmatch [($0, _) -> ($1, _); ($1, _) -> ($0, _);]", "($0, $0)"),
        # Definitions
        ("def $a : Bit := $b end def $b : Bit := $0 end def $b : Bit := $1 end $a", "$1"),
        ("def $broken : Bit := @nowhere(x) end $0", "$0"),
        ("def @had : Bit -> Bit := @not end $plus", "$1"),
        ("def $on{@f : 'a -> 'a, $x : 'a, 'a} : 'a := @f($x) end $on{@not, $0, Bit}", "$1"),
        ("let (a, b) = ($0, $1) in $repeated{2, Bit, b}", "($1, ($1, ()))"),
        # Types
        ("@num_downcast{0}(@num_downcast{1}($1, ()))", "()"),
        (TRIT + "($C, @Just{Trit}($B))", "($C, @Just($B))"),
        ("type W := @W of Bit * Bit end let (a, b) = @W($0, $1) in @W(b, a)", "@W($1, $0)"),
        ("match $ListEmpty{0, Bit} [@ListCons{0, Bit}(x) -> $0; else -> $1]", "$1"),
        ("($0, $1) |> lambda (lambda (a, b) -> (b, a))(p) -> p", "($1, $0)"),
        ("($1, $1) |> lambda ctrl x [$0 -> (x, $0); $1 -> (x, $1)] -> x", "$1"),
        ("($0, $1) |> lambda (c, t) -> ctrl c [$0 -> (c, t); $1 -> ctrl () []]", "($0, $1)"),
        # Patterns
        (
            "match ($0, ($1, $1)) [($0, ($0, x)) -> $0; ($1, (x, $0)) -> $0; (x, ($1, $1)) -> $1]",
            "$1",
        ),
        ("match $0 [@not(x) -> x]", "$1"),
        ("match $1 [@not($0) -> $0; @pauli_x($1) -> $1]", "$0"),
        ("match $Nothing{Bit} [(lambda b -> @Just{Bit}(@not(b)))(x) -> x; else -> $1]", "$1"),
        ("match $num_to_state{3, 2} [@increment{3}($1, rest) -> rest; else -> ($1, ($1, ()))]",
         "($0, ($0, ()))"),
        ("$minus |> pmatch [$plus -> $0; u3{pi / 2, 0, pi}($1) -> $1]", "$1"),
        ("($1, $minus) |> pmatch [($1, $minus) -> ($0, $0); ($0, x) -> ($1, x); "
         "($1, $plus) -> ($0, $1)]", "($0, $0)"),
        (JUST + "@some($1) |> pmatch [$Nothing{Bit} -> $Nothing{Bit}; @some($0) -> @Just{Bit}($1); "
         "@some($1) -> @Just{Bit}($0)]", "@Just($0)"),
        (TRIT + "def @f : Bit -> Trit := pmatch [$0 -> $C; $1 -> $A] end "
         "($1, $A) |> pmatch [($0, $B) -> $A; ($1, @f($0)) -> $B; ($1, @f($1)) -> $C]", "$C"),
        ("$plus |> pmatch [$0 -> $1; $1 -> $0 |> gphase{pi}] |> @had", "$1"),
        ("$plus |> pmatch [$0 |> gphase{pi / 2} -> $0 |> gphase{pi / 2}; $1 -> $1] |> @had", "$0"),
        ("def $m : Bit := $1 |> gphase{pi} end $0 |> pmatch [$plus -> $plus; @had($m) -> $minus]",
         "$1"),
        ("($plus, $0) |> pmatch [($0, x) -> ($0, x); ($1, x) -> ($1, x) |> gphase{pi}] "
         "|> lambda (a, b) -> (@had(a), b)", "($1, $0)"),
        # Erasure
        ("let x = $1 in ctrl x [$0 -> x; $1 -> x; else -> @const0{Bit}(x)]", "$1"),
        ("def @minus : Bit -> Bit := gphase{pi} end "
         "let x = $plus in ctrl x [$0 -> x; $1 -> @minus(x)] |> @had", "$1"),
        ("let (x, y) = ($1, $1) in ctrl x [$0 -> (y, x); $1 -> (@not(y), ctrl x [z -> x])]",
         "($0, $1)"),
        ("match $1 [x -> ctrl x [$0 -> $1; $1 -> $0]]", "$0"),
    ],
)  # fmt: skip
def test_certain_results(source, value):
    assert outcomes(source) == {value: pytest.approx(1)}


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("let x = $plus in (x, x)", {"($0, $0)": 0.5, "($1, $1)": 0.5}),
        ("let x = $plus in @fst{Bit, Bit}(x, x) |> @had", {"$0": 0.5, "$1": 0.5}),
        ("let x = $plus in match x [y -> x] |> @had", {"$0": 0.5, "$1": 0.5}),
        ("try $plus |> lambda $0 -> $0 catch $plus", {"$0": 0.75, "$1": 0.25}),
        ("let x = $minus in try x |> lambda $plus -> $0 catch $1", {"$1": 1}),
        ("let x = $0 in ctrl @had(x) [$0 -> x]", {"$0": 0.25}),
        ("$plus |> lambda x -> ctrl () []", {}),
    ],
)
def test_chances(source, expected):
    assert outcomes(source) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("condition", "warns"),
    [
        ("2 * 7 % 4 = 6", True),
        ("(2 * 7) % 4 = 2", False),
        ("2 * (7 % 4) = 6", False),
        ("-7 % 4 = -3", False),
        ("-2 ^ 2 = 4", True),
        ("- 2 ^ 2 = -4", False),
        ("3 -1 = 2", False),
        ("8 - 4 - 2 + 1 = 3", False),
        ("8 / 4 / 2 * 3 = 3", False),
        ("2 ^ 3 ^ 2 = 512", False),
        ("0.1 + 0.2 = 3 / 10", False),
        ("10 ^ 30 + 1 > 10 ^ 30", False),
        ("! 1 = 2 && 1 = 2", True),
        ("!(1 = 1 || 1 = 2 && 1 = 2)", True),
        ("!(1 = 2 && 1 / 0 = 1)", False),
    ],
)
def test_numbers(condition, warns):
    source = f"if {condition} then $1 else $0 endif"
    assert outcomes(source) == {"$1": 1}
    assert bool(load(source, "qunity").warnings) == warns


def test_entries():
    source = "def $one : Bit := $1 end def @flip : Bit -> Bit := @not end"
    assert outcomes(source, "$one") == outcomes(source, "one") == {"$1": 1}
    assert outcomes(source, "@flip") == outcomes(source, "flip") == {"$1": pytest.approx(1)}
    assert outcomes(source, "num_to_state{1, 1}") == {"($1, ())": 1}
    assert outcomes(TRIT, "B") == {"$B": 1}
    assert load(source, "qunity", entry="@qft{3}").input_shape.width == 3
    assert "qopt.measure" in output_of("-f", "qunity", "--entry", "$one", stdin=source)
    assert "qopt.measure" not in output_of("-f", "qunity", "--entry", "@flip", stdin=source)
    assert "did you mean @flip?" in error_of(source, "qunity", entry="@flop").message
    assert "--entry" in error_of(source, "qunity").message


def test_values_are_read_as_they_are_written():
    notation = load(TRIT, "qunity", entry="@id{List{2, Trit} * Num{2}}").input_notation
    text = "(@ListCons($C, @ListCons($B, $ListEmpty)), ($0, ($1, ())))"
    bits = notation.parse(SourceFile("input", text))
    assert (bits, notation.format(bits)) == (0b10_011_111, text)
    assert notation.parse(SourceFile("input", "($ListEmpty{2, Trit}, $num_to_state{2, 1})")) == 64
    with pytest.raises(CompileError, match="constructors"):
        notation.parse(SourceFile("input", "($ListEmpty, ($plus, ($0, ())))"))


def test_each_instance_is_one_function():
    source = """
        def @twice{#n, @f : Bit -> Bit} : Bit -> Bit := if #n = 0 then @f else
            lambda x -> x |> @twice{#n - 1, lambda y -> @f(y)} |> @twice{#n - 1, lambda z -> @f(z)}
        endif end
        @twice{40, @not}($0)"""
    module = load(source, "qunity").module
    assert len(module.ops) < 50
    assert meaning_of(find_entry(module)).run({0: 1}) == [{0: pytest.approx(1)}]


@pytest.mark.parametrize(
    "source",
    [
        "$repeated{2000, Bit, $plus}",
        "$0" + "\n|> lambda x -> @had(x)" * 5000,
        "$grover{Bit * Bit, ($plus, $plus), @and, 1000}",
    ],
    ids=["array", "steps", "rounds"],
)
def test_large_programs_print_and_read_back(source):
    text = output_of("-f", "qunity", stdin=source)
    assert len(text) < 1_000_000
    assert output_of("-f", "mlir", stdin=text) == text


def test_a_bracket_after_an_import_starts_the_final_expression(write):
    write("swap.qunity", "def @f : Bit * Bit -> Bit * Bit := lambda (a, b) -> (b, a) end")
    main = 'import "swap.qunity" entry @f as @f : Bit * Bit -> Bit * Bit\n($1, $0) |> @f'
    assert outcomes(write("main.qunity", main)) == {"($0, $1)": pytest.approx(1)}


def test_imports_can_be_controlled_and_inverted(write):
    write("turn.qunity", "def @turn : Bit -> Bit := u3{1, 2, 3} end")
    write("lose.qunity", "def @lose : Bit * Bit -> Bit := @and end")
    main = """
        def @main : Bit * Bit -> Bit :=
            lambda (c, t) -> ctrl c [$0 -> (c, @turn(t)); $1 -> (c, @adjoint{Bit, Bit, @turn}(t))]
            |> @lose
        end"""
    imports = """
        import "turn.qunity" entry @turn as @turn : Bit -> Bit
        import "lose.qunity" entry @lose as @lose : Bit * Bit -> Bit"""
    local = "def @turn : Bit -> Bit := u3{1, 2, 3} end def @lose : Bit * Bit -> Bit := @and end"
    wanted = meaning_of(find_entry(load(local + main, "qunity", entry="@main").module))
    module = load(write("main.qunity", imports + main), entry="@main").module
    for stage in (module, after(module, "lower-to-gate")):
        verdict = compare(wanted, meaning_of(find_entry(stage)))
        assert verdict, verdict
    inverted = write("inverted.qunity", imports + "\n$0 |> lambda @lose(x) -> x")
    assert "@lose discards" in error_of(inverted).message
    mistyped = write("mistyped.qunity", imports.replace("Bit * Bit", "Maybe{Bit}") + main)
    assert "which is not Maybe{Bit}" in error_of(mistyped, entry="@lose").message


@pytest.mark.parametrize(
    ("name", "value", "chance"),
    [
        ("grover", "($1, ($0, $1))", 121 / 128),
        ("deutsch", "($0, $1)", 1),
        ("qutrit", "$Amber", 1 / 3),
        ("retry", "($0, $0)", 27 / 64),
        ("lists", "@ListCons($1, @ListCons($0, $ListEmpty))", 14641 / 16807),
        ("order_finding", "($0, ($0, ($0, ($1, ($0, ())))))", 1 / 4),
    ],
)
def test_examples(name, value, chance):
    text = (EXAMPLES / "qunity" / f"{name}.qunity").read_text()
    assert outcomes(text)[value] == pytest.approx(chance)
