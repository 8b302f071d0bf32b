// RUN: qopt %s -p measure-early --split-input-file | filecheck %s

// An inverse Fourier transform before a measurement needs no two-qubit gate.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) attributes {qopt.measure} {
  gate.h %a
  gate.phase(-0.5 pi) ctrl(%a, %b)
  gate.h %b
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.bit
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.measure %a -> %0
// CHECK-NEXT:   %1 = gate.read %0
// CHECK-NEXT:   scf.if %1 {
// CHECK-NEXT:     gate.phase(-0.5 pi) ctrl(%b)
// CHECK-NEXT:   }
// CHECK-NEXT:   gate.h %b
// CHECK-NEXT:   func.return %a, %b

// -----

// A discarded control is measured, and its two arms share one test.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> !gate.qubit {
  gate.h %b ctrl(%a)
  gate.y %b ctrl(not %a)
  gate.release discard %a
  func.return %b : !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.bit
// CHECK-NEXT:   gate.measure %a -> %0
// CHECK-NEXT:   %1 = gate.read %0
// CHECK-NEXT:   scf.if %1 {
// CHECK-NEXT:     gate.h %b
// CHECK-NEXT:   } else {
// CHECK-NEXT:     gate.y %b
// CHECK-NEXT:   }
// CHECK-NEXT:   gate.release discard %a
// CHECK-NEXT:   func.return %b

// -----

// A control that stays coherent is left alone.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.h %b ctrl(%a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.h %b ctrl(%a)
// CHECK-NEXT:   func.return %a, %b
