// Keeps the uniform superposition of three qubits, and negates its complement.
-1 x id3; if let |+++> then -1
