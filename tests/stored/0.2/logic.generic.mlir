// {"input": "1101", "outcomes": {"1100": 0.5, "1101": 0.5}}
"builtin.module"() ({
  "func.func"() <{sym_name = "main", function_type = (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit)}> ({
  ^bb0(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit, %3: !gate.qubit):
    %4 = "gate.alloc"() : () -> !gate.qubit
    "gate.conjugate"() ({
      "logic.flip"(%0, %1, %2, %4) <{operandSegmentSizes = array<i32: 3, 1>}> ({
      ^bb0(%5: i1, %6: i1, %7: i1):
        %8 = "logic.and"(%6, %7) : (i1, i1) -> i1
        %9 = "logic.not"(%6) : (i1) -> i1
        %10 = "logic.not"(%7) : (i1) -> i1
        %11 = "logic.and"(%9, %10) : (i1, i1) -> i1
        %12 = "logic.xor"(%8, %11) : (i1, i1) -> i1
        %13 = "logic.not"(%12) : (i1) -> i1
        %14 = "logic.and"(%5, %13) : (i1, i1) -> i1
        %15 = "logic.xor"(%8, %14) : (i1, i1) -> i1
        "logic.yield"(%15) : (i1) -> ()
      }) {qopt.origin = "@main"} : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
    }, {
      "gate.h"(%3, %4) {qopt.origin = "@had"} : (!gate.qubit, !gate.qubit) -> ()
    }) : () -> ()
    "gate.release"(%4) <{fate = "zero"}> : (!gate.qubit) -> ()
    "func.return"(%0, %1, %2, %3) : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
  }) : () -> ()
}) : () -> ()

