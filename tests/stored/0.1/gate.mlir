// {"input": null, "outcomes": {"0": 0.75, "1": 0.25}}
builtin.module {
  func.func @main() -> !gate.qubit attributes {qopt.origin = "main", qopt.measure} {
    %0 = gate.bit "lifted"
    %1 = gate.bit "lifted"
    %2 = gate.alloc
    gate.ry(0.3333333333333333 pi) %2 {qopt.origin = "main"}
    %3 = gate.alloc
    gate.h %3 {qopt.origin = "bell"}
    %4 = gate.alloc
    gate.x %4 ctrl(%3) {qopt.origin = "bell"}
    gate.x %3 ctrl(%2) {qopt.origin = "teleport"}
    gate.h %2 {qopt.origin = "teleport"}
    gate.measure %2 -> %0
    gate.release discard %2
    gate.measure %3 -> %1
    gate.release discard %3
    %5 = gate.read %1
    scf.if %5 {
      gate.x %4 {qopt.origin = "teleport"}
    }
    %6 = gate.read %0
    scf.if %6 {
      gate.phase(1 pi) ctrl(%4) {qopt.origin = "teleport"}
    }
    func.return %4 : !gate.qubit
  }
}

