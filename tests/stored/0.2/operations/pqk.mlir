builtin.module {
  pqk.def private @peek {
    %f = pqk.lambda(%q: qubit) {
      %lift = pqk.primitive MeasLift
      %done = pqk.apply["u'"] %lift, %q
      %w = pqk.branch "u'" {
        pqk.return %done
      } {
        %init = pqk.primitive Init1
        %one = pqk.apply %init, %done
        pqk.return %one
      }
      pqk.return %w
    }
    pqk.return %f
  }
  pqk.def private @open {
    %f = pqk.lambda(%p: bang<qubit -> if u {unit} {qubit}> * circ<(bit * unit) * bit, unit>) {
      %t, %c = pqk.unpair %p
      %g = pqk.force %t
      %h = pqk.let %g
      %r = pqk.pair %h, %c
      pqk.return %r
    }
    pqk.return %f
  }
  pqk.def private @"turn[2]" {
    %t = pqk.primitive P(0.25 pi)
    %c = pqk.control %t
    %r = pqk.reverse %c
    %n = pqk.repeat[3] %r
    %f = pqk.lambda(%p: bit * bit) {
      %kept = pqk.hide["s[0]"] {
        %a, %b = pqk.unpair %p
        %lift = pqk.primitive Lift
        %first = pqk.apply["s[0]"] %lift, %a
        %second = pqk.apply[u] again %lift, %b
        %picked = pqk.branch xor("s[0]", and(u, not("s[0]"))) {
          pqk.return %c
        } {
          pqk.return %n
        }
        pqk.return %picked
      }
      pqk.return %kept
    }
    pqk.return %f
  }
  func.func private @fresh() -> !gate.qubit {
    %q = gate.alloc
    func.return %q : !gate.qubit
  }
  pqk.def @main {
    %t = pqk.lift {
      %f = pqk.use @peek
      pqk.return %f
    }
    %boxed = pqk.box[qubit] %t
    %turn = pqk.primitive Ry(0.5 pi)
    %fresh = pqk.import @fresh : circ<unit, qubit>
    %unit = pqk.unit
    %q = pqk.apply %fresh, %unit
    %g = pqk.force %t
    %w = pqk.call %g, %q
    pqk.return %w
  } attributes {qopt.measure}
}

