// RUN: QOPT_ROUNDTRIP
// RUN: QOPT_GENERIC_ROUNDTRIP

func.func private @pair(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  // CHECK:      gate.h %a
  // CHECK-NEXT: gate.x %b ctrl(%a)
  // CHECK-NEXT: gate.y %a ctrl(not %b) {qopt.origin = "@pair"}
  // CHECK-NEXT: gate.swap %a, %b
  // CHECK-NEXT: gate.rx(0.25 pi) %a
  // CHECK-NEXT: gate.ry(0.3183098861837907 pi) %a
  // CHECK-NEXT: gate.rz(-1.0e-30 pi) %a
  // CHECK-NEXT: gate.phase(1 pi) ctrl(%a, not %b)
  gate.h %a
  gate.x %b ctrl(%a)
  gate.y %a ctrl(not %b) {qopt.origin = "@pair"}
  gate.swap %a, %b
  gate.rx(0.25 pi) %a
  gate.ry(1) %a
  gate.rz(-1.0e-30 pi) %a
  gate.phase(1 pi) ctrl(%a, not %b)
  func.return %b, %a : !gate.qubit, !gate.qubit
}

func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  // CHECK:      %c = gate.alloc
  // CHECK-NEXT: gate.call adjoint @pair(%a, %b) ctrl(not %c)
  // CHECK-NEXT: gate.conjugate {
  // CHECK-NEXT:   gate.h %a
  // CHECK-NEXT: } around {
  // CHECK-NEXT:   gate.control ctrl(%a, not %c) {
  // CHECK-NEXT:     gate.x %b
  // CHECK-NEXT:   }
  // CHECK-NEXT: }
  // CHECK-NEXT: %seen = gate.bit "lifted"
  // CHECK-NEXT: gate.measure %c -> %seen
  // CHECK-NEXT: %one = gate.read %seen
  // CHECK-NEXT: scf.if %one {
  // CHECK-NEXT:   gate.reset %a
  // CHECK-NEXT: }
  // CHECK-NEXT: gate.release discard %c
  // CHECK-NEXT: %d = gate.alloc
  // CHECK-NEXT: gate.release clean %d
  // CHECK-NEXT: %x, %y = gate.call @pair(%a, %b) -> (!gate.qubit, !gate.qubit)
  %c = gate.alloc
  gate.call adjoint @pair(%a, %b) ctrl(not %c)
  gate.conjugate { gate.h %a } around {
    gate.control ctrl(%a, not %c) { gate.x %b }
  }
  %seen = gate.bit "lifted"
  gate.measure %c -> %seen
  %one = gate.read %seen
  scf.if %one { gate.reset %a }
  gate.release discard %c
  %d = gate.alloc
  gate.release clean %d
  %x, %y = gate.call @pair(%a, %b) -> (!gate.qubit, !gate.qubit)
  func.return %x, %y : !gate.qubit, !gate.qubit
}
