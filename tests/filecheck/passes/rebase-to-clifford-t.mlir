// RUN: qopt %s -p 'rebase-to-clifford-t{precision=0.01}' --split-input-file | filecheck %s

// A rotation by pi/4 is exact, and a CZ stays.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.rx(0.25 pi) %a
  gate.phase(1 pi) ctrl(%a, %b)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%a)
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%a, %b)
// CHECK-NEXT:   gate.phase(-0.125 pi)
// CHECK-NEXT:   func.return %a, %b

// -----

// A rotation within the precision of an exact one is rounded to it.
func.func @main(%a: !gate.qubit) -> (!gate.qubit) {
  gate.phase(0.2509765625 pi) ctrl(%a)
  func.return %a : !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%a)
// CHECK-NEXT:   gate.phase(0.00048828125 pi)
// CHECK-NEXT:   func.return %a
