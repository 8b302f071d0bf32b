// {"input": "000000", "outcomes": {"100000": 1.0}}
builtin.module {
  pi.func private @deeper.4 : unit + bit <-> unit + bit attributes {qopt.origin = "deeper"} {
    pi.sum {
    } {
      pi.iso "swap+"
    }
    pi.iso "assocl+"
    pi.sum {
      pi.iso "swap+"
    } {
    }
    pi.iso "assocr+"
  }
  pi.func private @deeper.3 : unit + unit + bit <-> unit + unit + bit attributes {qopt.origin = "deeper"} {
    pi.sum {
    } {
      pi.call @deeper.4
    }
    pi.iso "assocl+"
    pi.sum {
      pi.iso "swap+"
    } {
    }
    pi.iso "assocr+"
  }
  pi.func private @deeper.2 : unit + unit + unit + bit <-> unit + unit + unit + bit attributes {qopt.origin = "deeper"} {
    pi.sum {
    } {
      pi.call @deeper.3
    }
    pi.iso "assocl+"
    pi.sum {
      pi.iso "swap+"
    } {
    }
    pi.iso "assocr+"
  }
  pi.func private @deeper.1 : unit + unit + unit + unit + bit <-> unit + unit + unit + unit + bit attributes {qopt.origin = "deeper"} {
    pi.sum {
    } {
      pi.call @deeper.2
    }
    pi.iso "assocl+"
    pi.sum {
      pi.iso "swap+"
    } {
    }
    pi.iso "assocr+"
  }
  pi.func private @deeper : unit + unit + unit + unit + unit + bit <-> unit + unit + unit + unit + unit + bit attributes {qopt.origin = "deeper"} {
    pi.sum {
    } {
      pi.call @deeper.1
    }
    pi.iso "assocl+"
    pi.sum {
      pi.iso "swap+"
    } {
    }
    pi.iso "assocr+"
  }
  pi.func @main : unit + unit + unit + unit + unit + bit <-> unit + unit + unit + unit + unit + bit attributes {qopt.origin = "main"} {
    pi.call @deeper
  }
}

