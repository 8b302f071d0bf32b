// Each round that fails turns q[1] a little further.
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q; bit[2] out;
while (!out[0]) {
  reset q[0];
  h q[0];
  ry(pi/4) q[1];
  out[0] = measure q[0];
}
out[1] = measure q[1];
