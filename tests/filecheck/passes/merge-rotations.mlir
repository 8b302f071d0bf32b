// RUN: qopt %s -p merge-rotations --split-input-file | filecheck %s

// Each run becomes one gate.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.h %a
  gate.phase(0.125 pi) ctrl(%a)
  gate.h %a
  gate.x %b ctrl(%a)
  gate.ry(0.5 pi) %b
  gate.x %b
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.rx(0.125 pi) %a
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.h %b
// CHECK-NEXT:   gate.phase(0.0625 pi)
// CHECK-NEXT:   func.return %a, %b
