builtin.module {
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
}

