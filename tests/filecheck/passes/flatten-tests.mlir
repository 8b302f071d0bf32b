// RUN: qopt %s -p flatten-tests --split-input-file | filecheck %s

// The inner test is known to hold.
// CHECK:      case 1 do (%[[A:.*]]: bit)
// CHECK-NEXT:   rig.u3(0.5 pi, 0, 1 pi) %[[A]]
// CHECK-NOT:  rig.control
rig.func @main (%c: bit, %x: bit) {
  %y = rig.control(%x) -> (bit) on {
    %s = rig.share %c
    rig.yield %s
  }
  case 1 do (%a: bit) {
    %b = rig.control(%a) -> (bit) on {
      %s = rig.share %c
      rig.yield %s
    }
    case 1 do (%d: bit) {
      %h = rig.u3(0.5 pi, 0, 1 pi) %d
      rig.yield %h
    }
    else do (%d: bit) { rig.yield %d }
    rig.yield %b
  }
  else do (%a: bit) { rig.yield %a }
  rig.yield %c, %y
}

// -----

// An uncertain scrutinee need not give the same value twice.
// CHECK:     rig.func @uncertain
// CHECK:       rig.control
// CHECK:         rig.control
rig.func @uncertain (%c: bit) {
  rig.control() on {
    %s = rig.share %c
    %h = rig.u3(0.5 pi, 0, 1 pi) %s
    rig.yield %h
  }
  case 1 do {
    rig.control() on {
      %s = rig.share %c
      %h = rig.u3(0.5 pi, 0, 1 pi) %s
      rig.yield %h
    }
    case 1 do { rig.yield }
    rig.yield
  }
  rig.yield %c
}
