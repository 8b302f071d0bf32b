"builtin.module"() ({
  "rig.func"() <{private, sym_name = "turn"}> ({
  ^bb0(%x: !rig.value<bit>):
    "rig.phase"() <{angle = #gate.angle<0.5 pi>}> : () -> ()
    %y = "rig.u3"(%x) <{angles = [#gate.angle<0.5 pi>, #gate.angle<0>, #gate.angle<1 pi>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "rig.yield"(%y) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "turn"} : () -> ()
  "rig.func"() <{sym_name = "main"}> ({
  ^bb0(%in: !rig.value<[2 x bit]>, %items: !rig.value<list<2 x bit>>):
    %a, %rest = "rig.unpack"(%in) : (!rig.value<[2 x bit]>) -> (!rig.value<bit>, !rig.value<[1 x bit]>)
    %copy = "rig.share"(%a) : (!rig.value<bit>) -> !rig.value<bit>
    "rig.unshare"(%copy, %a) : (!rig.value<bit>, !rig.value<bit>) -> ()
    %b = "rig.call"(%a) <{callee = @turn, adjoint}> : (!rig.value<bit>) -> !rig.value<bit>
    %some = "rig.inject"(%b) <{tag = #builtin.int<1>}> : (!rig.value<bit>) -> !rig.value<unit + bit>
    %moved = "rig.direct_sum"(%some) <{sources = #rig.patterns<right _>, targets = #rig.patterns<left _>, total}> ({
    ^bb0(%v: !rig.value<bit>):
      "rig.yield"(%v) : (!rig.value<bit>) -> ()
    }) : (!rig.value<unit + bit>) -> !rig.value<bit + unit>
    %c = "rig.project"(%moved) <{tag = #builtin.int<0>}> : (!rig.value<bit + unit>) -> !rig.value<bit>
    %same = "rig.control"(%rest) <{patterns = #rig.patterns<1>}> ({
      %s = "rig.share"(%c) : (!rig.value<bit>) -> !rig.value<bit>
      "rig.yield"(%s) : (!rig.value<bit>) -> ()
    }, {
    ^bb0(%r: !rig.value<[1 x bit]>):
      "rig.phase"() <{angle = #gate.angle<1 pi>}> : () -> ()
      "rig.yield"(%r) : (!rig.value<[1 x bit]>) -> ()
    }, {
    ^bb0(%t: !rig.value<[1 x bit]>):
      "rig.yield"(%t) : (!rig.value<[1 x bit]>) -> ()
    }) : (!rig.value<[1 x bit]>) -> !rig.value<[1 x bit]>
    %head = "rig.match"(%items) <{patterns = #rig.patterns<right (_, _)>}> ({
    ^bb0(%l: !rig.value<list<2 x bit>>):
      "rig.yield"(%l) : (!rig.value<list<2 x bit>>) -> ()
    }, {
    ^bb0(%h: !rig.value<bit>, %tail: !rig.value<list<1 x bit>>):
      %g = "rig.share"(%h) : (!rig.value<bit>) -> !rig.value<bit>
      "rig.yield"(%g) : (!rig.value<bit>) -> ()
    }) : (!rig.value<list<2 x bit>>) -> !rig.value<bit>
    %marked = "rig.reflect"(%head) <{angle = #gate.angle<1 pi>}> ({
    ^bb0(%m: !rig.value<bit>):
      %u = "rig.project"(%m) <{tag = #builtin.int<1>}> : (!rig.value<bit>) -> !rig.value<unit>
      "rig.yield"(%u) : (!rig.value<unit>) -> ()
    }) : (!rig.value<bit>) -> !rig.value<bit>
    %safe = "rig.catch"(%marked, %c) ({
    ^bb0(%p: !rig.value<bit>):
      "rig.yield"(%p) : (!rig.value<bit>) -> ()
    }, {
    ^bb0(%q: !rig.value<bit>):
      "rig.yield"(%q) : (!rig.value<bit>) -> ()
    }) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit>
    "rig.discard"(%same) : (!rig.value<[1 x bit]>) -> ()
    %unit = "rig.pack"() : () -> !rig.value<unit>
    %out = "rig.pack"(%safe, %unit) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
    "rig.yield"(%out) : (!rig.value<[1 x bit]>) -> ()
  }) : () -> ()
  "rig.func"() <{private, sym_name = "around"}> ({
  ^bb0(%x: !rig.value<bit>, %y: !rig.value<bit>):
    %p, %q = "rig.conjugate"(%x, %y) ({
    ^bb0(%a: !rig.value<bit>):
      %h = "rig.call"(%a) <{callee = @turn}> : (!rig.value<bit>) -> !rig.value<bit>
      "rig.yield"(%h) : (!rig.value<bit>) -> ()
    }, {
    ^bb0(%m: !rig.value<bit>, %o: !rig.value<bit>):
      %z = "rig.u3"(%m) <{angles = [#gate.angle<0>, #gate.angle<0>, #gate.angle<1 pi>]}> {note = "kept"} : (!rig.value<bit>) -> !rig.value<bit>
      "rig.yield"(%z, %o) : (!rig.value<bit>, !rig.value<bit>) -> ()
    }) : (!rig.value<bit>, !rig.value<bit>) -> (!rig.value<bit>, !rig.value<bit>)
    "rig.yield"(%p, %q) : (!rig.value<bit>, !rig.value<bit>) -> ()
  }) : () -> ()
}) : () -> ()

