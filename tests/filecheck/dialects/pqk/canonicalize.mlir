// RUN: qopt %s -p canonicalize,cse,dce | filecheck %s

// CHECK:      pqk.lambda(%p: qubit * qubit) {
// CHECK-NEXT:   %a, %b = pqk.unpair %p
// CHECK-NEXT:   %h = pqk.primitive H
// CHECK-NEXT:   %c = pqk.apply %h, %b
// CHECK-NEXT:   %d = pqk.apply %h, %a
// CHECK-NEXT:   %both = pqk.pair %c, %d
// CHECK-NEXT:   pqk.return %both
pqk.def @main {
  %f = pqk.lambda(%p: qubit * qubit) {
    %same = pqk.let %p
    %a, %b = pqk.unpair %same
    %swapped = pqk.pair %b, %a
    %left, %right = pqk.unpair %swapped
    %unused = pqk.primitive X
    %h = pqk.primitive H
    %again = pqk.primitive H
    %c = pqk.apply %h, %left
    %d = pqk.apply %again, %right
    %both = pqk.pair %c, %d
    pqk.return %both
  }
  pqk.return %f
}
