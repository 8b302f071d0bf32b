// Grover's search for one of 2^n numbers.
import "gates.ph" entry H as H,

pattern Number(n: int, value: int) =
  tensor k in 0..n - 1 do if floor(value / 2 ^ k) % 2 == 1 then |1> else |0>,
pattern Uniform(n: int) = tensor k in 1..n do |+>,

gate Diffusion(n: int) = -1 x id(n); if let Uniform(n) then -1,
gate Grover(n: int, marked: int) =
  tensor k in 1..n do H;
  (if let Number(n, marked) then -1; Diffusion(n)) ^ floor(pi / 4 * sqrt(2 ^ n)),

Grover(4, 11)
