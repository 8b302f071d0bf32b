// RUN: qopt %s -p canonicalize,cse,dce | filecheck %s

// CHECK-LABEL: @gates
// CHECK-NEXT:    gate.rz(0.75 pi) %b
// CHECK-NEXT:    gate.y %b ctrl(not %a)
// CHECK-NEXT:    func.return
func.func @gates(%a: !gate.qubit, %b: !gate.qubit) {
  gate.h %a
  gate.rz(0.25 pi) %b
  gate.h %a
  gate.rx(0) %a
  gate.rz(0.5 pi) %b
  %unused = gate.alloc
  gate.release zero %unused
  gate.conjugate { gate.h %a } around {}
  gate.control ctrl(not %a) { gate.y %b }
  func.return
}

// Reads merge, but not across a measurement. Qubits and bits never do.
// CHECK-LABEL: @bits
// CHECK-NEXT:    gate.bit "m"
// CHECK-NEXT:    gate.bit "m"
// CHECK-NEXT:    %p = gate.alloc
// CHECK-NEXT:    %q = gate.alloc
// CHECK-NEXT:    %first = gate.read
// CHECK-NEXT:    gate.measure
// CHECK-NEXT:    %third = gate.read
// CHECK-NEXT:    func.return %first, %first, %third, %p, %q
func.func @bits(%a: !gate.qubit) -> (i1, i1, i1, !gate.qubit, !gate.qubit) {
  %bit = gate.bit "m"
  %unwritten = gate.bit "m"
  %scratch = gate.bit
  %p = gate.alloc
  %q = gate.alloc
  %first = gate.read %bit
  %second = gate.read %bit
  gate.measure %a -> %bit
  %third = gate.read %bit
  %unused = gate.read %scratch
  func.return %first, %second, %third, %p, %q : i1, i1, i1, !gate.qubit, !gate.qubit
}

// A call's result may be another name for a qubit.
// CHECK-LABEL: @aliases
// CHECK-COUNT-2: gate.h %a
func.func private @same(%q: !gate.qubit) -> !gate.qubit {
  func.return %q : !gate.qubit
}
func.func @aliases(%a: !gate.qubit) {
  %b = gate.call @same(%a) -> (!gate.qubit)
  gate.h %a
  gate.x %b
  gate.h %a
  func.return
}
