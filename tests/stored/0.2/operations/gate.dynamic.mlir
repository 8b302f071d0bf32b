builtin.module {
  func.func @main(%a: !gate.qubit, %b: !gate.qubit) attributes {qopt.layout = {qubits = ["a", "b[1]"]}} {
    %done = gate.bit "done"
    gate.barrier %a, %b
    gate.delay "1.5us" %b
    gate.while not %done {
      %last = gate.read %done
      scf.if %last {
        gate.x %b
      }
      gate.h %a
      gate.x %b
      gate.x %b
      gate.measure %a -> %done
    }
    gate.while %done {
    }
    gate.pin %a
    gate.pin zero %b
    func.return
  }
}

