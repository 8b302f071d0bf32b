// RUN: qopt %s -p decompose --split-input-file | filecheck %s

// A controlled H takes one CX, and a controlled phase two.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  gate.h %b ctrl(%a)
  gate.phase(0.25 pi) ctrl(%b, %c)
  func.return %a, %b, %c : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.ry(0.25 pi) %b
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.ry(-0.25 pi) %b
// CHECK-NEXT:   gate.phase(0.125 pi) ctrl(%b)
// CHECK-NEXT:   gate.phase(0.125 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.phase(-0.125 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   func.return %a, %b, %c

// -----

// A Toffoli takes six CX and seven T gates.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %c ctrl(%a, %b)
  func.return %a, %b, %c : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %c
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.h %c
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%a)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%b)
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%b)
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   func.return %a, %b, %c
