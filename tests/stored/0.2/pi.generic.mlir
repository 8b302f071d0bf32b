// {"input": "1101101101", "outcomes": {"1101101111": 1.0}}
"builtin.module"() ({
  "pi.func"() <{private, sym_name = "around.1", source = !rig.value<bit * (bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit) * bit * bit * (bit * bit * bit) * bit * bit * bit>}> ({
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "exchange", source = !rig.value<bit * (bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit) * bit * bit * (bit * bit * bit) * bit * bit * bit>}> ({
    "pi.call"() <{callee = @around.1}> : () -> ()
  }) {qopt.origin = "exchange"} : () -> ()
  "pi.func"() <{private, sym_name = "around.4", source = !rig.value<(bit * bit) * bit * bit * bit>, target = !rig.value<bit * (bit * bit) * bit * bit>}> ({
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "exchange.1", source = !rig.value<(bit * bit) * bit * bit * bit>, target = !rig.value<bit * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @around.4}> : () -> ()
  }) {qopt.origin = "exchange"} : () -> ()
  "pi.func"() <{private, sym_name = "around.3", source = !rig.value<(bit * bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit) * (bit * bit) * bit * bit>}> ({
    "pi.iso"() <{law = "assocr*"}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @exchange.1}> : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "assocl*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "transpose", source = !rig.value<(bit * bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit) * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @around.3}> : () -> ()
  }) {qopt.origin = "transpose"} : () -> ()
  "pi.func"() <{private, sym_name = "around.5", source = !rig.value<bit * bit * bit>, target = !rig.value<bit * bit * bit>}> ({
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "exchange.2", source = !rig.value<bit * bit * bit>, target = !rig.value<bit * bit * bit>}> ({
    "pi.call"() <{callee = @around.5}> : () -> ()
  }) {qopt.origin = "exchange"} : () -> ()
  "pi.func"() <{private, sym_name = "ctrl.1", source = !rig.value<bit * bit * bit>, target = !rig.value<bit * bit * bit>}> ({
    "pi.iso"() <{law = "dist"}> : () -> ()
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.product"() ({
      ^bb0:
      }, {
        "pi.product"() ({
          "pi.iso"() <{law = "swap+"}> : () -> ()
        }, {
          "pi.iso"() <{law = "swap+"}> : () -> ()
        }) : () -> ()
      }) : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "factor"}> : () -> ()
  }) : () -> ()
  "pi.func"() <{private, sym_name = "spread", source = !rig.value<bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit * bit) * (bit * bit) * bit * bit>}> ({
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @transpose}> : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.call"() <{callee = @exchange.2}> : () -> ()
      "pi.call"() <{callee = @ctrl.1}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
  }) {qopt.origin = "spread"} : () -> ()
  "pi.func"() <{private, sym_name = "ccx", source = !rig.value<bit * bit * bit>, target = !rig.value<bit * bit * bit>}> ({
    "pi.iso"() <{law = "dist"}> : () -> ()
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.product"() ({
      ^bb0:
      }, {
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
    "pi.iso"() <{law = "factor"}> : () -> ()
  }) : () -> ()
  "pi.func"() <{private, sym_name = "around.7", source = !rig.value<bit * bit * bit>, target = !rig.value<bit * bit * bit>}> ({
    "pi.iso"() <{law = "swap*"}> : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
    "pi.call"() <{callee = @ccx}> : () -> ()
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.iso"() <{law = "swap*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "carry", source = !rig.value<(bit * bit * bit) * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>}> ({
    "pi.product"() ({
      "pi.call"() <{callee = @around.7}> : () -> ()
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "carry"} : () -> ()
  "pi.func"() <{private, sym_name = "around.9", source = !rig.value<(bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * bit>}> ({
    "pi.iso"() <{law = "assocr*"}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @exchange.2}> : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "assocl*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "transpose.1", source = !rig.value<(bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @around.9}> : () -> ()
  }) {qopt.origin = "transpose"} : () -> ()
  "pi.func"() <{private, sym_name = "spread.1", source = !rig.value<bit * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit * bit) * bit * bit>}> ({
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @transpose.1}> : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.call"() <{callee = @exchange.2}> : () -> ()
      "pi.call"() <{callee = @ctrl.1}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
  }) {qopt.origin = "spread"} : () -> ()
  "pi.func"() <{private, sym_name = "carry.1", source = !rig.value<(bit * bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * bit * bit>}> ({
    "pi.product"() ({
      "pi.call"() <{callee = @around.7}> : () -> ()
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "carry"} : () -> ()
  "pi.func"() <{private, sym_name = "around.11", source = !rig.value<bit * bit * bit>, target = !rig.value<bit * bit * bit>}> ({
    "pi.call"() <{callee = @exchange.2}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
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
    "pi.call"() <{inv, callee = @exchange.2}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "add.2", source = !rig.value<bit * bit * bit>, target = !rig.value<bit * bit * bit>}> ({
    "pi.call"() <{callee = @around.11}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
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
  }) {qopt.origin = "add"} : () -> ()
  "pi.func"() <{private, sym_name = "around.10", source = !rig.value<(bit * bit * bit) * bit * bit>, target = !rig.value<(bit * bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @carry.1}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @add.2}> : () -> ()
    }) : () -> ()
    "pi.call"() <{inv, callee = @carry.1}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "around.8", source = !rig.value<bit * (bit * bit) * bit * bit>, target = !rig.value<bit * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @spread.1}> : () -> ()
    "pi.call"() <{callee = @around.10}> : () -> ()
    "pi.product"() ({
      "pi.product"() ({
      ^bb0:
      }, {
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
    }, {
    ^bb0:
    }) : () -> ()
    "pi.call"() <{inv, callee = @spread.1}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "add.1", source = !rig.value<bit * (bit * bit) * bit * bit>, target = !rig.value<bit * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @around.8}> : () -> ()
  }) {qopt.origin = "add"} : () -> ()
  "pi.func"() <{private, sym_name = "around.6", source = !rig.value<(bit * bit * bit) * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit * bit) * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @carry}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @add.1}> : () -> ()
    }) : () -> ()
    "pi.call"() <{inv, callee = @carry}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "around.2", source = !rig.value<bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<bit * (bit * bit * bit) * bit * bit * bit>}> ({
    "pi.call"() <{callee = @spread}> : () -> ()
    "pi.call"() <{callee = @around.6}> : () -> ()
    "pi.product"() ({
      "pi.product"() ({
      ^bb0:
      }, {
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
    }, {
    ^bb0:
    }) : () -> ()
    "pi.call"() <{inv, callee = @spread}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "add", source = !rig.value<bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<bit * (bit * bit * bit) * bit * bit * bit>}> ({
    "pi.call"() <{callee = @around.2}> : () -> ()
  }) {qopt.origin = "add"} : () -> ()
  "pi.func"() <{private, sym_name = "ctrl", source = !rig.value<bit * bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<bit * bit * (bit * bit * bit) * bit * bit * bit>}> ({
    "pi.iso"() <{law = "dist"}> : () -> ()
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.product"() ({
      ^bb0:
      }, {
        "pi.call"() <{callee = @add}> : () -> ()
      }) : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "factor"}> : () -> ()
  }) : () -> ()
  "pi.func"() <{private, sym_name = "around", source = !rig.value<(bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>}> ({
    "pi.iso"() <{law = "assocr*"}> : () -> ()
    "pi.call"() <{callee = @exchange}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @ctrl}> : () -> ()
    }) : () -> ()
    "pi.call"() <{inv, callee = @exchange}> : () -> ()
    "pi.iso"() <{law = "assocl*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "top.1", source = !rig.value<bit * bit>, target = !rig.value<bit * bit>}> ({
    "pi.iso"() <{law = "swap*"}> : () -> ()
  }) {qopt.origin = "top"} : () -> ()
  "pi.func"() <{private, sym_name = "top", source = !rig.value<bit * bit * bit>, target = !rig.value<bit * bit * bit>}> ({
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @top.1}> : () -> ()
    }) : () -> ()
    "pi.call"() <{callee = @exchange.2}> : () -> ()
  }) {qopt.origin = "top"} : () -> ()
  "pi.func"() <{private, sym_name = "around.13", source = !rig.value<bit * (bit * bit) * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>}> ({
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "exchange.3", source = !rig.value<bit * (bit * bit) * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @around.13}> : () -> ()
  }) {qopt.origin = "exchange"} : () -> ()
  "pi.func"() <{private, sym_name = "around.14", source = !rig.value<(bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit>}> ({
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "exchange.4", source = !rig.value<(bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @around.14}> : () -> ()
  }) {qopt.origin = "exchange"} : () -> ()
  "pi.func"() <{private, sym_name = "shift", source = !rig.value<(bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<bit * (bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit>}> ({
    "pi.iso"() <{law = "assocr*"}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.product"() ({
      ^bb0:
      }, {
        "pi.product"() ({
        ^bb0:
        }, {
          "pi.product"() ({
            "pi.call"() <{callee = @top}> : () -> ()
          }, {
          ^bb0:
          }) : () -> ()
          "pi.call"() <{callee = @transpose}> : () -> ()
        }) : () -> ()
        "pi.call"() <{callee = @exchange.3}> : () -> ()
      }) : () -> ()
    }) : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @exchange.4}> : () -> ()
    }) : () -> ()
  }) {qopt.origin = "shift"} : () -> ()
  "pi.func"() <{private, sym_name = "around.16", source = !rig.value<bit * bit * bit * (bit * bit) * bit * bit>, target = !rig.value<bit * bit * bit * (bit * bit) * bit * bit>}> ({
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "exchange.5", source = !rig.value<bit * bit * bit * (bit * bit) * bit * bit>, target = !rig.value<bit * bit * bit * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @around.16}> : () -> ()
  }) {qopt.origin = "exchange"} : () -> ()
  "pi.func"() <{private, sym_name = "ctrl.2", source = !rig.value<bit * bit * (bit * bit) * bit * bit>, target = !rig.value<bit * bit * (bit * bit) * bit * bit>}> ({
    "pi.iso"() <{law = "dist"}> : () -> ()
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.product"() ({
      ^bb0:
      }, {
        "pi.call"() <{callee = @add.1}> : () -> ()
      }) : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "factor"}> : () -> ()
  }) : () -> ()
  "pi.func"() <{private, sym_name = "around.15", source = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>}> ({
    "pi.iso"() <{law = "assocr*"}> : () -> ()
    "pi.call"() <{callee = @exchange.5}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @ctrl.2}> : () -> ()
    }) : () -> ()
    "pi.call"() <{inv, callee = @exchange.5}> : () -> ()
    "pi.iso"() <{law = "assocl*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "around.18", source = !rig.value<bit * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * bit * bit>}> ({
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "exchange.6", source = !rig.value<bit * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * bit * bit>}> ({
    "pi.call"() <{callee = @around.18}> : () -> ()
  }) {qopt.origin = "exchange"} : () -> ()
  "pi.func"() <{private, sym_name = "around.19", source = !rig.value<bit * (bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit) * bit * bit * bit * bit>}> ({
    "pi.iso"() <{law = "assocl*"}> : () -> ()
    "pi.product"() ({
      "pi.iso"() <{law = "swap*"}> : () -> ()
    }, {
    ^bb0:
    }) : () -> ()
    "pi.iso"() <{law = "assocr*"}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "exchange.7", source = !rig.value<bit * (bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit) * bit * bit * bit * bit>}> ({
    "pi.call"() <{callee = @around.19}> : () -> ()
  }) {qopt.origin = "exchange"} : () -> ()
  "pi.func"() <{private, sym_name = "shift.1", source = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>, target = !rig.value<bit * (bit * bit) * bit * bit * bit * bit>}> ({
    "pi.iso"() <{law = "assocr*"}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.product"() ({
      ^bb0:
      }, {
        "pi.product"() ({
        ^bb0:
        }, {
          "pi.product"() ({
            "pi.call"() <{callee = @top.1}> : () -> ()
          }, {
          ^bb0:
          }) : () -> ()
          "pi.call"() <{callee = @transpose.1}> : () -> ()
        }) : () -> ()
        "pi.call"() <{callee = @exchange.6}> : () -> ()
      }) : () -> ()
    }) : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.call"() <{callee = @exchange.7}> : () -> ()
    }) : () -> ()
  }) {qopt.origin = "shift"} : () -> ()
  "pi.func"() <{private, sym_name = "multiply.2", source = !rig.value<bit * bit * bit * bit>, target = !rig.value<bit * bit * bit * bit>}> ({
    "pi.iso"() <{law = "dist"}> : () -> ()
    "pi.sum"() ({
    ^bb0:
    }, {
      "pi.product"() ({
      ^bb0:
      }, {
        "pi.call"() <{callee = @add.2}> : () -> ()
      }) : () -> ()
    }) : () -> ()
    "pi.iso"() <{law = "factor"}> : () -> ()
  }) {qopt.origin = "multiply"} : () -> ()
  "pi.func"() <{private, sym_name = "around.17", source = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @shift.1}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.product"() ({
      ^bb0:
      }, {
        "pi.call"() <{callee = @multiply.2}> : () -> ()
      }) : () -> ()
    }) : () -> ()
    "pi.call"() <{inv, callee = @shift.1}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "multiply.1", source = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>, target = !rig.value<(bit * bit) * bit * (bit * bit) * bit * bit>}> ({
    "pi.call"() <{callee = @around.15}> : () -> ()
    "pi.call"() <{callee = @around.17}> : () -> ()
  }) {qopt.origin = "multiply"} : () -> ()
  "pi.func"() <{private, sym_name = "around.12", source = !rig.value<(bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>}> ({
    "pi.call"() <{callee = @shift}> : () -> ()
    "pi.product"() ({
    ^bb0:
    }, {
      "pi.product"() ({
      ^bb0:
      }, {
        "pi.call"() <{callee = @multiply.1}> : () -> ()
      }) : () -> ()
    }) : () -> ()
    "pi.call"() <{inv, callee = @shift}> : () -> ()
  }) {qopt.origin = "around"} : () -> ()
  "pi.func"() <{private, sym_name = "multiply", source = !rig.value<(bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>}> ({
    "pi.call"() <{callee = @around}> : () -> ()
    "pi.call"() <{callee = @around.12}> : () -> ()
  }) {qopt.origin = "multiply"} : () -> ()
  "pi.func"() <{sym_name = "main", source = !rig.value<(bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>, target = !rig.value<(bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit>}> ({
    "pi.call"() <{callee = @multiply}> : () -> ()
  }) {qopt.origin = "main"} : () -> ()
}) : () -> ()

