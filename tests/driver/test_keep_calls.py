"""`--keep-calls`, from each language to each target."""

import json
import math
import re
from collections import Counter
from xml.etree import ElementTree

import pyqir
import pytest
import qirrunner
from fuzz import qiskit_meaning
from fuzz.differential import Case
from helpers import circuit_of, load, output_of, qopt
from qiskit import qasm3

from xdsl_qopt import compile_string
from xdsl_qopt.backends.placement import unrolled
from xdsl_qopt.backends.stats import statistics
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import circuit_meaning

ALL = ("--keep-calls", "--inline-below=0")

STEP = """
type Three := Bit * (Bit * Bit) end
def @step : Three -> Three := lambda (a, (b, c)) ->
    let (a, (b, c)) = (u3{1, 2, 3}(a), @cx(b, c)) in
    let ((a, b), c) = (@cx(a, b), c) in
    let (b, (c, a)) = (u3{2, 1, 1}(b), @cx(c, a)) in (a, (b, u3{3, 1, 2}(c)))
end
def $zero : Three := ($0, ($0, $0)) end
"""
SEARCH = """$grover{
    Num{BITS}, $repeated{BITS, Bit, $plus}, @equals{Num{BITS}, $num_to_state{BITS, 5}}, ROUNDS
}"""

REPEATS = {
    "for": ("qunity", STEP + "$zero |> for #i in 0..ROUNDS do @step endfor"),
    "recursive expression": (
        "qunity",
        STEP
        + "def $f{#n} : Three := if #n > 0 then @step($f{#n - 1}) else $zero endif end $f{ROUNDS}",
    ),
    "step first": (
        "qunity",
        STEP
        + """def @f{#n} : Three -> Three :=
            lambda x -> if #n = 0 then x else let y = @step(x) in @f{#n - 1}(y) endif
        end @f{ROUNDS}($zero)""",
    ),
    "step last": (
        "qunity",
        STEP
        + """def @f{#i, #n, @g : Three -> Three} : Three -> Three :=
            if #i < #n then lambda x -> @f{#i + 1, #n, @g}(x) |> @g else lambda x -> x endif
        end @f{0, ROUNDS, @step}($zero)""",
    ),
    "pi": (
        "pi",
        """def turn : 2 * 2 * 2 <-> 2 * 2 * 2 = ccx ; swap* ; assocr* ; id * cx ; swap+ * id
        def main = repeat ROUNDS turn""",
    ),
    "qpi": ("qpi", "def main = repeat ROUNDS (ccx >>> H *** H *** X >>> id *** cx)"),
    "iflet": (
        "iflet",
        """gate Step = if let |1> x |1> x |-> then -1; if let |+> x |1> x id then ph(0.3) x id;
            if let id x |-> x |0> then ph(1.1) x id,
        Step ^ ROUNDS""",
    ),
    "spm": (
        "spm",
        """iso step : B * (B * B) <-> B * (B * B) = { | (a, (b, c)) <->
            let h = had a in let (x, y) = cnot (h, b) in let g = had y in
            let (u, v) = cnot (g, c) in let (w, z) = cnot (v, x) in let k = had z in (k, (w, u)) }
        iso main : B * (B * B) <-> B * (B * B) = repeat ROUNDS step""",
    ),
    "pqk": (
        "pqk",
        """def step = box[Qubit * (Qubit * Qubit)] (lift \\(a, (b, c)) : Qubit * (Qubit * Qubit).
            let (a, b) = apply(CNOT, (apply(T, apply(H, a)), b)) in
            let (b, c) = apply(CNOT, (apply(H, b), c)) in
            let (c, a) = apply(CNOT, (apply(T, c), a)) in (a, (b, c)))
        def main = repeat[ROUNDS] step""",
    ),
}


def repeating(name, rounds):
    language, source = REPEATS[name]
    return source.replace("ROUNDS", str(rounds)), language


def search(bits, rounds):
    return SEARCH.replace("ROUNDS", str(rounds)).replace("BITS", str(bits))


def assert_equal(first, second):
    verdict = compare(circuit_meaning(first), circuit_meaning(second), measured=first.measured)
    assert verdict, verdict.describe(("kept", "flat"))


@pytest.mark.parametrize("name", REPEATS)
def test_a_repeated_step_is_a_loop_that_means_the_same(name):
    module = load(*repeating(name, 19)).module
    assert_equal(circuit_of(module, keep_calls=True, inline_below=0), circuit_of(module))
    printed = compile_string(*repeating(name, 10**12), keep_calls=True, level=0).qasm()
    assert re.search(r"^for int\[\d+\] i in \[1:\d{10,}\]", printed, re.MULTILINE)
    assert printed.count("\n") < 1000


@pytest.mark.parametrize("name", REPEATS)
def test_too_many_rounds_are_refused_with_the_way_out(name):
    source, language = repeating(name, 10**12)
    done = qopt("-f", language, "-t", "stats", stdin=source)
    assert (done.status, "--limit-gates" in done.err, "--keep-calls" in done.err) == (1, True, True)


