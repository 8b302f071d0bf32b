// In scope in every file. A name that starts with an underscore is private.
gate Z = if let |1> then -1,
gate S = if let |1> then i,
gate T = if let |1> then ph(pi / 4),
gate X = if let |-> then -1,
gate V = if let |-> then i,
gate Y = if let S . |-> then -1,
gate H = if let (if let S . |-> then ph(pi / 4)) . |1> then -1,
gate CX = if let |1-> then -1,
gate CZ = if let |11> then -1,
gate Toffoli = if let |11-> then -1,
gate Swap = fun [a, b] -> b x a,

gate P(a: angle) = if let |1> then ph(a),
gate Rotation(negative: pattern, a: angle) =
  ph(-a / 2) x id(width(negative));
  if let negative then ph(a) x id(free(negative)),
gate Rx(a: angle) = Rotation(|->, a),
gate Ry(a: angle) = Rotation(S . |->, a),
gate Rz(a: angle) = Rotation(|1>, a),

gate Ctrl(t: term) = if let |1> x id(width(t)) then t,
gate Each(n: int, t: term) = tensor k in 1..n do t,
pattern Uniform(n: int) = tensor k in 1..n do |+>,
pattern Number(n: int, value: int) =
  tensor k in 0..n - 1 do if floor(value / 2 ^ k) % 2 == 0 then |0> else |1>,
gate Diffusion(n: int) = -1 x id(n); if let Uniform(n) then -1,

gate Reverse(n: int) = proc [q: q(n)] -> for k in 1..floor(n / 2) do Swap[q[k - 1], q[n - k]],
gate QFT(n: int) = proc [q: q(n)] ->
  Reverse(n)[q];
  for j in 0..n - 1 do (
    H[q[j]];
    for k in j + 1..n - 1 do if let |11> = q[j] x q[k] then ph(pi / 2 ^ (k - j))
  ),

// Adds the carry to the number. Each further carry is a scratch qubit.
gate _Carry(n: int) = proc [carry, q: q(n)] ->
  if n < 3 then (if n == 2 then Toffoli[carry, q] else id; if n > 0 then CX[carry, q[0]] else id)
  else (
    scratch [next] in
      if let Toffoli . (c x low x high) = carry x q[0] x next then _Carry(n - 1)[high, q[1..n - 1]];
    CX[carry, q[0]]
  ),
gate Increment(n: int) = if n == 0 then id0 else (_Carry(n - 1); X x id(n - 1)),

// The ripple-carry adder of Cuccaro, Draper, Kutin and Moulton (quant-ph/0410184), as nested
// conjugations, so that controlling it controls one gate for each bit.
gate _Spread = proc [a, carry, b] -> CX[a, carry]; CX[a, b],
gate _Ripple(n: int) = proc [carry, a: q(n), b: q(n)] ->
  if n == 1 then (CX[a, b]; CX[carry, b])
  else if let _Spread . (u x c x v) = a[0] x carry x b[0] then (
    if let Toffoli . (c' x v' x next) = c x v x u
      then _Ripple(n - 1)[next, a[1..n - 1], b[1..n - 1]];
    CX[c, v]
  ),
gate Add(n: int) = proc [a: q(n), b: q(n)] ->
  if n > 1 then (
    scratch [next] in if let Toffoli . (u x v x carry) = a[0] x b[0] x next
      then _Ripple(n - 1)[carry, a[1..n - 1], b[1..n - 1]]
  ) else id;
  if n > 0 then CX[a[0], b[0]] else id,
