// {"input": null, "outcomes": {"0": 0.75, "1": 0.25}}
"builtin.module"() ({
  "func.func"() <{sym_name = "main", function_type = () -> !gate.qubit}> ({
    %0 = "gate.bit"() <{register = "lifted"}> : () -> !gate.bit
    %1 = "gate.bit"() <{register = "lifted"}> : () -> !gate.bit
    %2 = "gate.alloc"() : () -> !gate.qubit
    "gate.ry"(%2) <{angle = #gate.angle<0.3333333333333333 pi>}> {qopt.origin = "main"} : (!gate.qubit) -> ()
    %3 = "gate.alloc"() : () -> !gate.qubit
    "gate.h"(%3) {qopt.origin = "bell"} : (!gate.qubit) -> ()
    %4 = "gate.alloc"() : () -> !gate.qubit
    "gate.x"(%4, %3) {qopt.origin = "bell"} : (!gate.qubit, !gate.qubit) -> ()
    "gate.x"(%3, %2) {qopt.origin = "teleport"} : (!gate.qubit, !gate.qubit) -> ()
    "gate.h"(%2) {qopt.origin = "teleport"} : (!gate.qubit) -> ()
    "gate.measure"(%2, %0) : (!gate.qubit, !gate.bit) -> ()
    "gate.release"(%2) <{fate = "discard"}> : (!gate.qubit) -> ()
    "gate.measure"(%3, %1) : (!gate.qubit, !gate.bit) -> ()
    "gate.release"(%3) <{fate = "discard"}> : (!gate.qubit) -> ()
    %5 = "gate.read"(%1) : (!gate.bit) -> i1
    "scf.if"(%5) ({
      "gate.x"(%4) {qopt.origin = "teleport"} : (!gate.qubit) -> ()
      "scf.yield"() : () -> ()
    }, {
    }) : (i1) -> ()
    %6 = "gate.read"(%0) : (!gate.bit) -> i1
    "scf.if"(%6) ({
      "gate.phase"(%4) <{angle = #gate.angle<1 pi>}> {qopt.origin = "teleport"} : (!gate.qubit) -> ()
      "scf.yield"() : () -> ()
    }, {
    }) : (i1) -> ()
    "func.return"(%4) : (!gate.qubit) -> ()
  }) {qopt.origin = "main", qopt.measure} : () -> ()
}) : () -> ()

