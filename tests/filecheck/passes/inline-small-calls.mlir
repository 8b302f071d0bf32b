// RUN: qopt %s --split-input-file -p 'inline-small-calls{below=3}' | filecheck %s

// Equal calls in a row become a loop. A small callee is inlined, and so is one that is used once.
func.func private @step(%a: !gate.qubit, %b: !gate.qubit) {
  gate.h %a
  gate.x %b ctrl(%a)
  gate.h %b
  func.return
}
func.func private @small(%a: !gate.qubit) {
  gate.y %a
  func.return
}
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.call @small(%a)
  gate.call @step(%a, %b)
  gate.call @step(%a, %b)
  gate.call @step(%a, %b)
  gate.call @small(%b)
  func.return
}

// CHECK:      func.func private @step(
// CHECK-NOT:  @small
// CHECK:      func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
// CHECK-NEXT:   gate.y %a
// CHECK:        arith.constant 3 : index
// CHECK:        scf.for
// CHECK-NEXT:     gate.call @step(%a, %b)
// CHECK-NEXT:   }
// CHECK-NEXT:   gate.y %b

// -----

// A call that is undone is inlined, so that later passes see both halves.
func.func private @compute(%a: !gate.qubit, %b: !gate.qubit) {
  gate.h %a
  gate.x %b ctrl(%a)
  gate.h %b
  func.return
}
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.call @compute(%a, %b)
  gate.call @compute(%b, %a)
  gate.call adjoint @compute(%a, %b)
  func.return
}

// CHECK:     // -----
// CHECK-NOT: @compute
