// {"input": null, "outcomes": {"0": 0.75, "1": 0.25}}
"builtin.module"() ({
  "pqk.def"() <{sym_name = "bell", private}> ({
    %0 = "pqk.lambda"() <{takes = #pqk.type<unit>}> ({
    ^bb0(%1: !pqk.value):
      %2 = "pqk.primitive"() <{gate = "CNOT"}> : () -> !pqk.value
      %3 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
      %4 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
      %5 = "pqk.unit"() : () -> !pqk.value
      %6 = "pqk.apply"(%4, %5) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      %7 = "pqk.apply"(%3, %6) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      %8 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
      %9 = "pqk.unit"() : () -> !pqk.value
      %10 = "pqk.apply"(%8, %9) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      %11 = "pqk.pair"(%7, %10) : (!pqk.value, !pqk.value) -> !pqk.value
      %12 = "pqk.apply"(%2, %11) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      "pqk.return"(%12) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    "pqk.return"(%0) : (!pqk.value) -> ()
  }) {qopt.origin = "bell"} : () -> ()
  "pqk.def"() <{sym_name = "teleport", private}> ({
    %0 = "pqk.lambda"() <{takes = #pqk.type<qubit>}> ({
    ^bb0(%q: !pqk.value):
      %1 = "pqk.use"() <{definition = @bell}> : () -> !pqk.value
      %2 = "pqk.unit"() : () -> !pqk.value
      %3 = "pqk.call"(%1, %2) : (!pqk.value, !pqk.value) -> !pqk.value
      %a, %b = "pqk.unpair"(%3) : (!pqk.value) -> (!pqk.value, !pqk.value)
      %4 = "pqk.primitive"() <{gate = "CNOT"}> : () -> !pqk.value
      %5 = "pqk.pair"(%q, %a) : (!pqk.value, !pqk.value) -> !pqk.value
      %6 = "pqk.apply"(%4, %5) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      %q_1, %a_1 = "pqk.unpair"(%6) : (!pqk.value) -> (!pqk.value, !pqk.value)
      %7 = "pqk.primitive"() <{gate = "MeasLift"}> : () -> !pqk.value
      %8 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
      %9 = "pqk.apply"(%8, %q_1) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      %10 = "pqk.apply"(%7, %9) <{lifts = ["u"]}> : (!pqk.value, !pqk.value) -> !pqk.value
      %11 = "pqk.primitive"() <{gate = "MeasLift"}> : () -> !pqk.value
      %12 = "pqk.apply"(%11, %a_1) <{lifts = ["s"]}> : (!pqk.value, !pqk.value) -> !pqk.value
      %b_1 = "pqk.branch"() <{variable = "s"}> ({
        "pqk.return"(%b) : (!pqk.value) -> ()
      }, {
        %13 = "pqk.primitive"() <{gate = "X"}> : () -> !pqk.value
        %14 = "pqk.apply"(%13, %b) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
        "pqk.return"(%14) : (!pqk.value) -> ()
      }) : () -> !pqk.value
      %15 = "pqk.branch"() <{variable = "u"}> ({
        "pqk.return"(%b_1) : (!pqk.value) -> ()
      }, {
        %16 = "pqk.primitive"() <{gate = "Z"}> : () -> !pqk.value
        %17 = "pqk.apply"(%16, %b_1) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
        "pqk.return"(%17) : (!pqk.value) -> ()
      }) : () -> !pqk.value
      "pqk.return"(%15) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    "pqk.return"(%0) : (!pqk.value) -> ()
  }) {qopt.origin = "teleport"} : () -> ()
  "pqk.def"() <{sym_name = "main"}> ({
    %0 = "pqk.use"() <{definition = @teleport}> : () -> !pqk.value
    %1 = "pqk.primitive"() <{gate = "Ry", angle = #gate.angle<0.3333333333333333 pi>}> : () -> !pqk.value
    %2 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
    %3 = "pqk.unit"() : () -> !pqk.value
    %4 = "pqk.apply"(%2, %3) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %5 = "pqk.apply"(%1, %4) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %6 = "pqk.call"(%0, %5) : (!pqk.value, !pqk.value) -> !pqk.value
    "pqk.return"(%6) : (!pqk.value) -> ()
  }) {qopt.origin = "main", qopt.measure} : () -> ()
}) : () -> ()

