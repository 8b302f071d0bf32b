// {"input": "000000", "outcomes": {"100000": 1.0}}
"builtin.module"() ({
  "pi.func"() <{private, sym_name = "deeper.4", source = !rig.value<unit + bit>, target = !rig.value<unit + bit>}> ({
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "assocl+"}> : () -> ()
    "pi.sum"() ({
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr+"}> : () -> ()
  }) {qopt.origin = "deeper"} : () -> ()
  "pi.func"() <{private, sym_name = "deeper.3", source = !rig.value<unit + unit + bit>, target = !rig.value<unit + unit + bit>}> ({
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @deeper.4}> : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "assocl+"}> : () -> ()
    "pi.sum"() ({
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr+"}> : () -> ()
  }) {qopt.origin = "deeper"} : () -> ()
  "pi.func"() <{private, sym_name = "deeper.2", source = !rig.value<unit + unit + unit + bit>, target = !rig.value<unit + unit + unit + bit>}> ({
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @deeper.3}> : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "assocl+"}> : () -> ()
    "pi.sum"() ({
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr+"}> : () -> ()
  }) {qopt.origin = "deeper"} : () -> ()
  "pi.func"() <{private, sym_name = "deeper.1", source = !rig.value<unit + unit + unit + unit + bit>, target = !rig.value<unit + unit + unit + unit + bit>}> ({
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @deeper.2}> : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "assocl+"}> : () -> ()
    "pi.sum"() ({
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr+"}> : () -> ()
  }) {qopt.origin = "deeper"} : () -> ()
  "pi.func"() <{private, sym_name = "deeper", source = !rig.value<unit + unit + unit + unit + unit + bit>, target = !rig.value<unit + unit + unit + unit + unit + bit>}> ({
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @deeper.1}> : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "assocl+"}> : () -> ()
    "pi.sum"() ({
      "pi.iso"() <{law = "swap+"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr+"}> : () -> ()
  }) {qopt.origin = "deeper"} : () -> ()
  "pi.func"() <{sym_name = "main", source = !rig.value<unit + unit + unit + unit + unit + bit>, target = !rig.value<unit + unit + unit + unit + unit + bit>}> ({
    "pi.call"() <{callee = @deeper}> : () -> ()
  }) {qopt.origin = "main"} : () -> ()
}) : () -> ()

