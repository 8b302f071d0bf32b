builtin.module {
  func.func @graphs(%a: !gate.qubit, %b: !gate.qubit, %s: !gate.qubit, %t: !gate.qubit) {
    logic.flip %s, %t by (%a, %b) {
    ^bb0(%x: i1, %y: i1):
      %both = logic.and %x, %y
      %odd = logic.xor %x, %y
      %never = logic.not %both
      logic.assume %never
      logic.yield %both, %odd
    }
    logic.phase <0.25 pi> by (%a) {
    ^bb0(%u: i1):
      logic.yield %u
    }
    logic.update adjoint(%a, %b) {
    ^bb0(%low: i1, %high: i1):
      %one = logic.constant true
      logic.yield %one, %low
    }
    func.return
  }
  func.func @tables(%a: !gate.qubit, %b: !gate.qubit, %s: !gate.qubit, %t: !gate.qubit) {
    logic.lookup %s, %t by (%a, %b) <0: 3, 2: 1>
    logic.permute(%a, %b) <0: 1, 1: 3, 3: 0>
    logic.multiplex "ry" %t by (%a, %b) <1: 0.5 pi, 2: -0.25 pi>
    logic.select %t by (%a, %b) <0, 3> {
    ^bb0(%first: !gate.qubit):
      gate.h %first
    }, {
    ^bb0(%second: !gate.qubit):
      gate.y %second
    }
    func.return
  }
}

