// RUN: qopt %s -p synthesize-tables --split-input-file | filecheck %s

// Both targets share the AND of the index.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %s: !gate.qubit, %t: !gate.qubit) {
  logic.lookup %s, %t by (%a, %b) <1: 1, 2: 2, 3: 0>
  logic.multiplex "ry" %t by (%a) <0: 0.5 pi, 1: 0.25 pi>
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %s ctrl(%a)
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.conjugate {
// CHECK-NEXT:     gate.x %0 ctrl(%b, %a)
// CHECK-NEXT:   } around {
// CHECK-NEXT:     gate.x %s ctrl(%0)
// CHECK-NEXT:     gate.x %t ctrl(%0)
// CHECK-NEXT:   }
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   gate.x %t ctrl(%b)
// CHECK-NEXT:   gate.ry(0.5 pi) %t ctrl(not %a)
// CHECK-NEXT:   gate.ry(0.25 pi) %t ctrl(%a)

// -----

// One CX takes the ancilla from an arm to its sibling.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %t: !gate.qubit) {
  logic.select %t by (%a, %b) <2, 3> {
  ^bb0(%x: !gate.qubit):
    gate.h %x
  }, {
  ^bb0(%y: !gate.qubit):
    gate.y %y
  }
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%b, not %a)
// CHECK-NEXT:   gate.control ctrl(%0) {
// CHECK-NEXT:     gate.h %t
// CHECK-NEXT:   }
// CHECK-NEXT:   gate.x %0 ctrl(%b)
// CHECK-NEXT:   gate.control ctrl(%0) {
// CHECK-NEXT:     gate.y %t
// CHECK-NEXT:   }
// CHECK-NEXT:   gate.x %0 ctrl(%b, %a)
// CHECK-NEXT:   gate.release zero %0
