// RUN: qopt %s -p synthesize-logic | filecheck %s
// RUN: qopt %s -p 'synthesize-logic{objective=t dynamic=true}' | filecheck %s --check-prefix=DYNAMIC

// The majority of three qubits, and a fourth. The majority overwrites one of its operands.
func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit, %d: !gate.qubit, %t: !gate.qubit) {
  logic.flip %t by (%a, %b, %c, %d) {
  ^bb0(%x: i1, %y: i1, %z: i1, %w: i1):
    %xy = logic.xor %x, %y
    %xz = logic.xor %x, %z
    %outvoted = logic.and %xy, %xz
    %most = logic.xor %x, %outvoted
    %all = logic.and %most, %w
    logic.yield %all
  }
  func.return
}

// CHECK:      func.func @main
// CHECK-NEXT: gate.conjugate {
// CHECK-NEXT:   gate.x %b ctrl(%a)
// CHECK-NEXT:   gate.x %c ctrl(%a)
// CHECK-NEXT:   gate.x %a ctrl(%b, %c)
// CHECK-NEXT: } around {
// CHECK-NEXT:   gate.x %t ctrl(%a, %d)

// DYNAMIC:    %[[AND:.*]] = gate.alloc
// DYNAMIC:    gate.x %[[AND]] ctrl(%b, %c)
