// {"input": null, "outcomes": {"0000": 0.5476, "0001": 0.023104, "0010": 0.121104, "0011": 0.0576, "0100": 0.02704, "0101": 0.02704, "0110": 0.02304, "0111": 0.02304, "1000": 0.028971429, "1001": 0.023067429, "1010": 0.030781714, "1011": 0.024685714, "1100": 0.011588571, "1101": 0.011588571, "1110": 0.009874286, "1111": 0.009874286}}
builtin.module {
  func.func @main() -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) attributes {qopt.measure} {
    %0 = gate.alloc
    gate.ry(0.36901011956554536 pi) %0 {qopt.origin = "@prepare"}
    %1 = gate.alloc
    gate.ry(0.3590170359713761 pi) %1 ctrl(not %0) {qopt.origin = "@prepare"}
    %2 = gate.alloc
    %3 = gate.alloc
    logic.flip %2, %3 by (%0, %1) attributes {qopt.origin = "@select"} {
    ^bb0(%4: i1, %5: i1):
      %6 = logic.not %5
      %7 = logic.and %4, %6
      %8 = logic.xor %7, %4
      %9 = logic.xor %8, %5
      logic.yield %7, %9
    }
    gate.ry(-0.3590170359713761 pi) %1 ctrl(not %0) {qopt.origin = "@prepare"}
    gate.ry(-0.36901011956554536 pi) %0 {qopt.origin = "@prepare"}
    gate.phase(1 pi) {qopt.origin = "@reflect"}
    gate.phase(1 pi) ctrl(not %1, not %0) {qopt.origin = "@reflect"}
    gate.conjugate {
      gate.ry(0.36901011956554536 pi) %0 {qopt.origin = "@prepare"}
      gate.ry(0.3590170359713761 pi) %1 ctrl(not %0) {qopt.origin = "@prepare"}
    } around {
      gate.control ctrl(not %0) {
        gate.control ctrl(not %1) {
          gate.phase(1 pi) ctrl(%2) {qopt.origin = "@each"}
          gate.phase(1 pi) ctrl(%3) {qopt.origin = "@each"}
        }
        gate.x %3 ctrl(%1) {qopt.origin = "@each"}
      }
      gate.control ctrl(%0) {
        gate.x %2 ctrl(%1) {qopt.origin = "@select"}
        gate.x %2 {qopt.origin = "@select"}
      }
    }
    gate.phase(1 pi) {qopt.origin = "@reflect"}
    gate.phase(1 pi) ctrl(not %1, not %0) {qopt.origin = "@reflect"}
    gate.conjugate {
      gate.ry(0.36901011956554536 pi) %0 {qopt.origin = "@prepare"}
      gate.ry(0.3590170359713761 pi) %1 ctrl(not %0) {qopt.origin = "@prepare"}
    } around {
      gate.control ctrl(not %0) {
        gate.control ctrl(not %1) {
          gate.phase(1 pi) ctrl(%2) {qopt.origin = "@each"}
          gate.phase(1 pi) ctrl(%3) {qopt.origin = "@each"}
        }
        gate.x %3 ctrl(%1) {qopt.origin = "@each"}
      }
      gate.control ctrl(%0) {
        gate.x %2 ctrl(%1) {qopt.origin = "@select"}
        gate.x %2 {qopt.origin = "@select"}
      }
    }
    gate.phase(1 pi) {qopt.origin = "@reflect"}
    gate.phase(1 pi) ctrl(not %1, not %0) {qopt.origin = "@reflect"}
    func.return %0, %1, %2, %3 : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
  }
}

