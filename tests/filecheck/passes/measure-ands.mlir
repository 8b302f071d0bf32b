// RUN: qopt %s -p measure-ands --split-input-file | filecheck %s

// The second Toffoli becomes a measurement and a conditional CZ.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  %t = gate.alloc
  gate.x %t ctrl(%a, %b)
  gate.h %c ctrl(%t)
  gate.x %t ctrl(%a, %b)
  gate.release zero %t
  func.return %a, %b, %c : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.bit
// CHECK-NEXT:   %1 = gate.alloc
// CHECK-NEXT:   gate.x %1 ctrl(%a, %b)
// CHECK-NEXT:   gate.h %c ctrl(%1)
// CHECK-NEXT:   gate.h %1
// CHECK-NEXT:   gate.measure %1 -> %0
// CHECK-NEXT:   %2 = gate.read %0
// CHECK-NEXT:   scf.if %2 {
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%a, %b)
// CHECK-NEXT:   gate.x %1
// CHECK-NEXT:   }
// CHECK-NEXT:   gate.release zero %1
// CHECK-NEXT:   func.return %a, %b, %c
