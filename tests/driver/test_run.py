import json

import pytest

from xdsl_qopt.driver.run import status

BELL = """
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.h %a
  gate.y %b ctrl(%a)
  func.return
}
"""

HALF_OF_A_PAIR_OR_AN_ERROR = """
func.func @main() -> !gate.qubit attributes {qopt.measure} {
  %a = gate.alloc
  %b = gate.alloc
  %f = gate.alloc
  gate.h %a
  gate.x %b ctrl(%a)
  gate.h %f ctrl(%a)
  gate.release flag %f
  gate.release discard %b
  func.return %a : !gate.qubit
}
"""

SUCCESSOR = """
def @next : Maybe{Bit} -> Maybe{Bit} := pmatch [
    $Nothing{Bit} -> @Just{Bit}($0);
    @Just{Bit}($0) -> @Just{Bit}($1)
] end
@Just{Bit}($plus) |> @next
"""


@pytest.fixture
def run(write, capsys):
    def run(source, *flags, name="test.mlir", expect=0):
        assert status([str(write(name, source)), *flags]) == expect
        captured = capsys.readouterr()
        return captured.err if expect else captured.out

    return run


def test_outcomes_have_chances_and_bars(run):
    assert run(HALF_OF_A_PAIR_OR_AN_ERROR).splitlines() == [
        "0      0.500000  " + "█" * 20,
        "1      0.250000  " + "█" * 10,
        "error  0.250000  " + "█" * 10,
    ]


def test_values_are_read_and_written_in_the_source_language(run):
    closed = json.loads(run(SUCCESSOR, "--json", name="a.qunity"))
    (outcome,) = closed["outcomes"]
    assert (outcome["bits"], closed["error"]) == ("11", pytest.approx(0.5))
    assert outcome["value"].startswith("@Just")
    by_value, by_bits = (
        run(SUCCESSOR, "--entry", "@next", "--input", given, name="a.qunity")
        for given in ("@Just{Bit}($0)", "10")
    )
    assert by_value == by_bits
    assert f"{outcome['value']}  11  1.000000" in by_value


def test_an_open_program_says_which_input_it_got(run):
    assert run(BELL).startswith("input: 00 (--input picks another)\n00 ")


def test_a_pure_state_has_amplitudes(run):
    rows = [line.split()[:2] for line in run(BELL, "--input", "10", "--state").splitlines()]
    assert rows == [["input:", "10"], ["00", "0.707107"], ["11", "-0.707107i"]]


def test_a_mixed_state_has_a_density_matrix(run):
    data = json.loads(run(HALF_OF_A_PAIR_OR_AN_ERROR, "--state", "--json"))
    entries = [complex(*entry) for row in data["density"] for entry in row]
    assert entries == pytest.approx([0.5, 0, 0, 0.25])


def test_a_matrix_has_a_column_for_each_input(run):
    data = json.loads(run(BELL, "--matrix", "--json"))
    assert [each["bits"] for each in data["inputs"]] == ["00", "10", "01", "11"]
    assert [complex(*row[0]) * 2**0.5 for row in data["matrix"]] == pytest.approx([1, 0, 0, 1j])
    assert run(BELL, "--matrix").splitlines()[4].split() == [
        "11",
        "0.707107i",
        "-0.707107i",
        "0",
        "0",
    ]


def test_shots_follow_the_seed_and_the_chances(run):
    first, again, other = (
        json.loads(run(HALF_OF_A_PAIR_OR_AN_ERROR, "--shots", "10000", "--seed", seed, "--json"))
        for seed in "112"
    )
    assert first == again != other
    counts = [*(each["count"] for each in first["counts"]), first["error"]]
    assert sum(counts) == 10000
    assert counts == pytest.approx([5000, 2500, 2500], abs=250)


@pytest.mark.parametrize(
    ("source", "flags", "cause"),
    [
        (BELL, ["--input", "1"], "takes 2 bits, not 1"),
        (BELL, ["--limit-amplitudes", "1"], "--limit-amplitudes raises the limit"),
        (HALF_OF_A_PAIR_OR_AN_ERROR, ["--matrix"], "has no matrix"),
        (HALF_OF_A_PAIR_OR_AN_ERROR.replace("discard", "zero"), [], "released as zero is 1"),
        ("", [], "no public function"),
    ],
)
def test_faults_have_a_place(run, source, flags, cause):
    message = run(source, *flags, expect=1)
    assert "test.mlir:" in message
    assert cause in message
