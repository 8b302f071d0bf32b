// RUN: qopt %examples/pqk/conditional_measurement.pqk -t crl | filecheck %s --check-prefix=CLOSED
// RUN: qopt %examples/pqk/phase_estimation.pqk -D n=2 -t crl | filecheck %s --check-prefix=NESTED
// RUN: qopt %examples/pqk/repetition_code.pqk -t crl | filecheck %s --check-prefix=FORMULA
// RUN: qopt %s -t crl | filecheck %s

// CLOSED:      input();
// CLOSED:      lift(l0) => u;
// CLOSED-NEXT: (u = 0) ? Meas(l1) -> l1;
// CLOSED-NEXT: (u = 1) ? H(l1) -> l1;
// CLOSED-NEXT: (u = 1) ? Meas(l1) -> l1
// CLOSED-NEXT: -- output l1

// NESTED:      repeat[2] {
// NESTED-NEXT:   control(l1) P(11*pi/8)(l0) -> l0
// NESTED-NEXT: };
// NESTED:      (digit[0] = 1) ? P(-pi/2)(l2) -> l2;

// FORMULA: ((u and (not s)) = 1) ? X(l0) -> l0;

// CHECK:      input(l0 : Bit, l1 : Qubit, l2 : Qubit);
// CHECK-NEXT: lift(l0) => v;
// CHECK-NEXT: (v = 0) ? Id(l1, l2) -> (l2, l1)
// CHECK-NEXT: -- output (v{*}{(*, *)}, (l2, l1))
pqk.def @main {
  %f = pqk.lambda(%wires: bit * qubit * qubit) {
    %c, %rest = pqk.unpair %wires
    %a, %b = pqk.unpair %rest
    %lift = pqk.primitive Lift
    %done = pqk.apply[v] %lift, %c
    %result = pqk.branch v {
      %same = pqk.pair %a, %b
      %all = pqk.pair %done, %same
      pqk.return %all
    } {
      %swapped = pqk.pair %b, %a
      %two = pqk.pair %done, %done
      %all = pqk.pair %two, %swapped
      pqk.return %all
    }
    pqk.return %result
  }
  pqk.return %f
}
