// RUN: qopt %s -p canonicalize,cse,dce | filecheck %s

func.func @main(%a: !gate.qubit, %b: !gate.qubit, %r: !gate.qubit, %s: !gate.qubit, %t: !gate.qubit) {
  logic.flip %r, %s, %t by (%a, %b) {
  ^bb0(%x: i1, %y: i1):
    %true = logic.constant true
    %not_x = logic.xor %x, %true
    %same_x = logic.not %not_x
    %xy = logic.and %same_x, %y
    %yx = logic.and %y, %x
    %xyx = logic.and %yx, %x
    %never = logic.and %x, %not_x
    %sum = logic.xor %xyx, %never
    %odd = logic.xor %not_x, %y
    %not_y = logic.xor %odd, %x
    logic.yield %xy, %sum, %not_y
  }
  func.return
}

// CHECK:      ^bb0(%x: i1, %y: i1):
// CHECK-NEXT:   %[[BOTH:.*]] = logic.and %x, %y
// CHECK-NEXT:   %[[NOT:.*]] = logic.not %y
// CHECK-NEXT:   logic.yield %[[BOTH]], %[[BOTH]], %[[NOT]]
