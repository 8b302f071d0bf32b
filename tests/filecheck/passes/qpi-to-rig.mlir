// RUN: qopt %s -p qpi-to-rig --split-input-file | filecheck %s

// A flip between a rotation and its inverse is one reflection.
qpi.func @main : unit <=> bit {
  qpi.zero
  qpi.rotate(0.125 pi)
  qpi.arr_z { pi.iso "swap+" }
  qpi.rotate(-0.125 pi)
}

// CHECK:      rig.func @main (%0: unit) {
// CHECK-NEXT:   %1 = rig.inject left %0 : bit
// CHECK-NEXT:   %2 = rig.u3(0.5 pi, 0, 1 pi) %1
// CHECK-NEXT:   rig.yield %2

// -----

// A Π function of its own is left alone.
pi.func @flip : bit <-> bit {
  pi.iso "swap+"
}
qpi.func @main : bit * bit <=> unit * unit {
  qpi.product {
    qpi.arr_z { pi.call @flip }
    qpi.assert_zero
  } {
    qpi.discard
  }
}

// CHECK:      pi.func @flip
// CHECK:      rig.func @main
// CHECK:        rig.u3(1 pi, 0, 1 pi)
// CHECK-NEXT:   rig.project left
// CHECK-NEXT:   rig.discard
