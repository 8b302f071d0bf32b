// {"input": "110110", "outcomes": {"000000": 0.01373291, "000001": 0.01373291, "000010": 0.01763916, "000011": 0.01373291, "000100": 0.01763916, "000101": 0.01763916, "000110": 0.01763916, "000111": 0.01763916, "001000": 0.01373291, "001001": 0.01373291, "001010": 0.01763916, "001011": 0.01373291, "001100": 0.01373291, "001101": 0.01373291, "001110": 0.01763916, "001111": 0.01763916, "010000": 0.01763916, "010001": 0.01763916, "010010": 0.01373291, "010011": 0.01763916, "010100": 0.01373291, "010101": 0.01373291, "010110": 0.01373291, "010111": 0.01373291, "011000": 0.01373291, "011001": 0.01373291, "011010": 0.01763916, "011011": 0.01763916, "011100": 0.01763916, "011101": 0.01763916, "011110": 0.01373291, "011111": 0.01373291, "100000": 0.01763916, "100001": 0.01763916, "100010": 0.01373291, "100011": 0.01763916, "100100": 0.01373291, "100101": 0.01373291, "100110": 0.01373291, "100111": 0.01373291, "101000": 0.01763916, "101001": 0.01763916, "101010": 0.01373291, "101011": 0.01763916, "101100": 0.01763916, "101101": 0.01763916, "101110": 0.01373291, "101111": 0.01373291, "110000": 0.01763916, "110001": 0.01763916, "110010": 0.01373291, "110011": 0.01373291, "110100": 0.01373291, "110101": 0.01373291, "110110": 0.01763916, "110111": 0.01763916, "111000": 0.01763916, "111001": 0.01763916, "111010": 0.01373291, "111011": 0.01373291, "111100": 0.01373291, "111101": 0.01373291, "111110": 0.01763916, "111111": 0.01763916}}
"builtin.module"() ({
  "iflet.func"() <{sym_name = "S", private}> ({
  ^bb0(%0: !gate.qubit):
    "iflet.if_let"() ({
      "iflet.ket"(%0) <{states = "1"}> : (!gate.qubit) -> ()
    }, {
      "iflet.phase"() <{angle = #gate.angle<0.5 pi>}> : () -> ()
    }) : () -> ()
  }) : () -> ()
  "iflet.func"() <{sym_name = "H", private}> ({
  ^bb0(%0: !gate.qubit):
    "iflet.if_let"() ({
      "iflet.if_let"() ({
        "iflet.call"(%0) <{callee = @S}> : (!gate.qubit) -> ()
        "iflet.ket"(%0) <{states = "-"}> : (!gate.qubit) -> ()
      }, {
        "iflet.phase"() <{angle = #gate.angle<0.25 pi>}> : () -> ()
      }) : () -> ()
      "iflet.ket"(%0) <{states = "1"}> : (!gate.qubit) -> ()
    }, {
      "iflet.phase"() <{angle = #gate.angle<1 pi>}> : () -> ()
    }) : () -> ()
  }) : () -> ()
  "iflet.func"() <{sym_name = "Each", private}> ({
  ^bb0(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit, %3: !gate.qubit, %4: !gate.qubit, %5: !gate.qubit):
    "iflet.call"(%0) <{callee = @H}> : (!gate.qubit) -> ()
    "iflet.call"(%1) <{callee = @H}> : (!gate.qubit) -> ()
    "iflet.call"(%2) <{callee = @H}> : (!gate.qubit) -> ()
    "iflet.call"(%3) <{callee = @H}> : (!gate.qubit) -> ()
    "iflet.call"(%4) <{callee = @H}> : (!gate.qubit) -> ()
    "iflet.call"(%5) <{callee = @H}> : (!gate.qubit) -> ()
  }) : () -> ()
  "iflet.func"() <{sym_name = "Toffoli", private}> ({
  ^bb0(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit):
    "iflet.if_let"() ({
      "iflet.ket"(%0, %1, %2) <{states = "11-"}> : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    }, {
      "iflet.phase"() <{angle = #gate.angle<1 pi>}> : () -> ()
    }) : () -> ()
  }) : () -> ()
  "iflet.func"() <{sym_name = "Clashes", private}> ({
  ^bb0(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit, %3: !gate.qubit, %4: !gate.qubit, %5: !gate.qubit, %6: !gate.qubit, %7: !gate.qubit, %8: !gate.qubit, %9: !gate.qubit, %10: !gate.qubit):
    "iflet.call"(%0, %1, %6) <{callee = @Toffoli}> : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "iflet.call"(%1, %2, %7) <{callee = @Toffoli}> : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "iflet.call"(%2, %3, %8) <{callee = @Toffoli}> : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "iflet.call"(%3, %4, %9) <{callee = @Toffoli}> : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "iflet.call"(%4, %5, %10) <{callee = @Toffoli}> : (!gate.qubit, !gate.qubit, !gate.qubit) -> ()
  }) {qopt.origin = "Clashes"} : () -> ()
  "iflet.func"() <{sym_name = "Oracle", private}> ({
  ^bb0(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit, %3: !gate.qubit, %4: !gate.qubit, %5: !gate.qubit):
    "iflet.scratch"() ({
    ^bb0(%6: !gate.qubit, %7: !gate.qubit, %8: !gate.qubit, %9: !gate.qubit, %10: !gate.qubit):
      "iflet.call"(%0, %1, %2, %3, %4, %5, %6, %7, %8, %9, %10) <{callee = @Clashes}> : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
      "iflet.if_let"() ({
        "iflet.ket"(%6) <{states = "0"}> : (!gate.qubit) -> ()
        "iflet.ket"(%7) <{states = "0"}> : (!gate.qubit) -> ()
        "iflet.ket"(%8) <{states = "0"}> : (!gate.qubit) -> ()
        "iflet.ket"(%9) <{states = "0"}> : (!gate.qubit) -> ()
        "iflet.ket"(%10) <{states = "0"}> : (!gate.qubit) -> ()
      }, {
        "iflet.phase"() <{angle = #gate.angle<1 pi>}> : () -> ()
      }) : () -> ()
      "iflet.call"(%0, %1, %2, %3, %4, %5, %6, %7, %8, %9, %10) <{callee = @Clashes}> : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
    }) : () -> ()
  }) {qopt.origin = "Oracle"} : () -> ()
  "iflet.func"() <{sym_name = "main"}> ({
  ^bb0(%0: !gate.qubit, %1: !gate.qubit, %2: !gate.qubit, %3: !gate.qubit, %4: !gate.qubit, %5: !gate.qubit):
    "iflet.call"(%0, %1, %2, %3, %4, %5) <{callee = @Each}> : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "iflet.call"(%0, %1, %2, %3, %4, %5) <{callee = @Oracle}> : (!gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit, !gate.qubit) -> ()
    "iflet.phase"() <{angle = #gate.angle<1 pi>}> : () -> ()
    "iflet.if_let"() ({
      "iflet.ket"(%0) <{states = "+"}> : (!gate.qubit) -> ()
      "iflet.ket"(%1) <{states = "+"}> : (!gate.qubit) -> ()
      "iflet.ket"(%2) <{states = "+"}> : (!gate.qubit) -> ()
      "iflet.ket"(%3) <{states = "+"}> : (!gate.qubit) -> ()
      "iflet.ket"(%4) <{states = "+"}> : (!gate.qubit) -> ()
      "iflet.ket"(%5) <{states = "+"}> : (!gate.qubit) -> ()
    }, {
      "iflet.power"() <{exponent = #builtin.int<-1>}> ({
        "iflet.phase"() <{angle = #gate.angle<1 pi>}> : () -> ()
      }) : () -> ()
    }) : () -> ()
  }) {qopt.origin = "main"} : () -> ()
}) : () -> ()

