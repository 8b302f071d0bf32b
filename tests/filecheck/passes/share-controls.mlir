// RUN: qopt %s -p share-controls --split-input-file | filecheck %s

// The two widest gates of an increment share the AND of the low bits.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %d ctrl(%a, %b, %c)
  gate.x %c ctrl(%a, %b)
  gate.x %b ctrl(%a)
  func.return %a, %b, %c, %d : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.x %d ctrl(%c, %0)
// CHECK-NEXT:   gate.x %c ctrl(%0)
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   func.return %a, %b, %c, %d

// -----

// One CX turns the AND of a and b into that of a and not b.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  gate.h %c ctrl(%a, %b)
  gate.h %d ctrl(%a, %b)
  gate.ry(0.25 pi) %c ctrl(%a, %b)
  gate.x %d ctrl(%a, not %b)
  func.return %a, %b, %c, %d : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.ry(0.25 pi) %c
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.x %c ctrl(%0)
// CHECK-NEXT:   gate.ry(-0.25 pi) %c
// CHECK-NEXT:   gate.ry(0.25 pi) %d
// CHECK-NEXT:   gate.x %d ctrl(%0)
// CHECK-NEXT:   gate.ry(-0.25 pi) %d
// CHECK-NEXT:   gate.ry(0.25 pi) %c ctrl(%0)
// CHECK-NEXT:   gate.x %0 ctrl(%a)
// CHECK-NEXT:   gate.x %d ctrl(%0)
// CHECK-NEXT:   gate.x %0 ctrl(%a, not %b)
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   func.return %a, %b, %c, %d
