// The Hadamard gates around the wait must stay. The two X gates cancel.
func.func @ramsey(%q: !gate.qubit, %time: i32) -> !gate.qubit {
  %twice = arith.addi %time, %time : i32
  gate.h %q
  lab.wait %q for %twice
  gate.h %q
  gate.x %q
  gate.x %q
  func.return %q : !gate.qubit
}

rig.func @flip (%b: bit) {
  %flipped = rig.direct_sum %b : bit
  case 0 -> 1 do {
    rig.yield
  }
  case 1 -> 0 do {
    rig.yield
  }
  rig.yield %flipped
}
