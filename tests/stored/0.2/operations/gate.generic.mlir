"builtin.module"() ({
  "func.func"() <{sym_name = "pair", function_type = (!gate.qubit, !gate.qubit) -> (!gate.qubit, !gate.qubit), sym_visibility = "private"}> ({
  ^bb0(%a: !gate.qubit, %b: !gate.qubit):
    "gate.h"(%a) : (!gate.qubit) -> ()
    "gate.x"(%b, %a) : (!gate.qubit, !gate.qubit) -> ()
    "gate.y"(%a, %b) <{negated = #builtin.int<1>}> {qopt.origin = "@pair"} : (!gate.qubit, !gate.qubit) -> ()
    "gate.swap"(%a, %b) : (!gate.qubit, !gate.qubit) -> ()
    "gate.rx"(%a) <{angle = #gate.angle<0.25 pi>}> : (!gate.qubit) -> ()
    "gate.ry"(%a) <{angle = #gate.angle<0.3183098861837907 pi>}> : (!gate.qubit) -> ()
    "gate.rz"(%a) <{angle = #gate.angle<-1.0e-30 pi>}> : (!gate.qubit) -> ()
    "gate.phase"(%a, %b) <{angle = #gate.angle<1 pi>, negated = #builtin.int<2>}> : (!gate.qubit, !gate.qubit) -> ()
    "func.return"(%b, %a) : (!gate.qubit, !gate.qubit) -> ()
  }) : () -> ()
  "func.func"() <{sym_name = "main", function_type = (!gate.qubit, !gate.qubit) -> (!gate.qubit, !gate.qubit)}> ({
  ^bb0(%a: !gate.qubit, %b: !gate.qubit):
    %c = "gate.alloc"() : () -> !gate.qubit
    "gate.call"(%a, %b, %c) <{negated = #builtin.int<1>, callee = @pair, arguments = #builtin.int<2>, adjoint}> : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "gate.conjugate"() ({
      "gate.h"(%a) : (!gate.qubit) -> ()
    }, {
      "gate.control"(%a, %c) <{negated = #builtin.int<2>}> ({
        "gate.x"(%b) : (!gate.qubit) -> ()
      }) : (!gate.qubit, !gate.qubit) -> ()
    }) : () -> ()
    %seen = "gate.bit"() <{register = "lifted"}> : () -> !gate.bit
    "gate.measure"(%c, %seen) : (!gate.qubit, !gate.bit) -> ()
    %one = "gate.read"(%seen) : (!gate.bit) -> i1
    "scf.if"(%one) ({
      "gate.reset"(%a) : (!gate.qubit) -> ()
      "scf.yield"() : () -> ()
    }, {
    }) : (i1) -> ()
    "gate.release"(%c) <{fate = "discard"}> : (!gate.qubit) -> ()
    %d = "gate.alloc"() : () -> !gate.qubit
    "gate.release"(%d) <{fate = "clean"}> : (!gate.qubit) -> ()
    %x, %y = "gate.call"(%a, %b) <{callee = @pair, arguments = #builtin.int<2>}> : (!gate.qubit, !gate.qubit) -> (!gate.qubit, !gate.qubit)
    "func.return"(%x, %y) : (!gate.qubit, !gate.qubit) -> ()
  }) : () -> ()
}) : () -> ()

