// {"input": null, "outcomes": {"1101": 1.0}}
builtin.module {
  pqk.def private @unitary {
    %0 = pqk.primitive P(1.375 pi)
    pqk.return %0
  } attributes {qopt.origin = "unitary"}
  pqk.def @main {
    %0 = pqk.primitive Init1
    %1 = pqk.unit
    %eigenstate = pqk.apply %0, %1
    %2 = pqk.use @unitary
    %power = pqk.repeat[8] %2
    %3 = pqk.control %power
    %4 = pqk.primitive H
    %5 = pqk.primitive Init0
    %6 = pqk.unit
    %7 = pqk.apply %5, %6
    %8 = pqk.apply %4, %7
    %9 = pqk.pair %8, %eigenstate
    %10 = pqk.apply %3, %9
    %probe, %eigenstate_1 = pqk.unpair %10
    %11 = pqk.primitive MeasLift
    %12 = pqk.primitive H
    %13 = pqk.apply %12, %probe
    %14 = pqk.apply["digit[0]"] again %11, %13
    %15 = pqk.use @unitary
    %power_1 = pqk.repeat[4] %15
    %16 = pqk.control %power_1
    %17 = pqk.primitive H
    %18 = pqk.primitive Init0
    %19 = pqk.unit
    %20 = pqk.apply %18, %19
    %21 = pqk.apply %17, %20
    %22 = pqk.pair %21, %eigenstate_1
    %23 = pqk.apply %16, %22
    %probe_1, %eigenstate_2 = pqk.unpair %23
    %probe_2 = pqk.branch "digit[0]" {
      pqk.return %probe_1
    } {
      %24 = pqk.primitive P(-0.5 pi)
      %25 = pqk.apply %24, %probe_1
      pqk.return %25
    }
    %26 = pqk.primitive MeasLift
    %27 = pqk.primitive H
    %28 = pqk.apply %27, %probe_2
    %29 = pqk.apply["digit[1]"] again %26, %28
    %30 = pqk.use @unitary
    %power_2 = pqk.repeat[2] %30
    %31 = pqk.control %power_2
    %32 = pqk.primitive H
    %33 = pqk.primitive Init0
    %34 = pqk.unit
    %35 = pqk.apply %33, %34
    %36 = pqk.apply %32, %35
    %37 = pqk.pair %36, %eigenstate_2
    %38 = pqk.apply %31, %37
    %probe_3, %eigenstate_3 = pqk.unpair %38
    %probe_4 = pqk.branch "digit[0]" {
      pqk.return %probe_3
    } {
      %39 = pqk.primitive P(-0.25 pi)
      %40 = pqk.apply %39, %probe_3
      pqk.return %40
    }
    %probe_5 = pqk.branch "digit[1]" {
      pqk.return %probe_4
    } {
      %41 = pqk.primitive P(-0.5 pi)
      %42 = pqk.apply %41, %probe_4
      pqk.return %42
    }
    %43 = pqk.primitive MeasLift
    %44 = pqk.primitive H
    %45 = pqk.apply %44, %probe_5
    %46 = pqk.apply["digit[2]"] again %43, %45
    %47 = pqk.use @unitary
    %power_3 = pqk.repeat[1] %47
    %48 = pqk.control %power_3
    %49 = pqk.primitive H
    %50 = pqk.primitive Init0
    %51 = pqk.unit
    %52 = pqk.apply %50, %51
    %53 = pqk.apply %49, %52
    %54 = pqk.pair %53, %eigenstate_3
    %55 = pqk.apply %48, %54
    %probe_6, %eigenstate_4 = pqk.unpair %55
    %probe_7 = pqk.branch "digit[0]" {
      pqk.return %probe_6
    } {
      %56 = pqk.primitive P(-0.125 pi)
      %57 = pqk.apply %56, %probe_6
      pqk.return %57
    }
    %probe_8 = pqk.branch "digit[1]" {
      pqk.return %probe_7
    } {
      %58 = pqk.primitive P(-0.25 pi)
      %59 = pqk.apply %58, %probe_7
      pqk.return %59
    }
    %probe_9 = pqk.branch "digit[2]" {
      pqk.return %probe_8
    } {
      %60 = pqk.primitive P(-0.5 pi)
      %61 = pqk.apply %60, %probe_8
      pqk.return %61
    }
    %62 = pqk.primitive MeasLift
    %63 = pqk.primitive H
    %64 = pqk.apply %63, %probe_9
    %65 = pqk.apply["digit[3]"] again %62, %64
    %66 = pqk.primitive Discard
    %67 = pqk.primitive Meas
    %68 = pqk.apply %67, %eigenstate_4
    %69 = pqk.apply %66, %68
    %70 = pqk.branch "digit[0]" {
      %71 = pqk.primitive Init0
      pqk.return %71
    } {
      %72 = pqk.primitive Init1
      pqk.return %72
    }
    %73 = pqk.unit
    %74 = pqk.apply %70, %73
    %75 = pqk.branch "digit[1]" {
      %76 = pqk.primitive Init0
      pqk.return %76
    } {
      %77 = pqk.primitive Init1
      pqk.return %77
    }
    %78 = pqk.unit
    %79 = pqk.apply %75, %78
    %80 = pqk.branch "digit[2]" {
      %81 = pqk.primitive Init0
      pqk.return %81
    } {
      %82 = pqk.primitive Init1
      pqk.return %82
    }
    %83 = pqk.unit
    %84 = pqk.apply %80, %83
    %85 = pqk.branch "digit[3]" {
      %86 = pqk.primitive Init0
      pqk.return %86
    } {
      %87 = pqk.primitive Init1
      pqk.return %87
    }
    %88 = pqk.unit
    %89 = pqk.apply %85, %88
    %90 = pqk.pair %84, %89
    %91 = pqk.pair %79, %90
    %92 = pqk.pair %74, %91
    pqk.return %92
  } attributes {qopt.origin = "main", qopt.measure}
}

