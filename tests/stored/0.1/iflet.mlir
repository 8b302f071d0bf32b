// {"input": "1100", "outcomes": {"0000": 0.0625, "1000": 0.0625, "0100": 0.0625, "1100": 0.0625, "0010": 0.0625, "1010": 0.0625, "0110": 0.0625, "1110": 0.0625, "0001": 0.0625, "1001": 0.0625, "0101": 0.0625, "1101": 0.0625, "0011": 0.0625, "1011": 0.0625, "0111": 0.0625, "1111": 0.0625}}
builtin.module {
  iflet.func private @R(%0) attributes {qopt.origin = "R"} {
    iflet.if_let {
      iflet.ket "1"(%0)
    } then {
      iflet.phase(0.5 pi)
    }
  }
  iflet.func private @H(%0) attributes {qopt.origin = "H"} {
    iflet.if_let {
      iflet.if_let {
        iflet.call @R(%0)
        iflet.ket "-"(%0)
      } then {
        iflet.phase(0.25 pi)
      }
      iflet.ket "1"(%0)
    } then {
      iflet.phase(1 pi)
    }
  }
  iflet.func private @R.1(%0) attributes {qopt.origin = "R"} {
    iflet.if_let {
      iflet.ket "1"(%0)
    } then {
      iflet.phase(0.25 pi)
    }
  }
  iflet.func private @R.2(%0) attributes {qopt.origin = "R"} {
    iflet.if_let {
      iflet.ket "1"(%0)
    } then {
      iflet.phase(0.125 pi)
    }
  }
  iflet.func private @QFT(%0, %1, %2, %3) attributes {qopt.origin = "QFT"} {
    iflet.call @H(%0)
    iflet.if_let {
      iflet.ket "1"(%0)
    } then {
      iflet.call @R(%1)
      iflet.call @R.1(%2)
      iflet.call @R.2(%3)
    }
    iflet.call @H(%1)
    iflet.if_let {
      iflet.ket "1"(%1)
    } then {
      iflet.call @R(%2)
      iflet.call @R.1(%3)
    }
    iflet.call @H(%2)
    iflet.if_let {
      iflet.ket "1"(%2)
    } then {
      iflet.call @R(%3)
    }
    iflet.call @H(%3)
  }
  iflet.func @main(%0, %1, %2, %3) attributes {qopt.origin = "main"} {
    iflet.call @QFT(%0, %1, %2, %3)
  }
}

