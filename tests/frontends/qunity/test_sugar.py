"""Our additions to the syntax, each against the paper's spelling of the same program."""

import pytest
from helpers import error_of, load, output_of

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.mixtures import distribution
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.limits import Limit, limits
from xdsl_qopt.support.source import SourceFile

TABLE = "def #t := [2, 0, 3, 1] end "
SQUARE = "def #square{#i} := #i * #i end "
AT_3 = "def $at_3{#f} : Num{4} := #f{3} end "
TREE = "type Tree{#d} := if #d = 1 then Bit else Tree{#d - 1} * Tree{#d - 1} endif end "
NTH = "def @nth{#k, @f{#i} : Bit -> Bit} : Bit -> Bit := @f{#k} end "


def meaning(source, **options):
    return meaning_of(find_entry(load(source, "qunity", **options).module))


def result(source, **options):
    program = load(source, "qunity", **options)
    ((bits, chance),) = distribution(meaning_of(find_entry(program.module)).run({0: 1})).items()
    assert chance == pytest.approx(1)
    return program.output_notation.format(bits)


@pytest.mark.parametrize(
    ("sugar", "core"),
    [
        # Literals and tuples
        ("(6 : Num{3})", "($0, ($1, ($1, ())))"),
        ("(-2 : Num{3}, 1 : Bit, 0 : Num{0})", "((($0, ($1, ($1, ()))), $1), ())"),
        ("[$plus, 1, 0,]", "($plus, ($1, ($0, ())))"),
        (TABLE + "(#t{2} - 1 : Num{2})", "($0, ($1, ()))"),
        ("def #t := [1, 2] end (#t : Array{2, Num{2}})", "(($1, ($0, ())), (($0, ($1, ())), ()))"),
        ("let [a, b] = [$0, $1] in [b, a]", "($1, ($0, ()))"),
        ("let (a, b, c) = (($0, $1), $plus) in (c, b, a)", "(($plus, $1), $0)"),
        ("match ($1, ($0, ())) [0 -> $0; 1 -> $plus; else -> $1]", "$plus"),
        # let
        ("let a = $plus in let b = $1 in let c = @not(b) in (a, c)", "($plus, $0)"),
        ("let a = $plus in let b = @not(a) in (a, b)", "let a = $plus in (a, @not(a))"),
        ("let (a, b) = ($0, $1) in let a = @had(a) in (a, b)", "($plus, $1)"),
        ("match $1 [x -> let y = $0 in (x, y, x)]", "(($1, $0), $1)"),
        ("($1, $0) |> lambda (let y = @not(x) in (y, z)) -> (z, x)", "($0, $0)"),
        ("let x = $1 in $repeated{1, Bit, let y = $0 in @not(x)}", "($0, ())"),
        # for
        ("[for #i in 0..3 do #i % 2, $1 endfor]", "($0, ($1, ($1, ($1, ($0, ($1, ()))))))"),
        (
            TABLE + "([$plus, 0] |> pmatch [for #i in 0..4 do #i -> #t{#i} endfor] : Num{2})",
            "($0, ($plus, ()))",
        ),
        (
            "let x = $plus in ctrl x [for #i in [] do 0 -> x endfor; else -> (x |> gphase{1})]",
            "$plus |> gphase{1}",
        ),
        ("$0 |> for #a, #b in [(1, 2), (3, 4)] do u3{#a, #b, 0} endfor",
         "$0 |> u3{1, 2, 0} |> u3{3, 4, 0}"),
        ("$0 |> for #i in 0..11 do u3{1 / 11, 0, 0} endfor", "$0 |> u3{1, 0, 0}"),
        ("$1 |> for #i in 3..3 do @nowhere endfor", "$1"),
        ("() |> for #i in 0..2 do lambda xs -> ($1, xs) endfor", "($1, ($1, ()))"),
        ("let (for #i in 0..3 do @not endfor)(x) = $0 in x", "$1"),
        # Lists and functions
        (TABLE + "(sum([for #x in #t do 2 ^ #x endfor]) : Num{4})", "$num_to_state{4, 15}"),
        ("def #m := [[1, 2], [3, 4]] end (#m{1, 0} : Num{2})", "$num_to_state{2, 3}"),
        (SQUARE + AT_3 + "$at_3{#square}", "$num_to_state{4, 9}"),
        (AT_3 + "($at_3{lambda #i -> #i + 1}, $at_3{5..9}, $at_3{#mod{11}})",
         "(($num_to_state{4, 4}, $num_to_state{4, 8}), $num_to_state{4, 2})"),
        ("(if is_list(1..2) && !is_list(1) then $1 else $0 endif)", "$1"),
        (NTH + "(@nth{2, @ry}($0), @nth{2, lambda #i -> @ry{#i + 1}}($0))",
         "(u3{2, 0, 0}($0), u3{3, 0, 0}($0))"),
        # Arguments that are left out
        ("@reverse($1, ($0, ()))", "($0, ($1, ()))"),
        ("(@reverse([]), @append([], $1))", "((), ($1, ()))"),
        ("@fst(@Just($1), $Nothing{Bit})", "@Just{Bit}($1)"),
        ("(@ListCons($1, $ListEmpty) : List{2, Bit})", "@ListCons{2, Bit}($1, $ListEmpty{1, Bit})"),
        ("@list_head(@ListCons($1, $ListEmpty{1, Bit}))", "$1"),
        ("$repeated{2, _, $plus} |> @adjoint{@qft}", "($0, ($0, ()))"),
        ("let @increment(x) = (4 : Num{3}) in x", "$num_to_state{3, 3}"),
        ("(@add_const{1}(@increment(1)) : Num{2})", "($1, ($1, ()))"),
        ("@keep{lambda x -> @less(x, 2)}([$1, $0])", "(($1, ($0, ())), $1)"),
        ("(1, ([$1], 1)) |> @controlled{@rev_adder}", "($1, (($1, ()), ($0, ())))"),
        ("(@snd(@rev_adder(1, 1)) : Num{2})", "($0, ($1, ()))"),
        ("@equals{($1, _)}($1, $0)", "$1"),
        (TREE + "def @depth{#d} : Tree{#d} -> Num{2} := lambda t -> #d end "
         "@depth(($0, $0), ($0, $0))", "($1, ($1, ()))"),
        ("def @log{#n} : Num{2 ^ #n} * Num{2 * #n + 1} -> Num{2} := lambda t -> #n end "
         "@log([$0, 0, 0, 0], 0)", "($0, ($1, ()))"),
    ],
)  # fmt: skip
def test_sugar_means_the_same_as_the_core(sugar, core):
    verdict = compare(meaning(sugar), meaning(core))
    assert verdict, verdict


