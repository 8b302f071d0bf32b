// RUN: qopt %s -p resynthesize-pairs --split-input-file | filecheck %s

// Between one-qubit gates, one CX can do what these two do.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.x %b ctrl(%a)
  gate.h %b
  gate.x %b ctrl(%a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK:        gate.x %b ctrl(%a)
// CHECK-NOT:    gate.x %{{.}} ctrl
// CHECK:        func.return %a, %b
