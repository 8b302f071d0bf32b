// {"input": null, "outcomes": {"101": 0.9453125, "000": 0.0078125, "100": 0.0078125, "010": 0.0078125, "110": 0.0078125, "001": 0.0078125, "011": 0.0078125, "111": 0.0078125}}
builtin.module {
  rig.func private @had attributes {qopt.origin = "@had"} (%0: bit) {
    %1 = rig.u3(0.5 pi, 0, 1 pi) %0
    rig.yield %1
  }
  rig.func private @"$plus" attributes {qopt.origin = "$plus"} {
    %0 = rig.pack()
    %1 = rig.inject left %0 : bit
    %2 = rig.call @had(%1) -> (bit)
    rig.yield %2
  }
  rig.func private @argument {
    %0 = rig.call @"$plus"() -> (bit)
    %1 = rig.call @"$plus"() -> (bit)
    %2 = rig.call @"$plus"() -> (bit)
    %3 = rig.pack(%1, %2)
    %4 = rig.pack(%0, %3)
    rig.yield %4
  }
  rig.func private @"$grover{Plan, ..., @is_peaceful, 0}" attributes {qopt.origin = "$grover"} {
    %0 = rig.call @argument() -> (bit * bit * bit)
    rig.yield %0
  }
  rig.func private @not attributes {qopt.origin = "@not"} (%0: bit) {
    %1 = rig.u3(1 pi, 0, 1 pi) %0
    rig.yield %1
  }
  rig.func private @differ attributes {qopt.origin = "@differ"} (%0: bit * bit) {
    %1 = rig.match(%0) -> (bit) on (%2: bit * bit) {
      rig.yield %2
    }
    case (0, _) do (%3: bit) {
      %4 = rig.share %3
      rig.yield %4
    }
    case (1, _) do (%5: bit) {
      %6 = rig.share %5
      %7 = rig.call @not(%6) -> (bit)
      rig.yield %7
    }
    rig.yield %1
  }
  rig.func private @and attributes {qopt.origin = "@and"} (%0: bit * bit) {
    %1 = rig.match(%0) -> (bit) on (%2: bit * bit) {
      rig.yield %2
    }
    case (1, 1) do {
      %3 = rig.pack()
      %4 = rig.inject right %3 : bit
      rig.yield %4
    }
    else do {
      %5 = rig.pack()
      %6 = rig.inject left %5 : bit
      rig.yield %6
    }
    rig.yield %1
  }
  rig.func private @is_peaceful attributes {qopt.origin = "@is_peaceful"} (%0: bit * bit * bit) {
    %1, %2 = rig.unpack %0
    %3, %4 = rig.unpack %2
    %5 = rig.share %1
    %6 = rig.share %3
    %7 = rig.pack(%1, %6)
    %8 = rig.call @differ(%7) -> (bit)
    %9 = rig.pack(%3, %4)
    %10 = rig.call @differ(%9) -> (bit)
    %11 = rig.pack(%8, %10)
    %12 = rig.call @and(%11) -> (bit)
    %13 = rig.pack(%5, %12)
    %14 = rig.call @and(%13) -> (bit)
    rig.yield %14
  }
  rig.func private @"reflect{Plan, ...}" attributes {qopt.origin = "@reflect"} (%0: bit * bit * bit) {
    rig.phase(1 pi)
    %1 = rig.reflect(1 pi) %0 do (%2: bit * bit * bit) {
      rig.call adjoint @argument(%2)
      rig.yield
    }
    rig.yield %1
  }
  rig.func private @"grover_iter{Plan, ..., @is_peaceful}" attributes {qopt.origin = "@grover_iter"} (%0: bit * bit * bit) {
    rig.control() on {
      %1 = rig.share %0
      %2 = rig.call @is_peaceful(%1) -> (bit)
      rig.yield %2
    }
    case 1 do {
      rig.phase(1 pi)
      rig.yield
    }
    case 0 do {
      rig.yield
    }
    %3 = rig.call @"reflect{Plan, ...}"(%0) -> (bit * bit * bit)
    rig.yield %3
  }
  rig.func private @"$grover{Plan, ..., @is_peaceful, 1}" attributes {qopt.origin = "$grover"} {
    %0 = rig.call @"$grover{Plan, ..., @is_peaceful, 0}"() -> (bit * bit * bit)
    %1 = rig.call @"grover_iter{Plan, ..., @is_peaceful}"(%0) -> (bit * bit * bit)
    rig.yield %1
  }
  rig.func private @"$grover{Plan, ..., @is_peaceful, 2}" attributes {qopt.origin = "$grover"} {
    %0 = rig.call @"$grover{Plan, ..., @is_peaceful, 1}"() -> (bit * bit * bit)
    %1 = rig.call @"grover_iter{Plan, ..., @is_peaceful}"(%0) -> (bit * bit * bit)
    rig.yield %1
  }
  rig.func @main attributes {qopt.measure} {
    %0 = rig.call @"$grover{Plan, ..., @is_peaceful, 2}"() -> (bit * bit * bit)
    rig.yield %0
  }
}

