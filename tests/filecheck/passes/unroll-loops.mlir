// RUN: qopt %s -p unroll-loops --split-input-file | filecheck %s

func.func @main(%a: !gate.qubit) {
  %zero = arith.constant 0 : index
  %two = arith.constant 2 : index
  %three = arith.constant 3 : index
  scf.for %i = %zero to %three step %two {
    gate.h %a
  }
  func.return
}

// CHECK:      func.func @main
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   func.return

// -----

// A loop may exchange the qubits that it carries, and use an outer bit.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %three = arith.constant 3 : index
  %bit = gate.bit "m"
  %p, %q = scf.for %i = %zero to %three step %one iter_args(%x = %a, %y = %b) -> (!gate.qubit, !gate.qubit) {
    gate.measure %x -> %bit
    scf.yield %y, %x : !gate.qubit, !gate.qubit
  }
  func.return %p, %q : !gate.qubit, !gate.qubit
}

// CHECK:      gate.measure %a
// CHECK-NEXT: gate.measure %b
// CHECK-NEXT: gate.measure %a
// CHECK-NEXT: func.return %b, %a
