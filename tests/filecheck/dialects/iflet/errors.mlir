// RUN: qopt %s --split-input-file --verify-diagnostics | filecheck %s

// CHECK: error: iflet.swap uses a qubit twice
iflet.func @main(%a) {
  iflet.swap(%a, %a)
}

// -----

// CHECK: error: iflet.clause uses a qubit that a pattern has already matched
iflet.func @main(%a) {
  iflet.if_let {
    iflet.ket "1"(%a)
  } then {
    iflet.clause "-"(%a) then 1 pi
  }
}

// -----

// CHECK: error: a ket is not unitary
iflet.func @main(%a) {
  iflet.ket "1"(%a)
}

// -----

// CHECK: error: iflet.clause needs one of 0, 1, + and - for each qubit
iflet.func @main(%a) {
  iflet.clause "y"(%a) then 1 pi
}

// -----

// CHECK: error: @one acts on 1 qubits, not 2
iflet.func private @one(%a) {}
iflet.func @main(%a, %b) {
  iflet.call @one(%a, %b)
}

// -----

// CHECK: error: an iflet.func cannot call itself
iflet.func @main(%a) {
  iflet.call @main(%a)
}

// -----

// CHECK: error: there is no iflet.func @missing
iflet.func @main(%a) {
  iflet.call @missing(%a)
}

// -----

// CHECK: error: gate.x cannot stand inside iflet.func
iflet.func @main(%a) {
  gate.x %a
}

// -----

// CHECK: error: @clear is not unitary
func.func private @clear(%q: !gate.qubit) {
  gate.reset %q
  func.return
}
iflet.func @main(%a) {
  iflet.circuit @clear(%a)
}
