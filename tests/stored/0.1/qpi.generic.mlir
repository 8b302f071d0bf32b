// {"input": null, "outcomes": {"00": 0.5, "11": 0.5}}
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
  "qpi.func"() <{sym_name = "main", source = !rig.value<unit>, target = !rig.value<bit * bit>}> ({
    "qpi.zero"() : () -> ()
    "qpi.arr_phi"() ({
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }) : () -> ()
    "qpi.call"() <{callee = @copyZ}> : () -> ()
  }) {qopt.origin = "main", qopt.measure} : () -> ()
}) : () -> ()

