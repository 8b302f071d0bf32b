"builtin.module"() ({
  "func.func"() <{sym_name = "not", function_type = (!gate.qubit) -> !gate.qubit, sym_visibility = "private"}> ({
  ^bb0(%q: !gate.qubit):
    "gate.x"(%q) : (!gate.qubit) -> ()
    "func.return"(%q) : (!gate.qubit) -> ()
  }) : () -> ()
  "qpi.func"() <{private, sym_name = "plus", source = !rig.value<unit>, target = !rig.value<bit>}> ({
    "qpi.zero"() : () -> ()
    "qpi.arr_phi"() ({
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }) : () -> ()
  }) : () -> ()
  "qpi.func"() <{sym_name = "main", source = !rig.value<bit * bit>, target = !rig.value<unit>}> ({
    "qpi.repeat"() <{count = #builtin.int<2>}> ({
      "qpi.rotate"() <{angle = #gate.angle<0.125 pi>}> : () -> ()
      "qpi.arr_z"() ({
        "pi.iso"() <{law = "swap*"}> : () -> ()
      }) : () -> ()
    }) : () -> ()
    "qpi.product"() ({
      "qpi.call"() <{inv, callee = @plus}> : () -> ()
    }, {
      "qpi.circuit"() <{inv, callee = @not, target = !rig.value<bit>}> : () -> ()
      "qpi.assert_zero"() : () -> ()
    }) : () -> ()
    "qpi.iso"() <{law = "unite*l"}> : () -> ()
    "qpi.discard"() : () -> ()
  }) : () -> ()
  "qpi.func"() <{sym_name = "tilted", source = !rig.value<bit>, target = !rig.value<bit>}> ({
    "qpi.arr_phi"() <{phi = #gate.angle<0.25 pi>}> ({
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }) : () -> ()
  }) : () -> ()
}) : () -> ()

