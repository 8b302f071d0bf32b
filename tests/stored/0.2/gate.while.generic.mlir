// {"input": null, "outcomes": {"0": 0.8, "1": 0.2}}
"builtin.module"() ({
  "func.func"() <{sym_name = "main", function_type = () -> !gate.qubit}> ({
    %0 = "gate.bit"() : () -> !gate.bit
    %1 = "gate.bit"() : () -> !gate.bit
    %2 = "gate.bit"() : () -> !gate.bit
    %3 = "gate.bit"() : () -> !gate.bit
    %4 = "gate.bit"() : () -> !gate.bit
    %5 = "gate.alloc"() : () -> !gate.qubit
    "gate.h"(%5) : (!gate.qubit) -> ()
    %6 = "gate.alloc"() : () -> !gate.qubit
    "gate.h"(%6) : (!gate.qubit) -> ()
    %7 = "gate.alloc"() : () -> !gate.qubit
    "gate.h"(%7) : (!gate.qubit) -> ()
    "gate.x"(%5, %6, %7) : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "gate.phase"(%5) <{angle = #gate.angle<0.5 pi>}> : (!gate.qubit) -> ()
    "gate.x"(%5, %6, %7) : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "gate.h"(%6) : (!gate.qubit) -> ()
    "gate.h"(%7) : (!gate.qubit) -> ()
    "gate.measure"(%6, %0) : (!gate.qubit, !gate.bit) -> ()
    "gate.measure"(%7, %1) : (!gate.qubit, !gate.bit) -> ()
    %8 = "gate.alloc"() : () -> !gate.qubit
    %9 = "gate.read"(%1) : (!gate.bit) -> i1
    "scf.if"(%9) ({
      "gate.x"(%8) : (!gate.qubit) -> ()
      "scf.yield"() : () -> ()
    }, {
      %10 = "gate.read"(%0) : (!gate.bit) -> i1
      "scf.if"(%10) ({
        "gate.x"(%8) : (!gate.qubit) -> ()
        "scf.yield"() : () -> ()
      }, {
      }) : (i1) -> ()
      "scf.yield"() : () -> ()
    }) : (i1) -> ()
    "gate.measure"(%8, %2) : (!gate.qubit, !gate.bit) -> ()
    "gate.release"(%8) <{fate = "discard"}> : (!gate.qubit) -> ()
    "gate.while"(%2) ({
      "gate.phase"(%5) <{angle = #gate.angle<1 pi>}> : (!gate.qubit) -> ()
      "gate.reset"(%6) : (!gate.qubit) -> ()
      "gate.reset"(%7) : (!gate.qubit) -> ()
      "gate.h"(%6) : (!gate.qubit) -> ()
      "gate.h"(%7) : (!gate.qubit) -> ()
      "gate.x"(%5, %6, %7) : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
      "gate.phase"(%5) <{angle = #gate.angle<0.5 pi>}> : (!gate.qubit) -> ()
      "gate.x"(%5, %6, %7) : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
      "gate.h"(%6) : (!gate.qubit) -> ()
      "gate.h"(%7) : (!gate.qubit) -> ()
      "gate.measure"(%6, %3) : (!gate.qubit, !gate.bit) -> ()
      "gate.measure"(%7, %4) : (!gate.qubit, !gate.bit) -> ()
      %11 = "gate.alloc"() : () -> !gate.qubit
      %12 = "gate.read"(%4) : (!gate.bit) -> i1
      "scf.if"(%12) ({
        "gate.x"(%11) : (!gate.qubit) -> ()
        "scf.yield"() : () -> ()
      }, {
        %13 = "gate.read"(%3) : (!gate.bit) -> i1
        "scf.if"(%13) ({
          "gate.x"(%11) : (!gate.qubit) -> ()
          "scf.yield"() : () -> ()
        }, {
        }) : (i1) -> ()
        "scf.yield"() : () -> ()
      }) : (i1) -> ()
      "gate.measure"(%11, %2) : (!gate.qubit, !gate.bit) -> ()
      "gate.release"(%11) <{fate = "discard"}> : (!gate.qubit) -> ()
    }) : (!gate.bit) -> ()
    "gate.release"(%6) <{fate = "discard"}> : (!gate.qubit) -> ()
    "gate.release"(%7) <{fate = "discard"}> : (!gate.qubit) -> ()
    "gate.h"(%5) : (!gate.qubit) -> ()
    "func.return"(%5) : (!gate.qubit) -> ()
  }) {qopt.measure} : () -> ()
}) : () -> ()

