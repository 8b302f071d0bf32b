// {"input": null, "outcomes": {"00010": 0.002442017, "00101": 0.120180856, "01011": 0.011659164, "01100": 0.573791382, "10000": 0.001006802, "10110": 0.049548515, "11001": 0.004806874, "11111": 0.236564391}}
"builtin.module"() ({
  "func.func"() <{sym_name = "round", function_type = (!gate.qubit, !gate.qubit, !gate.qubit) -> (!gate.qubit, !gate.qubit, !gate.qubit), sym_visibility = "private"}> ({
  ^bb0(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit):
    "gate.ry"(%0) <{angle = #gate.angle<0.10610329539459688 pi>}> {qopt.origin = "@at"} : (!gate.qubit) -> ()
    "gate.ry"(%1) <{angle = #gate.angle<0.21220659078919377 pi>}> {qopt.origin = "@at"} : (!gate.qubit) -> ()
    "gate.ry"(%2) <{angle = #gate.angle<0.3183098861837907 pi>}> {qopt.origin = "@at"} : (!gate.qubit) -> ()
    "func.return"(%0, %1, %2) : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
  }) : () -> ()
  "func.func"() <{sym_name = "main", function_type = () -> (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit)}> ({
    %0 = "gate.alloc"() : () -> !gate.qubit
    "gate.x"(%0) {qopt.origin = "@at"} : (!gate.qubit) -> ()
    "gate.ry"(%0) <{angle = #gate.angle<0.10610329539459688 pi>}> {qopt.origin = "@at"} : (!gate.qubit) -> ()
    %1 = "gate.alloc"() : () -> !gate.qubit
    "gate.ry"(%1) <{angle = #gate.angle<0.21220659078919377 pi>}> {qopt.origin = "@at"} : (!gate.qubit) -> ()
    %2 = "gate.alloc"() : () -> !gate.qubit
    "gate.x"(%2) {qopt.origin = "@at"} : (!gate.qubit) -> ()
    "gate.ry"(%2) <{angle = #gate.angle<0.3183098861837907 pi>}> {qopt.origin = "@at"} : (!gate.qubit) -> ()
    %3 = "arith.constant"() <{value = 0 : index}> : () -> index
    %4 = "arith.constant"() <{value = 5 : index}> : () -> index
    %5 = "arith.constant"() <{value = 1 : index}> : () -> index
    "scf.for"(%3, %4, %5) ({
    ^bb0(%6: index):
      "gate.call"(%0, %1, %2) <{callee = @round, arguments = #builtin.int<3>}> : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
      "scf.yield"() : () -> ()
    }) : (index, index, index) -> ()
    %7 = "gate.alloc"() : () -> !gate.qubit
    %8 = "gate.alloc"() : () -> !gate.qubit
    "gate.x"(%7, %0) {qopt.origin = "@lookup"} : (!gate.qubit, !gate.qubit) -> ()
    "gate.x"(%7, %2) {qopt.origin = "@lookup"} : (!gate.qubit, !gate.qubit) -> ()
    "gate.x"(%7) {qopt.origin = "@lookup"} : (!gate.qubit) -> ()
    "gate.x"(%8, %0, %2) <{negated = #builtin.int<1>}> {qopt.origin = "@lookup"} : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "gate.x"(%8, %1) {qopt.origin = "@lookup"} : (!gate.qubit, !gate.qubit) -> ()
    "func.return"(%0, %1, %2, %7, %8) : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
  }) {qopt.measure} : () -> ()
}) : () -> ()

