// RUN: qopt %s -p canonicalize-rig --split-input-file | filecheck %s
// RUN: qopt %s -p canonicalize,cse,dce --split-input-file | filecheck %s

// A call cancels with its adjoint, once the tuples between the two are gone.
// CHECK:      rig.func @main (%x: bit)
// CHECK-NEXT:   rig.yield %x
rig.func private @copy (%x: bit) {
  %y = rig.share %x
  %both = rig.pack(%x, %y)
  rig.yield %both
}
rig.func @main (%x: bit) {
  %both = rig.call @copy(%x) -> (bit * bit)
  %a, %b = rig.unpack %both
  %again = rig.pack(%a, %b)
  %y = rig.call adjoint @copy(%again) -> (bit)
  rig.yield %y
}

// -----

// The adjoint may fail, so nothing cancels the other way round. Nor does a different tag.
// CHECK:      rig.func @main
// CHECK-NEXT:   rig.call adjoint @copy
// CHECK-NEXT:   rig.call @copy
// CHECK-NEXT:   rig.inject left
// CHECK-NEXT:   rig.project right
rig.func private @copy (%x: bit) {
  %y = rig.share %x
  rig.yield %x, %y
}
rig.func @main (%a: bit, %b: bit) {
  %x = rig.call adjoint @copy(%a, %b) -> (bit)
  %c, %d = rig.call @copy(%x) -> (bit, bit)
  %tagged = rig.inject left %c : bit + bit
  %e = rig.project right %tagged
  rig.yield %e, %d
}

// -----

// CHECK:      rig.func @main (%x: bit)
// CHECK-NEXT:   rig.phase(0.75 pi)
// CHECK-NEXT:   rig.yield %x
rig.func @main (%x: bit) {
  rig.phase(0.5 pi)
  rig.phase(0.25 pi)
  %copy = rig.share %x
  rig.unshare %copy, %x
  %tagged = rig.inject left %x : bit + unit
  %a = rig.project left %tagged
  %b = rig.u3(0, 0.5 pi, -0.5 pi) %a
  %c = rig.u3(0.25 pi, 0.5 pi, 0) %b
  %d = rig.u3(-0.25 pi, 0, -0.5 pi) %c
  %e = rig.direct_sum %d : bit
  case 0 -> 0 do { rig.yield }
  case 1 -> 1 do { rig.yield }
  rig.phase(2 pi)
  rig.yield %e
}

// -----

// CHECK:      rig.func @main (%x: bit)
// CHECK-NEXT:   %[[Y:.*]] = rig.u3(0.5 pi, 0, 1 pi) %x
// CHECK-NEXT:   rig.yield %[[Y]]
rig.func @main (%x: bit) {
  %y = rig.control(%x) -> (bit) on {
    %unit = rig.pack()
    %one = rig.inject right %unit : bit
    rig.yield %one
  }
  case 1 do (%a: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %a
    rig.yield %h
  }
  else do (%a: bit) { rig.yield %a }
  rig.yield %y
}

// -----

// Equal constants and copies are still different values, and a whole turn is a phase.
// CHECK:      rig.func @main
// CHECK-NEXT:   rig.pack()
// CHECK-NEXT:   rig.pack()
// CHECK-NEXT:   rig.share
// CHECK-NEXT:   rig.share
// CHECK-NEXT:   rig.u3(2 pi, 0, 0)
// CHECK-NEXT:   rig.unpack
rig.func @main (%x: bit, %unit: unit) {
  %u = rig.pack()
  %v = rig.pack()
  %a = rig.share %x
  %b = rig.share %x
  %y = rig.u3(2 pi, 0, 0) %x
  rig.unpack %unit
  rig.yield %u, %v, %a, %b, %y
}
