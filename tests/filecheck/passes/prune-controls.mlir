// RUN: qopt %s -p prune-controls --split-input-file | filecheck %s

// Where the AND of two qubits is 1, their XOR is 0, so that control says nothing.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %t: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  %c = gate.alloc
  gate.x %c ctrl(%a, %b)
  gate.x %b ctrl(%a)
  gate.h %t ctrl(%c, not %b)
  gate.x %b ctrl(%a)
  gate.x %c ctrl(%a, %b)
  gate.release zero %c
  func.return %a, %b, %t : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.h %t ctrl(%0)
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   func.return %a, %b, %t

// -----

// No state of a one-hot register has two ones, so the flag is never raised.
func.func @main() -> (!gate.qubit, !gate.qubit) {
  %a = gate.alloc
  %b = gate.alloc
  %f = gate.alloc
  gate.h %a
  gate.h %b ctrl(not %a)
  gate.x %f ctrl(%a, %b)
  gate.release flag %f
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   %1 = gate.alloc
// CHECK-NEXT:   %2 = gate.alloc
// CHECK-NEXT:   gate.h %0
// CHECK-NEXT:   gate.h %1 ctrl(not %0)
// CHECK-NEXT:   gate.release zero %2
// CHECK-NEXT:   func.return %0, %1

// -----

// A swap needs no control against the states in which its targets are equal.
func.func @main(%c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  %a = gate.alloc
  %b = gate.alloc
  gate.h %a ctrl(%c)
  gate.h %b ctrl(%c)
  gate.swap %a, %b ctrl(%c)
  func.return %c, %a, %b : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   %1 = gate.alloc
// CHECK-NEXT:   gate.h %0 ctrl(%c)
// CHECK-NEXT:   gate.h %1 ctrl(%c)
// CHECK-NEXT:   gate.swap %0, %1
// CHECK-NEXT:   func.return %c, %0, %1
