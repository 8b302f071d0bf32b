// RUN: qopt %s -p pi-to-rig --split-input-file | filecheck %s

// The detour through a sum is a plain control.
pi.func @main : bit * bit <-> bit * bit {
  pi.iso "dist"
  pi.sum {} { pi.product {} { pi.iso "swap+" } }
  pi.iso "factor"
}

// CHECK:      %1 = rig.direct_sum %0 : bit * bit
// CHECK-NEXT: case (0, _) -> (0, _) do (%2: bit) {
// CHECK-NEXT:   rig.yield %2
// CHECK-NEXT: }
// CHECK-NEXT: case (1, _) -> (1, _) do (%3: bit) {
// CHECK-NEXT:   %4 = rig.u3(1 pi, 0, 1 pi) %3
// CHECK-NEXT:   rig.yield %4
// CHECK-NEXT: }
// CHECK-NEXT: rig.yield %1

// -----

// Two rearrangements of an uneven sum are one.
pi.func @main : unit + bit <-> unit + bit {
  pi.iso "swap+"
  pi.iso "assocr+"
}

// CHECK:     rig.direct_sum
// CHECK:     case 0 -> right 1
// CHECK:     case right 0 -> 0
// CHECK:     case right 1 -> right 0
// CHECK-NOT: rig.direct_sum
