// {"input": "1110", "outcomes": {"1010": 0.25, "1011": 0.25, "1110": 0.25, "1111": 0.25}}
builtin.module {
  spm.iso @main : [B] <-> [B] bound 2 {
    %0 = spm.clauses : [B] <-> [B]
    case [] {
      spm.yield []
    }
    case %h :: %t {
      %1 = spm.instance @main : [B] <-> [B]
      %result = spm.let _ = %1 %t
      %2 = spm.instance @turns : B * [B] <-> B * [B]
      %x, %u = spm.let (_, _) = %2 (%h, %result)
      %3 = spm.instance @had : B <-> B
      %result_1 = spm.let _ = %3 %x
      spm.yield %result_1 :: %u
    }
    spm.return %0
  }
  spm.iso private @turns : B * [B] <-> B * [B] {
    %0 = spm.clauses : B * [B] <-> B * [B]
    case (%x, []) {
      spm.yield (%x, [])
    }
    case (%x_1, %h :: %t) {
      %1 = spm.instance @turn : B * B <-> B * B
      %y, %c = spm.let (_, _) = %1 (%x_1, %h)
      %2 = spm.instance @turns.1 : B * [B] <-> B * [B]
      %z, %u = spm.let (_, _) = %2 (%y, %t)
      spm.yield (%z, %c :: %u)
    }
    spm.return %0
  }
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
  spm.iso private @turn : B * B <-> B * B {
    %0 = spm.instance @id : B <-> B
    %1 = spm.instance @phase : B <-> B
    %2 = spm.instance @if(%0, %1) : B * B <-> B * B
    spm.return %2
  }
  spm.iso private @turns.1 : B * [B] <-> B * [B] attributes {qopt.origin = "turns"} {
    %0 = spm.clauses : B * [B] <-> B * [B]
    case (%x, []) {
      spm.yield (%x, [])
    }
    case (%x_1, %h :: %t) {
      %1 = spm.instance @turn.1 : B * B <-> B * B
      %y, %c = spm.let (_, _) = %1 (%x_1, %h)
      %2 = spm.instance @turns.2 : B * [B] <-> B * [B]
      %z, %u = spm.let (_, _) = %2 (%y, %t)
      spm.yield (%z, %c :: %u)
    }
    spm.return %0
  }
  spm.iso private @id : a <-> a {
    %0 = spm.clauses : a <-> a
    case %x {
      spm.yield %x
    }
    spm.return %0
  }
  spm.iso private @phase : B <-> B {
    %0 = spm.clauses : B <-> B
    case tt {
      spm.yield tt
    }
    case ff {
      spm.yield ff * (6.123233995736766e-17, 1)
    }
    spm.return %0
  }
  spm.iso private @if(%g: a <-> b, %h: a <-> b) : B * a <-> B * b {
    %0 = spm.clauses : B * a <-> B * b
    case (tt, %x) {
      %result = spm.let _ = %g %x
      spm.yield (tt, %result)
    }
    case (ff, %x_1) {
      %result_1 = spm.let _ = %h %x_1
      spm.yield (ff, %result_1)
    }
    spm.return %0
  }
  spm.iso private @turn.1 : B * B <-> B * B attributes {qopt.origin = "turn"} {
    %0 = spm.instance @id : B <-> B
    %1 = spm.instance @phase.1 : B <-> B
    %2 = spm.instance @if(%0, %1) : B * B <-> B * B
    spm.return %2
  }
  spm.iso private @turns.2 : B * [B] <-> B * [B] attributes {qopt.origin = "turns"} {
    %0 = spm.clauses : B * [B] <-> B * [B]
    case (%x, []) {
      spm.yield (%x, [])
    }
    case (%x_1, %h :: %t) {
      %1 = spm.instance @turn.2 : B * B <-> B * B
      %y, %c = spm.let (_, _) = %1 (%x_1, %h)
      %2 = spm.instance cutoff @turns.2 : B * [B] <-> B * [B]
      %z, %u = spm.let (_, _) = %2 (%y, %t)
      spm.yield (%z, %c :: %u)
    }
    spm.return %0
  }
  spm.iso private @phase.1 : B <-> B attributes {qopt.origin = "phase"} {
    %0 = spm.clauses : B <-> B
    case tt {
      spm.yield tt
    }
    case ff {
      spm.yield ff * (0.7071067811865476, 0.7071067811865475)
    }
    spm.return %0
  }
  spm.iso private @turn.2 : B * B <-> B * B attributes {qopt.origin = "turn"} {
    %0 = spm.instance @id : B <-> B
    %1 = spm.instance @phase.2 : B <-> B
    %2 = spm.instance @if(%0, %1) : B * B <-> B * B
    spm.return %2
  }
  spm.iso private @phase.2 : B <-> B attributes {qopt.origin = "phase"} {
    %0 = spm.clauses : B <-> B
    case tt {
      spm.yield tt
    }
    case ff {
      spm.yield ff * (0.9238795325112867, 0.3826834323650898)
    }
    spm.return %0
  }
}

