// RUN: qopt %s -p cancel-gates | filecheck %s

// A callee and a loop's body are each optimised once. A controlled call gets a variant.
func.func private @step(%q: !gate.qubit) {
  gate.rx(0.25 pi) %q
  gate.rx(0.25 pi) %q
  func.return
}
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %many = arith.constant 823549 : index
  scf.for %i = %zero to %many step %one {
    gate.h %b
    gate.call @step(%a)
    gate.h %b
  }
  gate.call @step(%a) ctrl(%b)
  func.return
}

// CHECK:      func.func private @step(
// CHECK-NEXT:   gate.rx(0.5 pi) %q
// CHECK-NEXT:   func.return
// CHECK:      func.func private @step_controlled(%[[Q:.]]: !gate.qubit, %[[C:.]]: !gate.qubit)
// CHECK-NEXT:   gate.rx(0.5 pi) %[[Q]] ctrl(%[[C]])
// CHECK:        arith.constant 823549
// CHECK:        scf.for
// CHECK-NEXT:     gate.call @step(%a)
// CHECK-NEXT:   }
// CHECK-NEXT:   gate.call @step_controlled(%a, %b)
