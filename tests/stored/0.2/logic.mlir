// {"input": "1101", "outcomes": {"1100": 0.5, "1101": 0.5}}
builtin.module {
  func.func @main(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit, %3: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
    %4 = gate.alloc
    gate.conjugate {
      logic.flip %4 by (%0, %1, %2) attributes {qopt.origin = "@main"} {
      ^bb0(%5: i1, %6: i1, %7: i1):
        %8 = logic.and %6, %7
        %9 = logic.not %6
        %10 = logic.not %7
        %11 = logic.and %9, %10
        %12 = logic.xor %8, %11
        %13 = logic.not %12
        %14 = logic.and %5, %13
        %15 = logic.xor %8, %14
        logic.yield %15
      }
    } around {
      gate.h %3 ctrl(%4) {qopt.origin = "@had"}
    }
    gate.release zero %4
    func.return %0, %1, %2, %3 : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
  }
}

