// {"input": null, "outcomes": {"1101": 1.0}}
"builtin.module"() ({
  "pqk.def"() <{sym_name = "unitary", private}> ({
    %0 = "pqk.primitive"() <{gate = "P", angle = #gate.angle<1.375 pi>}> : () -> !pqk.value
    "pqk.return"(%0) : (!pqk.value) -> ()
  }) {qopt.origin = "unitary"} : () -> ()
  "pqk.def"() <{sym_name = "main"}> ({
    %0 = "pqk.primitive"() <{gate = "Init1"}> : () -> !pqk.value
    %1 = "pqk.unit"() : () -> !pqk.value
    %eigenstate = "pqk.apply"(%0, %1) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %2 = "pqk.use"() <{definition = @unitary}> : () -> !pqk.value
    %power = "pqk.repeat"(%2) <{times = #builtin.int<8>}> : (!pqk.value) -> !pqk.value
    %3 = "pqk.control"(%power) : (!pqk.value) -> !pqk.value
    %4 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
    %5 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
    %6 = "pqk.unit"() : () -> !pqk.value
    %7 = "pqk.apply"(%5, %6) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %8 = "pqk.apply"(%4, %7) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %9 = "pqk.pair"(%8, %eigenstate) : (!pqk.value, !pqk.value) -> !pqk.value
    %10 = "pqk.apply"(%3, %9) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %probe, %eigenstate_1 = "pqk.unpair"(%10) : (!pqk.value) -> (!pqk.value, !pqk.value)
    %11 = "pqk.primitive"() <{gate = "MeasLift"}> : () -> !pqk.value
    %12 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
    %13 = "pqk.apply"(%12, %probe) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %14 = "pqk.apply"(%11, %13) <{lifts = ["digit[0]"], again}> : (!pqk.value, !pqk.value) -> !pqk.value
    %15 = "pqk.use"() <{definition = @unitary}> : () -> !pqk.value
    %power_1 = "pqk.repeat"(%15) <{times = #builtin.int<4>}> : (!pqk.value) -> !pqk.value
    %16 = "pqk.control"(%power_1) : (!pqk.value) -> !pqk.value
    %17 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
    %18 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
    %19 = "pqk.unit"() : () -> !pqk.value
    %20 = "pqk.apply"(%18, %19) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %21 = "pqk.apply"(%17, %20) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %22 = "pqk.pair"(%21, %eigenstate_1) : (!pqk.value, !pqk.value) -> !pqk.value
    %23 = "pqk.apply"(%16, %22) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %probe_1, %eigenstate_2 = "pqk.unpair"(%23) : (!pqk.value) -> (!pqk.value, !pqk.value)
    %probe_2 = "pqk.branch"() <{variable = "digit[0]"}> ({
      "pqk.return"(%probe_1) : (!pqk.value) -> ()
    }, {
      %24 = "pqk.primitive"() <{gate = "P", angle = #gate.angle<-0.5 pi>}> : () -> !pqk.value
      %25 = "pqk.apply"(%24, %probe_1) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      "pqk.return"(%25) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %26 = "pqk.primitive"() <{gate = "MeasLift"}> : () -> !pqk.value
    %27 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
    %28 = "pqk.apply"(%27, %probe_2) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %29 = "pqk.apply"(%26, %28) <{lifts = ["digit[1]"], again}> : (!pqk.value, !pqk.value) -> !pqk.value
    %30 = "pqk.use"() <{definition = @unitary}> : () -> !pqk.value
    %power_2 = "pqk.repeat"(%30) <{times = #builtin.int<2>}> : (!pqk.value) -> !pqk.value
    %31 = "pqk.control"(%power_2) : (!pqk.value) -> !pqk.value
    %32 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
    %33 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
    %34 = "pqk.unit"() : () -> !pqk.value
    %35 = "pqk.apply"(%33, %34) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %36 = "pqk.apply"(%32, %35) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %37 = "pqk.pair"(%36, %eigenstate_2) : (!pqk.value, !pqk.value) -> !pqk.value
    %38 = "pqk.apply"(%31, %37) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %probe_3, %eigenstate_3 = "pqk.unpair"(%38) : (!pqk.value) -> (!pqk.value, !pqk.value)
    %probe_4 = "pqk.branch"() <{variable = "digit[0]"}> ({
      "pqk.return"(%probe_3) : (!pqk.value) -> ()
    }, {
      %39 = "pqk.primitive"() <{gate = "P", angle = #gate.angle<-0.25 pi>}> : () -> !pqk.value
      %40 = "pqk.apply"(%39, %probe_3) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      "pqk.return"(%40) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %probe_5 = "pqk.branch"() <{variable = "digit[1]"}> ({
      "pqk.return"(%probe_4) : (!pqk.value) -> ()
    }, {
      %41 = "pqk.primitive"() <{gate = "P", angle = #gate.angle<-0.5 pi>}> : () -> !pqk.value
      %42 = "pqk.apply"(%41, %probe_4) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      "pqk.return"(%42) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %43 = "pqk.primitive"() <{gate = "MeasLift"}> : () -> !pqk.value
    %44 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
    %45 = "pqk.apply"(%44, %probe_5) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %46 = "pqk.apply"(%43, %45) <{lifts = ["digit[2]"], again}> : (!pqk.value, !pqk.value) -> !pqk.value
    %47 = "pqk.use"() <{definition = @unitary}> : () -> !pqk.value
    %power_3 = "pqk.repeat"(%47) <{times = #builtin.int<1>}> : (!pqk.value) -> !pqk.value
    %48 = "pqk.control"(%power_3) : (!pqk.value) -> !pqk.value
    %49 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
    %50 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
    %51 = "pqk.unit"() : () -> !pqk.value
    %52 = "pqk.apply"(%50, %51) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %53 = "pqk.apply"(%49, %52) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %54 = "pqk.pair"(%53, %eigenstate_3) : (!pqk.value, !pqk.value) -> !pqk.value
    %55 = "pqk.apply"(%48, %54) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %probe_6, %eigenstate_4 = "pqk.unpair"(%55) : (!pqk.value) -> (!pqk.value, !pqk.value)
    %probe_7 = "pqk.branch"() <{variable = "digit[0]"}> ({
      "pqk.return"(%probe_6) : (!pqk.value) -> ()
    }, {
      %56 = "pqk.primitive"() <{gate = "P", angle = #gate.angle<-0.125 pi>}> : () -> !pqk.value
      %57 = "pqk.apply"(%56, %probe_6) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      "pqk.return"(%57) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %probe_8 = "pqk.branch"() <{variable = "digit[1]"}> ({
      "pqk.return"(%probe_7) : (!pqk.value) -> ()
    }, {
      %58 = "pqk.primitive"() <{gate = "P", angle = #gate.angle<-0.25 pi>}> : () -> !pqk.value
      %59 = "pqk.apply"(%58, %probe_7) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      "pqk.return"(%59) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %probe_9 = "pqk.branch"() <{variable = "digit[2]"}> ({
      "pqk.return"(%probe_8) : (!pqk.value) -> ()
    }, {
      %60 = "pqk.primitive"() <{gate = "P", angle = #gate.angle<-0.5 pi>}> : () -> !pqk.value
      %61 = "pqk.apply"(%60, %probe_8) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
      "pqk.return"(%61) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %62 = "pqk.primitive"() <{gate = "MeasLift"}> : () -> !pqk.value
    %63 = "pqk.primitive"() <{gate = "H"}> : () -> !pqk.value
    %64 = "pqk.apply"(%63, %probe_9) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %65 = "pqk.apply"(%62, %64) <{lifts = ["digit[3]"], again}> : (!pqk.value, !pqk.value) -> !pqk.value
    %66 = "pqk.primitive"() <{gate = "Discard"}> : () -> !pqk.value
    %67 = "pqk.primitive"() <{gate = "Meas"}> : () -> !pqk.value
    %68 = "pqk.apply"(%67, %eigenstate_4) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %69 = "pqk.apply"(%66, %68) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %70 = "pqk.branch"() <{variable = "digit[0]"}> ({
      %71 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
      "pqk.return"(%71) : (!pqk.value) -> ()
    }, {
      %72 = "pqk.primitive"() <{gate = "Init1"}> : () -> !pqk.value
      "pqk.return"(%72) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %73 = "pqk.unit"() : () -> !pqk.value
    %74 = "pqk.apply"(%70, %73) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %75 = "pqk.branch"() <{variable = "digit[1]"}> ({
      %76 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
      "pqk.return"(%76) : (!pqk.value) -> ()
    }, {
      %77 = "pqk.primitive"() <{gate = "Init1"}> : () -> !pqk.value
      "pqk.return"(%77) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %78 = "pqk.unit"() : () -> !pqk.value
    %79 = "pqk.apply"(%75, %78) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %80 = "pqk.branch"() <{variable = "digit[2]"}> ({
      %81 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
      "pqk.return"(%81) : (!pqk.value) -> ()
    }, {
      %82 = "pqk.primitive"() <{gate = "Init1"}> : () -> !pqk.value
      "pqk.return"(%82) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %83 = "pqk.unit"() : () -> !pqk.value
    %84 = "pqk.apply"(%80, %83) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %85 = "pqk.branch"() <{variable = "digit[3]"}> ({
      %86 = "pqk.primitive"() <{gate = "Init0"}> : () -> !pqk.value
      "pqk.return"(%86) : (!pqk.value) -> ()
    }, {
      %87 = "pqk.primitive"() <{gate = "Init1"}> : () -> !pqk.value
      "pqk.return"(%87) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %88 = "pqk.unit"() : () -> !pqk.value
    %89 = "pqk.apply"(%85, %88) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %90 = "pqk.pair"(%84, %89) : (!pqk.value, !pqk.value) -> !pqk.value
    %91 = "pqk.pair"(%79, %90) : (!pqk.value, !pqk.value) -> !pqk.value
    %92 = "pqk.pair"(%74, %91) : (!pqk.value, !pqk.value) -> !pqk.value
    "pqk.return"(%92) : (!pqk.value) -> ()
  }) {qopt.origin = "main", qopt.measure} : () -> ()
}) : () -> ()

