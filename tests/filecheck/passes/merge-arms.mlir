// RUN: qopt %s -p merge-arms --split-input-file | filecheck %s

// The rotation is there once, under a scrutinee that says whether the bits differ.
// CHECK:      rig.control(%x) -> (bit) on {
// CHECK-NEXT:   rig.control() -> (bit) on {
// CHECK:      rig.u3
// CHECK-NOT:  rig.u3
rig.func @main (%c: bit * bit, %x: bit) {
  %y = rig.control(%x) -> (bit) on {
    %s = rig.share %c
    rig.yield %s
  }
  case (0, 1) do (%a: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %a
    rig.yield %h
  }
  case (1, 0) do (%a: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %a
    rig.yield %h
  }
  else do (%a: bit) { rig.yield %a }
  rig.yield %c, %y
}

// -----

// The first bit does not matter where the second is 1, and one arm is the `else`.
// CHECK:      rig.func @neighbours
// CHECK:        case (_, 1) do
// CHECK-NEXT:     rig.phase
// CHECK-NOT:    case
// CHECK:        else do
rig.func @neighbours (%c: bit * bit) {
  rig.control() on {
    %s = rig.share %c
    rig.yield %s
  }
  case (0, 1) do {
    rig.phase(0.25 pi)
    rig.yield
  }
  case (1, 0) do { rig.yield }
  case (1, 1) do {
    rig.phase(0.25 pi)
    rig.yield
  }
  else do { rig.yield }
  rig.yield %c
}

// -----

// With nothing left to decide, a match still measures.
// CHECK:      rig.func @measures (%c: bit)
// CHECK-NEXT:   rig.discard %c
// CHECK-NEXT:   rig.yield
rig.func @measures (%c: bit) {
  rig.match(%c) on (%s: bit) { rig.yield %s }
  case 0 do { rig.yield }
  case 1 do { rig.yield }
  rig.yield
}

// -----

// CHECK:      rig.func @table
// CHECK:        case (_, 0) -> (1, _)
// CHECK:        case (_, 1) -> (0, _)
// CHECK-NOT:    case
rig.func @table (%x: bit * bit) {
  %y = rig.direct_sum %x : bit * bit
  case (0, 0) -> (1, 0) do { rig.yield }
  case (0, 1) -> (0, 0) do { rig.yield }
  case (1, 0) -> (1, 1) do { rig.yield }
  case (1, 1) -> (0, 1) do { rig.yield }
  rig.yield %y
}
