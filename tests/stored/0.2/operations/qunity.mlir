builtin.module {
  func.func private @outside(%q: !gate.qubit) -> !gate.qubit {
    func.return %q : !gate.qubit
  }
  qunity.def private @"$zero" attributes {qopt.origin = "$zero"} {
    %0 = qunity.unit
    %1 = qunity.left %0 : bit
    qunity.yield %1
  }
  qunity.def private @"$one" {
    %0 = qunity.right : bit
    qunity.yield %0
  }
  qunity.def private isometry @turn (%x: bit) {
    %0 = qunity.u3(0.5 pi, 0, 1 pi) %x
    %1 = qunity.rphase(0.25 pi, 0) %0 {
      %2 = qunity.call @"$zero"() : bit
      qunity.yield %2
    }
    %2 = qunity.pmatch %1 : unit + bit
    case (%b: bit) {
      %3 = qunity.right %b : unit + bit
      qunity.clause %b -> %3
    }
    qunity.clause %x -> %2
  }
  qunity.def @main (%c: bit, %t: bit) {
    %0 = qunity.pair %c, %t
    %1 = qunity.ctrl %c : bit
    case {
      %2 = qunity.call @"$zero"() : bit
      qunity.clause %2 -> %c
    }
    else {
      %3 = qunity.gphase(1 pi) %c
      qunity.yield %3
    }
    %4 = qunity.call @turn(%1) : unit + bit
    %5 = qunity.match %4 : bit
    case (%any: unit + bit) {
      %6 = qunity.try {
        %7 = qunity.lambda %any (%b: bit) {
          %8 = qunity.right %b : unit + bit
          qunity.clause %8 -> %b
        }
        qunity.yield %7
      } catch {
        %8 = qunity.imported unitary @outside(%t) : bit
        qunity.yield %8
      }
      qunity.clause %any -> %6
    }
    qunity.clause %0 -> %5
  }
}

