// RUN: qopt %s --split-input-file --verify-diagnostics | filecheck %s

// CHECK: the graph of logic.flip must take 1 signals and yield 1
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.flip %b by (%a) {
  ^bb0(%x: i1):
    logic.yield %x, %x
  }
  func.return
}

// -----

// CHECK: logic.flip uses a qubit twice
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.flip %a by (%a) {
  ^bb0(%x: i1):
    logic.yield %x
  }
  func.return
}

// -----

// CHECK: arith.andi cannot be part of a graph
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.phase <1 pi> by (%a) {
  ^bb0(%x: i1):
    %y = arith.andi %x, %x : i1
    logic.yield %y
  }
  func.return
}

// -----

// CHECK: output k of logic.update may depend only on the qubits before qubit k
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.update(%a, %b) {
  ^bb0(%x: i1, %y: i1):
    logic.yield %y, %x
  }
  func.return
}

// -----

// CHECK: in logic.lookup, 2 does not fit in 1 qubits
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.lookup %b by (%a) <1: 2>
  func.return
}

// -----

// CHECK: logic.lookup has two rows for one index
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.lookup %b by (%a) <1: 1, 1: 0>
  func.return
}

// -----

// CHECK: the words of logic.permute must be its indices in some order
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.permute(%a, %b) <0: 1>
  func.return
}

// -----

// CHECK: the rotation of logic.multiplex is "rx", "ry" or "rz"
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.multiplex "h" %b by (%a) <0: 1 pi>
  func.return
}

// -----

// CHECK: the arms of logic.select must be unitary, and keep their qubits
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.select %b by (%a) <0> {
  ^bb0(%q: !gate.qubit):
    gate.reset %q
  }
  func.return
}

// -----

// CHECK: logic.select needs one arm for each case
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  logic.select %b by (%a) <0, 1> {
  ^bb0(%q: !gate.qubit):
    gate.h %q
  }
  func.return
}
