// {"input": null, "outcomes": {"00": 0.333333333, "10": 0.333333333, "11": 0.333333333}}
builtin.module {
  qunity.def private @had attributes {qopt.origin = "@had"} (%x: bit) {
    %0 = qunity.u3(0.5 pi, 0, 1 pi) %x
    qunity.clause %x -> %0
  }
  qunity.def private @"$plus" attributes {qopt.origin = "$plus"} {
    %0 = qunity.left : bit
    %1 = qunity.call @had(%0) : bit
    qunity.yield %1
  }
  qunity.def private @"$minus" attributes {qopt.origin = "$minus"} {
    %0 = qunity.right : bit
    %1 = qunity.call @had(%0) : bit
    qunity.yield %1
  }
  qunity.def private @spread attributes {qopt.origin = "@spread"} (%x: bit * bit) {
    %0 = qunity.pmatch %x : unit + bit
    case {
      %1 = qunity.left : bit
      %2 = qunity.left : bit
      %3 = qunity.pair %1, %2
      %4 = qunity.left : unit + bit
      qunity.clause %3 -> %4
    }
    case {
      %5 = qunity.right : bit
      %6 = qunity.call @"$plus"() : bit
      %7 = qunity.pair %5, %6
      %8 = qunity.left : bit
      %9 = qunity.right %8 : unit + bit
      qunity.clause %7 -> %9
    }
    case {
      %10 = qunity.right : bit
      %11 = qunity.call @"$minus"() : bit
      %12 = qunity.pair %10, %11
      %13 = qunity.right : bit
      %14 = qunity.right %13 : unit + bit
      qunity.clause %12 -> %14
    }
    qunity.clause %x -> %0
  }
  qunity.def private @next attributes {qopt.origin = "@next"} (%x: unit + bit) {
    %0 = qunity.pmatch %x : unit + bit
    case {
      %1 = qunity.left : unit + bit
      %2 = qunity.right : bit
      %3 = qunity.right %2 : unit + bit
      qunity.clause %1 -> %3
    }
    case {
      %4 = qunity.right : bit
      %5 = qunity.right %4 : unit + bit
      %6 = qunity.left : bit
      %7 = qunity.right %6 : unit + bit
      qunity.clause %5 -> %7
    }
    case {
      %8 = qunity.left : bit
      %9 = qunity.right %8 : unit + bit
      %10 = qunity.left : unit + bit
      qunity.clause %9 -> %10
    }
    qunity.clause %x -> %0
  }
  qunity.def @main attributes {qopt.measure} {
    %0 = qunity.left : bit
    %1 = qunity.u3(0.6081734479693928 pi, 0, 0) %0
    %2 = qunity.left : bit
    %3 = qunity.pair %1, %2
    %4 = qunity.call @spread(%3) : unit + bit
    %5 = qunity.call @next(%4) : unit + bit
    qunity.yield %5
  }
}

