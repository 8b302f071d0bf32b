// {"input": null, "outcomes": {"00000": 0.5, "11111": 0.5}}
"builtin.module"() ({
  "qpi.func"() <{private, sym_name = "copyZ", source = !rig.value<bit>, target = !rig.value<bit * bit>}> ({
    "qpi.iso"() <{law = "uniti*r"}> : () -> ()
    "qpi.product"() ({
    ^bb0:
    }, {
      "qpi.zero"() : () -> ()
    }) : () -> ()
    "qpi.arr_z"() ({
      "pi.iso"() <{law = "dist"}> : () -> ()
      "pi.sum"() ({
      ^bb0:
      }, {
        "pi.product"() ({
        ^bb0:
        }, {
          "pi.iso"() <{law = "swap+"}> : () -> ()
        }) : () -> ()
      }) : () -> ()
      "pi.iso"() <{law = "factor"}> : () -> ()
    }) : () -> ()
  }) : () -> ()
  "qpi.func"() <{private, sym_name = "fan.4", source = !rig.value<bit>, target = !rig.value<bit>}> ({
  ^bb0:
  }) {qopt.origin = "fan"} : () -> ()
  "qpi.func"() <{private, sym_name = "fan.3", source = !rig.value<bit>, target = !rig.value<bit * bit>}> ({
    "qpi.call"() <{callee = @copyZ}> : () -> ()
    "qpi.product"() ({
    ^bb0:
    }, {
      "qpi.call"() <{callee = @fan.4}> : () -> ()
    }) : () -> ()
  }) {qopt.origin = "fan"} : () -> ()
  "qpi.func"() <{private, sym_name = "second.2", source = !rig.value<bit * bit>, target = !rig.value<bit * bit * bit>}> ({
    "qpi.product"() ({
    ^bb0:
    }, {
      "qpi.call"() <{callee = @fan.3}> : () -> ()
    }) : () -> ()
  }) : () -> ()
  "qpi.func"() <{private, sym_name = "fan.2", source = !rig.value<bit>, target = !rig.value<bit * bit * bit>}> ({
    "qpi.call"() <{callee = @copyZ}> : () -> ()
    "qpi.call"() <{callee = @second.2}> : () -> ()
  }) {qopt.origin = "fan"} : () -> ()
  "qpi.func"() <{private, sym_name = "second.1", source = !rig.value<bit * bit>, target = !rig.value<bit * bit * bit * bit>}> ({
    "qpi.product"() ({
    ^bb0:
    }, {
      "qpi.call"() <{callee = @fan.2}> : () -> ()
    }) : () -> ()
  }) : () -> ()
  "qpi.func"() <{private, sym_name = "fan.1", source = !rig.value<bit>, target = !rig.value<bit * bit * bit * bit>}> ({
    "qpi.call"() <{callee = @copyZ}> : () -> ()
    "qpi.call"() <{callee = @second.1}> : () -> ()
  }) {qopt.origin = "fan"} : () -> ()
  "qpi.func"() <{private, sym_name = "second", source = !rig.value<bit * bit>, target = !rig.value<bit * bit * bit * bit * bit>}> ({
    "qpi.product"() ({
    ^bb0:
    }, {
      "qpi.call"() <{callee = @fan.1}> : () -> ()
    }) : () -> ()
  }) : () -> ()
  "qpi.func"() <{private, sym_name = "fan", source = !rig.value<bit>, target = !rig.value<bit * bit * bit * bit * bit>}> ({
    "qpi.call"() <{callee = @copyZ}> : () -> ()
    "qpi.call"() <{callee = @second}> : () -> ()
  }) {qopt.origin = "fan"} : () -> ()
  "qpi.func"() <{sym_name = "main", source = !rig.value<unit>, target = !rig.value<bit * bit * bit * bit * bit>}> ({
    "qpi.zero"() : () -> ()
    "qpi.arr_phi"() <{phi = #gate.angle<0.125 pi>}> ({
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }) : () -> ()
    "qpi.call"() <{callee = @fan}> : () -> ()
  }) {qopt.origin = "main", qopt.measure} : () -> ()
}) : () -> ()

