// RUN: qopt %s -p lower-to-gate | filecheck %s
// RUN: qopt %s --pass-pipeline='builtin.module(lower-to-gate)' | filecheck %s

// Our functions become flat gates, and a host's function stays as it is.
rig.func @main (%x: bit + bit) {
  %y = rig.direct_sum %x : bit + bit
  case left _ -> left _ do (%a: bit) { rig.yield %a }
  case right _ -> right _ do (%b: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %b
    rig.phase(0.5 pi)
    rig.yield %h
  }
  rig.yield %y
}
func.func @host(%n: i32) -> i32 {
  %twice = arith.addi %n, %n : i32
  func.return %twice : i32
}

// CHECK:      func.func @main
// CHECK-NEXT:   gate.h %1 ctrl(%0)
// CHECK-NEXT:   gate.phase(0.5 pi) ctrl(%0)
// CHECK-NEXT:   func.return %0, %1
// CHECK:      func.func @host
// CHECK-NEXT:   %twice = arith.addi %n, %n : i32
