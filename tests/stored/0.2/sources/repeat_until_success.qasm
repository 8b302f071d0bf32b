// Turns `data` about the Z axis by arccos(3/5), from Clifford and Toffoli gates alone.
// A round succeeds with chance 5/8, and one that fails leaves only a Z to undo.
OPENQASM 3.0;
include "stdgates.inc";

def attempt(qubit[2] coins, qubit target) -> bit[2] {
    reset coins;
    h coins;
    ccx coins[0], coins[1], target;
    s target;
    ccx coins[0], coins[1], target;
    h coins;
    return measure coins;
}

qubit[2] coins;
qubit data;
bit result;

h data;
while (attempt(coins, data) != 0) z data;
h data;
result = measure data;
