// RUN: qopt %s -p multiplex-rotations --split-input-file | filecheck %s

// Two rotations under opposite controls take two CX in all.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.ry(0.5 pi) %b ctrl(%a)
  gate.ry(0.25 pi) %b ctrl(not %a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.ry(0.375 pi) %b
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.ry(-0.125 pi) %b
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   func.return %a, %b

// -----

// A fresh qubit is prepared with one.
func.func @main(%a: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  %b = gate.alloc
  gate.ry(0.25 pi) %b ctrl(%a)
  gate.h %b ctrl(not %a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.ry(0.5 pi) %0
// CHECK-NEXT:   gate.ry(0.125 pi) %0
// CHECK-NEXT:   gate.x %0 ctrl(%a)
// CHECK-NEXT:   gate.ry(-0.125 pi) %0
// CHECK-NEXT:   func.return %a, %0
