// RUN: qopt %s --split-input-file -p merge-rounds | filecheck %s

// A million equal rotations are one.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %rounds = arith.constant 1000001 : index
  scf.for %i = %zero to %rounds step %one {
    gate.phase(0.25 pi) ctrl(%a, %b)
  }
  func.return
}

// CHECK:      func.func @main
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%a, %b)
// CHECK-NEXT:   func.return

// -----

// Nothing cancels between these rounds.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %rounds = arith.constant 1000 : index
  scf.for %i = %zero to %rounds step %one {
    gate.ry(0.1 pi) %a
    gate.x %b ctrl(%a)
  }
  func.return
}

// CHECK:      arith.constant 1000 : index
// CHECK:      scf.for
// CHECK-NEXT:   gate.ry(0.1 pi) %a
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT: }
