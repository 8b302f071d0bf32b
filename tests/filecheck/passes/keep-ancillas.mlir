// RUN: qopt %s -p keep-ancillas --split-input-file | filecheck %s

// The second ancilla is the first again.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %t: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  %c = gate.alloc
  gate.x %c ctrl(%a, %b)
  gate.h %t ctrl(%c)
  gate.x %c ctrl(%a, %b)
  gate.release zero %c
  %d = gate.alloc
  gate.x %d ctrl(%a, %b)
  gate.y %t ctrl(%d)
  gate.x %d ctrl(%a, %b)
  gate.release zero %d
  func.return %a, %b, %t : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.h %t ctrl(%0)
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.y %t ctrl(%0)
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   func.return %a, %b, %t
