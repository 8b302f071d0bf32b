// {"input": null, "outcomes": {"00": 0.333333333, "10": 0.333333333, "11": 0.333333333}}
"builtin.module"() ({
  "qunity.def"() <{sym_name = "had", private}> ({
  ^bb0(%x: !rig.value<bit>):
    %0 = "qunity.u3"(%x) <{angles = [#gate.angle<0.5 pi>, #gate.angle<0>, #gate.angle<1 pi>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "qunity.clause"(%x, %0) : (!rig.value<bit>, !rig.value<bit>) -> ()
  }) {qopt.origin = "@had"} : () -> ()
  "qunity.def"() <{sym_name = "$plus", private}> ({
    %0 = "qunity.left"() : () -> !rig.value<bit>
    %1 = "qunity.call"(%0) <{callee = @had}> : (!rig.value<bit>) -> !rig.value<bit>
    "qunity.yield"(%1) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "$plus"} : () -> ()
  "qunity.def"() <{sym_name = "$minus", private}> ({
    %0 = "qunity.right"() : () -> !rig.value<bit>
    %1 = "qunity.call"(%0) <{callee = @had}> : (!rig.value<bit>) -> !rig.value<bit>
    "qunity.yield"(%1) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "$minus"} : () -> ()
  "qunity.def"() <{sym_name = "spread", private}> ({
  ^bb0(%x: !rig.value<bit * bit>):
    %0 = "qunity.pmatch"(%x) ({
      %1 = "qunity.left"() : () -> !rig.value<bit>
      %2 = "qunity.left"() : () -> !rig.value<bit>
      %3 = "qunity.pair"(%1, %2) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
      %4 = "qunity.left"() : () -> !rig.value<unit + bit>
      "qunity.clause"(%3, %4) : (!rig.value<bit * bit>, !rig.value<unit + bit>) -> ()
    }, {
      %5 = "qunity.right"() : () -> !rig.value<bit>
      %6 = "qunity.call"() <{callee = @"$plus"}> : () -> !rig.value<bit>
      %7 = "qunity.pair"(%5, %6) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
      %8 = "qunity.left"() : () -> !rig.value<bit>
      %9 = "qunity.right"(%8) : (!rig.value<bit>) -> !rig.value<unit + bit>
      "qunity.clause"(%7, %9) : (!rig.value<bit * bit>, !rig.value<unit + bit>) -> ()
    }, {
      %10 = "qunity.right"() : () -> !rig.value<bit>
      %11 = "qunity.call"() <{callee = @"$minus"}> : () -> !rig.value<bit>
      %12 = "qunity.pair"(%10, %11) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
      %13 = "qunity.right"() : () -> !rig.value<bit>
      %14 = "qunity.right"(%13) : (!rig.value<bit>) -> !rig.value<unit + bit>
      "qunity.clause"(%12, %14) : (!rig.value<bit * bit>, !rig.value<unit + bit>) -> ()
    }) : (!rig.value<bit * bit>) -> !rig.value<unit + bit>
    "qunity.clause"(%x, %0) : (!rig.value<bit * bit>, !rig.value<unit + bit>) -> ()
  }) {qopt.origin = "@spread"} : () -> ()
  "qunity.def"() <{sym_name = "next", private}> ({
  ^bb0(%x: !rig.value<unit + bit>):
    %0 = "qunity.pmatch"(%x) ({
      %1 = "qunity.left"() : () -> !rig.value<unit + bit>
      %2 = "qunity.right"() : () -> !rig.value<bit>
      %3 = "qunity.right"(%2) : (!rig.value<bit>) -> !rig.value<unit + bit>
      "qunity.clause"(%1, %3) : (!rig.value<unit + bit>, !rig.value<unit + bit>) -> ()
    }, {
      %4 = "qunity.right"() : () -> !rig.value<bit>
      %5 = "qunity.right"(%4) : (!rig.value<bit>) -> !rig.value<unit + bit>
      %6 = "qunity.left"() : () -> !rig.value<bit>
      %7 = "qunity.right"(%6) : (!rig.value<bit>) -> !rig.value<unit + bit>
      "qunity.clause"(%5, %7) : (!rig.value<unit + bit>, !rig.value<unit + bit>) -> ()
    }, {
      %8 = "qunity.left"() : () -> !rig.value<bit>
      %9 = "qunity.right"(%8) : (!rig.value<bit>) -> !rig.value<unit + bit>
      %10 = "qunity.left"() : () -> !rig.value<unit + bit>
      "qunity.clause"(%9, %10) : (!rig.value<unit + bit>, !rig.value<unit + bit>) -> ()
    }) : (!rig.value<unit + bit>) -> !rig.value<unit + bit>
    "qunity.clause"(%x, %0) : (!rig.value<unit + bit>, !rig.value<unit + bit>) -> ()
  }) {qopt.origin = "@next"} : () -> ()
  "qunity.def"() <{sym_name = "main"}> ({
    %0 = "qunity.left"() : () -> !rig.value<bit>
    %1 = "qunity.u3"(%0) <{angles = [#gate.angle<0.6081734479693928 pi>, #gate.angle<0>, #gate.angle<0>]}> : (!rig.value<bit>) -> !rig.value<bit>
    %2 = "qunity.left"() : () -> !rig.value<bit>
    %3 = "qunity.pair"(%1, %2) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
    %4 = "qunity.call"(%3) <{callee = @spread}> : (!rig.value<bit * bit>) -> !rig.value<unit + bit>
    %5 = "qunity.call"(%4) <{callee = @next}> : (!rig.value<unit + bit>) -> !rig.value<unit + bit>
    "qunity.yield"(%5) : (!rig.value<unit + bit>) -> ()
  }) {qopt.measure} : () -> ()
}) : () -> ()

