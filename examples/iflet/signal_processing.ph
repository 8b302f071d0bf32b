// Quantum signal processing: rotations about Z, between calls of the signal
// W(a) = [[a, i sqrt(1 - a^2)], [i sqrt(1 - a^2), a]].

// exp(i a A), where A is +1 on the state and -1 on the other.
gate Turn(state: pattern, a: angle) = ph(-a) x id; if let state then ph(2 * a),

gate QSP(a: angle, phases: angles) =
  Turn(|0>, phases[0]);
  for k in 1..length(phases) - 1 do (Turn(|+>, arccos(a)); Turn(|0>, phases[k])),

QSP(0.6, [0.1, -0.4, 0.9, 0.25])
