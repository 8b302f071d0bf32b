// RUN: qopt %s -p rig-to-gate --split-input-file | filecheck %s

// A Hadamard gate where two bits differ. The condition becomes a graph, and is not yet computed.
rig.func @main (%x: bit * bit, %t: bit) {
  %u = rig.control(%t) -> (bit) on {
    %copy = rig.share %x
    %odd = rig.match(%copy) -> (bit) on (%s: bit * bit) { rig.yield %s }
    case (0, _) do (%b: bit) {
      %same = rig.share %b
      rig.yield %same
    }
    case (1, _) do (%b: bit) {
      %same = rig.share %b
      %other = rig.u3(1 pi, 0, 1 pi) %same
      rig.yield %other
    }
    rig.yield %odd
  }
  case 0 do (%v: bit) { rig.yield %v }
  case 1 do (%v: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %v
    rig.yield %h
  }
  rig.yield %x, %u
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:  %[[FLAG:.*]] = gate.alloc
// CHECK-NEXT:  gate.conjugate {
// CHECK-NEXT:    logic.flip %[[FLAG]] by (%0, %1)
// CHECK:           logic.xor
// CHECK:       } around {
// CHECK-NEXT:    gate.h %2 ctrl(%[[FLAG]])
// CHECK:       gate.release zero %[[FLAG]]

// -----

// A type with unused encodings gives the graph an assumption.
rig.func @assumed (%x: unit + bit) {
  rig.control() on {
    %copy = rig.share %x
    rig.yield %copy
  }
  case right 1 do {
    rig.phase(1 pi)
    rig.yield
  }
  else do { rig.yield }
  rig.yield %x
}

// CHECK-LABEL: @assumed
// CHECK-NEXT:  logic.phase <1 pi> by (%0, %1)
// CHECK:         logic.assume
