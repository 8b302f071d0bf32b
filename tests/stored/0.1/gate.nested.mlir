// {"input": null, "outcomes": {"00": 0.333333333, "10": 0.333333333, "11": 0.333333333}}
builtin.module {
  func.func @main() -> (!gate.qubit, !gate.qubit) attributes {qopt.measure} {
    %0 = gate.alloc
    gate.ry(0.6081734479693928 pi) %0
    %1 = gate.alloc
    gate.h %1 ctrl(%0) {qopt.origin = "@had"}
    %2 = gate.alloc
    gate.swap %1, %2 ctrl(not %0) {qopt.origin = "@spread"}
    gate.release flag %2
    gate.x %0 {qopt.origin = "@next"}
    gate.x %1 ctrl(%0) {qopt.origin = "@next"}
    func.return %1, %0 : !gate.qubit, !gate.qubit
  }
}

