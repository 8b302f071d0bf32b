// RUN: qopt %s -p hoist-from-arms --split-input-file | filecheck %s

// Both arms start alike. Only the phase stays under the control.
// CHECK:      rig.u3(0.5 pi, 0, 1 pi) %x
// CHECK-NEXT: rig.control() on
// CHECK:      case 0 do {
// CHECK-NEXT:   rig.yield
// CHECK:      case 1 do {
// CHECK-NEXT:   rig.phase
// CHECK-NEXT:   rig.yield
rig.func @main (%c: bit, %x: bit) {
  %y = rig.control(%x) -> (bit) on {
    %s = rig.share %c
    rig.yield %s
  }
  case 0 do (%a: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %a
    rig.yield %h
  }
  case 1 do (%a: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %a
    rig.phase(0.25 pi)
    rig.yield %h
  }
  rig.yield %c, %y
}

// -----

// The arms end with one call, on different values.
// CHECK:      rig.func @main
// CHECK-NOT:    rig.call
// CHECK:        case 1 do (%a_1: bit, %b_1: bit)
// CHECK-NEXT:     rig.yield %a_1, %b_1
// CHECK-NEXT:   }
// CHECK-NEXT:   rig.call @f
rig.func private @f (%x: bit) {
  %y = rig.u3(0.3, 0.2, 0.1) %x
  rig.yield %y
}
rig.func @main (%c: bit, %x: bit, %y: bit) {
  %p, %q = rig.control(%x, %y) -> (bit, bit) on {
    %s = rig.share %c
    rig.yield %s
  }
  case 0 do (%a: bit, %b: bit) {
    %r = rig.call @f(%a) -> (bit)
    rig.yield %r, %b
  }
  case 1 do (%a: bit, %b: bit) {
    %r = rig.call @f(%b) -> (bit)
    rig.yield %r, %a
  }
  rig.yield %c, %p, %q
}

// -----

// CHECK:      rig.func @sum
// CHECK-NEXT:   rig.unpack
// CHECK-NEXT:   rig.u3
// CHECK-NEXT:   rig.pack
// CHECK-NEXT:   rig.direct_sum
// CHECK-NOT:    rig.u3
rig.func @sum (%x: bit * bit) {
  %y = rig.direct_sum %x : bit * bit
  case (0, _) -> (1, _) do (%a: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %a
    rig.yield %h
  }
  case (1, _) -> (0, _) do (%a: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %a
    rig.yield %h
  }
  rig.yield %y
}

// -----

// The call changes the type of a part, and so the direct sum gets another type.
// CHECK:      rig.func @widens
// CHECK-NEXT:   rig.direct_sum %x : bit * bit
// CHECK-NOT:      rig.call
// CHECK:        rig.unpack
// CHECK-NEXT:   rig.call @copy
// CHECK-NEXT:   rig.pack
rig.func private @copy (%x: bit) {
  %y = rig.share %x
  %both = rig.pack(%x, %y)
  rig.yield %both
}
rig.func @widens (%x: bit * bit) {
  %y = rig.direct_sum %x : (bit * bit) * bit
  case (0, _) -> (_, 1) do (%a: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %a
    %r = rig.call @copy(%h) -> (bit * bit)
    rig.yield %r
  }
  case (1, _) -> (_, 0) do (%a: bit) {
    %r = rig.call @copy(%a) -> (bit * bit)
    rig.yield %r
  }
  rig.yield %y
}
