// RUN: QOPT_ROUNDTRIP
// RUN: QOPT_GENERIC_ROUNDTRIP

func.func private @flip(%q: !gate.qubit) -> !gate.qubit {
  gate.x %q
  func.return %q : !gate.qubit
}

// CHECK:      iflet.func private @S(%q) attributes {qopt.origin = "S"} {
// CHECK-NEXT:   iflet.clause "1"(%q) then 0.5 pi
iflet.func private @S(%q) attributes {qopt.origin = "S"} {
  iflet.clause "1"(%q) then 0.5 pi
}

// CHECK:      iflet.func @main(%a, %b, %c) {
// CHECK-NEXT:   iflet.if_let {
// CHECK-NEXT:     iflet.call @S(%a)
// CHECK-NEXT:     iflet.ket "-"(%a)
// CHECK-NEXT:   } then {
// CHECK-NEXT:     iflet.phase(-0.25 pi)
// CHECK-NEXT:     iflet.power(-3) {
// CHECK-NEXT:       iflet.swap(%b, %c)
// CHECK-NEXT:       iflet.circuit @flip(%c)
iflet.func @main(%a, %b, %c) {
  iflet.if_let {
    iflet.call @S(%a)
    iflet.ket "-"(%a)
  } then {
    iflet.phase(-0.25 pi)
    iflet.power(-3) {
      iflet.swap(%b, %c)
      iflet.circuit @flip(%c)
    }
  }
}

// CHECK: iflet.func @nothing() {
iflet.func @nothing() {}

// CHECK:      iflet.func @borrowing(%{{.*}}) {
// CHECK-NEXT:   iflet.scratch(%t) {
// CHECK-NEXT:     iflet.clause "1-"(%{{.*}}, %t) then 1 pi
iflet.func @borrowing(%a) {
  iflet.scratch(%t) {
    iflet.clause "1-"(%a, %t) then 1 pi
    iflet.clause "1"(%t) then 0.5 pi
    iflet.clause "1-"(%a, %t) then 1 pi
  }
}
