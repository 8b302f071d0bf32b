// RUN: qopt %s --print-op-generic | qopt | filecheck %s
// RUN: qopt %s -p optimize | filecheck %s --check-prefix OPTIMIZED

func.func @main(%a: !gate.qubit, %b: !gate.qubit) attributes {qopt.layout = {qubits = ["a", "b[1]"]}} {
  %done = gate.bit "done"
  gate.barrier %a, %b
  gate.delay "1.5us" %b
  gate.while not %done {
    %last = gate.read %done
    scf.if %last { gate.x %b }
    gate.h %a
    gate.x %b
    gate.x %b
    gate.measure %a -> %done
  }
  gate.while %done {}
  gate.pin %a
  gate.pin zero %b
  func.return
}

// CHECK:      attributes {qopt.layout = {qubits = ["a", "b[1]"]}}
// CHECK:      gate.barrier %a, %b
// CHECK-NEXT: gate.delay "1.5us" %b
// CHECK-NEXT: gate.while not %done {
// CHECK:      gate.while %done {
// CHECK:      gate.pin %a
// CHECK-NEXT: gate.pin zero %b

// OPTIMIZED:      gate.while not
// OPTIMIZED-NEXT:   gate.read
// OPTIMIZED-NEXT:   scf.if
// OPTIMIZED-NEXT:     gate.x %b
// OPTIMIZED-NEXT:   }
// OPTIMIZED-NEXT:   gate.h %a
// OPTIMIZED-NEXT:   gate.measure %a
// OPTIMIZED-NEXT: }
