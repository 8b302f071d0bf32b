// {"input": null, "outcomes": {"00010": 0.002442017, "00101": 0.120180856, "01011": 0.011659164, "01100": 0.573791382, "10000": 0.001006802, "10110": 0.049548515, "11001": 0.004806874, "11111": 0.236564391}}
builtin.module {
  func.func private @round(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
    gate.ry(0.10610329539459688 pi) %0 {qopt.origin = "@at"}
    gate.ry(0.21220659078919377 pi) %1 {qopt.origin = "@at"}
    gate.ry(0.3183098861837907 pi) %2 {qopt.origin = "@at"}
    func.return %0, %1, %2 : !gate.qubit, !gate.qubit, !gate.qubit
  }
  func.func @main() -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) attributes {qopt.measure} {
    %0 = gate.alloc
    gate.x %0 {qopt.origin = "@at"}
    gate.ry(0.10610329539459688 pi) %0 {qopt.origin = "@at"}
    %1 = gate.alloc
    gate.ry(0.21220659078919377 pi) %1 {qopt.origin = "@at"}
    %2 = gate.alloc
    gate.x %2 {qopt.origin = "@at"}
    gate.ry(0.3183098861837907 pi) %2 {qopt.origin = "@at"}
    %3 = arith.constant 0 : index
    %4 = arith.constant 5 : index
    %5 = arith.constant 1 : index
    scf.for %6 = %3 to %4 step %5 {
      gate.call @round(%0, %1, %2)
    }
    %7 = gate.alloc
    %8 = gate.alloc
    gate.x %7 ctrl(%0) {qopt.origin = "@lookup"}
    gate.x %7 ctrl(%2) {qopt.origin = "@lookup"}
    gate.x %7 {qopt.origin = "@lookup"}
    gate.x %8 ctrl(not %0, %2) {qopt.origin = "@lookup"}
    gate.x %8 ctrl(%1) {qopt.origin = "@lookup"}
    func.return %0, %1, %2, %7, %8 : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
  }
}

