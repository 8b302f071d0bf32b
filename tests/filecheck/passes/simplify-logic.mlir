// RUN: qopt %s -p simplify-logic --split-input-file | filecheck %s

// A majority that is written with three ANDs needs one.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %t: !gate.qubit) {
  logic.flip %t by (%a, %b, %c) {
  ^bb0(%x: i1, %y: i1, %z: i1):
    %xy = logic.and %x, %y
    %xz = logic.and %x, %z
    %yz = logic.and %y, %z
    %some = logic.xor %xy, %xz
    %most = logic.xor %some, %yz
    logic.yield %most
  }
  func.return
}

// CHECK:     logic.flip %t by (%a, %b, %c)
// CHECK:     logic.and
// CHECK-NOT: logic.and

// -----

// Where y implies x, their AND is y, and x is not read.
func.func @assumed(%a: !gate.qubit, %b: !gate.qubit) {
  logic.phase <1 pi> by (%a, %b) {
  ^bb0(%x: i1, %y: i1):
    %both = logic.and %x, %y
    %odd = logic.xor %both, %y
    %implies = logic.not %odd
    logic.assume %implies
    logic.yield %both
  }
  func.return
}

// CHECK-LABEL: @assumed
// CHECK-NEXT:  logic.phase <1 pi> by (%b)
// CHECK-NEXT:  ^bb0(%[[Y:.*]]: i1):
// CHECK-NEXT:    logic.yield %[[Y]]
