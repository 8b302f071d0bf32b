// RUN: qopt %s -p delete-dead-qubits --split-input-file | filecheck %s

// The discarded copy of a measured qubit goes, and so does a final phase.
func.func @main() -> !gate.qubit attributes {qopt.measure} {
  %a = gate.alloc
  %c = gate.alloc
  gate.h %a
  gate.x %c ctrl(%a)
  gate.h %c
  gate.phase(0.25 pi) ctrl(%a)
  gate.release discard %c
  func.return %a : !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.h %0
// CHECK-NEXT:   func.return %0

// -----

// A discarded copy of a qubit that stays coherent dephases it. One is enough.
func.func @main(%a: !gate.qubit) -> !gate.qubit {
  %c = gate.alloc
  %d = gate.alloc
  gate.x %c ctrl(%a)
  gate.x %d ctrl(%a)
  gate.release discard %c
  gate.release discard %d
  func.return %a : !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a)
// CHECK-NEXT:   gate.release discard %0
// CHECK-NEXT:   func.return %a

// -----

// An ancilla that only a Z reads leaves phases behind.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  %t = gate.alloc
  gate.x %t ctrl(%a)
  gate.x %t ctrl(%b, %c)
  gate.phase(1 pi) ctrl(%t)
  gate.x %t ctrl(%b, %c)
  gate.x %t ctrl(%a)
  gate.release zero %t
  func.return %a, %b, %c : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%a)
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%b, %c)
// CHECK-NEXT:   func.return %a, %b, %c
