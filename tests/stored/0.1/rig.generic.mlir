// {"input": null, "outcomes": {"101": 0.9453125, "000": 0.0078125, "100": 0.0078125, "010": 0.0078125, "110": 0.0078125, "001": 0.0078125, "011": 0.0078125, "111": 0.0078125}}
"builtin.module"() ({
  "rig.func"() <{sym_name = "had", private}> ({
  ^bb0(%0: !rig.value<bit>):
    %1 = "rig.u3"(%0) <{angles = [#gate.angle<0.5 pi>, #gate.angle<0>, #gate.angle<1 pi>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "rig.yield"(%1) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "@had"} : () -> ()
  "rig.func"() <{sym_name = "$plus", private}> ({
    %0 = "rig.pack"() : () -> !rig.value<unit>
    %1 = "rig.inject"(%0) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
    %2 = "rig.call"(%1) <{callee = @had}> : (!rig.value<bit>) -> !rig.value<bit>
    "rig.yield"(%2) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "$plus"} : () -> ()
  "rig.func"() <{sym_name = "argument", private}> ({
    %0 = "rig.call"() <{callee = @"$plus"}> : () -> !rig.value<bit>
    %1 = "rig.call"() <{callee = @"$plus"}> : () -> !rig.value<bit>
    %2 = "rig.call"() <{callee = @"$plus"}> : () -> !rig.value<bit>
    %3 = "rig.pack"(%1, %2) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
    %4 = "rig.pack"(%0, %3) : (!rig.value<bit>, !rig.value<bit * bit>) -> !rig.value<bit * bit * bit>
    "rig.yield"(%4) : (!rig.value<bit * bit * bit>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "$grover{Plan, ..., @is_peaceful, 0}", private}> ({
    %0 = "rig.call"() <{callee = @argument}> : () -> !rig.value<bit * bit * bit>
    "rig.yield"(%0) : (!rig.value<bit * bit * bit>) -> ()
  }) {qopt.origin = "$grover"} : () -> ()
  "rig.func"() <{sym_name = "not", private}> ({
  ^bb0(%0: !rig.value<bit>):
    %1 = "rig.u3"(%0) <{angles = [#gate.angle<1 pi>, #gate.angle<0>, #gate.angle<1 pi>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "rig.yield"(%1) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "@not"} : () -> ()
  "rig.func"() <{sym_name = "differ", private}> ({
  ^bb0(%0: !rig.value<bit * bit>):
    %1 = "rig.match"(%0) <{patterns = #rig.patterns<(0, _), (1, _)>}> ({
    ^bb0(%2: !rig.value<bit * bit>):
      "rig.yield"(%2) : (!rig.value<bit * bit>) -> ()
    }, {
    ^bb0(%3: !rig.value<bit>):
      %4 = "rig.share"(%3) : (!rig.value<bit>) -> !rig.value<bit>
      "rig.yield"(%4) : (!rig.value<bit>) -> ()
    }, {
    ^bb0(%5: !rig.value<bit>):
      %6 = "rig.share"(%5) : (!rig.value<bit>) -> !rig.value<bit>
      %7 = "rig.call"(%6) <{callee = @not}> : (!rig.value<bit>) -> !rig.value<bit>
      "rig.yield"(%7) : (!rig.value<bit>) -> ()
    }) : (!rig.value<bit * bit>) -> !rig.value<bit>
    "rig.yield"(%1) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "@differ"} : () -> ()
  "rig.func"() <{sym_name = "and", private}> ({
  ^bb0(%0: !rig.value<bit * bit>):
    %1 = "rig.match"(%0) <{patterns = #rig.patterns<(1, 1)>}> ({
    ^bb0(%2: !rig.value<bit * bit>):
      "rig.yield"(%2) : (!rig.value<bit * bit>) -> ()
    }, {
      %3 = "rig.pack"() : () -> !rig.value<unit>
      %4 = "rig.inject"(%3) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
      "rig.yield"(%4) : (!rig.value<bit>) -> ()
    }, {
      %5 = "rig.pack"() : () -> !rig.value<unit>
      %6 = "rig.inject"(%5) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
      "rig.yield"(%6) : (!rig.value<bit>) -> ()
    }) : (!rig.value<bit * bit>) -> !rig.value<bit>
    "rig.yield"(%1) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "@and"} : () -> ()
  "rig.func"() <{sym_name = "is_peaceful", private}> ({
  ^bb0(%0: !rig.value<bit * bit * bit>):
    %1, %2 = "rig.unpack"(%0) : (!rig.value<bit * bit * bit>) -> (!rig.value<bit>, !rig.value<bit * bit>)
    %3, %4 = "rig.unpack"(%2) : (!rig.value<bit * bit>) -> (!rig.value<bit>, !rig.value<bit>)
    %5 = "rig.share"(%1) : (!rig.value<bit>) -> !rig.value<bit>
    %6 = "rig.share"(%3) : (!rig.value<bit>) -> !rig.value<bit>
    %7 = "rig.pack"(%1, %6) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
    %8 = "rig.call"(%7) <{callee = @differ}> : (!rig.value<bit * bit>) -> !rig.value<bit>
    %9 = "rig.pack"(%3, %4) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
    %10 = "rig.call"(%9) <{callee = @differ}> : (!rig.value<bit * bit>) -> !rig.value<bit>
    %11 = "rig.pack"(%8, %10) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
    %12 = "rig.call"(%11) <{callee = @and}> : (!rig.value<bit * bit>) -> !rig.value<bit>
    %13 = "rig.pack"(%5, %12) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
    %14 = "rig.call"(%13) <{callee = @and}> : (!rig.value<bit * bit>) -> !rig.value<bit>
    "rig.yield"(%14) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "@is_peaceful"} : () -> ()
  "rig.func"() <{sym_name = "reflect{Plan, ...}", private}> ({
  ^bb0(%0: !rig.value<bit * bit * bit>):
    "rig.phase"() <{angle = #gate.angle<1 pi>}> : () -> ()
    %1 = "rig.reflect"(%0) <{angle = #gate.angle<1 pi>}> ({
    ^bb0(%2: !rig.value<bit * bit * bit>):
      "rig.call"(%2) <{callee = @argument, adjoint}> : (!rig.value<bit * bit * bit>) -> ()
      "rig.yield"() : () -> ()
    }) : (!rig.value<bit * bit * bit>) -> !rig.value<bit * bit * bit>
    "rig.yield"(%1) : (!rig.value<bit * bit * bit>) -> ()
  }) {qopt.origin = "@reflect"} : () -> ()
  "rig.func"() <{sym_name = "grover_iter{Plan, ..., @is_peaceful}", private}> ({
  ^bb0(%0: !rig.value<bit * bit * bit>):
    "rig.control"() <{patterns = #rig.patterns<1, 0>}> ({
      %1 = "rig.share"(%0) : (!rig.value<bit * bit * bit>) -> !rig.value<bit * bit * bit>
      %2 = "rig.call"(%1) <{callee = @is_peaceful}> : (!rig.value<bit * bit * bit>) -> !rig.value<bit>
      "rig.yield"(%2) : (!rig.value<bit>) -> ()
    }, {
      "rig.phase"() <{angle = #gate.angle<1 pi>}> : () -> ()
      "rig.yield"() : () -> ()
    }, {
      "rig.yield"() : () -> ()
    }) : () -> ()
    %3 = "rig.call"(%0) <{callee = @"reflect{Plan, ...}"}> : (!rig.value<bit * bit * bit>) -> !rig.value<bit * bit * bit>
    "rig.yield"(%3) : (!rig.value<bit * bit * bit>) -> ()
  }) {qopt.origin = "@grover_iter"} : () -> ()
  "rig.func"() <{sym_name = "$grover{Plan, ..., @is_peaceful, 1}", private}> ({
    %0 = "rig.call"() <{callee = @"$grover{Plan, ..., @is_peaceful, 0}"}> : () -> !rig.value<bit * bit * bit>
    %1 = "rig.call"(%0) <{callee = @"grover_iter{Plan, ..., @is_peaceful}"}> : (!rig.value<bit * bit * bit>) -> !rig.value<bit * bit * bit>
    "rig.yield"(%1) : (!rig.value<bit * bit * bit>) -> ()
  }) {qopt.origin = "$grover"} : () -> ()
  "rig.func"() <{sym_name = "$grover{Plan, ..., @is_peaceful, 2}", private}> ({
    %0 = "rig.call"() <{callee = @"$grover{Plan, ..., @is_peaceful, 1}"}> : () -> !rig.value<bit * bit * bit>
    %1 = "rig.call"(%0) <{callee = @"grover_iter{Plan, ..., @is_peaceful}"}> : (!rig.value<bit * bit * bit>) -> !rig.value<bit * bit * bit>
    "rig.yield"(%1) : (!rig.value<bit * bit * bit>) -> ()
  }) {qopt.origin = "$grover"} : () -> ()
  "rig.func"() <{sym_name = "main"}> ({
    %0 = "rig.call"() <{callee = @"$grover{Plan, ..., @is_peaceful, 2}"}> : () -> !rig.value<bit * bit * bit>
    "rig.yield"(%0) : (!rig.value<bit * bit * bit>) -> ()
  }) {qopt.measure} : () -> ()
}) : () -> ()

