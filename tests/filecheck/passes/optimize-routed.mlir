// RUN: qopt %s -p optimize-routed --split-input-file | filecheck %s

// Gates cancel, but not across a barrier, and the swap stays where it is.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) {
  gate.x %b ctrl(%a)
  gate.phase(0.25 pi) ctrl(%a)
  gate.x %b ctrl(%a)
  gate.swap %b, %c
  gate.x %c
  gate.barrier %c
  gate.x %c
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%a)
// CHECK-NEXT:   gate.swap %b, %c
// CHECK-NEXT:   gate.x %c
// CHECK-NEXT:   gate.barrier %c
// CHECK-NEXT:   gate.x %c
// CHECK-NEXT:   func.return

// -----

// Two gates would do, but one of them would join %a and %c.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) {
  gate.x %b ctrl(%a)
  gate.x %c ctrl(%b)
  gate.x %b ctrl(%a)
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   func.return
