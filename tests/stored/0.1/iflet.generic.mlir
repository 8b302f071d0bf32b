// {"input": "1100", "outcomes": {"0000": 0.0625, "1000": 0.0625, "0100": 0.0625, "1100": 0.0625, "0010": 0.0625, "1010": 0.0625, "0110": 0.0625, "1110": 0.0625, "0001": 0.0625, "1001": 0.0625, "0101": 0.0625, "1101": 0.0625, "0011": 0.0625, "1011": 0.0625, "0111": 0.0625, "1111": 0.0625}}
"builtin.module"() ({
  "iflet.func"() <{sym_name = "R", private}> ({
  ^bb0(%0: !gate.qubit):
    "iflet.if_let"() ({
      "iflet.ket"(%0) <{states = "1"}> : (!gate.qubit) -> ()
    }, {
      "iflet.phase"() <{angle = #gate.angle<0.5 pi>}> : () -> ()
    }) : () -> ()
  }) {qopt.origin = "R"} : () -> ()
  "iflet.func"() <{sym_name = "H", private}> ({
  ^bb0(%0: !gate.qubit):
    "iflet.if_let"() ({
      "iflet.if_let"() ({
        "iflet.call"(%0) <{callee = @R}> : (!gate.qubit) -> ()
        "iflet.ket"(%0) <{states = "-"}> : (!gate.qubit) -> ()
      }, {
        "iflet.phase"() <{angle = #gate.angle<0.25 pi>}> : () -> ()
      }) : () -> ()
      "iflet.ket"(%0) <{states = "1"}> : (!gate.qubit) -> ()
    }, {
      "iflet.phase"() <{angle = #gate.angle<1 pi>}> : () -> ()
    }) : () -> ()
  }) {qopt.origin = "H"} : () -> ()
  "iflet.func"() <{sym_name = "R.1", private}> ({
  ^bb0(%0: !gate.qubit):
    "iflet.if_let"() ({
      "iflet.ket"(%0) <{states = "1"}> : (!gate.qubit) -> ()
    }, {
      "iflet.phase"() <{angle = #gate.angle<0.25 pi>}> : () -> ()
    }) : () -> ()
  }) {qopt.origin = "R"} : () -> ()
  "iflet.func"() <{sym_name = "R.2", private}> ({
  ^bb0(%0: !gate.qubit):
    "iflet.if_let"() ({
      "iflet.ket"(%0) <{states = "1"}> : (!gate.qubit) -> ()
    }, {
      "iflet.phase"() <{angle = #gate.angle<0.125 pi>}> : () -> ()
    }) : () -> ()
  }) {qopt.origin = "R"} : () -> ()
  "iflet.func"() <{sym_name = "QFT", private}> ({
  ^bb0(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit, %3: !gate.qubit):
    "iflet.call"(%0) <{callee = @H}> : (!gate.qubit) -> ()
    "iflet.if_let"() ({
      "iflet.ket"(%0) <{states = "1"}> : (!gate.qubit) -> ()
    }, {
      "iflet.call"(%1) <{callee = @R}> : (!gate.qubit) -> ()
      "iflet.call"(%2) <{callee = @R.1}> : (!gate.qubit) -> ()
      "iflet.call"(%3) <{callee = @R.2}> : (!gate.qubit) -> ()
    }) : () -> ()
    "iflet.call"(%1) <{callee = @H}> : (!gate.qubit) -> ()
    "iflet.if_let"() ({
      "iflet.ket"(%1) <{states = "1"}> : (!gate.qubit) -> ()
    }, {
      "iflet.call"(%2) <{callee = @R}> : (!gate.qubit) -> ()
      "iflet.call"(%3) <{callee = @R.1}> : (!gate.qubit) -> ()
    }) : () -> ()
    "iflet.call"(%2) <{callee = @H}> : (!gate.qubit) -> ()
    "iflet.if_let"() ({
      "iflet.ket"(%2) <{states = "1"}> : (!gate.qubit) -> ()
    }, {
      "iflet.call"(%3) <{callee = @R}> : (!gate.qubit) -> ()
    }) : () -> ()
    "iflet.call"(%3) <{callee = @H}> : (!gate.qubit) -> ()
  }) {qopt.origin = "QFT"} : () -> ()
  "iflet.func"() <{sym_name = "main"}> ({
  ^bb0(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit, %3: !gate.qubit):
    "iflet.call"(%0, %1, %2, %3) <{callee = @QFT}> : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
  }) {qopt.origin = "main"} : () -> ()
}) : () -> ()

