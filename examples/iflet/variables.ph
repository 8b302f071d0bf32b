// The two variants with variables. Each makes an ordinary gate.
import "gates.ph" entry H as H,
gate R(k: int) = if let |1> then ph(2pi / 2 ^ k),

// Functional: each variable is used once, and reordering them is a swap.
gate Fredkin = fun [c, a, b] -> if let |1> x u x v = c x a x b then v x u,

// Imperative: variables are places, and a body may use those that are not being matched.
gate QFT(n: int) = proc [q: q(n)] ->
  for j in 0..n - 1 do (
    H[q[j]];
    for k in j + 1..n - 1 do if let |1> = q[j] then R(k - j + 1)[q[k]]
  ),

Fredkin; QFT(3)
