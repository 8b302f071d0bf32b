// RUN: qopt %s -p rebase-to-cx --split-input-file | filecheck %s

// The CZ and the negative control go.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.phase(1 pi) ctrl(%a, %b)
  gate.x %b ctrl(not %a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %b
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.h %b
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.x %b
// CHECK-NEXT:   func.return %a, %b
