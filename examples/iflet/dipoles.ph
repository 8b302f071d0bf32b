// Trotter simulation of two magnetic dipoles in a field, whose Hamiltonian is
// w1 ZI + w2 IZ + J (XX + YY - 2 ZZ).
gate S = if let |1> then i,
gate CX = if let |1-> then -1,

// exp(-i a A), where A is -1 on the pattern and +1 on the rest.
gate Evolve(negative: pattern, a: angle) =
  ph(-a) x id(width(negative));
  if let negative then ph(2 * a) x id(free(negative)),

// Where ZZ, XX and YY are -1.
pattern OddZ = CX . id x |1>,
pattern OddX = CX . |-> x id,
pattern OddY = S x S . OddX,

gate Step(w1: angle, w2: angle, J: angle, dt: angle) =
  Evolve(|1> x id, w1 * dt);
  Evolve(id x |1>, w2 * dt);
  Evolve(OddX, J * dt);
  Evolve(OddY, J * dt);
  Evolve(OddZ, -2 * J * dt),

gate Dipoles(t: angle, steps: int) = Step(1, 0.7, 0.3, t / steps) ^ steps,

Dipoles(1, 8)
