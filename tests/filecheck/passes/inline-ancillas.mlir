// RUN: qopt %s -p 'inline-ancillas{max-qubits=4}' --split-input-file | filecheck %s

// The gates that read the AND take its controls instead.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) {
  %t = gate.alloc
  gate.x %t ctrl(%a, %b)
  gate.x %d ctrl(%t, %c)
  gate.h %c ctrl(%t)
  gate.x %t ctrl(%a, %b)
  gate.release zero %t
  func.return %a, %b, %c, %d : !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %d ctrl(%a, %b, %c)
// CHECK-NEXT:   gate.h %c ctrl(%a, %b)
// CHECK-NEXT:   func.return %a, %b, %c, %d

// -----

// A circuit that fits keeps its ancilla.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  %t = gate.alloc
  gate.x %t ctrl(%a, %b)
  gate.h %c ctrl(%t)
  gate.x %t ctrl(%a, %b)
  gate.release zero %t
  func.return %a, %b, %c : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %t = gate.alloc
// CHECK-NEXT:   gate.x %t ctrl(%a, %b)
// CHECK-NEXT:   gate.h %c ctrl(%t)
// CHECK-NEXT:   gate.x %t ctrl(%a, %b)
// CHECK-NEXT:   gate.release zero %t
// CHECK-NEXT:   func.return %a, %b, %c
