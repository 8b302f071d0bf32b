builtin.module {
  func.func private @pair(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
    gate.h %a
    gate.x %b ctrl(%a)
    gate.y %a ctrl(not %b) {qopt.origin = "@pair"}
    gate.swap %a, %b
    gate.rx(0.25 pi) %a
    gate.ry(0.3183098861837907 pi) %a
    gate.rz(-1.0e-30 pi) %a
    gate.phase(1 pi) ctrl(%a, not %b)
    func.return %b, %a : !gate.qubit, !gate.qubit
  }
  func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
    %c = gate.alloc
    gate.call adjoint @pair(%a, %b) ctrl(not %c)
    gate.conjugate {
      gate.h %a
    } around {
      gate.control ctrl(%a, not %c) {
        gate.x %b
      }
    }
    %seen = gate.bit "lifted"
    gate.measure %c -> %seen
    %one = gate.read %seen
    scf.if %one {
      gate.reset %a
    }
    gate.release discard %c
    %d = gate.alloc
    gate.release clean %d
    %x, %y = gate.call @pair(%a, %b) -> (!gate.qubit, !gate.qubit)
    func.return %x, %y : !gate.qubit, !gate.qubit
  }
}

