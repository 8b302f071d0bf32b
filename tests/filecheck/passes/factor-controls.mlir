// RUN: qopt %s -p factor-controls --split-input-file | filecheck %s

// One Toffoli and two CX do the work of two Toffolis.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %d ctrl(%a, %b)
  gate.x %d ctrl(%a, %c)
  func.return %a, %b, %c, %d : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %b ctrl(%c)
// CHECK-NEXT:   gate.x %d ctrl(%a, %b)
// CHECK-NEXT:   gate.x %b ctrl(%c)
// CHECK-NEXT:   func.return %a, %b, %c, %d

// -----

// A read of the target keeps them apart.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %d ctrl(%a, %b)
  gate.phase(0.25 pi) ctrl(%d)
  gate.x %d ctrl(%a, %c)
  func.return %a, %b, %c, %d : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %d ctrl(%a, %b)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%d)
// CHECK-NEXT:   gate.x %d ctrl(%a, %c)
// CHECK-NEXT:   func.return %a, %b, %c, %d
