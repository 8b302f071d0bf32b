// RUN: qopt %s -p find-conjugations --split-input-file | filecheck %s

// The rotation of %y has nothing to do with the pair, and stays outside.
// CHECK:      rig.func @main
// CHECK-NEXT:   rig.u3(1 pi, 0, 1 pi) %y
// CHECK-NEXT:   rig.conjugate(%x) by (%{{.*}}: bit) {
// CHECK-NEXT:     rig.call @turn
// CHECK:        do (%{{.*}}: bit) {
// CHECK-NEXT:     rig.u3(0, 0, 0.25 pi)
// CHECK-NOT:    rig.call
rig.func private @turn (%x: bit) {
  %y = rig.u3(0.25 pi, 0, 0) %x
  rig.yield %y
}
rig.func @main (%x: bit, %y: bit) {
  %a = rig.call @turn(%x) -> (bit)
  %z = rig.u3(1 pi, 0, 1 pi) %y
  %b = rig.u3(0, 0, 0.25 pi) %a
  %c = rig.call adjoint @turn(%b) -> (bit)
  rig.yield %c, %z
}

// -----

// Pairs that cross are nested, each on its own bit. What the action reads passes through it.
// CHECK:      rig.func @crossing
// CHECK-NEXT:   rig.conjugate(%y, %x)
// CHECK:          rig.conjugate
// CHECK:            rig.control
rig.func @crossing (%x: bit, %y: bit) {
  %a = rig.u3(0.5 pi, 0, 1 pi) %x
  %b = rig.u3(0.5 pi, 0, 1 pi) %y
  %c = rig.control(%b) -> (bit) on {
    %s = rig.share %a
    rig.yield %s
  }
  case 1 do (%t: bit) {
    %u = rig.u3(1 pi, 0, 1 pi) %t
    rig.yield %u
  }
  else do (%t: bit) { rig.yield %t }
  %d = rig.u3(0.5 pi, 0, 1 pi) %a
  %e = rig.u3(0.5 pi, 0, 1 pi) %c
  rig.yield %d, %e
}

// -----

// The first call may fail, so a control around it must stay on it.
// CHECK:     rig.func @partial
// CHECK-NOT:   rig.conjugate
rig.func private @only_left (%x: bit + bit) {
  %y = rig.project left %x
  %z = rig.u3(0.5 pi, 0, 0) %y
  rig.yield %z
}
rig.func @partial (%x: bit + bit) {
  %a = rig.call @only_left(%x) -> (bit)
  %b = rig.u3(0, 0, 0.25 pi) %a
  %c = rig.call adjoint @only_left(%b) -> (bit + bit)
  rig.yield %c
}
