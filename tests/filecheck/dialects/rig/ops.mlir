// RUN: QOPT_ROUNDTRIP
// RUN: QOPT_GENERIC_ROUNDTRIP

rig.func private @turn attributes {qopt.origin = "turn"} (%x: bit) {
  rig.phase(0.5 pi)
  %y = rig.u3(0.5 pi, 0, 1 pi) %x
  rig.yield %y
}
rig.func @main (%in: [2 x bit], %items: list<2 x bit>) {
  %a, %rest = rig.unpack %in
  %copy = rig.share %a
  rig.unshare %copy, %a
  %b = rig.call adjoint @turn(%a) -> (bit)
  %some = rig.inject right %b : unit + bit
  %moved = rig.direct_sum total %some : bit + unit
  case right _ -> left _ do (%v: bit) {
    rig.yield %v
  }
  %c = rig.project left %moved
  %same = rig.control(%rest) -> ([1 x bit]) on {
    %s = rig.share %c
    rig.yield %s
  }
  case 1 do (%r: [1 x bit]) {
    rig.phase(1 pi)
    rig.yield %r
  }
  else do (%t: [1 x bit]) {
    rig.yield %t
  }
  %head = rig.match(%items) -> (bit) on (%l: list<2 x bit>) {
    rig.yield %l
  }
  case right (_, _) do (%h: bit, %tail: list<1 x bit>) {
    %g = rig.share %h
    rig.yield %g
  }
  %marked = rig.reflect(1 pi) %head do (%m: bit) {
    %u = rig.project right %m
    rig.yield %u
  }
  %safe = rig.catch(%marked, %c) do (%p: bit) {
    rig.yield %p
  }
  else do (%q: bit) {
    rig.yield %q
  }
  rig.discard %same
  %unit = rig.pack()
  %out = rig.pack(%safe, %unit)
  rig.yield %out
}

// CHECK:      rig.func private @turn attributes {qopt.origin = "turn"} (%x: bit) {
// CHECK-NEXT:   rig.phase(0.5 pi)
// CHECK-NEXT:   %y = rig.u3(0.5 pi, 0, 1 pi) %x
// CHECK-NEXT:   rig.yield %y
// CHECK-NEXT: }
// CHECK-NEXT: rig.func @main (%in: [2 x bit], %items: list<2 x bit>) {
// CHECK-NEXT:   %a, %rest = rig.unpack %in
// CHECK-NEXT:   %copy = rig.share %a
// CHECK-NEXT:   rig.unshare %copy, %a
// CHECK-NEXT:   %b = rig.call adjoint @turn(%a) -> (bit)
// CHECK-NEXT:   %some = rig.inject right %b : unit + bit
// CHECK-NEXT:   %moved = rig.direct_sum total %some : bit + unit
// CHECK-NEXT:   case right _ -> left _ do (%v: bit) {
// CHECK-NEXT:     rig.yield %v
// CHECK-NEXT:   }
// CHECK-NEXT:   %c = rig.project left %moved
// CHECK-NEXT:   %same = rig.control(%rest) -> ([1 x bit]) on {
// CHECK-NEXT:     %s = rig.share %c
// CHECK-NEXT:     rig.yield %s
// CHECK-NEXT:   }
// CHECK-NEXT:   case 1 do (%r: [1 x bit]) {
// CHECK-NEXT:     rig.phase(1 pi)
// CHECK-NEXT:     rig.yield %r
// CHECK-NEXT:   }
// CHECK-NEXT:   else do (%t: [1 x bit]) {
// CHECK-NEXT:     rig.yield %t
// CHECK-NEXT:   }
// CHECK-NEXT:   %head = rig.match(%items) -> (bit) on (%l: list<2 x bit>) {
// CHECK-NEXT:     rig.yield %l
// CHECK-NEXT:   }
// CHECK-NEXT:   case right (_, _) do (%h: bit, %tail: list<1 x bit>) {
// CHECK-NEXT:     %g = rig.share %h
// CHECK-NEXT:     rig.yield %g
// CHECK-NEXT:   }
// CHECK-NEXT:   %marked = rig.reflect(1 pi) %head do (%m: bit) {
// CHECK-NEXT:     %u = rig.project right %m
// CHECK-NEXT:     rig.yield %u
// CHECK-NEXT:   }
// CHECK-NEXT:   %safe = rig.catch(%marked, %c) do (%p: bit) {
// CHECK-NEXT:     rig.yield %p
// CHECK-NEXT:   }
// CHECK-NEXT:   else do (%q: bit) {
// CHECK-NEXT:     rig.yield %q
// CHECK-NEXT:   }
// CHECK-NEXT:   rig.discard %same
// CHECK-NEXT:   %unit = rig.pack()
// CHECK-NEXT:   %out = rig.pack(%safe, %unit)
// CHECK-NEXT:   rig.yield %out
// CHECK-NEXT: }

rig.func private @around (%x: bit, %y: bit) {
  %p, %q = rig.conjugate(%x, %y) by (%a: bit) {
    %h = rig.call @turn(%a) -> (bit)
    rig.yield %h
  }
  do (%m: bit, %o: bit) {
    %z = rig.u3(0, 0, 1 pi) %m {note = "kept"}
    rig.yield %z, %o
  }
  rig.yield %p, %q
}

// CHECK-NEXT: rig.func private @around (%x: bit, %y: bit) {
// CHECK-NEXT:   %p, %q = rig.conjugate(%x, %y) by (%a: bit) {
// CHECK-NEXT:     %h = rig.call @turn(%a) -> (bit)
// CHECK-NEXT:     rig.yield %h
// CHECK-NEXT:   }
// CHECK-NEXT:   do (%m: bit, %o: bit) {
// CHECK-NEXT:     %z = rig.u3(0, 0, 1 pi) %m {note = "kept"}
// CHECK-NEXT:     rig.yield %z, %o
// CHECK-NEXT:   }
// CHECK-NEXT:   rig.yield %p, %q
// CHECK-NEXT: }
