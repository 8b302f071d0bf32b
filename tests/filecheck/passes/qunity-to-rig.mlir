// RUN: qopt %s -p qunity-to-rig --split-input-file | filecheck %s

// The control stays where it is, and the arms give only the rest of their results.

// CHECK:      rig.func @main
// CHECK-NEXT:   %[[C:.*]], %[[T:.*]] = rig.unpack
// CHECK-NEXT:   %[[R:.*]] = rig.control(%[[T]]) -> (bit) on {
// CHECK-NEXT:     rig.share %[[C]]
// CHECK:        case 1 do (%{{.*}}: bit) {
// CHECK-NEXT:     rig.u3(1 pi, 0, 1 pi)
// CHECK:        else do
// CHECK:        rig.pack(%[[C]], %[[R]])
qunity.def @main (%c: bit, %t: bit) {
  %in = qunity.pair %c, %t
  %out = qunity.ctrl %c : bit * bit
  case {
    %one = qunity.right : bit
    %flipped = qunity.u3(1 pi, 0, 1 pi) %t
    %both = qunity.pair %c, %flipped
    qunity.clause %one -> %both
  }
  else {
    %both = qunity.pair %c, %t
    qunity.yield %both
  }
  qunity.clause %in -> %out
}

// -----

// An isometry that hides the patterns' tags is undone first.

// CHECK:      rig.direct_sum
// CHECK-NEXT: case _ -> _
// CHECK-NEXT:   rig.u3(0.5 pi, 0, 1 pi)
// CHECK:      rig.direct_sum %{{.*}} : unit + bit
// CHECK-NEXT: case 0 -> 0
// CHECK:      case 1 -> right 1
qunity.def @main (%x: bit) {
  %out = qunity.pmatch %x : unit + bit
  case {
    %1 = qunity.left : bit
    %plus = qunity.u3(0.5 pi, 0, 1 pi) %1
    %nothing = qunity.left : unit + bit
    qunity.clause %plus -> %nothing
  }
  case {
    %1 = qunity.right : bit
    %minus = qunity.u3(0.5 pi, 0, 1 pi) %1
    %3 = qunity.right : bit
    %just = qunity.right %3 : unit + bit
    qunity.clause %minus -> %just
  }
  qunity.clause %x -> %out
}

// -----

// A pattern runs backwards. A variable's last use consumes it, and one without a use is discarded.

// CHECK:      rig.unshare
// CHECK-NEXT: rig.project right
// CHECK-NEXT: rig.discard
// CHECK-NEXT: rig.share
// CHECK-NEXT: rig.pack
qunity.def @main (%x: bit, %lost: bit) {
  %same = qunity.pair %x, %x
  %just = qunity.right %lost : unit + bit
  %in = qunity.pair %same, %just
  %out = qunity.pair %x, %x
  qunity.clause %in -> %out
}
