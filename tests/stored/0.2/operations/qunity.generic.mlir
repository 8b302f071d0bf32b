"builtin.module"() ({
  "func.func"() <{sym_name = "outside", function_type = (!gate.qubit) -> !gate.qubit, sym_visibility = "private"}> ({
  ^bb0(%q: !gate.qubit):
    "func.return"(%q) : (!gate.qubit) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "$zero", private}> ({
    %0 = "qunity.unit"() : () -> !rig.value<unit>
    %1 = "qunity.left"(%0) : (!rig.value<unit>) -> !rig.value<bit>
    "qunity.yield"(%1) : (!rig.value<bit>) -> ()
  }) {qopt.origin = "$zero"} : () -> ()
  "qunity.def"() <{sym_name = "$one", private}> ({
    %0 = "qunity.right"() : () -> !rig.value<bit>
    "qunity.yield"(%0) : (!rig.value<bit>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "turn", private, isometry}> ({
  ^bb0(%x: !rig.value<bit>):
    %0 = "qunity.u3"(%x) <{angles = [#gate.angle<0.5 pi>, #gate.angle<0>, #gate.angle<1 pi>]}> : (!rig.value<bit>) -> !rig.value<bit>
    %1 = "qunity.rphase"(%0) <{angles = [#gate.angle<0.25 pi>, #gate.angle<0>]}> ({
      %2 = "qunity.call"() <{callee = @"$zero"}> : () -> !rig.value<bit>
      "qunity.yield"(%2) : (!rig.value<bit>) -> ()
    }) : (!rig.value<bit>) -> !rig.value<bit>
    %2 = "qunity.pmatch"(%1) ({
    ^bb0(%b: !rig.value<bit>):
      %3 = "qunity.right"(%b) : (!rig.value<bit>) -> !rig.value<unit + bit>
      "qunity.clause"(%b, %3) : (!rig.value<bit>, !rig.value<unit + bit>) -> ()
    }) : (!rig.value<bit>) -> !rig.value<unit + bit>
    "qunity.clause"(%x, %2) : (!rig.value<bit>, !rig.value<unit + bit>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "main"}> ({
  ^bb0(%c: !rig.value<bit>, %t: !rig.value<bit>):
    %0 = "qunity.pair"(%c, %t) : (!rig.value<bit>, !rig.value<bit>) -> !rig.value<bit * bit>
    %1 = "qunity.ctrl"(%c) ({
      %2 = "qunity.call"() <{callee = @"$zero"}> : () -> !rig.value<bit>
      "qunity.clause"(%2, %c) : (!rig.value<bit>, !rig.value<bit>) -> ()
    }, {
      %3 = "qunity.gphase"(%c) <{angles = [#gate.angle<1 pi>]}> : (!rig.value<bit>) -> !rig.value<bit>
      "qunity.yield"(%3) : (!rig.value<bit>) -> ()
    }) : (!rig.value<bit>) -> !rig.value<bit>
    %4 = "qunity.call"(%1) <{callee = @turn}> : (!rig.value<bit>) -> !rig.value<unit + bit>
    %5 = "qunity.match"(%4) ({
    ^bb0(%any: !rig.value<unit + bit>):
      %6 = "qunity.try"() ({
        %7 = "qunity.lambda"(%any) ({
        ^bb0(%b: !rig.value<bit>):
          %8 = "qunity.right"(%b) : (!rig.value<bit>) -> !rig.value<unit + bit>
          "qunity.clause"(%8, %b) : (!rig.value<unit + bit>, !rig.value<bit>) -> ()
        }) : (!rig.value<unit + bit>) -> !rig.value<bit>
        "qunity.yield"(%7) : (!rig.value<bit>) -> ()
      }, {
        %8 = "qunity.imported"(%t) <{callee = @outside, unitary}> : (!rig.value<bit>) -> !rig.value<bit>
        "qunity.yield"(%8) : (!rig.value<bit>) -> ()
      }) : () -> !rig.value<bit>
      "qunity.clause"(%any, %6) : (!rig.value<unit + bit>, !rig.value<bit>) -> ()
    }) : (!rig.value<unit + bit>) -> !rig.value<bit>
    "qunity.clause"(%0, %5) : (!rig.value<bit * bit>, !rig.value<bit>) -> ()
  }) : () -> ()
}) : () -> ()