FAULTS = [
    ("«5", "nothing settles the width of 5"),
    ("(«1 : Bit * Bit)", "expected Bit * Bit, but this is a number"),
    ("(«1 / 2 : Num{2})", "expected a whole number"),
    ("(«[0, 1] : Num{3})", "but this is an array of 2"),
    ("[$0, «()]", "() has type Unit, but Bit is expected"),
    ("[$0 «$1]", "expected ',' or ']'"),
    ("(«($0, $0, $0) : Bit * Bit)", "this is a tuple of 3"),
    ("@had(«$0 : Unit)", "$0 has type Bit, but Unit is expected"),
    ("let a = $0 in $1 |> lambda b -> («a, b)", "sees only the variables of its own pattern"),
    ("let a = $0 in let b = $0 in ctrl a [0 -> (a, b); 1 -> «(a, $0)]", "discards b"),
    ("$0 |> for #i in «3 do @not endfor", "expected a list, but this is the number 3"),
    ("$0 |> for «#i, #j in [1] do @not endfor", "2 names, but an item is the number 1"),
    ("$0 |> for #i in 0..2 «@not", "expected 'do'"),
    ("$0 |> for #i in «0..10 ^ 9 do @ry{#i} endfor", "--limit-instances"),
    ("$0 |> for #i in «0..10 ^ 999 do @not endfor", "too long"),
    ("match $0 [for #i in 0..2 do «else -> $0 endfor]", "cannot repeat else"),
    ("$0 |> pmatch [for #i in 0..2 do #i -> «$0 endfor]", "(where #i = 0) and $0 (where #i = 1)"),
    (TABLE + "(#t{«4} : Bit)", "no item 4 in a list of 4"),
    (TABLE + "(«#t + 1 : Bit)", "expected a number, but #t is the list [2, 0, 3, 1]"),
    (SQUARE + "(«#square : Bit)", "a function that still takes {#i}"),
    ("def #n := 1 end («#n{0} : Bit)", "#n takes no arguments"),
    (NTH + "@nth{1, «u3{0, 0, 0}}($0)", "expected a name that still takes 1 number"),
    ("«$Nothing", "do not settle 'a of $Nothing"),
    ("([$0] |> lambda «@concat(a, b) -> (a, b))", "do not settle #n0 and #n1"),
    ("«@less($0, $0)", "@less takes Num{#n} * Num{#n}, but is given Bit * Bit"),
    ("«@less([$0], [$0, $0])", "@less takes Array{1, Bit} * Array{1, Bit}, but is given"),
    ("«@adjoint($0)", "takes the arguments {'a, 'b, @f}"),
    ("«isometry def #n := 1 end ()", "only a program or an expression"),
]


@pytest.mark.parametrize(("marked", "cause"), FAULTS)
def test_a_fault_is_blamed_on_what_was_written(marked, cause):
    error = error_of(marked.replace("«", ""), "qunity")
    assert cause in error.message
    assert (error.span.file.is_library, error.span.start) == (False, marked.index("«"))


def test_a_fault_in_a_loop_says_in_which_round():
    error = error_of("[$0] |> for #i in 0..2 do @at{#i, @not} endfor", "qunity")
    assert error.notes[-1].message == "where #i = 1"


