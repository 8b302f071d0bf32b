// RUN: qopt %s -p optimize --split-input-file | filecheck %s

// An oracle that computes an AND through a copy and flags its ancillas is one CZ.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  %c = gate.alloc
  %t = gate.alloc
  gate.x %c ctrl(%a)
  gate.x %t ctrl(%c, %b)
  gate.phase(1 pi) ctrl(%t)
  gate.x %t ctrl(%c, %b)
  gate.x %c ctrl(%a)
  gate.release flag %t
  gate.release flag %c
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%a, %b)
// CHECK-NEXT:   func.return %a, %b

// -----

// A move to a fresh qubit is no gate at all.
func.func @main(%a: !gate.qubit) -> !gate.qubit {
  %b = gate.alloc
  gate.x %b ctrl(%a)
  gate.x %a ctrl(%b)
  gate.release flag %a
  gate.h %b
  func.return %b : !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   func.return %a
