"builtin.module"() ({
  "func.func"() <{sym_name = "main", function_type = (!gate.qubit, !gate.qubit) -> ()}> ({
  ^bb0(%a: !gate.qubit, %b: !gate.qubit):
    %done = "gate.bit"() <{register = "done"}> : () -> !gate.bit
    "gate.barrier"(%a, %b) : (!gate.qubit, !gate.qubit) -> ()
    "gate.delay"(%b) <{duration = "1.5us"}> : (!gate.qubit) -> ()
    "gate.while"(%done) <{negated}> ({
      %last = "gate.read"(%done) : (!gate.bit) -> i1
      "scf.if"(%last) ({
        "gate.x"(%b) : (!gate.qubit) -> ()
        "scf.yield"() : () -> ()
      }, {
      }) : (i1) -> ()
      "gate.h"(%a) : (!gate.qubit) -> ()
      "gate.x"(%b) : (!gate.qubit) -> ()
      "gate.x"(%b) : (!gate.qubit) -> ()
      "gate.measure"(%a, %done) : (!gate.qubit, !gate.bit) -> ()
    }) : (!gate.bit) -> ()
    "gate.while"(%done) ({
    ^bb0:
    }) : (!gate.bit) -> ()
    "gate.pin"(%a) : (!gate.qubit) -> ()
    "gate.pin"(%b) <{zero}> : (!gate.qubit) -> ()
    "func.return"() : () -> ()
  }) {qopt.layout = {qubits = ["a", "b[1]"]}} : () -> ()
}) : () -> ()

