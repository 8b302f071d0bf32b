// RUN: QOPT_ROUNDTRIP
// RUN: QOPT_GENERIC_ROUNDTRIP

// CHECK:      pqk.def private @peek {
// CHECK-NEXT:   %f = pqk.lambda(%q: qubit) {
// CHECK-NEXT:     %lift = pqk.primitive MeasLift
// CHECK-NEXT:     %done = pqk.apply["u'"] %lift, %q
// CHECK-NEXT:     %w = pqk.branch "u'" {
// CHECK-NEXT:       pqk.return %done
// CHECK-NEXT:     } {
// CHECK-NEXT:       %init = pqk.primitive Init1
// CHECK-NEXT:       %one = pqk.apply %init, %done
pqk.def private @peek {
  %f = pqk.lambda(%q: qubit) {
    %lift = pqk.primitive MeasLift
    %done = pqk.apply["u'"] %lift, %q
    %w = pqk.branch "u'" {
      pqk.return %done
    } {
      %init = pqk.primitive Init1
      %one = pqk.apply %init, %done
      pqk.return %one
    }
    pqk.return %w
  }
  pqk.return %f
}

// CHECK:      pqk.lambda(%p: bang<qubit -> if u {unit} {qubit}> * circ<(bit * unit) * bit, unit>) {
// CHECK-NEXT:   %t, %c = pqk.unpair %p
// CHECK-NEXT:   %g = pqk.force %t
// CHECK-NEXT:   %h = pqk.let %g
// CHECK-NEXT:   %r = pqk.pair %h, %c
pqk.def private @open {
  %f = pqk.lambda(%p: bang<qubit -> if u {unit} {qubit}> * circ<(bit * unit) * bit, unit>) {
    %t, %c = pqk.unpair %p
    %g = pqk.force %t
    %h = pqk.let %g
    %r = pqk.pair %h, %c
    pqk.return %r
  }
  pqk.return %f
}

// CHECK:      pqk.def private @"turn[2]" {
// CHECK:        %c = pqk.control %t
// CHECK-NEXT:   %r = pqk.reverse %c
// CHECK-NEXT:   %n = pqk.repeat[3] %r
// CHECK:          %kept = pqk.hide["s[0]"] {
// CHECK:            pqk.apply["s[0]"] %lift, %a
// CHECK-NEXT:       pqk.apply[u] again %lift, %b
// CHECK-NEXT:       pqk.branch xor("s[0]", and(u, not("s[0]"))) {
pqk.def private @"turn[2]" {
  %t = pqk.primitive P(0.25 pi)
  %c = pqk.control %t
  %r = pqk.reverse %c
  %n = pqk.repeat[3] %r
  %f = pqk.lambda(%p: bit * bit) {
    %kept = pqk.hide["s[0]"] {
      %a, %b = pqk.unpair %p
      %lift = pqk.primitive Lift
      %first = pqk.apply["s[0]"] %lift, %a
      %second = pqk.apply[u] again %lift, %b
      %picked = pqk.branch xor("s[0]", and(u, not("s[0]"))) {
        pqk.return %c
      } {
        pqk.return %n
      }
      pqk.return %picked
    }
    pqk.return %kept
  }
  pqk.return %f
}

func.func private @fresh() -> !gate.qubit {
  %q = gate.alloc
  func.return %q : !gate.qubit
}

// CHECK:      pqk.def @main {
// CHECK-NEXT:   %t = pqk.lift {
// CHECK-NEXT:     %f = pqk.use @peek
// CHECK:        %boxed = pqk.box[qubit] %t
// CHECK-NEXT:   %turn = pqk.primitive Ry(0.5 pi)
// CHECK-NEXT:   %fresh = pqk.import @fresh : circ<unit, qubit>
// CHECK-NEXT:   %unit = pqk.unit
// CHECK:        %w = pqk.call %g, %q
// CHECK:      } attributes {qopt.measure}
pqk.def @main {
  %t = pqk.lift {
    %f = pqk.use @peek
    pqk.return %f
  }
  %boxed = pqk.box[qubit] %t
  %turn = pqk.primitive Ry(0.5 pi)
  %fresh = pqk.import @fresh : circ<unit, qubit>
  %unit = pqk.unit
  %q = pqk.apply %fresh, %unit
  %g = pqk.force %t
  %w = pqk.call %g, %q
  pqk.return %w
} attributes {qopt.measure}
