// {"input": null, "outcomes": {"00010": 0.002442017, "00101": 0.120180856, "01011": 0.011659164, "01100": 0.573791382, "10000": 0.001006802, "10110": 0.049548515, "11001": 0.004806874, "11111": 0.236564391}}
"builtin.module"() ({
  "rig.func"() <{sym_name = "argument", private}> ({
  ^bb0(%0: !rig.value<bit>):
    %1 = "rig.u3"(%0) <{angles = [#gate.angle<0.10610329539459688 pi>, #gate.angle<0>, #gate.angle<0>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "rig.yield"(%1) : (!rig.value<bit>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "_at{3, Bit, 0, ...}", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1, %2 = "rig.unpack"(%0) : (!rig.value<[3 x bit]>) -> (!rig.value<bit>, !rig.value<[2 x bit]>)
    %3 = "rig.call"(%1) <{callee = @argument}> : (!rig.value<bit>) -> !rig.value<bit>
    %4 = "rig.pack"(%3, %2) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    "rig.yield"(%4) : (!rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "at{3, Bit, 0, ...}", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1 = "rig.call"(%0) <{callee = @"_at{3, Bit, 0, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "rig.yield"(%1) : (!rig.value<[3 x bit]>) -> ()
  }) {qopt.origin = "@at"} : () -> ()
  "rig.func"() <{sym_name = "argument.2", private}> ({
  ^bb0(%0: !rig.value<bit>):
    %1 = "rig.u3"(%0) <{angles = [#gate.angle<0.21220659078919377 pi>, #gate.angle<0>, #gate.angle<0>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "rig.yield"(%1) : (!rig.value<bit>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "_at{2, Bit, 0, ...}", private}> ({
  ^bb0(%0: !rig.value<[2 x bit]>):
    %1, %2 = "rig.unpack"(%0) : (!rig.value<[2 x bit]>) -> (!rig.value<bit>, !rig.value<[1 x bit]>)
    %3 = "rig.call"(%1) <{callee = @argument.2}> : (!rig.value<bit>) -> !rig.value<bit>
    %4 = "rig.pack"(%3, %2) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
    "rig.yield"(%4) : (!rig.value<[2 x bit]>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "_at{3, Bit, 1, ...}", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1, %2 = "rig.unpack"(%0) : (!rig.value<[3 x bit]>) -> (!rig.value<bit>, !rig.value<[2 x bit]>)
    %3 = "rig.call"(%2) <{callee = @"_at{2, Bit, 0, ...}"}> : (!rig.value<[2 x bit]>) -> !rig.value<[2 x bit]>
    %4 = "rig.pack"(%1, %3) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    "rig.yield"(%4) : (!rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "at{3, Bit, 1, ...}", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1 = "rig.call"(%0) <{callee = @"_at{3, Bit, 1, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "rig.yield"(%1) : (!rig.value<[3 x bit]>) -> ()
  }) {qopt.origin = "@at"} : () -> ()
  "rig.func"() <{sym_name = "argument.3", private}> ({
  ^bb0(%0: !rig.value<bit>):
    %1 = "rig.u3"(%0) <{angles = [#gate.angle<0.3183098861837907 pi>, #gate.angle<0>, #gate.angle<0>]}> : (!rig.value<bit>) -> !rig.value<bit>
    "rig.yield"(%1) : (!rig.value<bit>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "_at{1, Bit, 0, ...}", private}> ({
  ^bb0(%0: !rig.value<[1 x bit]>):
    %1, %2 = "rig.unpack"(%0) : (!rig.value<[1 x bit]>) -> (!rig.value<bit>, !rig.value<unit>)
    %3 = "rig.call"(%1) <{callee = @argument.3}> : (!rig.value<bit>) -> !rig.value<bit>
    %4 = "rig.pack"(%3, %2) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
    "rig.yield"(%4) : (!rig.value<[1 x bit]>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "_at{2, Bit, 1, ...}", private}> ({
  ^bb0(%0: !rig.value<[2 x bit]>):
    %1, %2 = "rig.unpack"(%0) : (!rig.value<[2 x bit]>) -> (!rig.value<bit>, !rig.value<[1 x bit]>)
    %3 = "rig.call"(%2) <{callee = @"_at{1, Bit, 0, ...}"}> : (!rig.value<[1 x bit]>) -> !rig.value<[1 x bit]>
    %4 = "rig.pack"(%1, %3) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
    "rig.yield"(%4) : (!rig.value<[2 x bit]>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "_at{3, Bit, 2, ...}", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1, %2 = "rig.unpack"(%0) : (!rig.value<[3 x bit]>) -> (!rig.value<bit>, !rig.value<[2 x bit]>)
    %3 = "rig.call"(%2) <{callee = @"_at{2, Bit, 1, ...}"}> : (!rig.value<[2 x bit]>) -> !rig.value<[2 x bit]>
    %4 = "rig.pack"(%1, %3) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    "rig.yield"(%4) : (!rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "at{3, Bit, 2, ...}", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1 = "rig.call"(%0) <{callee = @"_at{3, Bit, 2, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "rig.yield"(%1) : (!rig.value<[3 x bit]>) -> ()
  }) {qopt.origin = "@at"} : () -> ()
  "rig.func"() <{sym_name = "round", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1 = "rig.call"(%0) <{callee = @"at{3, Bit, 0, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %2 = "rig.call"(%1) <{callee = @"at{3, Bit, 1, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %3 = "rig.call"(%2) <{callee = @"at{3, Bit, 2, ...}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "rig.yield"(%3) : (!rig.value<[3 x bit]>) -> ()
  }) {qopt.origin = "@round"} : () -> ()
  "rig.func"() <{sym_name = "repeat{2}", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1 = "rig.call"(%0) <{callee = @round}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %2 = "rig.call"(%1) <{callee = @round}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "rig.yield"(%2) : (!rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "repeat{4}", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1 = "rig.call"(%0) <{callee = @"repeat{2}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %2 = "rig.call"(%1) <{callee = @"repeat{2}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    "rig.yield"(%2) : (!rig.value<[3 x bit]>) -> ()
  }) : () -> ()
  "rig.func"() <{sym_name = "lookup{3, 2, [1, 0, 3, 2, ...]}", private}> ({
  ^bb0(%0: !rig.value<[3 x bit]>):
    %1 = "rig.control"() <{patterns = #rig.patterns<(0, (0, (0, ()))), (1, (0, (0, ()))), (0, (1, (0, ()))), (1, (1, (0, ()))), (0, (0, (1, ()))), (1, (0, (1, ()))), (0, (1, (1, ()))), (1, (1, (1, ())))>}> ({
      %2 = "rig.share"(%0) : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
      "rig.yield"(%2) : (!rig.value<[3 x bit]>) -> ()
    }, {
      %3 = "rig.pack"() : () -> !rig.value<unit>
      %4 = "rig.inject"(%3) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
      %5 = "rig.pack"() : () -> !rig.value<unit>
      %6 = "rig.inject"(%5) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
      %7 = "rig.pack"() : () -> !rig.value<unit>
      %8 = "rig.pack"(%6, %7) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %9 = "rig.pack"(%4, %8) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      "rig.yield"(%9) : (!rig.value<[2 x bit]>) -> ()
    }, {
      %10 = "rig.pack"() : () -> !rig.value<unit>
      %11 = "rig.inject"(%10) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
      %12 = "rig.pack"() : () -> !rig.value<unit>
      %13 = "rig.inject"(%12) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
      %14 = "rig.pack"() : () -> !rig.value<unit>
      %15 = "rig.pack"(%13, %14) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %16 = "rig.pack"(%11, %15) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      "rig.yield"(%16) : (!rig.value<[2 x bit]>) -> ()
    }, {
      %17 = "rig.pack"() : () -> !rig.value<unit>
      %18 = "rig.inject"(%17) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
      %19 = "rig.pack"() : () -> !rig.value<unit>
      %20 = "rig.inject"(%19) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
      %21 = "rig.pack"() : () -> !rig.value<unit>
      %22 = "rig.pack"(%20, %21) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %23 = "rig.pack"(%18, %22) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      "rig.yield"(%23) : (!rig.value<[2 x bit]>) -> ()
    }, {
      %24 = "rig.pack"() : () -> !rig.value<unit>
      %25 = "rig.inject"(%24) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
      %26 = "rig.pack"() : () -> !rig.value<unit>
      %27 = "rig.inject"(%26) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
      %28 = "rig.pack"() : () -> !rig.value<unit>
      %29 = "rig.pack"(%27, %28) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %30 = "rig.pack"(%25, %29) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      "rig.yield"(%30) : (!rig.value<[2 x bit]>) -> ()
    }, {
      %31 = "rig.pack"() : () -> !rig.value<unit>
      %32 = "rig.inject"(%31) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
      %33 = "rig.pack"() : () -> !rig.value<unit>
      %34 = "rig.inject"(%33) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
      %35 = "rig.pack"() : () -> !rig.value<unit>
      %36 = "rig.pack"(%34, %35) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %37 = "rig.pack"(%32, %36) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      "rig.yield"(%37) : (!rig.value<[2 x bit]>) -> ()
    }, {
      %38 = "rig.pack"() : () -> !rig.value<unit>
      %39 = "rig.inject"(%38) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
      %40 = "rig.pack"() : () -> !rig.value<unit>
      %41 = "rig.inject"(%40) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
      %42 = "rig.pack"() : () -> !rig.value<unit>
      %43 = "rig.pack"(%41, %42) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %44 = "rig.pack"(%39, %43) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      "rig.yield"(%44) : (!rig.value<[2 x bit]>) -> ()
    }, {
      %45 = "rig.pack"() : () -> !rig.value<unit>
      %46 = "rig.inject"(%45) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
      %47 = "rig.pack"() : () -> !rig.value<unit>
      %48 = "rig.inject"(%47) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
      %49 = "rig.pack"() : () -> !rig.value<unit>
      %50 = "rig.pack"(%48, %49) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %51 = "rig.pack"(%46, %50) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      "rig.yield"(%51) : (!rig.value<[2 x bit]>) -> ()
    }, {
      %52 = "rig.pack"() : () -> !rig.value<unit>
      %53 = "rig.inject"(%52) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
      %54 = "rig.pack"() : () -> !rig.value<unit>
      %55 = "rig.inject"(%54) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
      %56 = "rig.pack"() : () -> !rig.value<unit>
      %57 = "rig.pack"(%55, %56) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
      %58 = "rig.pack"(%53, %57) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
      "rig.yield"(%58) : (!rig.value<[2 x bit]>) -> ()
    }) : () -> !rig.value<[2 x bit]>
    %59 = "rig.pack"(%0, %1) : (!rig.value<[3 x bit]>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
    "rig.yield"(%59) : (!rig.value<[3 x bit] * [2 x bit]>) -> ()
  }) {qopt.origin = "@lookup"} : () -> ()
  "rig.func"() <{sym_name = "main"}> ({
    %0 = "rig.pack"() : () -> !rig.value<unit>
    %1 = "rig.inject"(%0) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
    %2 = "rig.pack"() : () -> !rig.value<unit>
    %3 = "rig.inject"(%2) <{tag = #builtin.int<0>}> : (!rig.value<unit>) -> !rig.value<bit>
    %4 = "rig.pack"() : () -> !rig.value<unit>
    %5 = "rig.inject"(%4) <{tag = #builtin.int<1>}> : (!rig.value<unit>) -> !rig.value<bit>
    %6 = "rig.pack"() : () -> !rig.value<unit>
    %7 = "rig.pack"(%5, %6) : (!rig.value<bit>, !rig.value<unit>) -> !rig.value<[1 x bit]>
    %8 = "rig.pack"(%3, %7) : (!rig.value<bit>, !rig.value<[1 x bit]>) -> !rig.value<[2 x bit]>
    %9 = "rig.pack"(%1, %8) : (!rig.value<bit>, !rig.value<[2 x bit]>) -> !rig.value<[3 x bit]>
    %10 = "rig.call"(%9) <{callee = @"repeat{2}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %11 = "rig.call"(%10) <{callee = @"repeat{4}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit]>
    %12 = "rig.call"(%11) <{callee = @"lookup{3, 2, [1, 0, 3, 2, ...]}"}> : (!rig.value<[3 x bit]>) -> !rig.value<[3 x bit] * [2 x bit]>
    "rig.yield"(%12) : (!rig.value<[3 x bit] * [2 x bit]>) -> ()
  }) {qopt.measure} : () -> ()
}) : () -> ()

