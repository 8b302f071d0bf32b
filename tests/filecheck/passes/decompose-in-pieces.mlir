// RUN: qopt %s -p 'decompose-in-pieces{shortest=1}' | filecheck %s

// The second Toffoli is the first on other qubits, so it gets the same gates. Its control on 0
// stands between X gates.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit, %e: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %c ctrl(%a, %b)
  gate.x %e ctrl(%c, not %d)
  func.return %a, %b, %c, %d, %e : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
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
// CHECK-NEXT:   gate.x %d
// CHECK-NEXT:   gate.h %e
// CHECK-NEXT:   gate.x %e ctrl(%d)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%e)
// CHECK-NEXT:   gate.x %e ctrl(%c)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%e)
// CHECK-NEXT:   gate.x %e ctrl(%d)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%e)
// CHECK-NEXT:   gate.x %e ctrl(%c)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%e)
// CHECK-NEXT:   gate.h %e
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%c)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%d)
// CHECK-NEXT:   gate.x %d ctrl(%c)
// CHECK-NEXT:   gate.phase(-0.25 pi) ctrl(%d)
// CHECK-NEXT:   gate.x %d ctrl(%c)
// CHECK-NEXT:   gate.x %d
// CHECK-NEXT:   func.return %a, %b, %c, %d, %e
