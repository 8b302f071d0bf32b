"builtin.module"() ({
  "func.func"() <{sym_name = "graphs", function_type = (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()}> ({
  ^bb0(%a: !gate.qubit, %b: !gate.qubit, %s: !gate.qubit, %t: !gate.qubit):
    "logic.flip"(%a, %b, %s, %t) <{operandSegmentSizes = array<i32: 2, 2>}> ({
    ^bb0(%x: i1, %y: i1):
      %both = "logic.and"(%x, %y) : (i1, i1) -> i1
      %odd = "logic.xor"(%x, %y) : (i1, i1) -> i1
      %never = "logic.not"(%both) : (i1) -> i1
      "logic.assume"(%never) : (i1) -> ()
      "logic.yield"(%both, %odd) : (i1, i1) -> ()
    }) : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "logic.phase"(%a) <{angle = #gate.angle<0.25 pi>}> ({
    ^bb0(%u: i1):
      "logic.yield"(%u) : (i1) -> ()
    }) : (!gate.qubit) -> ()
    "logic.update"(%a, %b) <{adjoint}> ({
    ^bb0(%low: i1, %high: i1):
      %one = "logic.constant"() <{value = true}> : () -> i1
      "logic.yield"(%one, %low) : (i1, i1) -> ()
    }) : (!gate.qubit, !gate.qubit) -> ()
    "func.return"() : () -> ()
  }) : () -> ()
  "func.func"() <{sym_name = "tables", function_type = (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()}> ({
  ^bb0(%a: !gate.qubit, %b: !gate.qubit, %s: !gate.qubit, %t: !gate.qubit):
    "logic.lookup"(%a, %b, %s, %t) <{rows = #logic.words<0: 3, 2: 1>, operandSegmentSizes = array<i32: 2, 2>}> : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "logic.permute"(%a, %b) <{rows = #logic.words<0: 1, 1: 3, 3: 0>}> : (!gate.qubit, !gate.qubit) -> ()
    "logic.multiplex"(%a, %b, %t) <{kind = "ry", rows = #logic.angles<1: 0.5 pi, 2: -0.25 pi>}> : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "logic.select"(%a, %b, %t) <{cases = #logic.cases<0, 3>, operandSegmentSizes = array<i32: 2, 1>}> ({
    ^bb0(%first: !gate.qubit):
      "gate.h"(%first) : (!gate.qubit) -> ()
    }, {
    ^bb0(%second: !gate.qubit):
      "gate.y"(%second) : (!gate.qubit) -> ()
    }) : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "func.return"() : () -> ()
  }) : () -> ()
}) : () -> ()

