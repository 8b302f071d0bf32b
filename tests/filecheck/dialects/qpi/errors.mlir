// RUN: qopt %s --split-input-file --verify-diagnostics | filecheck %s

// CHECK: error: qpi.iso has no isomorphism 'swap+'
qpi.func @main : bit <=> bit {
  qpi.iso "swap+"
}

// -----

// CHECK: error: pi.sum cannot stand here
qpi.func @main : bit <=> bit {
  pi.sum {} {}
}

// -----

// CHECK: error: qpi.discard cannot stand here
qpi.func @main : bit <=> unit {
  qpi.arr_z {
    qpi.discard
  }
}

// -----

// CHECK: error: this qpi.zero takes unit, not bit
qpi.func @main : bit <=> bit {
  qpi.zero
}

// -----

// CHECK: error: @drop discards, so it has no inverse
qpi.func private @drop : bit <=> unit {
  qpi.discard
}
qpi.func @main : unit <=> bit {
  qpi.call inv @drop
}

// -----

// CHECK: error: there is no qpi.func @flip
pi.func private @flip : bit <-> bit {}
qpi.func @main : bit <=> bit {
  qpi.call @flip
}
