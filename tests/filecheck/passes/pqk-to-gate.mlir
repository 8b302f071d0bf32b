// RUN: qopt %s -p pqk-to-gate --split-input-file | filecheck %s

// CHECK:      func.func @main(%[[A:.*]]: !gate.qubit, %[[B:.*]]: !gate.qubit) -> !gate.qubit {
// CHECK-NEXT:   %[[U:.*]] = gate.bit "lifted"
// CHECK-NEXT:   gate.measure %[[A]] -> %[[U]]
// CHECK-NEXT:   gate.release discard %[[A]]
// CHECK-NEXT:   %[[SEEN:.*]] = gate.read %[[U]]
// CHECK-NEXT:   scf.if %[[SEEN]] {
// CHECK-NEXT:     gate.h %[[B]]
// CHECK-NEXT:   }
// CHECK-NEXT:   func.return %[[B]]
pqk.def @main {
  %f = pqk.lambda(%wires: qubit * qubit) {
    %a, %b = pqk.unpair %wires
    %lift = pqk.primitive MeasLift
    %done = pqk.apply[u] %lift, %a
    %result = pqk.branch u {
      pqk.return %b
    } {
      %h = pqk.primitive H
      %turned = pqk.apply %h, %b
      pqk.return %turned
    }
    pqk.return %result
  }
  pqk.return %f
}

// -----

// An import is inlined and goes. Other functions stay.
// CHECK-NOT:  @flip
// CHECK:      func.func @host()
// CHECK:      func.func @main(%[[Q:.*]]: !gate.qubit)
// CHECK-NEXT:   gate.x %[[Q]]
func.func private @flip(%q: !gate.qubit) {
  gate.x %q
  func.return
}
func.func @host() {
  func.return
}
pqk.def @main {
  %flip = pqk.import @flip : circ<qubit, qubit>
  pqk.return %flip
}
