// RUN: qopt %s -p split-controls --split-input-file | filecheck %s

// One ancilla serves any number of controls: those that it covers serve as ancillas in turn.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit, %e: !gate.qubit, %f: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %f ctrl(%a, %b, %c, %d, %e)
  func.return %a, %b, %c, %d, %e, %f : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b, %c)
// CHECK-NEXT:   gate.x %a ctrl(%d, %e)
// CHECK-NEXT:   gate.x %f ctrl(%0, not %a)
// CHECK-NEXT:   gate.x %a ctrl(%d, %e)
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b, %c)
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   func.return %a, %b, %c, %d, %e, %f
