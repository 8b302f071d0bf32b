// RUN: qopt %s --split-input-file --verify-diagnostics --parsing-diagnostics | filecheck %s

// CHECK: a result must be used exactly once
qunity.def @main {
  %u = qunity.unit
  %p = qunity.pair %u, %u
  qunity.yield %p
}

// -----

// CHECK: a pattern must have all the variables of its region
qunity.def @main (%x: bit, %y: bit) {
  qunity.clause %x -> %y
}

// -----

// CHECK: a region that has no pattern has no variables
qunity.def @main (%x: bit) {
  qunity.yield %x
}

// -----

// CHECK: must end in qunity.clause
qunity.def @main (%x: bit) {
  %r = qunity.lambda %x {
    %u = qunity.unit
    qunity.yield %u
  }
  qunity.clause %x -> %r
}

// -----

// CHECK: this qunity.u3 takes bit, not unit
qunity.def @main (%x: unit) {
  %y = qunity.u3(0, 0, 0) %x
  qunity.clause %x -> %y
}

// -----

// CHECK: qunity.u3 takes 3 angles
qunity.def @main (%x: bit) {
  %y = qunity.u3(0) %x
  qunity.clause %x -> %y
}

// -----

// CHECK: there is no qunity.def @missing
qunity.def @main {
  %x = qunity.call @missing() : bit
  qunity.yield %x
}

// -----

// CHECK: a qunity.def cannot call itself
qunity.def @main {
  %x = qunity.call @main() : bit
  qunity.yield %x
}

// -----

// CHECK: %x is not defined here
qunity.def @main (%x: bit) {
  %r = qunity.lambda %x (%y: bit) {
    qunity.clause %y -> %x
  }
  qunity.clause %x -> %r
}

// -----

// CHECK: a pattern is run backwards, so it must be pure, but this one discards %y
qunity.def private @first (%x: bit, %y: bit) {
  %p = qunity.pair %x, %y
  qunity.clause %p -> %x
}
qunity.def @main (%p: bit * bit) {
  %x = qunity.call @first(%p) : bit
  qunity.clause %x -> %p
}

// -----

// CHECK: the patterns of arms 1 and 2 overlap
qunity.def @main (%x: bit) {
  %r = qunity.match %x : bit
  case (%a: bit) {
    qunity.clause %a -> %a
  }
  case (%b: bit) {
    qunity.clause %b -> %b
  }
  qunity.clause %x -> %r
}

// -----

// CHECK: the variable %x is not erased
qunity.def @main (%x: bit) {
  %r = qunity.ctrl %x : bit
  case (%a: bit) {
    qunity.clause %a -> %a
  }
  qunity.clause %x -> %r
}

// -----

// CHECK: the patterns of ctrl must be classical
qunity.def @main (%x: bit) {
  %r = qunity.ctrl %x : bit
  case (%a: bit) {
    %h = qunity.u3(0.5 pi, 0, 1 pi) %a
    qunity.clause %h -> %x
  }
  qunity.clause %x -> %r
}

// -----

// CHECK: both try and catch use %x
qunity.def @main (%x: bit) {
  %r = qunity.try {
    qunity.yield %x
  } catch {
    qunity.yield %x
  }
  qunity.clause %x -> %r
}
