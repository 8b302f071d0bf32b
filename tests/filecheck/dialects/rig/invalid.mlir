// RUN: qopt %s --split-input-file --verify-diagnostics | filecheck %s

// CHECK: error: %x is used twice
rig.func @main (%x: bit) {
  rig.yield %x, %x
}

// -----

// CHECK: error: %x is never consumed
rig.func @main (%x: bit) {
  rig.yield
}

// -----

// CHECK: error: %x is shared after it is consumed
rig.func @main (%x: bit) {
  %y = rig.u3(1 pi, 0, 1 pi) %x
  %z = rig.share %x
  rig.yield %y, %z
}

// -----

// CHECK: error: the patterns _ and 1 overlap
rig.func @main (%x: bit) {
  %y = rig.direct_sum %x : bit + unit
  case _ -> left _ do (%v: bit) { rig.yield %v }
  case 1 -> 1 do { rig.yield }
  rig.yield %y
}

// -----

// CHECK: error: the pattern (_, _) does not fit bit
rig.func @main (%x: bit) {
  %y = rig.direct_sum %x : bit
  case (_, _) -> 0 do { rig.yield }
  rig.yield %y
}

// -----

// CHECK: error: rig.discard discards, but this region of rig.direct_sum must be pure
rig.func @main (%x: bit) {
  %y = rig.direct_sum %x : unit
  case _ -> () do (%v: bit) {
    rig.discard %v
    rig.yield
  }
  rig.yield %y
}

// -----

// CHECK: error: @forget discards, so it has no adjoint
rig.func private @forget (%x: bit) {
  rig.discard %x
  rig.yield
}
rig.func @main (%x: bit) {
  %y = rig.call adjoint @forget() -> (bit)
  rig.yield %x, %y
}

// -----

// CHECK: error: a rig.func cannot call itself
rig.func @main (%x: bit) {
  %y = rig.call @main(%x) -> (bit)
  rig.yield %y
}

// -----

// CHECK: error: %v is borrowed
rig.func @main (%x: bit) {
  %y = rig.match(%x) -> (bit) on (%s: bit) { rig.yield %s }
  case _ do (%v: bit) { rig.yield %v }
  rig.yield %y
}

// -----

// CHECK: error: rig.match cannot share %x from outside
rig.func @main (%x: bit) {
  rig.match() on {
    %s = rig.share %x
    rig.yield %s
  }
  else do { rig.yield }
  rig.yield %x
}

// -----

// CHECK: error: bit is not that arm of bit
rig.func @main (%x: bit) {
  %y = rig.inject left %x : bit
  rig.yield %y
}
