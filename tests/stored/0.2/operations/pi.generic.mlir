"builtin.module"() ({
  "func.func"() <{sym_name = "not", function_type = (!gate.qubit) -> !gate.qubit, sym_visibility = "private"}> ({
  ^bb0(%q: !gate.qubit):
    "gate.x"(%q) : (!gate.qubit) -> ()
    "func.return"(%q) : (!gate.qubit) -> ()
  }) : () -> ()
  "pi.func"() <{private, sym_name = "grow", source = !rig.value<void>, target = !rig.value<bit * void>}> ({
    "pi.iso"() <{law = "factorzr", target = !rig.value<bit * void>}> : () -> ()
  }) {qopt.origin = "grow"} : () -> ()
  "pi.func"() <{sym_name = "main", source = !rig.value<bit * void + bit * bit>, target = !rig.value<void + bit * bit>}> ({
    "pi.sum"() ({
      "pi.call"() <{inv, callee = @grow}> : () -> ()
    }, {
      "pi.repeat"() <{count = #builtin.int<3>}> ({
        "pi.iso"() <{law = "swap*"}> : () -> ()
        "pi.product"() ({
        ^bb0:
        }, {
          "pi.circuit"() <{callee = @not, target = !rig.value<bit>}> : () -> ()
        }) : () -> ()
      }) : () -> ()
    }) : () -> ()
  }) : () -> ()
}) : () -> ()