@pytest.mark.parametrize(
    ("condition", "start", "stride", "rounds"),
    [("#n > 3", 40, 1, 37), ("#n >= 2", 41, 2, 20), ("#n != 5", 62, 3, 19), ("0 < #n", 61, 3, 21)],
)
def test_recursion_runs_as_often_as_it_says(condition, start, stride, rounds):
    source = f"""
    def $f{{#n}} : Num{{6}} :=
        if {condition} then @increment{{6}}($f{{#n - {stride}}}) else $num_to_state{{6, 0}} endif
    end $f{{{start}}}"""
    assert compile_string(source, "qunity").outcomes() == {f"{rounds:06b}"[::-1]: 1}


def test_a_step_that_uses_the_counter_is_no_loop():
    source = """def $f{#n} : Num{8} :=
        if #n > 0 then @add_const{8, #n}($f{#n - 1}) else $num_to_state{8, 0} endif
    end $f{20}"""
    assert compile_string(source, "qunity", level=0).outcomes() == {f"{210:08b}"[::-1]: 1}


def test_a_flat_circuit_is_refused_for_its_size_in_the_gate_set():
    flags = "-f", "qunity", "-t", "stats", "--limit-gates=4000", "-O0"
    source = "def @f : Num{8} * Num{8} -> Num{8} * Num{8} := @power{60, @rev_adder{8}} end"
    assert qopt(*flags, "--entry=@f", stdin=source).status == 0
    assert "--keep-calls" in qopt(*flags, "--entry=@f", "--gate-set=cx", stdin=source).err


@pytest.mark.parametrize("seed", range(100, 112))
def test_random_programs_are_equal_kept_and_flat_and_count_as_unrolled(seed):
    module = Case.of("calls", seed).load().module
    kept = circuit_of(module, keep_calls=True, inline_below=0, gate_set="cx", level=1)
    assert_equal(kept, circuit_of(module, level=0))
    counted, written = statistics(kept), statistics(unrolled(kept))
    for field in ("qubits", "by_kind", "measurements", "resets", "conditionals"):
        assert getattr(counted, field) == getattr(written, field)
    assert counted.depth >= written.depth


def test_counts_are_those_of_the_printed_program():
    flags = "-f", "qunity", "--gate-set=cx", *ALL
    circuit = qasm3.loads(output_of(*flags, "-t", "qasm3", stdin=search(4, 3)))
    counted = json.loads(output_of(*flags, "-t", "stats", "--json", stdin=search(4, 3)))
    (loop,) = circuit.get_instructions("for_loop")
    rounds, _, body = loop.operation.params
    (call,) = body.data
    inside = call.operation.definition.count_ops()
    assert counted["cx"] == circuit.count_ops().get("cx", 0) + len(rounds) * inside["cx"] > 0
    assert (counted["qubits"], counted["depth_is_bound"]) == (circuit.num_qubits, True)


def test_a_failure_in_an_early_round_is_not_forgotten():
    source = """
    def @check : Bit * Bit -> Bit * Bit :=
        lambda (a, b) -> let ($0, b) = @cx(u3{pi / 3, 0, 0}($0), b) in (@had(a), b)
    end ($plus, $plus) |> for #i in 0..4 do @check endfor"""
    printed = output_of("-f", "qunity", "-t", "qasm3", *ALL, stdin=source)
    assert "for int" in printed
    like = circuit_meaning(circuit_of(load(source, "qunity").module))
    meaning = qiskit_meaning.meaning_of_circuit(
        qasm3.loads(printed), like, measured=True, keeps_phase=False, leak=0
    )
    chance = sum(abs(x) ** 2 for state in meaning.run({0: 1}) for x in state.values())
    assert chance == pytest.approx(0.75**4)
    assert sampled(output_of("-f", "qunity", "-t", "qir", *ALL, stdin=source))[
        "error"
    ] == pytest.approx(1 - 0.75**4, abs=0.1)


def sampled(text, shots=400):
    module, handler = pyqir.Module.from_ir(pyqir.Context(), text), qirrunner.OutputHandler()
    assert module.verify() is None
    qirrunner.run_bytes(module.bitcode, shots=shots, rng_seed=7, output_fn=handler.handle)
    chances = Counter()
    for shot in handler.get_output().split("START")[1:]:
        out, err = ("".join(re.findall(rf"RESULT\t(\d)\t{x}\[", shot)) for x in ("out", "err"))
        chances["error" if "1" in err else out] += 1 / shots
    return chances


def test_qir_has_functions_and_loops_only_where_they_are_allowed():
    flags = "-f", "qunity", "-t", "qir", *ALL
    text = output_of(*flags, stdin=search(4, 3))
    for part in ('"ir_functions", i1 true', '"backwards_branching", i2 1', "adaptive_profile"):
        assert part in text
    assert sampled(text)["1010"] > 0.9
    for flag in ("--qir-profile=base", "--platform=quantinuum"):
        flat = output_of(*flags, flag, stdin=search(4, 3))
        assert (flat.count("define "), "backwards_branching" in flat) == (1, False)


