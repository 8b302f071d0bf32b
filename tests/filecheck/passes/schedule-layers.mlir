// RUN: qopt %s -p schedule-layers --split-input-file | filecheck %s

// A chain of commuting gates takes two layers.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) {
  gate.phase(1 pi) ctrl(%a, %b)
  gate.phase(1 pi) ctrl(%b, %c)
  gate.phase(1 pi) ctrl(%c, %d)
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%a, %b)
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%c, %d)
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%b, %c)

// -----

// Ancillas that work side by side get a qubit each. The third can wait for one of theirs.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  %s = gate.alloc
  gate.x %s ctrl(%a)
  gate.release discard %s
  %t = gate.alloc
  gate.x %t ctrl(%b)
  gate.release discard %t
  gate.h %a
  gate.h %b
  %u = gate.alloc
  gate.x %u ctrl(%a)
  gate.release discard %u
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   %1 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a)
// CHECK:        gate.x %1 ctrl(%b)
// CHECK:        gate.release discard %0
// CHECK-NEXT:   %2 = gate.alloc
// CHECK-NEXT:   gate.x %2 ctrl(%a)
