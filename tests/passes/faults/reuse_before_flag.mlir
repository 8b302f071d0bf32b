builtin.module {
  func.func @main(%0: !gate.qubit, %1: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
    %2 = gate.alloc
    gate.x %2 ctrl(%0, %1)
    %3 = gate.alloc
    gate.x %3 ctrl(%2)
    %4 = gate.alloc
    gate.x %4 ctrl(%0, %2, %3)
    gate.release zero %2
    gate.release zero %3
    %5 = gate.alloc
    gate.x %5 ctrl(%4)
    gate.release zero %4
    gate.release flag %5
    func.return %0, %1 : !gate.qubit, !gate.qubit
  }
}

