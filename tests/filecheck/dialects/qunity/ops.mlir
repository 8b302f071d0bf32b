// RUN: QOPT_ROUNDTRIP
// RUN: QOPT_GENERIC_ROUNDTRIP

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
  %3 = qunity.pmatch %1 : unit + bit
  case (%b: bit) {
    %4 = qunity.right %b : unit + bit
    qunity.clause %b -> %4
  }
  qunity.clause %x -> %3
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
      %9 = qunity.imported unitary @outside(%t) : bit
      qunity.yield %9
    }
    qunity.clause %any -> %6
  }
  qunity.clause %0 -> %5
}

// CHECK:      qunity.def private @"$zero" attributes {qopt.origin = "$zero"} {
// CHECK-NEXT:   %0 = qunity.unit
// CHECK-NEXT:   %1 = qunity.left %0 : bit
// CHECK-NEXT:   qunity.yield %1
// CHECK-NEXT: }
// CHECK-NEXT: qunity.def private @"$one" {
// CHECK-NEXT:   %0 = qunity.right : bit
// CHECK-NEXT:   qunity.yield %0
// CHECK-NEXT: }
// CHECK-NEXT: qunity.def private isometry @turn (%x: bit) {
// CHECK-NEXT:   %0 = qunity.u3(0.5 pi, 0, 1 pi) %x
// CHECK-NEXT:   %1 = qunity.rphase(0.25 pi, 0) %0 {
// CHECK-NEXT:     %2 = qunity.call @"$zero"() : bit
// CHECK-NEXT:     qunity.yield %2
// CHECK-NEXT:   }
// CHECK-NEXT:   %2 = qunity.pmatch %1 : unit + bit
// CHECK-NEXT:   case (%b: bit) {
// CHECK-NEXT:     %3 = qunity.right %b : unit + bit
// CHECK-NEXT:     qunity.clause %b -> %3
// CHECK-NEXT:   }
// CHECK-NEXT:   qunity.clause %x -> %2
// CHECK-NEXT: }
// CHECK-NEXT: qunity.def @main (%c: bit, %t: bit) {
// CHECK-NEXT:   %0 = qunity.pair %c, %t
// CHECK-NEXT:   %1 = qunity.ctrl %c : bit
// CHECK-NEXT:   case {
// CHECK-NEXT:     %2 = qunity.call @"$zero"() : bit
// CHECK-NEXT:     qunity.clause %2 -> %c
// CHECK-NEXT:   }
// CHECK-NEXT:   else {
// CHECK-NEXT:     %3 = qunity.gphase(1 pi) %c
// CHECK-NEXT:     qunity.yield %3
// CHECK-NEXT:   }
// CHECK-NEXT:   %4 = qunity.call @turn(%1) : unit + bit
// CHECK-NEXT:   %5 = qunity.match %4 : bit
// CHECK-NEXT:   case (%any: unit + bit) {
// CHECK-NEXT:     %6 = qunity.try {
// CHECK-NEXT:       %7 = qunity.lambda %any (%b: bit) {
// CHECK-NEXT:         %8 = qunity.right %b : unit + bit
// CHECK-NEXT:         qunity.clause %8 -> %b
// CHECK-NEXT:       }
// CHECK-NEXT:       qunity.yield %7
// CHECK-NEXT:     } catch {
// CHECK-NEXT:       %8 = qunity.imported unitary @outside(%t) : bit
// CHECK-NEXT:       qunity.yield %8
// CHECK-NEXT:     }
// CHECK-NEXT:     qunity.clause %any -> %6
// CHECK-NEXT:   }
// CHECK-NEXT:   qunity.clause %0 -> %5
// CHECK-NEXT: }
