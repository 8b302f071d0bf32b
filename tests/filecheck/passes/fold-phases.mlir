// RUN: qopt %s -p fold-phases --split-input-file | filecheck %s

// Both T gates act on the XOR of a and b, and make one S.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.x %b ctrl(%a)
  gate.phase(0.25 pi) ctrl(%b)
  gate.x %b ctrl(%a)
  gate.x %a ctrl(%b)
  gate.phase(0.25 pi) ctrl(%a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.phase(0.5 pi) ctrl(%b)
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.x %a ctrl(%b)
// CHECK-NEXT:   func.return %a, %b

// -----

// An H starts a new value.
func.func @main(%a: !gate.qubit) -> (!gate.qubit) {
  gate.phase(0.25 pi) ctrl(%a)
  gate.h %a
  gate.phase(0.25 pi) ctrl(%a)
  func.return %a : !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%a)
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%a)
// CHECK-NEXT:   func.return %a
