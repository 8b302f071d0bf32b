// RUN: qopt %s -p compose-direct-sums --split-input-file | filecheck %s

// CHECK:      rig.direct_sum %x : bit + unit
// CHECK-NEXT: case 0 -> left 1
// CHECK:      case right 0 -> left 0
// CHECK:      case right 1 -> 1
// CHECK-NOT:  rig.direct_sum
// CHECK:      rig.yield %z
rig.func @main (%x: unit + bit) {
  %y = rig.direct_sum %x : unit + bit
  case 0 -> right 1 do { rig.yield }
  case right 0 -> right 0 do { rig.yield }
  case right 1 -> 0 do { rig.yield }
  %z = rig.direct_sum %y : bit + unit
  case 0 -> 1 do { rig.yield }
  case right _ -> left _ do (%b: bit) { rig.yield %b }
  rig.yield %z
}

// -----

// Two calls of a table that is its own inverse leave nothing.
// CHECK:      rig.func @twice (%x: bit)
// CHECK-NEXT:   rig.yield %x
rig.func private @flip (%x: bit) {
  %y = rig.direct_sum %x : bit
  case 0 -> 1 do { rig.yield }
  case 1 -> 0 do { rig.yield }
  rig.yield %y
}
rig.func @twice (%x: bit) {
  %y = rig.call @flip(%x) -> (bit)
  %z = rig.call @flip(%y) -> (bit)
  rig.yield %z
}

// -----

// The second tests what the code of the first makes.
// CHECK:      rig.func @apart
// CHECK:        rig.direct_sum
// CHECK:        rig.direct_sum
rig.func @apart (%x: unit + bit) {
  %y = rig.direct_sum %x : unit + bit
  case 0 -> 0 do { rig.yield }
  case right _ -> right _ do (%b: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %b
    rig.yield %h
  }
  %z = rig.direct_sum %y : unit + bit
  case 0 -> right 1 do { rig.yield }
  case right 0 -> right 0 do { rig.yield }
  case right 1 -> 0 do { rig.yield }
  rig.yield %z
}
