// Adds the two bits of `a` to those of `b`, with a carry, as a textbook would write it.
OPENQASM 3.0;
include "stdgates.inc";

gate majority c, b, a { cx a, b; cx a, c; ccx c, b, a; }
gate unmajority c, b, a { ccx c, b, a; cx a, c; cx c, b; }

qubit[2] a;
qubit[2] b;
qubit carry;
qubit top;
bit[3] sum;

h a;
x b[0];
majority carry, b[0], a[0];
majority a[0], b[1], a[1];
cx a[1], top;
unmajority a[0], b[1], a[1];
unmajority carry, b[0], a[0];
sum[0:1] = measure b;
sum[2] = measure top;
