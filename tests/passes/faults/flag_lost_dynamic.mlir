builtin.module {
  func.func @main() -> (!gate.qubit, !gate.qubit, !gate.qubit) attributes {qopt.measure} {
    %0 = gate.alloc
    gate.h %0
    %1 = gate.alloc
    gate.h %1
    %2 = gate.alloc
    gate.h %2
    %3 = gate.alloc
    gate.x %3 ctrl(%0)
    gate.x %3 ctrl(%1, %2)
    %4 = gate.alloc
    gate.x %4 ctrl(%3)
    gate.release flag %4
    gate.release flag %3
    gate.h %0
    gate.h %1
    gate.h %2
    func.return %0, %1, %2 : !gate.qubit, !gate.qubit, !gate.qubit
  }
}

