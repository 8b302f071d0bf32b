// RUN: QOPT_ROUNDTRIP
// RUN: QOPT_GENERIC_ROUNDTRIP

func.func private @flip(%q: !gate.qubit) -> !gate.qubit {
  gate.x %q
  func.return %q : !gate.qubit
}

// CHECK:      spm.iso private @turn : B <-> B {
// CHECK-NEXT:   %{{.*}} = spm.clauses : B <-> B
// CHECK-NEXT:   case tt {
// CHECK-NEXT:     spm.yield tt * 0.6, ff * (0, 0.8)
// CHECK-NEXT:   }
// CHECK-NEXT:   case ff {
// CHECK-NEXT:     spm.yield tt * -0.8, ff * (0, 0.6)
spm.iso private @turn : B <-> B {
  %0 = spm.clauses : B <-> B
  case tt { spm.yield tt * 0.6, ff * (0, 0.8) }
  case inr () { spm.yield tt * -0.8, ff * (0, 0.6) }
  spm.return %0
}

// CHECK:      spm.iso private @scan(%g: "a'" * b <-> "a'" * c) : "a'" * [b] <-> "a'" * [c] {
// CHECK:        case (%x, []) {
// CHECK:        case (%{{.*}}, %h :: %t) {
// CHECK-NEXT:     %y, %k = spm.let (_, _) = %g (%{{.*}}, %h)
// CHECK-NEXT:     %self = spm.instance @scan(%g) : "a'" * [b] <-> "a'" * [c]
// CHECK:          spm.yield (%z, %k :: %u)
spm.iso private @scan(%g: "a'" * b <-> "a'" * c) : "a'" * [b] <-> "a'" * [c] {
  %0 = spm.clauses : "a'" * [b] <-> "a'" * [c]
  case (%x, []) { spm.yield (%x, []) }
  case (%x, %h :: %t) {
    %y, %k = spm.let (_, _) = %g (%x, %h)
    %self = spm.instance @scan(%g) : "a'" * [b] <-> "a'" * [c]
    %z, %u = spm.let (_, _) = %self (%y, %t)
    spm.yield (%z, %k :: %u)
  }
  spm.return %0
}

// CHECK:      spm.iso @main : B * [1 + B] <-> B * [B + 1] bound 3 attributes {qopt.origin = "f"} {
// CHECK-NEXT:   %flip = spm.circuit @flip : B <-> B
// CHECK-NEXT:   %undo = spm.inv %flip
// CHECK:        case (%{{.*}}, inr %v) {
// CHECK-NEXT:     %b = spm.let _ = %undo %v
spm.iso @main : B * [1 + B] <-> B * [B + 1] bound 3 attributes {qopt.origin = "f"} {
  %flip = spm.circuit @flip : B <-> B
  %undo = spm.inv %flip
  %step = spm.clauses : B * (1 + B) <-> B * (B + 1)
  case (%a, inl ()) { spm.yield (%a, inr ()) }
  case (%a, inr %v) {
    %b = spm.let _ = %undo %v
    spm.yield (%a, inl %b)
  }
  %all = spm.instance @scan(%step) : B * [1 + B] <-> B * [B + 1]
  spm.return %all
}

// CHECK: spm.instance cutoff @unfolded : [B] <-> [B]
spm.iso private @unfolded : [B] <-> [B] {
  %0 = spm.clauses : [B] <-> [B]
  case [] {
    spm.yield []
  }
  case %h :: %t {
    %1 = spm.instance cutoff @unfolded : [B] <-> [B]
    %u = spm.let _ = %1 %t
    spm.yield %h :: %u
  }
  spm.return %0
}
