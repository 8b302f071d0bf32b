// RUN: qopt %s -p share-parities --split-input-file | filecheck %s

// Three qubits each get a and b: five CX for six.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit, %e: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %c ctrl(%a)
  gate.x %d ctrl(%a)
  gate.x %e ctrl(%a)
  gate.x %c ctrl(%b)
  gate.x %d ctrl(%b)
  gate.x %e ctrl(%b)
  func.return %a, %b, %c, %d, %e : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.x %c ctrl(%b)
// CHECK-NEXT:   gate.x %d ctrl(%b)
// CHECK-NEXT:   gate.x %e ctrl(%b)
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   func.return %a, %b, %c, %d, %e
