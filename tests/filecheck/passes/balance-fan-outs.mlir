// RUN: qopt %s -p balance-fan-outs --split-input-file | filecheck %s

// Each copy makes the next ones.
func.func @main(%a: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  %b = gate.alloc
  %c = gate.alloc
  %d = gate.alloc
  gate.x %b ctrl(%a)
  gate.x %c ctrl(%a)
  gate.x %d ctrl(%a)
  func.return %a, %b, %c, %d : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK:        gate.x %0 ctrl(%a)
// CHECK:        gate.x %1 ctrl(%a)
// CHECK:        gate.x %2 ctrl(%0)

// -----

// Here a tree would be deeper.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) {
  gate.x %b ctrl(%a)
  gate.x %c ctrl(%a)
  gate.x %d ctrl(%a)
  func.return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.x %d ctrl(%a)
// CHECK-NEXT:   func.return
