// Some runs never measure c[1], and a later condition tests it.
OPENQASM 3.0;
include "stdgates.inc";
qubit[3] q; bit[1] out; bit[2] c;
h q[0]; ry(2*pi/3) q[1];
c[0] = measure q[0];
if (c[0]) c[1] = measure q[1];
if (!c[1]) h q[2];
out[0] = measure q[2];
