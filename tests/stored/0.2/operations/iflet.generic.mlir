"builtin.module"() ({
  "func.func"() <{sym_name = "flip", function_type = (!gate.qubit) -> !gate.qubit, sym_visibility = "private"}> ({
  ^bb0(%q: !gate.qubit):
    "gate.x"(%q) : (!gate.qubit) -> ()
    "func.return"(%q) : (!gate.qubit) -> ()
  }) : () -> ()
  "iflet.func"() <{private, sym_name = "S"}> ({
  ^bb0(%q: !gate.qubit):
    "iflet.clause"(%q) <{states = "1", angle = #gate.angle<0.5 pi>}> : (!gate.qubit) -> ()
  }) {qopt.origin = "S"} : () -> ()
  "iflet.func"() <{sym_name = "main"}> ({
  ^bb0(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit):
    "iflet.if_let"() ({
      "iflet.call"(%a) <{callee = @S}> : (!gate.qubit) -> ()
      "iflet.ket"(%a) <{states = "-"}> : (!gate.qubit) -> ()
    }, {
      "iflet.phase"() <{angle = #gate.angle<-0.25 pi>}> : () -> ()
      "iflet.power"() <{exponent = #builtin.int<-3>}> ({
        "iflet.swap"(%b, %c) : (!gate.qubit, !gate.qubit) -> ()
        "iflet.circuit"(%c) <{callee = @flip}> : (!gate.qubit) -> ()
      }) : () -> ()
    }) : () -> ()
  }) : () -> ()
  "iflet.func"() <{sym_name = "nothing"}> ({
  ^bb0:
  }) : () -> ()
  "iflet.func"() <{sym_name = "borrowing"}> ({
  ^bb0(%a: !gate.qubit):
    "iflet.scratch"() ({
    ^bb0(%t: !gate.qubit):
      "iflet.clause"(%a, %t) <{states = "1-", angle = #gate.angle<1 pi>}> : (!gate.qubit, !gate.qubit) -> ()
      "iflet.clause"(%t) <{states = "1", angle = #gate.angle<0.5 pi>}> : (!gate.qubit) -> ()
      "iflet.clause"(%a, %t) <{states = "1-", angle = #gate.angle<1 pi>}> : (!gate.qubit, !gate.qubit) -> ()
    }) : () -> ()
  }) : () -> ()
}) : () -> ()

