// {"input": null, "outcomes": {"00010": 0.002442017, "00101": 0.120180856, "01011": 0.011659164, "01100": 0.573791382, "10000": 0.001006802, "10110": 0.049548515, "11001": 0.004806874, "11111": 0.236564391}}
builtin.module {
  rig.func private @argument (%0: bit) {
    %1 = rig.u3(0.10610329539459688 pi, 0, 0) %0
    rig.yield %1
  }
  rig.func private @"_at{3, Bit, 0, ...}" (%0: [3 x bit]) {
    %1, %2 = rig.unpack %0
    %3 = rig.call @argument(%1) -> (bit)
    %4 = rig.pack(%3, %2)
    rig.yield %4
  }
  rig.func private @"at{3, Bit, 0, ...}" attributes {qopt.origin = "@at"} (%0: [3 x bit]) {
    %1 = rig.call @"_at{3, Bit, 0, ...}"(%0) -> ([3 x bit])
    rig.yield %1
  }
  rig.func private @argument.2 (%0: bit) {
    %1 = rig.u3(0.21220659078919377 pi, 0, 0) %0
    rig.yield %1
  }
  rig.func private @"_at{2, Bit, 0, ...}" (%0: [2 x bit]) {
    %1, %2 = rig.unpack %0
    %3 = rig.call @argument.2(%1) -> (bit)
    %4 = rig.pack(%3, %2)
    rig.yield %4
  }
  rig.func private @"_at{3, Bit, 1, ...}" (%0: [3 x bit]) {
    %1, %2 = rig.unpack %0
    %3 = rig.call @"_at{2, Bit, 0, ...}"(%2) -> ([2 x bit])
    %4 = rig.pack(%1, %3)
    rig.yield %4
  }
  rig.func private @"at{3, Bit, 1, ...}" attributes {qopt.origin = "@at"} (%0: [3 x bit]) {
    %1 = rig.call @"_at{3, Bit, 1, ...}"(%0) -> ([3 x bit])
    rig.yield %1
  }
  rig.func private @argument.3 (%0: bit) {
    %1 = rig.u3(0.3183098861837907 pi, 0, 0) %0
    rig.yield %1
  }
  rig.func private @"_at{1, Bit, 0, ...}" (%0: [1 x bit]) {
    %1, %2 = rig.unpack %0
    %3 = rig.call @argument.3(%1) -> (bit)
    %4 = rig.pack(%3, %2)
    rig.yield %4
  }
  rig.func private @"_at{2, Bit, 1, ...}" (%0: [2 x bit]) {
    %1, %2 = rig.unpack %0
    %3 = rig.call @"_at{1, Bit, 0, ...}"(%2) -> ([1 x bit])
    %4 = rig.pack(%1, %3)
    rig.yield %4
  }
  rig.func private @"_at{3, Bit, 2, ...}" (%0: [3 x bit]) {
    %1, %2 = rig.unpack %0
    %3 = rig.call @"_at{2, Bit, 1, ...}"(%2) -> ([2 x bit])
    %4 = rig.pack(%1, %3)
    rig.yield %4
  }
  rig.func private @"at{3, Bit, 2, ...}" attributes {qopt.origin = "@at"} (%0: [3 x bit]) {
    %1 = rig.call @"_at{3, Bit, 2, ...}"(%0) -> ([3 x bit])
    rig.yield %1
  }
  rig.func private @round attributes {qopt.origin = "@round"} (%0: [3 x bit]) {
    %1 = rig.call @"at{3, Bit, 0, ...}"(%0) -> ([3 x bit])
    %2 = rig.call @"at{3, Bit, 1, ...}"(%1) -> ([3 x bit])
    %3 = rig.call @"at{3, Bit, 2, ...}"(%2) -> ([3 x bit])
    rig.yield %3
  }
  rig.func private @"repeat{2}" (%0: [3 x bit]) {
    %1 = rig.call @round(%0) -> ([3 x bit])
    %2 = rig.call @round(%1) -> ([3 x bit])
    rig.yield %2
  }
  rig.func private @"repeat{4}" (%0: [3 x bit]) {
    %1 = rig.call @"repeat{2}"(%0) -> ([3 x bit])
    %2 = rig.call @"repeat{2}"(%1) -> ([3 x bit])
    rig.yield %2
  }
  rig.func private @"lookup{3, 2, [1, 0, 3, 2, ...]}" attributes {qopt.origin = "@lookup"} (%0: [3 x bit]) {
    %1 = rig.control() -> ([2 x bit]) on {
      %2 = rig.share %0
      rig.yield %2
    }
    case (0, (0, (0, ()))) do {
      %3 = rig.pack()
      %4 = rig.inject right %3 : bit
      %5 = rig.pack()
      %6 = rig.inject left %5 : bit
      %7 = rig.pack()
      %8 = rig.pack(%6, %7)
      %9 = rig.pack(%4, %8)
      rig.yield %9
    }
    case (1, (0, (0, ()))) do {
      %10 = rig.pack()
      %11 = rig.inject left %10 : bit
      %12 = rig.pack()
      %13 = rig.inject left %12 : bit
      %14 = rig.pack()
      %15 = rig.pack(%13, %14)
      %16 = rig.pack(%11, %15)
      rig.yield %16
    }
    case (0, (1, (0, ()))) do {
      %17 = rig.pack()
      %18 = rig.inject right %17 : bit
      %19 = rig.pack()
      %20 = rig.inject right %19 : bit
      %21 = rig.pack()
      %22 = rig.pack(%20, %21)
      %23 = rig.pack(%18, %22)
      rig.yield %23
    }
    case (1, (1, (0, ()))) do {
      %24 = rig.pack()
      %25 = rig.inject left %24 : bit
      %26 = rig.pack()
      %27 = rig.inject right %26 : bit
      %28 = rig.pack()
      %29 = rig.pack(%27, %28)
      %30 = rig.pack(%25, %29)
      rig.yield %30
    }
    case (0, (0, (1, ()))) do {
      %31 = rig.pack()
      %32 = rig.inject left %31 : bit
      %33 = rig.pack()
      %34 = rig.inject right %33 : bit
      %35 = rig.pack()
      %36 = rig.pack(%34, %35)
      %37 = rig.pack(%32, %36)
      rig.yield %37
    }
    case (1, (0, (1, ()))) do {
      %38 = rig.pack()
      %39 = rig.inject right %38 : bit
      %40 = rig.pack()
      %41 = rig.inject left %40 : bit
      %42 = rig.pack()
      %43 = rig.pack(%41, %42)
      %44 = rig.pack(%39, %43)
      rig.yield %44
    }
    case (0, (1, (1, ()))) do {
      %45 = rig.pack()
      %46 = rig.inject left %45 : bit
      %47 = rig.pack()
      %48 = rig.inject left %47 : bit
      %49 = rig.pack()
      %50 = rig.pack(%48, %49)
      %51 = rig.pack(%46, %50)
      rig.yield %51
    }
    case (1, (1, (1, ()))) do {
      %52 = rig.pack()
      %53 = rig.inject right %52 : bit
      %54 = rig.pack()
      %55 = rig.inject right %54 : bit
      %56 = rig.pack()
      %57 = rig.pack(%55, %56)
      %58 = rig.pack(%53, %57)
      rig.yield %58
    }
    %59 = rig.pack(%0, %1)
    rig.yield %59
  }
  rig.func @main attributes {qopt.measure} {
    %0 = rig.pack()
    %1 = rig.inject right %0 : bit
    %2 = rig.pack()
    %3 = rig.inject left %2 : bit
    %4 = rig.pack()
    %5 = rig.inject right %4 : bit
    %6 = rig.pack()
    %7 = rig.pack(%5, %6)
    %8 = rig.pack(%3, %7)
    %9 = rig.pack(%1, %8)
    %10 = rig.call @"repeat{2}"(%9) -> ([3 x bit])
    %11 = rig.call @"repeat{4}"(%10) -> ([3 x bit])
    %12 = rig.call @"lookup{3, 2, [1, 0, 3, 2, ...]}"(%11) -> ([3 x bit] * [2 x bit])
    rig.yield %12
  }
}

