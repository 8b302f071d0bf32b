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

// -----

// A formula reaches a bit by way of a qubit.
// CHECK:      %[[PARITY:.*]] = gate.alloc
// CHECK-COUNT-3: gate.x %[[PARITY]]
// CHECK:      gate.measure %[[PARITY]] -> %[[ODD:.*]]
// CHECK:      gate.read %[[ODD]]
// CHECK-NEXT: scf.if
// CHECK-NEXT:   gate.phase(0.25 pi)
pqk.def @main {
  %f = pqk.lambda(%wires: bit * bit * bit * qubit) {
    %a, %rest = pqk.unpair %wires
    %b, %others = pqk.unpair %rest
    %c, %q = pqk.unpair %others
    %lift = pqk.primitive Lift
    %0 = pqk.apply[u] %lift, %a
    %1 = pqk.apply[s] %lift, %b
    %2 = pqk.apply[t] %lift, %c
    %result = pqk.branch xor(u, s, t) {
      pqk.return %q
    } {
      %t = pqk.primitive T
      %turned = pqk.apply %t, %q
      pqk.return %turned
    }
    pqk.return %result
  }
  pqk.return %f
}
