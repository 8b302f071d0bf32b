builtin.module {
  func.func @main(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit, %3: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
    %4 = gate.alloc
    gate.x %4 ctrl(%0, %3)
    %5 = gate.alloc
    gate.x %5 ctrl(%1, %2)
    gate.x %5 ctrl(%4)
    %6 = gate.alloc
    gate.x %6 ctrl(%4)
    %7 = gate.alloc
    gate.x %7 ctrl(%6)
    gate.x %2 ctrl(%6)
    gate.phase(1 pi) ctrl(%3, %1, %0, %2)
    gate.release flag %5
    gate.release flag %7
    gate.release flag %4
    gate.phase(0.25 pi) ctrl(%3, %0)
    gate.release flag %6
    func.return %0, %1, %2, %3 : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
  }
}

