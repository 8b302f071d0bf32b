// RUN: qopt %s -p '' -t qasm3 --split-input-file --verify-diagnostics | filecheck %s

func.func @main(%a: !gate.qubit, %b: !gate.qubit, %c: !gate.qubit) {
  gate.phase(0.25 pi) ctrl(%a)
  gate.phase(0.5 pi)
  gate.phase(0.125 pi) ctrl(%a, %b)
  gate.phase(1 pi) ctrl(%a, %b, %c)
  gate.phase(0.5 pi) ctrl(not %a)
  gate.x %c ctrl(%a, %b)
  gate.x %c ctrl(%a, not %b)
  gate.ry(0.3) %b ctrl(%c)
  gate.swap %a, %b ctrl(%c)
  func.return
}

// CHECK:      OPENQASM 3.0;
// CHECK-NEXT: include "stdgates.inc";
// CHECK-NEXT: // qopt: inputs 3, outputs 3
// CHECK-NEXT: qubit[3] q;
// CHECK-NEXT: gphase(pi);
// CHECK-NEXT: t q[0];
// CHECK-NEXT: cp(pi/8) q[0], q[1];
// CHECK-NEXT: ctrl(2) @ z q[0], q[1], q[2];
// CHECK-NEXT: sdg q[0];
// CHECK-NEXT: ccx q[0], q[1], q[2];
// CHECK-NEXT: negctrl @ ctrl @ x q[1], q[0], q[2];
// CHECK-NEXT: cry(0.3) q[2], q[1];
// CHECK-NEXT: cswap q[2], q[0], q[1];

// -----

func.func @main() -> !gate.qubit attributes {qopt.measure} {
  %u = gate.bit "lifted"
  %a = gate.alloc
  %b = gate.alloc
  gate.measure %a -> %u
  %seen = gate.read %u
  scf.if %seen {
    gate.h %b
  } else {
    gate.x %b
  }
  gate.release flag %a
  func.return %b : !gate.qubit
}

// CHECK:      qubit[2] q;
// CHECK-NEXT: bit[1] out;
// CHECK-NEXT: bit[1] err;
// CHECK-NEXT: bit[1] lifted;
// CHECK-NEXT: lifted[0] = measure q[1];
// CHECK-NEXT: if (lifted[0]) {
// CHECK-NEXT:   h q[0];
// CHECK-NEXT: } else {
// CHECK-NEXT:   x q[0];
// CHECK-NEXT: }
// CHECK-NEXT: err[0] = measure q[1];
// CHECK-NEXT: out[0] = measure q[0];

// -----

func.func @main(%a: !gate.qubit) {
  // CHECK: qasm3.mlir:64:3: error: the qasm3 target cannot express test.op
  "test.op"(%a) : (!gate.qubit) -> ()
  func.return
}