def test_endless_number_functions_are_refused():
    with limits({Limit.NESTING: 30}):
        source = "def #self{#f} := #f{#f} end (#self{lambda #g -> #g{#g}} : Bit)"
        assert "seems endless" in error_of(source, "qunity").message


def test_no_new_word_is_reserved():
    names = "(for, (do, (endfor, (len, (sum, (is_list, (isometry, fitting)))))))"
    source = f"""
        let {names} = ($1, ($0, ($1, ($0, ($1, ($0, ($1, $0))))))) in
        match for [do -> match endfor [endfor -> ((do, endfor), (len, isometry))]]"""
    assert result(source) == "(($1, $1), ($0, $1))"


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ("(«8 : Num{3})", "8 does not fit in 3 bits, and is taken as 0"),
        ("(«-5 : Num{3})", "-5 does not fit in 3 bits, and is taken as 3"),
        ("(«2 : Bit)", "2 does not fit in 1 bit, and is taken as 0"),
        ("«$num_to_state{2, 7}", "7 does not fit in 2 bits, and is taken as 3"),
        ("«@add_const{2, 5}(0)", "5 does not fit in 2 bits, and is taken as 1"),
        ("«@lookup{1, 2, [4, 5]}(0)", "4 does not fit in 2 bits, and is taken as 0"),
        ("(7 : Num{3}, -4 : Num{3}, @add_const{2, -3}(0))", None),
    ],
)
def test_a_constant_that_does_not_fit_draws_one_warning(source, warning):
    found = load(source.replace("«", ""), "qunity").warnings
    assert [(note.span.start, note.message) for note in found] == (
        [(source.index("«"), warning)] if warning else []
    )


def test_values_are_printed_as_literals_where_they_are_written_so():
    assert result("(5 : Num{3}, [@Just([$Nothing{Bit}])])") == "(5, [@Just([$Nothing])])"
    assert result("$num_to_state{2, 1}") == "($1, ($0, ()))"
    assert result("@negate($num_to_state{2, 1})") == "3"
    program = load("", "qunity", entry="@multiply_add{3}")
    bits = program.input_notation.parse(SourceFile("input", "(1, [0, 1, 0], 3)"))
    assert (bits, program.output_notation.format(bits)) == (0b011_010_001, "((1, 2), 3)")


def test_a_repeated_step_has_logarithmic_size():
    source = "$grover{$repeated{40, Bit, $plus}, @equals{123456789012}, 823549}"
    assert len(load(source, "qunity").module.ops) < 80
    assert result("(0 : Num{3}) |> for #i in 0..10 ^ 9 + 5 do @increment endfor") == "5"


def test_top_level_numbers_can_be_set():
    source = "def #n := 2 end def #unused := 1 end def #t := [1] end (#n : Num{#n})"
    assert result(source, defines={"n": 3}) == "3"
    assert "qunity.def" in output_of("-f", "qunity", "-D", "unused=0", stdin=source)
    with pytest.raises(AssertionError, match="-D sets t, but there is no such number"):
        output_of("-f", "qunity", "-D", "t=1", stdin=source)


HALF = "def @low : Num{2} -> Bit := lambda [x, 0] -> x end\n"


def test_a_promise_spares_the_error_bits():
    flags = "-f", "qunity", "--entry", "@low", "-t", "qasm3"
    assert "err" in output_of(*flags, stdin=HALF)
    assert "err" not in output_of(*flags, stdin="isometry " + HALF)
    assert result("isometry " + HALF + "@low(1)") == "$1"


def test_a_promise_does_not_spread_to_an_equal_definition():
    source = f"""isometry {HALF} {HALF.replace("@low", "@twin")}
        def $on{{#x, @f : Num{{2}} -> Bit}} : Bit := try @f(#x) catch 0 end
        ($on{{1, lambda x -> @low(x)}}, $on{{3, lambda x -> @twin(x)}})"""
    assert result(source) == "($1, $0)"


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("isometry def «@low : Num{2} -> Bit := lambda [x, 0] -> x end @low([0, $plus])",
         "@low is promised never to fail, but it fails on the bits 01"),
        ("isometry def «$x : Bit := let 0 = $plus in $0 end try $x catch $1",
         "$x is promised never to fail, but it fails"),
        ("isometry def «@f : Bit -> Bit := lambda x -> ctrl () [] end @f($0)", "on the bits 0"),
        ("isometry def «@f : Bit -> Bit := lambda 0 -> 0 end let @f(x) = $1 in x",
         "when run backwards on the bits 1"),
        ("(6 : Num{3}) |> «@mod_mul_const{5, 2}",
         "@mod_mul_const is promised never to fail, but it fails on the bits 011"),
    ],
)  # fmt: skip
def test_a_run_checks_the_promise(marked, message):
    with pytest.raises(CompileError) as caught:
        meaning(marked.replace("«", "")).run({0: 1})
    assert message in caught.value.message
    assert caught.value.span.start == marked.index("«")
