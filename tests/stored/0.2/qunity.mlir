// {"input": null, "outcomes": {"00010": 0.002442017, "00101": 0.120180856, "01011": 0.011659164, "01100": 0.573791382, "10000": 0.001006802, "10110": 0.049548515, "11001": 0.004806874, "11111": 0.236564391}}
builtin.module {
  qunity.def private @argument (%x: bit) {
    %0 = qunity.u3(0.10610329539459688 pi, 0, 0) %x
    qunity.clause %x -> %0
  }
  qunity.def private @"_at{3, Bit, 0, ...}" (%x: bit, %xs: [2 x bit]) {
    %0 = qunity.pair %x, %xs
    %1 = qunity.call @argument(%x) : bit
    %2 = qunity.pair %1, %xs
    qunity.clause %0 -> %2
  }
  qunity.def private @"at{3, Bit, 0, ...}" attributes {qopt.origin = "@at"} (%x: [3 x bit]) {
    %0 = qunity.call @"_at{3, Bit, 0, ...}"(%x) : [3 x bit]
    qunity.clause %x -> %0
  }
  qunity.def private @argument.2 (%x: bit) {
    %0 = qunity.u3(0.21220659078919377 pi, 0, 0) %x
    qunity.clause %x -> %0
  }
  qunity.def private @"_at{2, Bit, 0, ...}" (%x: bit, %xs: [1 x bit]) {
    %0 = qunity.pair %x, %xs
    %1 = qunity.call @argument.2(%x) : bit
    %2 = qunity.pair %1, %xs
    qunity.clause %0 -> %2
  }
  qunity.def private @"_at{3, Bit, 1, ...}" (%x: bit, %xs: [2 x bit]) {
    %0 = qunity.pair %x, %xs
    %1 = qunity.call @"_at{2, Bit, 0, ...}"(%xs) : [2 x bit]
    %2 = qunity.pair %x, %1
    qunity.clause %0 -> %2
  }
  qunity.def private @"at{3, Bit, 1, ...}" attributes {qopt.origin = "@at"} (%x: [3 x bit]) {
    %0 = qunity.call @"_at{3, Bit, 1, ...}"(%x) : [3 x bit]
    qunity.clause %x -> %0
  }
  qunity.def private @argument.3 (%x: bit) {
    %0 = qunity.u3(0.3183098861837907 pi, 0, 0) %x
    qunity.clause %x -> %0
  }
  qunity.def private @"_at{1, Bit, 0, ...}" (%x: bit, %xs: unit) {
    %0 = qunity.pair %x, %xs
    %1 = qunity.call @argument.3(%x) : bit
    %2 = qunity.pair %1, %xs
    qunity.clause %0 -> %2
  }
  qunity.def private @"_at{2, Bit, 1, ...}" (%x: bit, %xs: [1 x bit]) {
    %0 = qunity.pair %x, %xs
    %1 = qunity.call @"_at{1, Bit, 0, ...}"(%xs) : [1 x bit]
    %2 = qunity.pair %x, %1
    qunity.clause %0 -> %2
  }
  qunity.def private @"_at{3, Bit, 2, ...}" (%x: bit, %xs: [2 x bit]) {
    %0 = qunity.pair %x, %xs
    %1 = qunity.call @"_at{2, Bit, 1, ...}"(%xs) : [2 x bit]
    %2 = qunity.pair %x, %1
    qunity.clause %0 -> %2
  }
  qunity.def private @"at{3, Bit, 2, ...}" attributes {qopt.origin = "@at"} (%x: [3 x bit]) {
    %0 = qunity.call @"_at{3, Bit, 2, ...}"(%x) : [3 x bit]
    qunity.clause %x -> %0
  }
  qunity.def private @round attributes {qopt.origin = "@round"} (%x: [3 x bit]) {
    %0 = qunity.call @"at{3, Bit, 0, ...}"(%x) : [3 x bit]
    %1 = qunity.call @"at{3, Bit, 1, ...}"(%0) : [3 x bit]
    %2 = qunity.call @"at{3, Bit, 2, ...}"(%1) : [3 x bit]
    qunity.clause %x -> %2
  }
  qunity.def private @"repeat{2}" (%x: [3 x bit]) {
    %0 = qunity.call @round(%x) : [3 x bit]
    %1 = qunity.call @round(%0) : [3 x bit]
    qunity.clause %x -> %1
  }
  qunity.def private @"repeat{4}" (%x: [3 x bit]) {
    %0 = qunity.call @"repeat{2}"(%x) : [3 x bit]
    %1 = qunity.call @"repeat{2}"(%0) : [3 x bit]
    qunity.clause %x -> %1
  }
  qunity.def private @"lookup{3, 2, [1, 0, 3, 2, ...]}" attributes {qopt.origin = "@lookup"} (%x: [3 x bit]) {
    %0 = qunity.ctrl %x : [3 x bit] * [2 x bit]
    case {
      %1 = qunity.left : bit
      %2 = qunity.left : bit
      %3 = qunity.left : bit
      %4 = qunity.unit
      %5 = qunity.pair %3, %4
      %6 = qunity.pair %2, %5
      %7 = qunity.pair %1, %6
      %8 = qunity.right : bit
      %9 = qunity.left : bit
      %10 = qunity.unit
      %11 = qunity.pair %9, %10
      %12 = qunity.pair %8, %11
      %13 = qunity.pair %x, %12
      qunity.clause %7 -> %13
    }
    case {
      %14 = qunity.right : bit
      %15 = qunity.left : bit
      %16 = qunity.left : bit
      %17 = qunity.unit
      %18 = qunity.pair %16, %17
      %19 = qunity.pair %15, %18
      %20 = qunity.pair %14, %19
      %21 = qunity.left : bit
      %22 = qunity.left : bit
      %23 = qunity.unit
      %24 = qunity.pair %22, %23
      %25 = qunity.pair %21, %24
      %26 = qunity.pair %x, %25
      qunity.clause %20 -> %26
    }
    case {
      %27 = qunity.left : bit
      %28 = qunity.right : bit
      %29 = qunity.left : bit
      %30 = qunity.unit
      %31 = qunity.pair %29, %30
      %32 = qunity.pair %28, %31
      %33 = qunity.pair %27, %32
      %34 = qunity.right : bit
      %35 = qunity.right : bit
      %36 = qunity.unit
      %37 = qunity.pair %35, %36
      %38 = qunity.pair %34, %37
      %39 = qunity.pair %x, %38
      qunity.clause %33 -> %39
    }
    case {
      %40 = qunity.right : bit
      %41 = qunity.right : bit
      %42 = qunity.left : bit
      %43 = qunity.unit
      %44 = qunity.pair %42, %43
      %45 = qunity.pair %41, %44
      %46 = qunity.pair %40, %45
      %47 = qunity.left : bit
      %48 = qunity.right : bit
      %49 = qunity.unit
      %50 = qunity.pair %48, %49
      %51 = qunity.pair %47, %50
      %52 = qunity.pair %x, %51
      qunity.clause %46 -> %52
    }
    case {
      %53 = qunity.left : bit
      %54 = qunity.left : bit
      %55 = qunity.right : bit
      %56 = qunity.unit
      %57 = qunity.pair %55, %56
      %58 = qunity.pair %54, %57
      %59 = qunity.pair %53, %58
      %60 = qunity.left : bit
      %61 = qunity.right : bit
      %62 = qunity.unit
      %63 = qunity.pair %61, %62
      %64 = qunity.pair %60, %63
      %65 = qunity.pair %x, %64
      qunity.clause %59 -> %65
    }
    case {
      %66 = qunity.right : bit
      %67 = qunity.left : bit
      %68 = qunity.right : bit
      %69 = qunity.unit
      %70 = qunity.pair %68, %69
      %71 = qunity.pair %67, %70
      %72 = qunity.pair %66, %71
      %73 = qunity.right : bit
      %74 = qunity.left : bit
      %75 = qunity.unit
      %76 = qunity.pair %74, %75
      %77 = qunity.pair %73, %76
      %78 = qunity.pair %x, %77
      qunity.clause %72 -> %78
    }
    case {
      %79 = qunity.left : bit
      %80 = qunity.right : bit
      %81 = qunity.right : bit
      %82 = qunity.unit
      %83 = qunity.pair %81, %82
      %84 = qunity.pair %80, %83
      %85 = qunity.pair %79, %84
      %86 = qunity.left : bit
      %87 = qunity.left : bit
      %88 = qunity.unit
      %89 = qunity.pair %87, %88
      %90 = qunity.pair %86, %89
      %91 = qunity.pair %x, %90
      qunity.clause %85 -> %91
    }
    case {
      %92 = qunity.right : bit
      %93 = qunity.right : bit
      %94 = qunity.right : bit
      %95 = qunity.unit
      %96 = qunity.pair %94, %95
      %97 = qunity.pair %93, %96
      %98 = qunity.pair %92, %97
      %99 = qunity.right : bit
      %100 = qunity.right : bit
      %101 = qunity.unit
      %102 = qunity.pair %100, %101
      %103 = qunity.pair %99, %102
      %104 = qunity.pair %x, %103
      qunity.clause %98 -> %104
    }
    qunity.clause %x -> %0
  }
  qunity.def @main attributes {qopt.measure} {
    %0 = qunity.right : bit
    %1 = qunity.left : bit
    %2 = qunity.right : bit
    %3 = qunity.unit
    %4 = qunity.pair %2, %3
    %5 = qunity.pair %1, %4
    %6 = qunity.pair %0, %5
    %7 = qunity.call @"repeat{2}"(%6) : [3 x bit]
    %8 = qunity.call @"repeat{4}"(%7) : [3 x bit]
    %9 = qunity.call @"lookup{3, 2, [1, 0, 3, 2, ...]}"(%8) : [3 x bit] * [2 x bit]
    qunity.yield %9
  }
}

