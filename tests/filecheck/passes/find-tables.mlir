// RUN: qopt %s -p find-tables --split-input-file | filecheck %s

// The rotations of each target come together, past those of the other.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) {
  gate.control ctrl(not %a) {
    gate.ry(0.1 pi) %b
    gate.ry(0.2 pi) %c ctrl(not %b)
    gate.ry(0.3 pi) %c ctrl(%b)
  }
  gate.control ctrl(%a) {
    gate.ry(0.4 pi) %b
    gate.ry(0.6 pi) %c ctrl(%b)
  }
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   logic.multiplex "ry" %b by (%a) <0: 0.1 pi, 1: 0.4 pi>
// CHECK-NEXT:   logic.multiplex "ry" %c by (%a, %b) <0: 0.2 pi, 2: 0.3 pi, 3: 0.6 pi>
// CHECK-NEXT:   func.return

// -----

func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %t: !gate.qubit) {
  gate.control ctrl(not %a) {
    gate.x %t ctrl(not %b, not %c)
    gate.y %t ctrl(not %b, %c)
    gate.h %t ctrl(%b, not %c)
  }
  gate.phase(1 pi) ctrl(%a, not %b, not %c, %t)
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   logic.select %t by (%a, %b, %c) <0, 1, 2, 4>
// CHECK:          gate.x
// CHECK:          gate.phase(1 pi)
// CHECK:          gate.h
// CHECK:          gate.y
