// RUN: qopt %s -p expand-controls --split-input-file | filecheck %s

// Two Toffolis that undo each other take three CX each, whatever lies between.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %c ctrl(%a, %b)
  gate.x %d ctrl(%c)
  gate.x %c ctrl(%a, %b)
  func.return %a, %b, %c, %d : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %c
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.h %c
// CHECK-NEXT:   gate.x %d ctrl(%c)
// CHECK-NEXT:   gate.h %c
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.h %c
// CHECK-NEXT:   func.return %a, %b, %c, %d

// -----

// A phase before a measurement cannot be seen.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) attributes {qopt.measure} {
  gate.phase(0.25 pi) ctrl(%a, %b)
  gate.x %b ctrl(%a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   func.return %a, %b
