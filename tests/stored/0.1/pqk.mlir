// {"input": null, "outcomes": {"0": 0.75, "1": 0.25}}
builtin.module {
  pqk.def private @bell {
    %0 = pqk.lambda(%1: unit) {
      %2 = pqk.primitive CNOT
      %3 = pqk.primitive H
      %4 = pqk.primitive Init0
      %5 = pqk.unit
      %6 = pqk.apply %4, %5
      %7 = pqk.apply %3, %6
      %8 = pqk.primitive Init0
      %9 = pqk.unit
      %10 = pqk.apply %8, %9
      %11 = pqk.pair %7, %10
      %12 = pqk.apply %2, %11
      pqk.return %12
    }
    pqk.return %0
  } attributes {qopt.origin = "bell"}
  pqk.def private @teleport {
    %0 = pqk.lambda(%q: qubit) {
      %1 = pqk.use @bell
      %2 = pqk.unit
      %3 = pqk.call %1, %2
      %a, %b = pqk.unpair %3
      %4 = pqk.primitive CNOT
      %5 = pqk.pair %q, %a
      %6 = pqk.apply %4, %5
      %q_1, %a_1 = pqk.unpair %6
      %7 = pqk.primitive MeasLift
      %8 = pqk.primitive H
      %9 = pqk.apply %8, %q_1
      %10 = pqk.apply[u] %7, %9
      %11 = pqk.primitive MeasLift
      %12 = pqk.apply[s] %11, %a_1
      %b_1 = pqk.branch s {
        pqk.return %b
      } {
        %13 = pqk.primitive X
        %14 = pqk.apply %13, %b
        pqk.return %14
      }
      %15 = pqk.branch u {
        pqk.return %b_1
      } {
        %16 = pqk.primitive Z
        %17 = pqk.apply %16, %b_1
        pqk.return %17
      }
      pqk.return %15
    }
    pqk.return %0
  } attributes {qopt.origin = "teleport"}
  pqk.def @main {
    %0 = pqk.use @teleport
    %1 = pqk.primitive Ry(0.3333333333333333 pi)
    %2 = pqk.primitive Init0
    %3 = pqk.unit
    %4 = pqk.apply %2, %3
    %5 = pqk.apply %1, %4
    %6 = pqk.call %0, %5
    pqk.return %6
  } attributes {qopt.origin = "main", qopt.measure}
}

