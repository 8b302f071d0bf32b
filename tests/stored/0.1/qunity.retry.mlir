// {"input": null, "outcomes": {"11": 0.578125, "00": 0.421875}}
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
  qunity.def private @"$both_heads" attributes {qopt.origin = "$both_heads"} {
    %0 = qunity.call @"$plus"() : bit
    %1 = qunity.call @"$plus"() : bit
    %2 = qunity.pair %0, %1
    %3 = qunity.lambda %2 {
      %4 = qunity.right : bit
      %5 = qunity.right : bit
      %6 = qunity.pair %4, %5
      %7 = qunity.right : bit
      %8 = qunity.right : bit
      %9 = qunity.pair %7, %8
      qunity.clause %6 -> %9
    }
    qunity.yield %3
  }
  qunity.def private @"$retry{0, Bit * Bit, $both_heads}" attributes {qopt.origin = "$retry"} {
    %0 = qunity.call @"$both_heads"() : bit * bit
    qunity.yield %0
  }
  qunity.def private @"$retry{1, Bit * Bit, $both_heads}" attributes {qopt.origin = "$retry"} {
    %0 = qunity.try {
      %1 = qunity.call @"$both_heads"() : bit * bit
      qunity.yield %1
    } catch {
      %2 = qunity.call @"$retry{0, Bit * Bit, $both_heads}"() : bit * bit
      qunity.yield %2
    }
    qunity.yield %0
  }
  qunity.def private @"$retry{2, Bit * Bit, $both_heads}" attributes {qopt.origin = "$retry"} {
    %0 = qunity.try {
      %1 = qunity.call @"$both_heads"() : bit * bit
      qunity.yield %1
    } catch {
      %2 = qunity.call @"$retry{1, Bit * Bit, $both_heads}"() : bit * bit
      qunity.yield %2
    }
    qunity.yield %0
  }
  qunity.def @main attributes {qopt.measure} {
    %0 = qunity.try {
      %1 = qunity.call @"$retry{2, Bit * Bit, $both_heads}"() : bit * bit
      qunity.yield %1
    } catch {
      %2 = qunity.left : bit
      %3 = qunity.left : bit
      %4 = qunity.pair %2, %3
      qunity.yield %4
    }
    qunity.yield %0
  }
}

