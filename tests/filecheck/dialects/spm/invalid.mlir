// RUN: qopt %s --split-input-file --verify-diagnostics | filecheck %s

// CHECK: error: %x is used twice
spm.iso @main : B * B <-> B * B {
  %0 = spm.clauses : B * B <-> B * B
  case (%x, %y) { spm.yield (%x, %x) }
  spm.return %0
}

// -----

// CHECK: error: %y is never used
spm.iso @main : B * B <-> B * B {
  %0 = spm.clauses : B * B <-> B * B
  case (%x, %y) { spm.yield (%x, tt) }
  spm.return %0
}

// -----

// CHECK: error: %x is used twice, or is not a variable of this clause
spm.iso @main : B <-> B {
  %0 = spm.clauses : B <-> B
  case %x {
    %1 = spm.clauses : 1 <-> B
    case () { spm.yield %x }
    spm.yield %x
  }
  spm.return %0
}

// -----

// CHECK: error: %x has type !spm.term<B>, where 1 is needed
spm.iso @main : B <-> B {
  %0 = spm.clauses : B <-> B
  case %x { spm.yield inl %x }
  spm.return %0
}

// -----

// CHECK: error: (_, _) is not a value of B
spm.iso @main : B <-> B {
  %0 = spm.clauses : B <-> B
  case (%x, %y) { spm.yield %x }
  spm.return %0
}

// -----

// CHECK: error: the clauses are not exhaustive: none has the value ff on its left
spm.iso @main : B <-> B {
  %0 = spm.clauses : B <-> B
  case tt { spm.yield tt }
  spm.return %0
}

// -----

// CHECK: error: the value ff is matched twice on the left
spm.iso @main : B <-> B {
  %0 = spm.clauses : B <-> B
  case %x { spm.yield %x }
  case ff { spm.yield ff }
  spm.return %0
}

// -----

// CHECK: error: clauses 1 and 2 are not orthogonal
spm.iso @main : B <-> B {
  %0 = spm.clauses : B <-> B
  case tt { spm.yield tt * 0.6, ff * 0.8 }
  case ff { spm.yield ff }
  spm.return %0
}

// -----

// CHECK: error: the amplitudes are not unitary
spm.iso @main : B <-> B {
  %0 = spm.clauses : B <-> B
  case %x { spm.yield %x * 2 }
  spm.return %0
}

// -----

// CHECK: error: the two sides of spm.let must be products of variables
spm.iso private @f(%g: B <-> B) : B <-> B {
  %0 = spm.clauses : B <-> B
  case tt {
    %y = spm.let _ = %g tt
    spm.yield %y
  }
  spm.return %0
}

// -----

// CHECK: error: the recursion is not structural
spm.iso @main : [B] <-> [B] bound 2 {
  %0 = spm.clauses : [B] <-> [B]
  case %l {
    %f = spm.instance @main : [B] <-> [B]
    %m = spm.let _ = %f %l
    spm.yield %m
  }
  spm.return %0
}

// -----

// CHECK: error: main : [B] <-> [B] acts on lists
spm.iso @main : [B] <-> [B] {
  %0 = spm.clauses : [B] <-> [B]
  case %l { spm.yield %l }
  spm.return %0
}

// -----

// CHECK: error: expected an iso of type B <-> B, found 1 <-> 1
spm.iso @main : B <-> B {
  %0 = spm.clauses : 1 <-> 1
  case () { spm.yield () }
  spm.return %0
}

// -----

// CHECK: error: there is no spm.iso @missing
spm.iso @main : B <-> B {
  %0 = spm.instance @missing : B <-> B
  spm.return %0
}

// -----

// CHECK: error: there is no gate function @missing
spm.iso @main : B <-> B {
  %0 = spm.circuit @missing : B <-> B
  spm.return %0
}

// -----

// CHECK: error: these types are not an instance of those of @main
spm.iso private @f : a <-> a {
  %0 = spm.instance @main : a <-> a
  spm.return %0
}
spm.iso @main : B <-> B {
  %0 = spm.clauses : B <-> B
  case %x { spm.yield %x }
  spm.return %0
}

// -----

// CHECK: error: g and f use each other
spm.iso private @f : B <-> B {
  %0 = spm.instance @g : B <-> B
  spm.return %0
}
spm.iso private @g : B <-> B {
  %0 = spm.instance @f : B <-> B
  spm.return %0
}

// -----

// CHECK: error: %late is used before it is defined
spm.iso @main : B <-> B {
  %0 = "spm.inv"(%late) : (!spm.iso<B <-> B>) -> !spm.iso<B <-> B>
  %late = spm.inv %0
  spm.return %0
}

// -----

// CHECK: error: spm.instance must stand inside spm.iso
%0 = spm.instance @main : B <-> B
