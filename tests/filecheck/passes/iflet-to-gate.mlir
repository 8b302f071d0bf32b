// RUN: qopt %s -p iflet-to-gate --split-input-file | filecheck %s

// A phase of pi on |1> x (S . |->) is a controlled Y.
iflet.func @main(%a, %b) {
  iflet.if_let {
    iflet.clause "1"(%b) then 0.5 pi
    iflet.ket "1-"(%a, %b)
  } then {
    iflet.phase(1 pi)
  }
}

// CHECK:      func.func @main([[A:%\w+]]: !gate.qubit, [[B:%\w+]]: !gate.qubit)
// CHECK-NEXT:   gate.y [[B]] ctrl([[A]])
// CHECK-NEXT:   func.return

// -----

// Only the body is controlled.
iflet.func @main(%a, %b) {
  iflet.if_let {
    iflet.clause "1-"(%a, %b) then 1 pi
    iflet.ket "0"(%a)
  } then {
    iflet.clause "1"(%b) then 0.25 pi
    iflet.clause "-"(%b) then 1 pi
  }
}

// CHECK:      func.func @main([[A:%\w+]]: !gate.qubit, [[B:%\w+]]: !gate.qubit)
// CHECK-NEXT:   gate.conjugate {
// CHECK-NEXT:     gate.x [[B]] ctrl([[A]])
// CHECK-NEXT:   } around {
// CHECK-NEXT:     gate.control ctrl(not [[A]]) {
// CHECK-NEXT:       gate.phase(0.25 pi) ctrl([[B]])
// CHECK-NEXT:       gate.x [[B]]

// -----

// CHECK-LABEL: func.func @scratch
// CHECK:         %[[T:.*]] = gate.alloc
// CHECK-NEXT:    gate.x %[[T]] ctrl(%{{.*}}, %{{.*}})
// CHECK-NEXT:    gate.phase(0.5 pi) ctrl(%[[T]])
// CHECK-NEXT:    gate.x %[[T]] ctrl(%{{.*}}, %{{.*}})
// CHECK-NEXT:    gate.release {{.*}}%[[T]]
iflet.func @scratch(%a, %b) {
  iflet.scratch(%t) {
    iflet.clause "11-"(%a, %b, %t) then 1 pi
    iflet.clause "1"(%t) then 0.5 pi
    iflet.clause "11-"(%a, %b, %t) then 1 pi
  }
}
