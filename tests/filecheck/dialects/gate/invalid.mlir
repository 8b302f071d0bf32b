// RUN: qopt %s --split-input-file --verify-diagnostics | filecheck %s

// CHECK: error: gate.x uses a qubit twice
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.x %a ctrl(%a)
  func.return
}

// -----

// CHECK: error: gate.h uses a qubit that is released
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.release zero %a
  gate.h %a
  func.return
}

// -----

// CHECK: error: this qubit is neither released nor returned
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  %c = gate.alloc
  func.return
}

// -----

// CHECK: error: gate.measure is not unitary
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  %bit = gate.bit
  gate.control ctrl(%a) { gate.measure %b -> %bit }
  func.return
}

// -----

// CHECK: error: gate.x uses a qubit that controls it
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.control ctrl(%a) { gate.x %a }
  func.return
}

// -----

// CHECK: error: a region cannot release a qubit from outside it
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.control ctrl(%a) { gate.release zero %b }
  func.return
}

// -----

// CHECK: error: gate.release discard is not unitary
func.func private @forget(%q: !gate.qubit) {
  %copy = gate.alloc
  gate.x %copy ctrl(%q)
  gate.release discard %copy
  func.return
}
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.call adjoint @forget(%a)
  func.return
}

// -----

// CHECK: error: the callee must be a function of this module with only gates, and no recursion
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.call @main(%a, %b)
  func.return
}

// -----

// CHECK: error: the bit is measured into again
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  %bit = gate.bit
  %one = gate.read %bit
  gate.measure %a -> %bit
  scf.if %one { gate.x %b }
  func.return
}

// -----

// CHECK: error: this qubit is neither released nor returned
func.func private @never_called() {
  %c = gate.alloc
  func.return
}

// -----

// CHECK: error: gate.h uses a qubit that is released
func.func @main(%n: index) {
  scf.for %i = %n to %n step %n {
    %c = gate.alloc
    gate.release zero %c
    gate.h %c
  }
  func.return
}

// -----

// CHECK: error: gate.y uses a qubit that is released
func.func @main(%a: !gate.qubit, %n: index) {
  %b = scf.for %i = %n to %n step %n iter_args(%x = %a) -> (!gate.qubit) {
    scf.yield %x : !gate.qubit
  }
  gate.release discard %a
  gate.y %b
  func.return
}

// -----

// CHECK: error: gate.x uses a qubit that is released
func.func @main(%a: !gate.qubit, %c: i1) {
  cf.cond_br %c, ^left, ^end
^left:
  gate.release discard %a
  cf.br ^end
^end:
  gate.x %a
  func.return
}

// -----

// CHECK: error: gate.while cannot raise a flag
func.func @main() {
  %bit = gate.bit
  gate.while not %bit {
    %a = gate.alloc
    gate.release flag %a
  }
  func.return
}

// -----

// CHECK: error: gate.delay needs a qubit, and a number
func.func @main(%a: !gate.qubit) {
  gate.delay "1ns] q; x" %a
  func.return
}
