// RUN: QOPT_ROUNDTRIP
// RUN: QOPT_GENERIC_ROUNDTRIP

func.func private @not(%q: !gate.qubit) -> !gate.qubit {
  gate.x %q
  func.return %q : !gate.qubit
}

qpi.func private @plus : unit <=> bit {
  qpi.zero
  qpi.arr_phi {
    pi.iso "swap+"
  }
}
qpi.func @main : bit * bit <=> unit {
  qpi.repeat 2 {
    qpi.rotate(0.125 pi)
    qpi.arr_z {
      pi.iso "swap*"
    }
  }
  qpi.product {
    qpi.call inv @plus
  } {
    qpi.circuit inv @not -> bit
    qpi.assert_zero
  }
  qpi.iso "unite*l"
  qpi.discard
}

// CHECK:      qpi.func private @plus : unit <=> bit {
// CHECK-NEXT:   qpi.zero
// CHECK-NEXT:   qpi.arr_phi {
// CHECK-NEXT:     pi.iso "swap+"
// CHECK-NEXT:   }
// CHECK-NEXT: }
// CHECK-NEXT: qpi.func @main : bit * bit <=> unit {
// CHECK-NEXT:   qpi.repeat 2 {
// CHECK-NEXT:     qpi.rotate(0.125 pi)
// CHECK-NEXT:     qpi.arr_z {
// CHECK-NEXT:       pi.iso "swap*"
// CHECK-NEXT:     }
// CHECK-NEXT:   }
// CHECK-NEXT:   qpi.product {
// CHECK-NEXT:     qpi.call inv @plus
// CHECK-NEXT:   } {
// CHECK-NEXT:     qpi.circuit inv @not -> bit
// CHECK-NEXT:     qpi.assert_zero
// CHECK-NEXT:   }
// CHECK-NEXT:   qpi.iso "unite*l"
// CHECK-NEXT:   qpi.discard
// CHECK-NEXT: }

// CHECK:      qpi.func @tilted : bit <=> bit {
// CHECK-NEXT:   qpi.arr_phi(0.25 pi) {
qpi.func @tilted : bit <=> bit {
  qpi.arr_phi(0.25 pi) {
    pi.iso "swap+"
  }
}
