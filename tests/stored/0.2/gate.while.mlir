// {"input": null, "outcomes": {"0": 0.8, "1": 0.2}}
builtin.module {
  func.func @main() -> !gate.qubit attributes {qopt.measure} {
    %0 = gate.bit
    %1 = gate.bit
    %2 = gate.bit
    %3 = gate.bit
    %4 = gate.bit
    %5 = gate.alloc
    gate.h %5
    %6 = gate.alloc
    gate.h %6
    %7 = gate.alloc
    gate.h %7
    gate.x %5 ctrl(%6, %7)
    gate.phase(0.5 pi) ctrl(%5)
    gate.x %5 ctrl(%6, %7)
    gate.h %6
    gate.h %7
    gate.measure %6 -> %0
    gate.measure %7 -> %1
    %8 = gate.alloc
    %9 = gate.read %1
    scf.if %9 {
      gate.x %8
    } else {
      %10 = gate.read %0
      scf.if %10 {
        gate.x %8
      }
    }
    gate.measure %8 -> %2
    gate.release discard %8
    gate.while %2 {
      gate.phase(1 pi) ctrl(%5)
      gate.reset %6
      gate.reset %7
      gate.h %6
      gate.h %7
      gate.x %5 ctrl(%6, %7)
      gate.phase(0.5 pi) ctrl(%5)
      gate.x %5 ctrl(%6, %7)
      gate.h %6
      gate.h %7
      gate.measure %6 -> %3
      gate.measure %7 -> %4
      %11 = gate.alloc
      %12 = gate.read %4
      scf.if %12 {
        gate.x %11
      } else {
        %13 = gate.read %3
        scf.if %13 {
          gate.x %11
        }
      }
      gate.measure %11 -> %2
      gate.release discard %11
    }
    gate.release discard %6
    gate.release discard %7
    gate.h %5
    func.return %5 : !gate.qubit
  }
}

