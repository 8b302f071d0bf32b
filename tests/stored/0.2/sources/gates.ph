// The usual gates, from nothing but phases. Pick one with --entry.
gate Z = if let |1> then -1,
gate S = sqrt(Z),
gate T = sqrt(S),
gate X = if let |-> then -1,
gate V = sqrt(X),
gate Y = if let S . |-> then -1,
gate H = if let Y ^ 0.25 . |1> then -1,
gate CX = if let |1> x id then X,
gate CH = if let |1> x id then H,
gate Toffoli = if let |11> x id then X,
gate Swap = if let CX . |-1> then -1,

// From |000>, this prepares a GHZ state.
H x id2; if let |1> x id2 then X x X
