builtin.module {
  func.func private @not(%q: !gate.qubit) -> !gate.qubit {
    gate.x %q
    func.return %q : !gate.qubit
  }
  pi.func private @grow : void <-> bit * void attributes {qopt.origin = "grow"} {
    pi.iso "factorzr" -> bit * void
  }
  pi.func @main : bit * void + bit * bit <-> void + bit * bit {
    pi.sum {
      pi.call inv @grow
    } {
      pi.repeat 3 {
        pi.iso "swap*"
        pi.product {
        } {
          pi.circuit @not -> bit
        }
      }
    }
  }
}

