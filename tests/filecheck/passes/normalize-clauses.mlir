// RUN: qopt %s -p normalize-clauses --split-input-file | filecheck %s

// The pattern's unitary becomes a conjugation, and the nested patterns merge.
iflet.func @main(%a, %b) {
  iflet.if_let {
    iflet.ket "1"(%a)
  } then {
    iflet.if_let {
      iflet.clause "1"(%b) then 0.5 pi
      iflet.ket "-"(%b)
    } then {
      iflet.phase(1 pi)
    }
  }
}

// CHECK:      iflet.func @main(%a, %b) {
// CHECK-NEXT:   iflet.clause "11"(%a, %b) then -0.5 pi
// CHECK-NEXT:   iflet.clause "1-"(%a, %b) then 1 pi
// CHECK-NEXT:   iflet.clause "11"(%a, %b) then 0.5 pi
// CHECK-NEXT: }

// -----

iflet.func private @step(%q) {
  iflet.phase(0.25 pi)
  iflet.clause "+"(%q) then 0.5 pi
}
iflet.func @main(%a, %b) {
  iflet.power(-1) {
    iflet.call @step(%b)
  }
}

// CHECK-NOT:  @step
// CHECK:      iflet.clause "+"(%b) then -0.5 pi
// CHECK-NEXT: iflet.clause ""() then -0.25 pi
