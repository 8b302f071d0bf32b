// RUN: qopt %s -p relabel-swaps --split-input-file | filecheck %s

// Later gates and the results follow the swap.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.swap %a, %b
  gate.h %a
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %b
// CHECK-NEXT:   func.return %b, %a

// -----

// A controlled swap stays.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  gate.swap %a, %b ctrl(%c)
  func.return %a, %b, %c : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.swap %a, %b ctrl(%c)
// CHECK-NEXT:   func.return %a, %b, %c
