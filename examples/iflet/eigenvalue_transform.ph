// The quantum eigenvalue transform of the Hamiltonian that a unitary holds in one block.

gate Shift(block: pattern, a: angle) =
  ph(-a) x id(width(block));
  if let block then ph(2 * a) x id(free(block)),

// The unitary and its inverse take turns, and the last phase acts first.
gate QET(U: term, block: pattern, phases: angles) =
  id(width(U));
  for k in 1..length(phases) do (
    U ^ ((-1) ^ (k - 1));
    Shift(block, phases[length(phases) - k])
  ),

// The reflection v Z + sqrt(1 - v^2) X.
gate S = if let |1> then i,
gate Reflect(v: angle) = if let (if let S . |-> then ph(arccos(v))) . |1> then -1,

// Where the first qubit is |0>, this is the Hamiltonian 0.8 |+><+| - 0.3 |-><-|.
gate Encoding = if let id x |+> then Reflect(0.8); if let id x |-> then Reflect(-0.3),

QET(Encoding, |0> x id, [0.2, 0.5, -0.7])
