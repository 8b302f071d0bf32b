// RUN: qopt %s -p rearrange-trees | filecheck %s

// Both arms do the same, so no test is left.
// CHECK:      rig.func @main
// CHECK-NEXT:   %[[C:.*]], %[[T:.*]] = rig.unpack
// CHECK-NEXT:   %[[H:.*]] = rig.u3(0.5 pi, 0, 1 pi) %[[T]]
// CHECK-NEXT:   rig.pack(%[[C]], %[[H]])
qunity.def @main (%c: bit, %t: bit) {
  %in = qunity.pair %c, %t
  %out = qunity.ctrl %c : bit * bit
  case {
    %zero = qunity.left : bit
    %h = qunity.u3(0.5 pi, 0, 1 pi) %t
    %both = qunity.pair %c, %h
    qunity.clause %zero -> %both
  }
  case {
    %one = qunity.right : bit
    %h = qunity.u3(0.5 pi, 0, 1 pi) %t
    %both = qunity.pair %c, %h
    qunity.clause %one -> %both
  }
  qunity.clause %in -> %out
}
