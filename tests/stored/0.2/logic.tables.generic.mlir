// {"input": null, "outcomes": {"0000": 0.5476, "0001": 0.023104, "0010": 0.121104, "0011": 0.0576, "0100": 0.02704, "0101": 0.02704, "0110": 0.02304, "0111": 0.02304, "1000": 0.028971429, "1001": 0.023067429, "1010": 0.030781714, "1011": 0.024685714, "1100": 0.011588571, "1101": 0.011588571, "1110": 0.009874286, "1111": 0.009874286}}
"builtin.module"() ({
  "func.func"() <{sym_name = "main", function_type = () -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit)}> ({
    %0 = "gate.alloc"() : () -> !gate.qubit
    "gate.ry"(%0) <{angle = #gate.angle<0.36901011956554536 pi>}> {qopt.origin = "@prepare"} : (!gate.qubit) -> ()
    %1 = "gate.alloc"() : () -> !gate.qubit
    "gate.ry"(%1, %0) <{negated = #builtin.int<1>, angle = #gate.angle<0.3590170359713761 pi>}> {qopt.origin = "@prepare"} : (!gate.qubit, !gate.qubit) -> ()
    %2 = "gate.alloc"() : () -> !gate.qubit
    %3 = "gate.alloc"() : () -> !gate.qubit
    "logic.flip"(%0, %1, %2, %3) <{operandSegmentSizes = array<i32: 2, 2>}> ({
    ^bb0(%4: i1, %5: i1):
      %6 = "logic.not"(%5) : (i1) -> i1
      %7 = "logic.and"(%4, %6) : (i1, i1) -> i1
      %8 = "logic.xor"(%7, %4) : (i1, i1) -> i1
      %9 = "logic.xor"(%8, %5) : (i1, i1) -> i1
      "logic.yield"(%7, %9) : (i1, i1) -> ()
    }) {qopt.origin = "@select"} : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "gate.ry"(%1, %0) <{negated = #builtin.int<1>, angle = #gate.angle<-0.3590170359713761 pi>}> {qopt.origin = "@prepare"} : (!gate.qubit, !gate.qubit) -> ()
    "gate.ry"(%0) <{angle = #gate.angle<-0.36901011956554536 pi>}> {qopt.origin = "@prepare"} : (!gate.qubit) -> ()
    "gate.phase"() <{angle = #gate.angle<1 pi>}> {qopt.origin = "@reflect"} : () -> ()
    "gate.phase"(%1, %0) <{negated = #builtin.int<3>, angle = #gate.angle<1 pi>}> {qopt.origin = "@reflect"} : (!gate.qubit, !gate.qubit) -> ()
    "gate.conjugate"() ({
      "gate.ry"(%0) <{angle = #gate.angle<0.36901011956554536 pi>}> {qopt.origin = "@prepare"} : (!gate.qubit) -> ()
      "gate.ry"(%1, %0) <{negated = #builtin.int<1>, angle = #gate.angle<0.3590170359713761 pi>}> {qopt.origin = "@prepare"} : (!gate.qubit, !gate.qubit) -> ()
    }, {
      "gate.control"(%0) <{negated = #builtin.int<1>}> ({
        "gate.control"(%1) <{negated = #builtin.int<1>}> ({
          "gate.phase"(%2) <{angle = #gate.angle<1 pi>}> {qopt.origin = "@each"} : (!gate.qubit) -> ()
          "gate.phase"(%3) <{angle = #gate.angle<1 pi>}> {qopt.origin = "@each"} : (!gate.qubit) -> ()
        }) : (!gate.qubit) -> ()
        "gate.x"(%3, %1) {qopt.origin = "@each"} : (!gate.qubit, !gate.qubit) -> ()
      }) : (!gate.qubit) -> ()
      "gate.control"(%0) ({
        "gate.x"(%2, %1) {qopt.origin = "@select"} : (!gate.qubit, !gate.qubit) -> ()
        "gate.x"(%2) {qopt.origin = "@select"} : (!gate.qubit) -> ()
      }) : (!gate.qubit) -> ()
    }) : () -> ()
    "gate.phase"() <{angle = #gate.angle<1 pi>}> {qopt.origin = "@reflect"} : () -> ()
    "gate.phase"(%1, %0) <{negated = #builtin.int<3>, angle = #gate.angle<1 pi>}> {qopt.origin = "@reflect"} : (!gate.qubit, !gate.qubit) -> ()
    "gate.conjugate"() ({
      "gate.ry"(%0) <{angle = #gate.angle<0.36901011956554536 pi>}> {qopt.origin = "@prepare"} : (!gate.qubit) -> ()
      "gate.ry"(%1, %0) <{negated = #builtin.int<1>, angle = #gate.angle<0.3590170359713761 pi>}> {qopt.origin = "@prepare"} : (!gate.qubit, !gate.qubit) -> ()
    }, {
      "gate.control"(%0) <{negated = #builtin.int<1>}> ({
        "gate.control"(%1) <{negated = #builtin.int<1>}> ({
          "gate.phase"(%2) <{angle = #gate.angle<1 pi>}> {qopt.origin = "@each"} : (!gate.qubit) -> ()
          "gate.phase"(%3) <{angle = #gate.angle<1 pi>}> {qopt.origin = "@each"} : (!gate.qubit) -> ()
        }) : (!gate.qubit) -> ()
        "gate.x"(%3, %1) {qopt.origin = "@each"} : (!gate.qubit, !gate.qubit) -> ()
      }) : (!gate.qubit) -> ()
      "gate.control"(%0) ({
        "gate.x"(%2, %1) {qopt.origin = "@select"} : (!gate.qubit, !gate.qubit) -> ()
        "gate.x"(%2) {qopt.origin = "@select"} : (!gate.qubit) -> ()
      }) : (!gate.qubit) -> ()
    }) : () -> ()
    "gate.phase"() <{angle = #gate.angle<1 pi>}> {qopt.origin = "@reflect"} : () -> ()
    "gate.phase"(%1, %0) <{negated = #builtin.int<3>, angle = #gate.angle<1 pi>}> {qopt.origin = "@reflect"} : (!gate.qubit, !gate.qubit) -> ()
    "func.return"(%0, %1, %2, %3) : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
  }) {qopt.measure} : () -> ()
}) : () -> ()

