// RUN: qopt %s -p cancel-gates --split-input-file | filecheck %s

// The CX pair cancels through the phase on its control, and the two H merge.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %b ctrl(%a)
  gate.phase(0.25 pi) ctrl(%a)
  gate.x %b ctrl(%a)
  gate.h %c ctrl(%a, %b)
  gate.h %c ctrl(%a, not %b)
  func.return %a, %b, %c : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%a)
// CHECK-NEXT:   gate.h %c ctrl(%a)
// CHECK-NEXT:   func.return %a, %b, %c

// -----

// X gates become polarity.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.x %a
  gate.ry(0.25 pi) %b ctrl(%a)
  gate.x %a
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.ry(0.25 pi) %b ctrl(not %a)
// CHECK-NEXT:   func.return %a, %b

// -----

// An ancilla that is used once collapses into its user.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  %t = gate.alloc
  gate.x %t ctrl(%a, %b)
  gate.phase(1 pi) ctrl(%t, %c)
  gate.x %t ctrl(%a, %b)
  gate.release zero %t
  func.return %a, %b, %c : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%a, %b, %c)
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   func.return %a, %b, %c

// -----

// Gates with exclusive controls commute.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.ry(0.25 pi) %b ctrl(%a)
  gate.h %b ctrl(not %a)
  gate.ry(0.5 pi) %b ctrl(%a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %b ctrl(not %a)
// CHECK-NEXT:   gate.ry(0.75 pi) %b ctrl(%a)
// CHECK-NEXT:   func.return %a, %b

// -----

// Three CX are a swap.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.x %b ctrl(%a)
  gate.x %a ctrl(%b)
  gate.x %b ctrl(%a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.swap %a, %b
// CHECK-NEXT:   func.return %a, %b

// -----

// H on both sides turns X into Z.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.h %b
  gate.x %b ctrl(%a)
  gate.h %b
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%a, %b)
// CHECK-NEXT:   func.return %a, %b

// -----

// Two Toffolis around a CX on their control leave one.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %t: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %t ctrl(%a, %b)
  gate.x %b ctrl(%c)
  gate.x %t ctrl(%a, %b)
  func.return %a, %b, %c, %t : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %b ctrl(%c)
// CHECK-NEXT:   gate.x %t ctrl(%a, %c)
// CHECK-NEXT:   func.return %a, %b, %c, %t

// -----

// Nothing moves past a reset.
func.func @main(%a: !gate.qubit) -> !gate.qubit {
  gate.h %a
  gate.reset %a
  gate.h %a
  func.return %a : !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.reset %a
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   func.return %a
