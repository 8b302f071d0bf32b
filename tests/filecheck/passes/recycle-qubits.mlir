// RUN: qopt %s -p recycle-qubits --split-input-file | filecheck %s

// The two ancillas take turns.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  %s = gate.alloc
  %t = gate.alloc
  gate.x %s ctrl(%a)
  gate.x %t ctrl(%b)
  gate.h %a
  gate.h %b
  gate.x %s ctrl(%a)
  gate.x %t ctrl(%b)
  gate.release discard %s
  gate.release discard %t
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a)
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.x %0 ctrl(%a)
// CHECK-NEXT:   gate.release discard %0
// CHECK-NEXT:   %1 = gate.alloc
// CHECK-NEXT:   gate.x %1 ctrl(%b)
// CHECK-NEXT:   gate.h %b
// CHECK-NEXT:   gate.x %1 ctrl(%b)
// CHECK-NEXT:   gate.release discard %1
// CHECK-NEXT:   func.return %a, %b

// -----

// A qubit that is zero between two uses is given up in between.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  %t = gate.alloc
  gate.x %t ctrl(%a)
  gate.h %b ctrl(%t)
  gate.x %t ctrl(%a)
  gate.x %t ctrl(%b)
  gate.h %a ctrl(%t)
  gate.x %t ctrl(%b)
  gate.release zero %t
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a)
// CHECK-NEXT:   gate.h %b ctrl(%0)
// CHECK-NEXT:   gate.x %0 ctrl(%a)
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   %1 = gate.alloc
// CHECK-NEXT:   gate.x %1 ctrl(%b)
// CHECK-NEXT:   gate.h %a ctrl(%1)
// CHECK-NEXT:   gate.x %1 ctrl(%b)
// CHECK-NEXT:   gate.release zero %1
// CHECK-NEXT:   func.return %a, %b
