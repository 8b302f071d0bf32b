// RUN: qopt %s -p temporary-ands | filecheck %s
// RUN: qopt %s -p 'temporary-ands{max-qubits=3}' | filecheck %s --check-prefix=NARROW

// Both Toffoli gates read one AND, whose uncomputation measure-ands can replace.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) {
  gate.x %c ctrl(%a, %b)
  gate.h %c
  gate.x %c ctrl(%a, not %b)
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.x %c ctrl(%0)
// CHECK-NEXT:   gate.h %c
// CHECK-NEXT:   gate.x %0 ctrl(%a)
// CHECK-NEXT:   gate.x %c ctrl(%0)
// CHECK-NEXT:   gate.x %0 ctrl(%a, not %b)
// CHECK-NEXT:   gate.release zero %0

// NARROW-LABEL: func.func @main
// NARROW-NEXT:   gate.x %c ctrl(%a, %b)
// NARROW-NEXT:   gate.h %c
// NARROW-NEXT:   gate.x %c ctrl(%a, not %b)
