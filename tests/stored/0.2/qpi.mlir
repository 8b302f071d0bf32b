// {"input": null, "outcomes": {"00000": 0.5, "11111": 0.5}}
builtin.module {
  qpi.func private @copyZ : bit <=> bit * bit {
    qpi.iso "uniti*r"
    qpi.product {
    } {
      qpi.zero
    }
    qpi.arr_z {
      pi.iso "dist"
      pi.sum {
      } {
        pi.product {
        } {
          pi.iso "swap+"
        }
      }
      pi.iso "factor"
    }
  }
  qpi.func private @fan.4 : bit <=> bit attributes {qopt.origin = "fan"} {
  }
  qpi.func private @fan.3 : bit <=> bit * bit attributes {qopt.origin = "fan"} {
    qpi.call @copyZ
    qpi.product {
    } {
      qpi.call @fan.4
    }
  }
  qpi.func private @second.2 : bit * bit <=> bit * bit * bit {
    qpi.product {
    } {
      qpi.call @fan.3
    }
  }
  qpi.func private @fan.2 : bit <=> bit * bit * bit attributes {qopt.origin = "fan"} {
    qpi.call @copyZ
    qpi.call @second.2
  }
  qpi.func private @second.1 : bit * bit <=> bit * bit * bit * bit {
    qpi.product {
    } {
      qpi.call @fan.2
    }
  }
  qpi.func private @fan.1 : bit <=> bit * bit * bit * bit attributes {qopt.origin = "fan"} {
    qpi.call @copyZ
    qpi.call @second.1
  }
  qpi.func private @second : bit * bit <=> bit * bit * bit * bit * bit {
    qpi.product {
    } {
      qpi.call @fan.1
    }
  }
  qpi.func private @fan : bit <=> bit * bit * bit * bit * bit attributes {qopt.origin = "fan"} {
    qpi.call @copyZ
    qpi.call @second
  }
  qpi.func @main : unit <=> bit * bit * bit * bit * bit attributes {qopt.origin = "main", qopt.measure} {
    qpi.zero
    qpi.arr_phi(0.125 pi) {
      pi.iso "swap+"
    }
    qpi.call @fan
  }
}

