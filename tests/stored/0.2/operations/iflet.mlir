builtin.module {
  func.func private @flip(%q: !gate.qubit) -> !gate.qubit {
    gate.x %q
    func.return %q : !gate.qubit
  }
  iflet.func private @S(%q) attributes {qopt.origin = "S"} {
    iflet.clause "1"(%q) then 0.5 pi
  }
  iflet.func @main(%a, %b, %c) {
    iflet.if_let {
      iflet.call @S(%a)
      iflet.ket "-"(%a)
    } then {
      iflet.phase(-0.25 pi)
      iflet.power(-3) {
        iflet.swap(%b, %c)
        iflet.circuit @flip(%c)
      }
    }
  }
  iflet.func @nothing() {
  }
  iflet.func @borrowing(%a) {
    iflet.scratch(%t) {
      iflet.clause "1-"(%a, %t) then 1 pi
      iflet.clause "1"(%t) then 0.5 pi
      iflet.clause "1-"(%a, %t) then 1 pi
    }
  }
}

