// RUN: qopt %s -p defer-measurements --split-input-file | filecheck %s

// CHECK:      %[[BIT:.*]] = gate.bit "lifted"
// CHECK-NEXT: gate.x %b ctrl(%a)
// CHECK-NEXT: gate.h %b ctrl(not %a)
// CHECK-NEXT: gate.measure %a -> %[[BIT]]
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  %bit = gate.bit "lifted"
  gate.measure %a -> %bit
  %seen = gate.read %bit
  scf.if %seen {
    gate.x %b
  } else {
    gate.h %b
  }
  func.return
}

// -----

// CHECK:      gate.release discard %q
// CHECK-NEXT: %[[NEW:.*]] = gate.alloc
// CHECK-NEXT: gate.h %[[NEW]]
// CHECK-NEXT: func.return %[[NEW]]
func.func @main(%q: !gate.qubit) -> !gate.qubit {
  gate.reset %q
  gate.h %q
  func.return %q : !gate.qubit
}
