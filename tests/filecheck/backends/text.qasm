// RUN: qopt %s -p '' -t text | filecheck %s

include "stdgates.inc";
qubit[3] q;
bit[1] out;
bit[1] seen;
h q[0];
negctrl @ x q[0], q[2];
seen[0] = measure q[0];
if (seen[0]) { cp(pi / 8) q[1], q[2]; }
out[0] = measure q[2];

// CHECK:q0 |0⟩ ─────⊕────────────────────‹if seen[0]›─────●─────‹end›──[M out[0]]─
// CHECK-NEXT:            │                         ║           │       ║
// CHECK-NEXT:q1 |0⟩ ─[H]─○─[M seen[0]]──┤|0⟩───────╫────────[P(π/8)]───╫───────────────
