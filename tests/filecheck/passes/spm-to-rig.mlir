// RUN: qopt %s -p spm-to-rig --split-input-file | filecheck %s

// The amplitudes act on the tag where it already is.

// CHECK:      rig.direct_sum
// CHECK:      case (0, _) -> (0, _)
// CHECK:      case (1, _) -> (1, _)
// CHECK:      rig.direct_sum
// CHECK-NEXT: case (_, _) -> (_, _)
// CHECK-NEXT:   rig.u3(0.5 pi, 0, 1 pi)
// CHECK:      rig.func @main
// CHECK-NOT:  spm.
spm.iso @main : B * B <-> B * B {
  %0 = spm.clauses : B * B <-> B * B
  case (tt, %x) { spm.yield (tt, %x) * 0.7071067811865476, (ff, %x) * 0.7071067811865476 }
  case (ff, %x) { spm.yield (tt, %x) * 0.7071067811865476, (ff, %x) * -0.7071067811865476 }
  spm.return %0
}

// -----

// Recursion becomes one function for each length, and other functions are left alone.

// CHECK:      func.func private @host()
// CHECK:      rig.func private @main.1 {{.*}}(%{{.*}}: unit)
// CHECK:      rig.func private @main.2 {{.*}}(%{{.*}}: list<1 x bit>)
// CHECK:        case right (_, _) -> right (_, _)
// CHECK-NEXT:     rig.phase(0.5 pi)
// CHECK-NEXT:     rig.call @main.1
// CHECK:      rig.func private @main.3 {{.*}}(%{{.*}}: list<2 x bit>)
// CHECK:      rig.func @main (%{{.*}}: list<2 x bit>)
func.func private @host()
spm.iso @main : [B] <-> [B] bound 2 {
  %0 = spm.clauses : [B] <-> [B]
  case [] { spm.yield [] }
  case %h :: %t {
    %self = spm.instance @main : [B] <-> [B]
    %u = spm.let _ = %self %t
    spm.yield %h :: %u * (0, 1)
  }
  spm.return %0
}
