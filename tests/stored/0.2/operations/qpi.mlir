builtin.module {
  func.func private @not(%q: !gate.qubit) -> !gate.qubit {
    gate.x %q
    func.return %q : !gate.qubit
  }
  qpi.func private @plus : unit <=> bit {
    qpi.zero
    qpi.arr_phi {
      pi.iso "swap+"
    }
  }
  qpi.func @main : bit * bit <=> unit {
    qpi.repeat 2 {
      qpi.rotate(0.125 pi)
      qpi.arr_z {
        pi.iso "swap*"
      }
    }
    qpi.product {
      qpi.call inv @plus
    } {
      qpi.circuit inv @not -> bit
      qpi.assert_zero
    }
    qpi.iso "unite*l"
    qpi.discard
  }
  qpi.func @tilted : bit <=> bit {
    qpi.arr_phi(0.25 pi) {
      pi.iso "swap+"
    }
  }
}

