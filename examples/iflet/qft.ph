// The Fourier transform on any number of qubits. It reads the first qubit as the most significant
// bit, and leaves the result in the opposite order.
gate R(k: int) = if let |1> then ph(2pi / 2 ^ k),
gate H = if let (if let R(2) . |-> then ph(pi / 4)) . |1> then -1,

gate QFT(n: int) =
  if n == 0 then id0
  else (
    H x id(n - 1);
    if let |1> x id(n - 1) then tensor k in 2..n do R(k);
    id x QFT(n - 1)
  ),

QFT(4)
