// The reset leaves q[1] mixed, so the Hadamard gate does not return it to zero.
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q; bit[2] out;
h q[0]; cx q[0], q[1];
reset q[0];
h q[1]; ry(pi/3) q[0];
out = measure q;
