// RUN: QOPT_ROUNDTRIP
// RUN: QOPT_GENERIC_ROUNDTRIP

func.func private @not(%q: !gate.qubit) -> !gate.qubit {
  gate.x %q
  func.return %q : !gate.qubit
}

pi.func private @grow : void <-> bit * void attributes {qopt.origin = "grow"} {
  pi.iso "factorzr" -> bit * void
}
pi.func @main : bit * void + bit * bit <-> void + bit * bit {
  pi.sum {
    pi.call inv @grow
  } {
    pi.repeat 3 {
      pi.iso "swap*"
      pi.product {
      } {
        pi.circuit @not -> bit
      }
    }
  }
}

// CHECK:      pi.func private @grow : void <-> bit * void attributes {qopt.origin = "grow"} {
// CHECK-NEXT:   pi.iso "factorzr" -> bit * void
// CHECK-NEXT: }
// CHECK-NEXT: pi.func @main : bit * void + bit * bit <-> void + bit * bit {
// CHECK-NEXT:   pi.sum {
// CHECK-NEXT:     pi.call inv @grow
// CHECK-NEXT:   } {
// CHECK-NEXT:     pi.repeat 3 {
// CHECK-NEXT:       pi.iso "swap*"
// CHECK-NEXT:       pi.product {
// CHECK-NEXT:       } {
// CHECK-NEXT:         pi.circuit @not -> bit
// CHECK-NEXT:       }
// CHECK-NEXT:     }
// CHECK-NEXT:   }
// CHECK-NEXT: }
