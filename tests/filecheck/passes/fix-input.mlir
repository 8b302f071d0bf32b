// RUN: qopt %s -p 'fix-input{bits="10"}' --split-input-file --verify-diagnostics | filecheck %s

func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.x %b ctrl(%a)
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK:      func.func @main() -> (!gate.qubit, !gate.qubit) attributes {qopt.measure} {
// CHECK-NEXT:   %a = gate.alloc
// CHECK-NEXT:   %b = gate.alloc
// CHECK-NEXT:   gate.x %a
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   func.return %a, %b

// -----

// Qubits that were only lent are returned, and other arguments stay.
func.func @host(%a: !gate.qubit, %n: i32, %b: !gate.qubit) -> i32 {
  "test.op"(%b, %n) : (!gate.qubit, i32) -> ()
  func.return %n : i32
}

// CHECK:      func.func @host(%n: i32) -> (i32, !gate.qubit, !gate.qubit)
// CHECK:        "test.op"(%b, %n)
// CHECK-NEXT:   func.return %n, %a, %b

// -----

// CHECK: error: the program takes 1 bits, not 2
func.func @main(%a: !gate.qubit) {
  func.return
}

// -----

// CHECK: error: fix-input needs gates, but meets rig.func; add the pass lower-to-gate
rig.func @main (%x: bit * bit) {
  rig.yield %x
}
