// {"input": null, "outcomes": {"00": 0.5, "11": 0.5}}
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
  qpi.func @main : unit <=> bit * bit attributes {qopt.origin = "main", qopt.measure} {
    qpi.zero
    qpi.arr_phi {
      pi.iso "swap+"
    }
    qpi.call @copyZ
  }
}

