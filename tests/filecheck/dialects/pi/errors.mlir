// RUN: qopt %s --split-input-file --verify-diagnostics | filecheck %s

// CHECK: error: the body gives bit, not unit + bit
pi.func @main : bit <-> unit + bit {
  pi.iso "swap+"
}

// -----

// CHECK: error: dist takes (a + b) * c, not bit
pi.func @main : bit <-> bit {
  pi.iso "dist"
}

// -----

// CHECK: error: pi.iso has no isomorphism 'twist'
pi.func @main : bit <-> bit {
  pi.iso "twist"
}

// -----

// CHECK: error: factorzr must state its result
pi.func @main : void <-> bit * void {
  pi.iso "factorzr"
}

// -----

// CHECK: error: pi.product takes a pair, not bit
pi.func @main : bit <-> bit {
  pi.product {} {}
}

// -----

// CHECK: error: what is repeated must give bit, not unit * bit
pi.func @main : bit <-> bit {
  pi.repeat 2 {
    pi.iso "uniti*l"
  }
}

// -----

// CHECK: error: a pi.func cannot call itself
pi.func @main : bit <-> bit {
  pi.call @main
}

// -----

// CHECK: error: qpi.zero cannot stand here
pi.func @main : unit <-> bit {
  qpi.zero
}

// -----

// CHECK: error: @mix has quantum gates
func.func private @mix(%q: !gate.qubit) {
  gate.h %q
  func.return
}
pi.func @main : bit <-> bit {
  pi.circuit @mix -> bit
}

// -----

// CHECK: error: pi.iso must stand inside pi.func or qpi.func
pi.iso "swap+"
