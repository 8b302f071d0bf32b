builtin.module {
  func.func private @flip(%q: !gate.qubit) -> !gate.qubit {
    gate.x %q
    func.return %q : !gate.qubit
  }
  spm.iso private @turn : B <-> B {
    %0 = spm.clauses : B <-> B
    case tt {
      spm.yield tt * 0.6, ff * (0, 0.8)
    }
    case ff {
      spm.yield tt * -0.8, ff * (0, 0.6)
    }
    spm.return %0
  }
  spm.iso private @scan(%g: "a'" * b <-> "a'" * c) : "a'" * [b] <-> "a'" * [c] {
    %0 = spm.clauses : "a'" * [b] <-> "a'" * [c]
    case (%x, []) {
      spm.yield (%x, [])
    }
    case (%x_1, %h :: %t) {
      %y, %k = spm.let (_, _) = %g (%x_1, %h)
      %self = spm.instance @scan(%g) : "a'" * [b] <-> "a'" * [c]
      %z, %u = spm.let (_, _) = %self (%y, %t)
      spm.yield (%z, %k :: %u)
    }
    spm.return %0
  }
  spm.iso @main : B * [1 + B] <-> B * [B + 1] bound 3 attributes {qopt.origin = "f"} {
    %flip = spm.circuit @flip : B <-> B
    %undo = spm.inv %flip
    %step = spm.clauses : B * (1 + B) <-> B * (B + 1)
    case (%a, inl ()) {
      spm.yield (%a, inr ())
    }
    case (%a_1, inr %v) {
      %b = spm.let _ = %undo %v
      spm.yield (%a_1, inl %b)
    }
    %all = spm.instance @scan(%step) : B * [1 + B] <-> B * [B + 1]
    spm.return %all
  }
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
}

