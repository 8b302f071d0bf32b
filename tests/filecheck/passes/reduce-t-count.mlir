// RUN: qopt %s -p reduce-t-count --split-input-file | filecheck %s

// Both T gates turn about the same axis, which no parity shows through the Hadamard gates.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.phase(0.25 pi) ctrl(%a)
  gate.h %a
  gate.x %a ctrl(%b)
  gate.h %a
  gate.phase(0.25 pi) ctrl(%a)
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.x %a ctrl(%b)
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.phase(0.5 pi) ctrl(%a)
// CHECK-NEXT:   func.return

// -----

// Eight T gates on the parities of four qubits that include the last: seven others do the same.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) {
  gate.phase(0.25 pi) ctrl(%d)
  gate.x %d ctrl(%a)
  gate.phase(0.25 pi) ctrl(%d)
  gate.x %d ctrl(%b)
  gate.phase(0.25 pi) ctrl(%d)
  gate.x %d ctrl(%a)
  gate.phase(0.25 pi) ctrl(%d)
  gate.x %d ctrl(%c)
  gate.phase(0.25 pi) ctrl(%d)
  gate.x %d ctrl(%a)
  gate.phase(0.25 pi) ctrl(%d)
  gate.x %d ctrl(%b)
  gate.phase(0.25 pi) ctrl(%d)
  gate.x %d ctrl(%a)
  gate.phase(0.25 pi) ctrl(%d)
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-COUNT-7: gate.phase(0.25 pi)
// CHECK-NOT: 0.25 pi
// CHECK: func.return
