// RUN: qopt %s --split-input-file --verify-diagnostics | filecheck %s

// CHECK: error: %q is used twice
pqk.def @main {
  %f = pqk.lambda(%q: qubit) {
    %p = pqk.pair %q, %q
    pqk.return %p
  }
  pqk.return %f
}

// -----

// CHECK: error: on the branch u = 1, %r is never used
pqk.def @main {
  %f = pqk.lambda(%p: bit * qubit) {
    %b, %r = pqk.unpair %p
    %lift = pqk.primitive Lift
    %done = pqk.apply[u] %lift, %b
    %w = pqk.branch u { pqk.return %r } { pqk.return %done }
    pqk.return %w
  }
  pqk.return %f
}

// -----

// CHECK: error: H takes Qubit, but %u has type 1
pqk.def @main {
  %h = pqk.primitive H
  %u = pqk.unit
  %r = pqk.apply %h, %u
  pqk.return %r
}

// -----

// CHECK: error: no variable u has been lifted
pqk.def @main {
  %x = pqk.unit
  %r = pqk.branch u { pqk.return %x } { pqk.return %x }
  pqk.return %r
}

// -----

// CHECK: error: %later is not defined before this use
pqk.def @main {
  %x = pqk.let %later
  %later = pqk.unit
  pqk.return %x
}

// -----

// CHECK: error: each region of pqk.def is one block that ends in pqk.return
pqk.def @main {
  %x = pqk.unit
}

// -----

// CHECK: error: there is no built-in circuit Q
pqk.def @main {
  %x = pqk.primitive Q
  pqk.return %x
}

// -----

// CHECK: error: Rx takes an angle
pqk.def @main {
  %x = pqk.primitive Rx
  pqk.return %x
}

// -----

// CHECK: error: main uses itself
pqk.def @main {
  %x = pqk.use @main
  pqk.return %x
}

// -----

// CHECK: error: there is no pqk.def named @other
pqk.def @main {
  %x = pqk.use @other
  pqk.return %x
}

// -----

// CHECK: error: @main must be a function of this module with only gates
pqk.def @main {
  %x = pqk.import @main : circ<unit, unit>
  pqk.return %x
}

// -----

// CHECK: error: gate.alloc is not a term of Proto-Quipper-K
pqk.def @main {
  %q = gate.alloc
  %x = pqk.unit
  pqk.return %x
}

// -----

// CHECK: error: pqk.unit belongs in a pqk.def
%x = pqk.unit

// -----

// CHECK: error: pqk.repeat needs a count that is not negative
pqk.def @main {
  %h = pqk.primitive H
  %r = pqk.repeat[-1] %h
  pqk.return %r
}
