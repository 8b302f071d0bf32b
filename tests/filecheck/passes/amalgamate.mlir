// RUN: qopt %s -p amalgamate | filecheck %s
// RUN: qopt %s -p 'amalgamate{phi="pi/4"},amalgamate' | filecheck %s --check-prefix=QUARTER

// The Z layers cancel, so the φ layers fuse, and only the bit that they flip is rotated.
qpi.func @main : bit * bit <=> bit * bit {
  qpi.arr_phi {
    pi.product { pi.iso "swap+" } { pi.iso "swap+" }
  }
  qpi.product { qpi.arr_z { pi.iso "swap+" } } {}
  qpi.product { qpi.arr_z { pi.iso "swap+" } } {}
  qpi.product {} { qpi.arr_phi { pi.iso "swap+" } }
}

// CHECK:      qpi.func @main
// CHECK-NEXT:   qpi.product {
// CHECK-NEXT:     qpi.rotate(0.125 pi)
// CHECK-NEXT:     qpi.arr_z {
// CHECK-NEXT:       pi.iso "swap+"
// CHECK-NEXT:     }
// CHECK-NEXT:     qpi.rotate(-0.125 pi)
// CHECK-NEXT:   } {
// CHECK-NEXT:   }
// CHECK-NEXT: }

// QUARTER: qpi.rotate(0.25 pi)
// QUARTER: qpi.rotate(-0.25 pi)
