// RUN: qopt %s -p fold-controls --split-input-file | filecheck %s
// RUN: qopt %s -p 'fold-controls{ancillas=false}' --split-input-file | filecheck %s --check-prefix=NARROW

// Nested controls fold into one qubit, and the two halves of a conjugation stay uncontrolled.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %t: !gate.qubit) {
  gate.control ctrl(%a) {
    gate.control ctrl(not %b) {
      gate.conjugate { gate.h %t } around { gate.rz(0.25 pi) %t }
      gate.y %t
    }
  }
  func.return
}

// CHECK:      %0 = gate.alloc
// CHECK-NEXT: gate.x %0 ctrl(%a, not %b)
// CHECK-NEXT: gate.h %t{{$}}
// CHECK-NEXT: gate.rz(0.25 pi) %t ctrl(%0)
// CHECK-NEXT: gate.h %t{{$}}
// CHECK-NEXT: gate.y %t ctrl(%0)
// CHECK-NEXT: gate.x %0 ctrl(%a, not %b)
// CHECK-NEXT: gate.release zero %0

// NARROW-NOT: gate.alloc
// NARROW:     gate.rz(0.25 pi) %t ctrl(%a, not %b)

// -----

// Halves that were written out by hand are found, also in another order.
func.func @by_hand(%c: !gate.qubit, %x: !gate.qubit, %y: !gate.qubit) {
  gate.control ctrl(%c) {
    gate.h %x
    gate.ry(0.5 pi) %y
    gate.x %y ctrl(%x)
    gate.h %x
    gate.ry(-0.5 pi) %y
  }
  func.return
}

// CHECK-LABEL: @by_hand
// CHECK-NEXT:  gate.h %x{{$}}
// CHECK-NEXT:  gate.ry(0.5 pi) %y{{$}}
// CHECK-NEXT:  gate.x %y ctrl(%c, %x)
// CHECK-NEXT:  gate.h %x{{$}}
// CHECK-NEXT:  gate.ry(-0.5 pi) %y{{$}}

// -----

// Pairs that cross do not cancel, so one of them keeps its control.
func.func @crossing(%c: !gate.qubit, %x: !gate.qubit) {
  gate.control ctrl(%c) {
    gate.h %x
    gate.x %x
    gate.h %x
    gate.x %x
  }
  func.return
}

// CHECK-LABEL: @crossing
// CHECK-NEXT:  gate.h %x{{$}}
// CHECK-NEXT:  gate.x %x ctrl(%c)
// CHECK-NEXT:  gate.h %x{{$}}
// CHECK-NEXT:  gate.x %x ctrl(%c)