def test_the_call_tree_in_each_form():
    compiled = compile_string(search(40, 823549), "qunity", keep_calls=True, gate_set="cx", level=1)
    found = compiled.stats()
    tree = found.call_tree
    step = tree.children[0]
    assert step.name.startswith("grover_iter")
    assert 823547 <= step.calls <= 823549
    assert (tree.cx, tree.t, tree.qubits) == (found.cx, found.t, found.qubits)
    for _, node in tree.walk():
        assert not node.children or node.cx == sum(child.cx for child in node.children)
    assert sum(each.cx for each in found.by_definition.values()) == found.cx
    assert f"calls {step.calls:,};" in compiled.flame()


def test_a_search_for_a_key_is_counted_but_not_drawn():
    def cx(rounds):
        source = search(6, rounds)
        return compile_string(source, "qunity", keep_calls=True, gate_set="cx", level=0).stats().cx

    assert cx(2**128) - cx(2**127) == 2**107 * (cx(2**21) - cx(2**20)) > 0
    done = qopt("-f", "qunity", "-t", "text", "--keep-calls", stdin=search(6, 2**64))
    assert (done.status, "no calls or loops" in done.err) == (1, True)


def test_names_stay_text():
    name = "<script>&]]>\\22\\01"
    source = f"""
    func.func private @"{name}"(%a: !gate.qubit) {{
      gate.h %a
      func.return
    }}
    func.func @main(%a: !gate.qubit, %b: !gate.qubit) {{
      gate.call @"{name}"(%a)
      gate.call @"{name}"(%b)
      func.return
    }}"""
    picture = ElementTree.fromstring(output_of(*ALL, "-t", "flame", stdin=source))
    assert '<script>&]]>"?' in [each.text for each in picture.iter()]
    assert qasm3.loads(output_of(*ALL, "-t", "qasm3", stdin=source)).count_ops() == {"script": 2}
    table = output_of(*ALL, "-t", "stats", "--by-definition", stdin=source)
    assert re.search(r'^  <script>&]]>"\? +2 +1 +2 +0 +0$', table, re.MULTILINE)


def test_precision_counts_every_round():
    def t_per_round(rounds):
        source, language = repeating("iflet", rounds)
        settings = {"gate_set": "clifford+t", "precision": 1e-2, "inline_below": 0, "level": 1}
        return compile_string(source, language, keep_calls=True, **settings).stats().t / rounds

    # Gridsynth takes about three T gates for each bit of precision.
    assert t_per_round(1 << 20) - t_per_round(4) > 2 * 18


def test_rounds_that_merge_cost_what_one_does():
    source = (
        "def @f : Bit * Bit -> Bit * Bit := @controlled{@power{1000003, u3{0.1, 0.2, 0.3}}} end"
    )
    assert (
        compile_string(source, "qunity", entry="@f", keep_calls=True, gate_set="cx").stats().cx == 2
    )
    source = "(if let |1> x |1> then ph(0.001)) ^ 3000001"
    (angle,) = re.findall(r"cp\((.*)\)", compile_string(source, "iflet", keep_calls=True).qasm())
    assert float(angle) == pytest.approx(math.remainder(3000.001, math.tau))


def test_calls_are_given_up_where_constants_fold_them_away():
    source = "(@had($0), $num_to_state{12, 0}) |> @power{9, @controlled{@add_const{12, 1365}}}"
    kept, flat = (
        compile_string(source, "qunity", gate_set="cx", keep_calls=k).stats() for k in (True, False)
    )
    assert kept.cx <= 1.1 * flat.cx


def test_a_closed_program_is_held_against_the_flat_one_for_longer():
    source = """def @s : Num{4} * Num{4} -> Num{4} * Num{4} :=
        lambda ab -> let (a, b) = @rev_adder(ab) in (@qft(b), a)
    end ($plus, (3, 5)) |> @controlled{@power{24, @s}}"""
    settings = {"gate_set": "cx", "inline_below": 8}
    kept, flat = (compile_string(source, "qunity", keep_calls=k, **settings) for k in (True, False))
    assert kept.stats().cx <= 1.1 * flat.stats().cx


def test_a_definitions_ancillas_count_towards_the_qubits():
    source = "def @f : Num{7} -> Num{7} := @power{400, @add_const{7, 43}} end"
    settings = {"entry": "@f", "keep_calls": True, "inline_below": 16, "level": 1}
    assert compile_string(source, "qunity", **settings).stats().qubits > 9
    narrow = compile_string(source, "qunity", max_qubits=9, gate_set="cx", **settings).stats()
    assert (narrow.qubits <= 9, narrow.depth_is_bound) == (True, True)


def test_a_step_that_permutes_its_qubits_needs_no_swaps():
    source = """def @f : Bit * (Bit * (Bit * Bit)) -> Bit * (Bit * (Bit * Bit)) :=
        @controlled{@power{14, lambda (a, (b, c)) -> (b, (c, u3{1, 2, 3}(a)))}}
    end"""
    module = load(source, "qunity", entry="@f").module
    kept, flat = (circuit_of(module, keep_calls=k, inline_below=0, level=0) for k in (True, False))
    assert_equal(kept, flat)
    assert statistics(kept).depth_is_bound
    assert statistics(kept).by_kind["cswap"] == statistics(flat).by_kind["cswap"] == 2
