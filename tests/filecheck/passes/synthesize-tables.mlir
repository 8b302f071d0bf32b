// RUN: qopt %s -p synthesize-tables | filecheck %s

func.func @main(%a: !gate.qubit, %b: !gate.qubit, %t: !gate.qubit) {
  logic.lookup %t by (%a, %b) <2: 1>
  logic.multiplex "ry" %t by (%a) <0: 0.5 pi, 1: 0.25 pi>
  func.return
}

// CHECK:      logic.flip %t by (%a, %b)
// CHECK:      gate.ry(0.5 pi) %t ctrl(not %a)
// CHECK-NEXT: gate.ry(0.25 pi) %t ctrl(%a)
