// {"input": "1100", "outcomes": {"1000": 0.5, "1100": 0.5}}
builtin.module {
  spm.iso private @had : B <-> B {
    %0 = spm.clauses : B <-> B
    case tt {
      spm.yield tt * 0.7071067811865475, ff * 0.7071067811865475
    }
    case ff {
      spm.yield tt * 0.7071067811865475, ff * -0.7071067811865475
    }
    spm.return %0
  }
  spm.iso private @map(%g: a <-> b) : [a] <-> [b] {
    %0 = spm.clauses : [a] <-> [b]
    case [] {
      spm.yield []
    }
    case %h :: %t {
      %x = spm.let _ = %g %h
      %1 = spm.instance @map(%g) : [a] <-> [b]
      %y = spm.let _ = %1 %t
      spm.yield %x :: %y
    }
    spm.return %0
  }
  spm.iso @main : [B] <-> [B] bound 2 {
    %0 = spm.instance @had : B <-> B
    %1 = spm.instance @map(%0) : [B] <-> [B]
    spm.return %1
  }
}

