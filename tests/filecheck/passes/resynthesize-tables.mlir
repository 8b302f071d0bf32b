// RUN: qopt %s -p resynthesize-tables --split-input-file | filecheck %s

// These two phases together depend only on the three parities of pairs.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  gate.phase(0.5 pi) ctrl(%a, %b, %c)
  gate.phase(0.5 pi) ctrl(not %a, not %b, not %c)
  func.return %a, %b, %c : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.phase(0.125 pi)
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.rz(-0.25 pi) %b
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.rz(-0.25 pi) %c
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.rz(-0.25 pi) %c
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   func.return %a, %b, %c
