// {"input": null, "outcomes": {"00010": 0.002442017, "00101": 0.120180856, "01011": 0.011659164, "01100": 0.573791382, "10000": 0.001006802, "10110": 0.049548515, "11001": 0.004806874, "11111": 0.236564391}}
"builtin.module"() ({
  "qunity.def"() <{sym_name = "argument", private}> ({
  ^bb0(%x: !rig.value<bit>):
    %0 = "qunity.u3"(%x) <{angles = [#gate.angle<0.10610329539459688 pi>, #gate.angle<0>, #gate.angle<0>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "qunity.clause"(%x, %0) : (!rig.value<bit>, !rig.value<bit>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "_at{3, Bit, 0, ...}", private}> ({
  ^bb0(%x: !rig.value<bit>, %xs: !rig.value<[2 x bit]>):
    %0 = "qunity.pair"(%x, %xs) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    %1 = "qunity.call"(%x) <{callee = @argument}> : (!rig.value<bit>) -> !rig.value<bit>
    %2 = "qunity.pair"(%1, %xs) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    "qunity.clause"(%0, %2) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "at{3, Bit, 0, ...}", private}> ({
  ^bb0(%x: !rig.value<[3 x bit]>):
    %0 = "qunity.call"(%x) <{callee = @"_at{3, Bit, 0, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "qunity.clause"(%x, %0) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit]>) -> ()
  }) {qopt.origin = "@at"} : () -> ()
  "qunity.def"() <{sym_name = "argument.2", private}> ({
  ^bb0(%x: !rig.value<bit>):
    %0 = "qunity.u3"(%x) <{angles = [#gate.angle<0.21220659078919377 pi>, #gate.angle<0>, #gate.angle<0>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "qunity.clause"(%x, %0) : (!rig.value<bit>, !rig.value<bit>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "_at{2, Bit, 0, ...}", private}> ({
  ^bb0(%x: !rig.value<bit>, %xs: !rig.value<[1 x bit]>):
    %0 = "qunity.pair"(%x, %xs) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
    %1 = "qunity.call"(%x) <{callee = @argument.2}> : (!rig.value<bit>) -> !rig.value<bit>
    %2 = "qunity.pair"(%1, %xs) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
    "qunity.clause"(%0, %2) : (!rig.value<[2 x bit]>, !rig.value<[2 x bit]>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "_at{3, Bit, 1, ...}", private}> ({
  ^bb0(%x: !rig.value<bit>, %xs: !rig.value<[2 x bit]>):
    %0 = "qunity.pair"(%x, %xs) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    %1 = "qunity.call"(%xs) <{callee = @"_at{2, Bit, 0, ...}"}> : (!rig.value<[2 x bit]>) -> !rig.value<[2 x bit]>
    %2 = "qunity.pair"(%x, %1) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    "qunity.clause"(%0, %2) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "at{3, Bit, 1, ...}", private}> ({
  ^bb0(%x: !rig.value<[3 x bit]>):
    %0 = "qunity.call"(%x) <{callee = @"_at{3, Bit, 1, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "qunity.clause"(%x, %0) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit]>) -> ()
  }) {qopt.origin = "@at"} : () -> ()
  "qunity.def"() <{sym_name = "argument.3", private}> ({
  ^bb0(%x: !rig.value<bit>):
    %0 = "qunity.u3"(%x) <{angles = [#gate.angle<0.3183098861837907 pi>, #gate.angle<0>, #gate.angle<0>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "qunity.clause"(%x, %0) : (!rig.value<bit>, !rig.value<bit>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "_at{1, Bit, 0, ...}", private}> ({
  ^bb0(%x: !rig.value<bit>, %xs: !rig.value<unit>):
    %0 = "qunity.pair"(%x, %xs) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
    %1 = "qunity.call"(%x) <{callee = @argument.3}> : (!rig.value<bit>) -> !rig.value<bit>
    %2 = "qunity.pair"(%1, %xs) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
    "qunity.clause"(%0, %2) : (!rig.value<[1 x bit]>, !rig.value<[1 x bit]>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "_at{2, Bit, 1, ...}", private}> ({
  ^bb0(%x: !rig.value<bit>, %xs: !rig.value<[1 x bit]>):
    %0 = "qunity.pair"(%x, %xs) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
    %1 = "qunity.call"(%xs) <{callee = @"_at{1, Bit, 0, ...}"}> : (!rig.value<[1 x bit]>) -> !rig.value<[1 x bit]>
    %2 = "qunity.pair"(%x, %1) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
    "qunity.clause"(%0, %2) : (!rig.value<[2 x bit]>, !rig.value<[2 x bit]>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "_at{3, Bit, 2, ...}", private}> ({
  ^bb0(%x: !rig.value<bit>, %xs: !rig.value<[2 x bit]>):
    %0 = "qunity.pair"(%x, %xs) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    %1 = "qunity.call"(%xs) <{callee = @"_at{2, Bit, 1, ...}"}> : (!rig.value<[2 x bit]>) -> !rig.value<[2 x bit]>
    %2 = "qunity.pair"(%x, %1) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    "qunity.clause"(%0, %2) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "at{3, Bit, 2, ...}", private}> ({
  ^bb0(%x: !rig.value<[3 x bit]>):
    %0 = "qunity.call"(%x) <{callee = @"_at{3, Bit, 2, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "qunity.clause"(%x, %0) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit]>) -> ()
  }) {qopt.origin = "@at"} : () -> ()
  "qunity.def"() <{sym_name = "round", private}> ({
  ^bb0(%x: !rig.value<[3 x bit]>):
    %0 = "qunity.call"(%x) <{callee = @"at{3, Bit, 0, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %1 = "qunity.call"(%0) <{callee = @"at{3, Bit, 1, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %2 = "qunity.call"(%1) <{callee = @"at{3, Bit, 2, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "qunity.clause"(%x, %2) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit]>) -> ()
  }) {qopt.origin = "@round"} : () -> ()
  "qunity.def"() <{sym_name = "repeat{2}", private}> ({
  ^bb0(%x: !rig.value<[3 x bit]>):
    %0 = "qunity.call"(%x) <{callee = @round}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %1 = "qunity.call"(%0) <{callee = @round}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "qunity.clause"(%x, %1) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "repeat{4}", private}> ({
  ^bb0(%x: !rig.value<[3 x bit]>):
    %0 = "qunity.call"(%x) <{callee = @"repeat{2}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %1 = "qunity.call"(%0) <{callee = @"repeat{2}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "qunity.clause"(%x, %1) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "qunity.def"() <{sym_name = "lookup{3, 2, [1, 0, 3, 2, ...]}", private}> ({
  ^bb0(%x: !rig.value<[3 x bit]>):
    %0 = "qunity.ctrl"(%x) ({
      %1 = "qunity.left"() : () -> !rig.value<bit>
      %2 = "qunity.left"() : () -> !rig.value<bit>
      %3 = "qunity.left"() : () -> !rig.value<bit>
      %4 = "qunity.unit"() : () -> !rig.value<unit>
      %5 = "qunity.pair"(%3, %4) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %6 = "qunity.pair"(%2, %5) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %7 = "qunity.pair"(%1, %6) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
      %8 = "qunity.right"() : () -> !rig.value<bit>
      %9 = "qunity.left"() : () -> !rig.value<bit>
      %10 = "qunity.unit"() : () -> !rig.value<unit>
      %11 = "qunity.pair"(%9, %10) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %12 = "qunity.pair"(%8, %11) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %13 = "qunity.pair"(%x, %12) : (!rig.value<[3 x bit]>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
      "qunity.clause"(%7, %13) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit] * [2 x bit]>) -> ()
    }, {
      %14 = "qunity.right"() : () -> !rig.value<bit>
      %15 = "qunity.left"() : () -> !rig.value<bit>
      %16 = "qunity.left"() : () -> !rig.value<bit>
      %17 = "qunity.unit"() : () -> !rig.value<unit>
      %18 = "qunity.pair"(%16, %17) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %19 = "qunity.pair"(%15, %18) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %20 = "qunity.pair"(%14, %19) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
      %21 = "qunity.left"() : () -> !rig.value<bit>
      %22 = "qunity.left"() : () -> !rig.value<bit>
      %23 = "qunity.unit"() : () -> !rig.value<unit>
      %24 = "qunity.pair"(%22, %23) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %25 = "qunity.pair"(%21, %24) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %26 = "qunity.pair"(%x, %25) : (!rig.value<[3 x bit]>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
      "qunity.clause"(%20, %26) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit] * [2 x bit]>) -> ()
    }, {
      %27 = "qunity.left"() : () -> !rig.value<bit>
      %28 = "qunity.right"() : () -> !rig.value<bit>
      %29 = "qunity.left"() : () -> !rig.value<bit>
      %30 = "qunity.unit"() : () -> !rig.value<unit>
      %31 = "qunity.pair"(%29, %30) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %32 = "qunity.pair"(%28, %31) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %33 = "qunity.pair"(%27, %32) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
      %34 = "qunity.right"() : () -> !rig.value<bit>
      %35 = "qunity.right"() : () -> !rig.value<bit>
      %36 = "qunity.unit"() : () -> !rig.value<unit>
      %37 = "qunity.pair"(%35, %36) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %38 = "qunity.pair"(%34, %37) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %39 = "qunity.pair"(%x, %38) : (!rig.value<[3 x bit]>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
      "qunity.clause"(%33, %39) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit] * [2 x bit]>) -> ()
    }, {
      %40 = "qunity.right"() : () -> !rig.value<bit>
      %41 = "qunity.right"() : () -> !rig.value<bit>
      %42 = "qunity.left"() : () -> !rig.value<bit>
      %43 = "qunity.unit"() : () -> !rig.value<unit>
      %44 = "qunity.pair"(%42, %43) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %45 = "qunity.pair"(%41, %44) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %46 = "qunity.pair"(%40, %45) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
      %47 = "qunity.left"() : () -> !rig.value<bit>
      %48 = "qunity.right"() : () -> !rig.value<bit>
      %49 = "qunity.unit"() : () -> !rig.value<unit>
      %50 = "qunity.pair"(%48, %49) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %51 = "qunity.pair"(%47, %50) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %52 = "qunity.pair"(%x, %51) : (!rig.value<[3 x bit]>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
      "qunity.clause"(%46, %52) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit] * [2 x bit]>) -> ()
    }, {
      %53 = "qunity.left"() : () -> !rig.value<bit>
      %54 = "qunity.left"() : () -> !rig.value<bit>
      %55 = "qunity.right"() : () -> !rig.value<bit>
      %56 = "qunity.unit"() : () -> !rig.value<unit>
      %57 = "qunity.pair"(%55, %56) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %58 = "qunity.pair"(%54, %57) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %59 = "qunity.pair"(%53, %58) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
      %60 = "qunity.left"() : () -> !rig.value<bit>
      %61 = "qunity.right"() : () -> !rig.value<bit>
      %62 = "qunity.unit"() : () -> !rig.value<unit>
      %63 = "qunity.pair"(%61, %62) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %64 = "qunity.pair"(%60, %63) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %65 = "qunity.pair"(%x, %64) : (!rig.value<[3 x bit]>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
      "qunity.clause"(%59, %65) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit] * [2 x bit]>) -> ()
    }, {
      %66 = "qunity.right"() : () -> !rig.value<bit>
      %67 = "qunity.left"() : () -> !rig.value<bit>
      %68 = "qunity.right"() : () -> !rig.value<bit>
      %69 = "qunity.unit"() : () -> !rig.value<unit>
      %70 = "qunity.pair"(%68, %69) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %71 = "qunity.pair"(%67, %70) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %72 = "qunity.pair"(%66, %71) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
      %73 = "qunity.right"() : () -> !rig.value<bit>
      %74 = "qunity.left"() : () -> !rig.value<bit>
      %75 = "qunity.unit"() : () -> !rig.value<unit>
      %76 = "qunity.pair"(%74, %75) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %77 = "qunity.pair"(%73, %76) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %78 = "qunity.pair"(%x, %77) : (!rig.value<[3 x bit]>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
      "qunity.clause"(%72, %78) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit] * [2 x bit]>) -> ()
    }, {
      %79 = "qunity.left"() : () -> !rig.value<bit>
      %80 = "qunity.right"() : () -> !rig.value<bit>
      %81 = "qunity.right"() : () -> !rig.value<bit>
      %82 = "qunity.unit"() : () -> !rig.value<unit>
      %83 = "qunity.pair"(%81, %82) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %84 = "qunity.pair"(%80, %83) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %85 = "qunity.pair"(%79, %84) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
      %86 = "qunity.left"() : () -> !rig.value<bit>
      %87 = "qunity.left"() : () -> !rig.value<bit>
      %88 = "qunity.unit"() : () -> !rig.value<unit>
      %89 = "qunity.pair"(%87, %88) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %90 = "qunity.pair"(%86, %89) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %91 = "qunity.pair"(%x, %90) : (!rig.value<[3 x bit]>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
      "qunity.clause"(%85, %91) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit] * [2 x bit]>) -> ()
    }, {
      %92 = "qunity.right"() : () -> !rig.value<bit>
      %93 = "qunity.right"() : () -> !rig.value<bit>
      %94 = "qunity.right"() : () -> !rig.value<bit>
      %95 = "qunity.unit"() : () -> !rig.value<unit>
      %96 = "qunity.pair"(%94, %95) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %97 = "qunity.pair"(%93, %96) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %98 = "qunity.pair"(%92, %97) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
      %99 = "qunity.right"() : () -> !rig.value<bit>
      %100 = "qunity.right"() : () -> !rig.value<bit>
      %101 = "qunity.unit"() : () -> !rig.value<unit>
      %102 = "qunity.pair"(%100, %101) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %103 = "qunity.pair"(%99, %102) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      %104 = "qunity.pair"(%x, %103) : (!rig.value<[3 x bit]>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
      "qunity.clause"(%98, %104) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit] * [2 x bit]>) -> ()
    }) : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
    "qunity.clause"(%x, %0) : (!rig.value<[3 x bit]>, !rig.value<[3 x bit] * [2 x bit]>) -> ()
  }) {qopt.origin = "@lookup"} : () -> ()
  "qunity.def"() <{sym_name = "main"}> ({
    %0 = "qunity.right"() : () -> !rig.value<bit>
    %1 = "qunity.left"() : () -> !rig.value<bit>
    %2 = "qunity.right"() : () -> !rig.value<bit>
    %3 = "qunity.unit"() : () -> !rig.value<unit>
    %4 = "qunity.pair"(%2, %3) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
    %5 = "qunity.pair"(%1, %4) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
    %6 = "qunity.pair"(%0, %5) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    %7 = "qunity.call"(%6) <{callee = @"repeat{2}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %8 = "qunity.call"(%7) <{callee = @"repeat{4}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %9 = "qunity.call"(%8) <{callee = @"lookup{3, 2, [1, 0, 3, 2, ...]}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
    "qunity.yield"(%9) : (!rig.value<[3 x bit] * [2 x bit]>) -> ()
  }) {qopt.measure} : () -> ()
}) : () -> ()

