// One round of search for the bit strings in which no two neighbours are both 1; try -D n=12.
import "grover.ph" entry Uniform as Start,
const n = 6,

gate Clashes = proc [q: q(n), clash: q(n - 1)] ->
  for k in 0..n - 2 do Toffoli[q[k..k + 1], clash[k]],

// The second Clashes undoes the first, so the scratch qubits end as they began.
gate Oracle = proc [q: q(n)] -> scratch [clash: q(n - 1)] in (
  Clashes[q, clash];
  if let Number(n - 1, 0) = clash then -1;
  Clashes[q, clash]
),

Each(n, H); Oracle; if let Start(n) then id0 else -1
