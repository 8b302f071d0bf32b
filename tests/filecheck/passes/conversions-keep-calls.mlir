// RUN: qopt %s --split-input-file -p 'rig-to-gate{keep-calls=true inline-below=1},iflet-to-gate{keep-calls=true},pqk-to-gate{keep-calls=true}' | filecheck %s

// A function that is used twice stays a call, and a run of calls becomes a loop.
rig.func private @turn (%q: bit) {
  %r = rig.u3(0.25 pi, 0, 0) %q
  rig.yield %r
}
rig.func @main (%a: bit, %b: bit) {
  %0 = rig.call @turn(%a) -> (bit)
  %1 = rig.call @turn(%b) -> (bit)
  %2 = rig.call @turn(%1) -> (bit)
  %3 = rig.call @turn(%2) -> (bit)
  %4 = rig.call @turn(%3) -> (bit)
  %5 = rig.call @turn(%4) -> (bit)
  rig.yield %0, %5
}

// CHECK:      func.func private @turn(
// CHECK-NEXT:   gate.ry(0.25 pi)
// CHECK:      func.func @main(%[[A:\w+]]: !gate.qubit, %[[B:\w+]]: !gate.qubit)
// CHECK-NEXT:   gate.call @turn(%[[A]])
// CHECK:        arith.constant 5
// CHECK:        scf.for
// CHECK-NEXT:     gate.call @turn(%[[B]])
// CHECK-NEXT:   }
// CHECK-NEXT:   func.return

// -----

// A call stays, and a power becomes a loop.
iflet.func private @step(%a, %b) {
  iflet.clause "1-"(%a, %b) then 1 pi
  iflet.clause "1"(%b) then 0.25 pi
}
iflet.func @main(%a, %b) {
  iflet.call @step(%b, %a)
  iflet.power(1000) {
    iflet.call @step(%a, %b)
  }
}

// CHECK:      func.func private @step(
// CHECK-NEXT:   gate.x
// CHECK-NEXT:   gate.phase(0.25 pi)
// CHECK:      func.func @main(%[[A:\w+]]: !gate.qubit, %[[B:\w+]]: !gate.qubit)
// CHECK-NEXT:   gate.call @step(%[[B]], %[[A]])
// CHECK:        arith.constant 1000
// CHECK:        scf.for
// CHECK-NEXT:     gate.call @step(%[[A]], %[[B]])
// CHECK-NEXT:   }
// CHECK-NEXT:   func.return

// -----

// A repetition becomes a loop.
pqk.def @main {
  %h = pqk.primitive H
  %many = pqk.repeat[1000] %h
  pqk.return %many
}

// CHECK:      func.func @main(%[[Q:\w+]]: !gate.qubit)
// CHECK:        arith.constant 1000
// CHECK:        scf.for
// CHECK-NEXT:     gate.h %[[Q]]
// CHECK-NEXT:   }
// CHECK-NEXT:   func.return
