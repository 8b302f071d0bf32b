// RUN: qopt %s -p propagate-classical --split-input-file | filecheck %s

// A control on |1> goes, and X on |-> kicks a phase back.
func.func @main(%a: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  %m = gate.alloc
  %o = gate.alloc
  gate.x %o
  gate.x %m
  gate.h %m
  gate.x %m ctrl(%a, %o)
  func.return %a, %m, %o : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   %1 = gate.alloc
// CHECK-NEXT:   gate.x %1
// CHECK-NEXT:   gate.x %0
// CHECK-NEXT:   gate.h %0
// CHECK-NEXT:   gate.phase(1 pi) ctrl(%a)
// CHECK-NEXT:   func.return %a, %0, %1

// -----

// The flag of a carry is provably zero, though its uncomputation reads other wires' XORs.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  %c = gate.alloc
  gate.x %c ctrl(%a, %b)
  gate.phase(0.25 pi) ctrl(%c)
  gate.x %b ctrl(%a)
  gate.x %c ctrl(%a, not %b)
  gate.release flag %c
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.phase(0.25 pi) ctrl(%0)
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.x %0 ctrl(%a, not %b)
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   func.return %a, %b

// -----

// An AND implies its factors, and excludes their negations.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %t: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  %c = gate.alloc
  gate.x %c ctrl(%a, %b)
  gate.h %t ctrl(%c, %a)
  gate.y %t ctrl(%c, not %b)
  gate.x %c ctrl(%a, %b)
  gate.release zero %c
  func.return %a, %b, %t : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.h %t ctrl(%0)
// CHECK-NEXT:   gate.x %0 ctrl(%a, %b)
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   func.return %a, %b, %t

// -----

// A control on a copy moves to the original.
func.func @main(%a: !gate.qubit, %t: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  %c = gate.alloc
  gate.x %c ctrl(%a)
  gate.x %c
  gate.h %t ctrl(%c)
  gate.x %c ctrl(not %a)
  gate.release discard %c
  func.return %a, %t : !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.alloc
// CHECK-NEXT:   gate.x %0
// CHECK-NEXT:   gate.h %t ctrl(not %a)
// CHECK-NEXT:   gate.x %0
// CHECK-NEXT:   gate.release zero %0
// CHECK-NEXT:   func.return %a, %t

// -----

// A flag that can be raised stays.
func.func @main(%a: !gate.qubit) -> !gate.qubit {
  %c = gate.alloc
  gate.x %c ctrl(%a)
  gate.h %a
  gate.x %c ctrl(%a)
  gate.release flag %c
  func.return %a : !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %c = gate.alloc
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.h %a
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.release flag %c
// CHECK-NEXT:   func.return %a

// -----

// Two flips on the same value cancel, though their controls were changed and moved.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %t: !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit) {
  gate.x %t ctrl(%a, %b)
  gate.x %b ctrl(%a)
  gate.x %t ctrl(%a, not %b)
  func.return %a, %b, %t : !gate.qubit, !gate.qubit, !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   func.return %a, %b, %t

// -----

// A test of a bit that must be 1 is replaced by its arm.
func.func @main(%t: !gate.qubit) -> !gate.qubit {
  %m = gate.bit
  %a = gate.alloc
  gate.x %a
  gate.measure %a -> %m
  %v = gate.read %m
  scf.if %v {
    gate.h %t
  }
  gate.release discard %a
  func.return %t : !gate.qubit
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:   %0 = gate.bit
// CHECK-NEXT:   %1 = gate.alloc
// CHECK-NEXT:   gate.x %1
// CHECK-NEXT:   gate.measure %1 -> %0
// CHECK-NEXT:   gate.h %t
// CHECK-NEXT:   gate.x %1
// CHECK-NEXT:   gate.release zero %1
// CHECK-NEXT:   func.return %t
