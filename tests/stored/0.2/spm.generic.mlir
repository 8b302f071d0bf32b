// {"input": "1110", "outcomes": {"1010": 0.25, "1011": 0.25, "1110": 0.25, "1111": 0.25}}
"builtin.module"() ({
  "spm.iso"() <{sym_name = "main", signature = !spm.iso<[B] <-> [B]>, bound = #builtin.int<2>}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<inl (), inr (_, _)>}> ({
      "spm.yield"() <{values = #spm.values<inl ()>, amplitudes = #spm.amplitudes<1>}> : () -> ()
    }, {
    ^bb0(%h: !spm.term<B>, %t: !spm.term<[B]>):
      %1 = "spm.instance"() <{callee = @main}> : () -> !spm.iso<[B] <-> [B]>
      %result = "spm.let"(%1, %t) <{products = #spm.values<_, _>}> : (!spm.iso<[B] <-> [B]>, !spm.term<[B]>) -> !spm.term<[B]>
      %2 = "spm.instance"() <{callee = @turns}> : () -> !spm.iso<B * [B] <-> B * [B]>
      %x, %u = "spm.let"(%2, %h, %result) <{products = #spm.values<(_, _), (_, _)>}> : (!spm.iso<B * [B] <-> B * [B]>, !spm.term<B>, !spm.term<[B]>) -> (!spm.term<B>, !spm.term<[B]>)
      %3 = "spm.instance"() <{callee = @had}> : () -> !spm.iso<B <-> B>
      %result_1 = "spm.let"(%3, %x) <{products = #spm.values<_, _>}> : (!spm.iso<B <-> B>, !spm.term<B>) -> !spm.term<B>
      "spm.yield"(%result_1, %u) <{values = #spm.values<inr (_, _)>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>, !spm.term<[B]>) -> ()
    }) : () -> !spm.iso<[B] <-> [B]>
    "spm.return"(%0) : (!spm.iso<[B] <-> [B]>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "turns", signature = !spm.iso<B * [B] <-> B * [B]>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<(_, inl ()), (_, inr (_, _))>}> ({
    ^bb0(%x: !spm.term<B>):
      "spm.yield"(%x) <{values = #spm.values<(_, inl ())>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>) -> ()
    }, {
    ^bb0(%x_1: !spm.term<B>, %h: !spm.term<B>, %t: !spm.term<[B]>):
      %1 = "spm.instance"() <{callee = @turn}> : () -> !spm.iso<B * B <-> B * B>
      %y, %c = "spm.let"(%1, %x_1, %h) <{products = #spm.values<(_, _), (_, _)>}> : (!spm.iso<B * B <-> B * B>, !spm.term<B>, !spm.term<B>) -> (!spm.term<B>, !spm.term<B>)
      %2 = "spm.instance"() <{callee = @turns.1}> : () -> !spm.iso<B * [B] <-> B * [B]>
      %z, %u = "spm.let"(%2, %y, %t) <{products = #spm.values<(_, _), (_, _)>}> : (!spm.iso<B * [B] <-> B * [B]>, !spm.term<B>, !spm.term<[B]>) -> (!spm.term<B>, !spm.term<[B]>)
      "spm.yield"(%z, %c, %u) <{values = #spm.values<(_, inr (_, _))>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>, !spm.term<B>, !spm.term<[B]>) -> ()
    }) : () -> !spm.iso<B * [B] <-> B * [B]>
    "spm.return"(%0) : (!spm.iso<B * [B] <-> B * [B]>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "had", signature = !spm.iso<B <-> B>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<inl (), inr ()>}> ({
      "spm.yield"() <{values = #spm.values<inl (), inr ()>, amplitudes = #spm.amplitudes<0.7071067811865475, 0.7071067811865475>}> : () -> ()
    }, {
      "spm.yield"() <{values = #spm.values<inl (), inr ()>, amplitudes = #spm.amplitudes<0.7071067811865475, -0.7071067811865475>}> : () -> ()
    }) : () -> !spm.iso<B <-> B>
    "spm.return"(%0) : (!spm.iso<B <-> B>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "turn", signature = !spm.iso<B * B <-> B * B>, private}> ({
    %0 = "spm.instance"() <{callee = @id}> : () -> !spm.iso<B <-> B>
    %1 = "spm.instance"() <{callee = @phase}> : () -> !spm.iso<B <-> B>
    %2 = "spm.instance"(%0, %1) <{callee = @if}> : (!spm.iso<B <-> B>, !spm.iso<B <-> B>) -> !spm.iso<B * B <-> B * B>
    "spm.return"(%2) : (!spm.iso<B * B <-> B * B>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "turns.1", signature = !spm.iso<B * [B] <-> B * [B]>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<(_, inl ()), (_, inr (_, _))>}> ({
    ^bb0(%x: !spm.term<B>):
      "spm.yield"(%x) <{values = #spm.values<(_, inl ())>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>) -> ()
    }, {
    ^bb0(%x_1: !spm.term<B>, %h: !spm.term<B>, %t: !spm.term<[B]>):
      %1 = "spm.instance"() <{callee = @turn.1}> : () -> !spm.iso<B * B <-> B * B>
      %y, %c = "spm.let"(%1, %x_1, %h) <{products = #spm.values<(_, _), (_, _)>}> : (!spm.iso<B * B <-> B * B>, !spm.term<B>, !spm.term<B>) -> (!spm.term<B>, !spm.term<B>)
      %2 = "spm.instance"() <{callee = @turns.2}> : () -> !spm.iso<B * [B] <-> B * [B]>
      %z, %u = "spm.let"(%2, %y, %t) <{products = #spm.values<(_, _), (_, _)>}> : (!spm.iso<B * [B] <-> B * [B]>, !spm.term<B>, !spm.term<[B]>) -> (!spm.term<B>, !spm.term<[B]>)
      "spm.yield"(%z, %c, %u) <{values = #spm.values<(_, inr (_, _))>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>, !spm.term<B>, !spm.term<[B]>) -> ()
    }) : () -> !spm.iso<B * [B] <-> B * [B]>
    "spm.return"(%0) : (!spm.iso<B * [B] <-> B * [B]>) -> ()
  }) {qopt.origin = "turns"} : () -> ()
  "spm.iso"() <{sym_name = "id", signature = !spm.iso<a <-> a>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<_>}> ({
    ^bb0(%x: !spm.term<a>):
      "spm.yield"(%x) <{values = #spm.values<_>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<a>) -> ()
    }) : () -> !spm.iso<a <-> a>
    "spm.return"(%0) : (!spm.iso<a <-> a>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "phase", signature = !spm.iso<B <-> B>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<inl (), inr ()>}> ({
      "spm.yield"() <{values = #spm.values<inl ()>, amplitudes = #spm.amplitudes<1>}> : () -> ()
    }, {
      "spm.yield"() <{values = #spm.values<inr ()>, amplitudes = #spm.amplitudes<(6.123233995736766e-17, 1)>}> : () -> ()
    }) : () -> !spm.iso<B <-> B>
    "spm.return"(%0) : (!spm.iso<B <-> B>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "if", signature = !spm.iso<B * a <-> B * b>, private}> ({
  ^bb0(%g: !spm.iso<a <-> b>, %h: !spm.iso<a <-> b>):
    %0 = "spm.clauses"() <{patterns = #spm.values<(inl (), _), (inr (), _)>}> ({
    ^bb0(%x: !spm.term<a>):
      %result = "spm.let"(%g, %x) <{products = #spm.values<_, _>}> : (!spm.iso<a <-> b>, !spm.term<a>) -> !spm.term<b>
      "spm.yield"(%result) <{values = #spm.values<(inl (), _)>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<b>) -> ()
    }, {
    ^bb0(%x_1: !spm.term<a>):
      %result_1 = "spm.let"(%h, %x_1) <{products = #spm.values<_, _>}> : (!spm.iso<a <-> b>, !spm.term<a>) -> !spm.term<b>
      "spm.yield"(%result_1) <{values = #spm.values<(inr (), _)>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<b>) -> ()
    }) : () -> !spm.iso<B * a <-> B * b>
    "spm.return"(%0) : (!spm.iso<B * a <-> B * b>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "turn.1", signature = !spm.iso<B * B <-> B * B>, private}> ({
    %0 = "spm.instance"() <{callee = @id}> : () -> !spm.iso<B <-> B>
    %1 = "spm.instance"() <{callee = @phase.1}> : () -> !spm.iso<B <-> B>
    %2 = "spm.instance"(%0, %1) <{callee = @if}> : (!spm.iso<B <-> B>, !spm.iso<B <-> B>) -> !spm.iso<B * B <-> B * B>
    "spm.return"(%2) : (!spm.iso<B * B <-> B * B>) -> ()
  }) {qopt.origin = "turn"} : () -> ()
  "spm.iso"() <{sym_name = "turns.2", signature = !spm.iso<B * [B] <-> B * [B]>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<(_, inl ()), (_, inr (_, _))>}> ({
    ^bb0(%x: !spm.term<B>):
      "spm.yield"(%x) <{values = #spm.values<(_, inl ())>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>) -> ()
    }, {
    ^bb0(%x_1: !spm.term<B>, %h: !spm.term<B>, %t: !spm.term<[B]>):
      %1 = "spm.instance"() <{callee = @turn.2}> : () -> !spm.iso<B * B <-> B * B>
      %y, %c = "spm.let"(%1, %x_1, %h) <{products = #spm.values<(_, _), (_, _)>}> : (!spm.iso<B * B <-> B * B>, !spm.term<B>, !spm.term<B>) -> (!spm.term<B>, !spm.term<B>)
      %2 = "spm.instance"() <{callee = @turns.2, cutoff}> : () -> !spm.iso<B * [B] <-> B * [B]>
      %z, %u = "spm.let"(%2, %y, %t) <{products = #spm.values<(_, _), (_, _)>}> : (!spm.iso<B * [B] <-> B * [B]>, !spm.term<B>, !spm.term<[B]>) -> (!spm.term<B>, !spm.term<[B]>)
      "spm.yield"(%z, %c, %u) <{values = #spm.values<(_, inr (_, _))>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>, !spm.term<B>, !spm.term<[B]>) -> ()
    }) : () -> !spm.iso<B * [B] <-> B * [B]>
    "spm.return"(%0) : (!spm.iso<B * [B] <-> B * [B]>) -> ()
  }) {qopt.origin = "turns"} : () -> ()
  "spm.iso"() <{sym_name = "phase.1", signature = !spm.iso<B <-> B>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<inl (), inr ()>}> ({
      "spm.yield"() <{values = #spm.values<inl ()>, amplitudes = #spm.amplitudes<1>}> : () -> ()
    }, {
      "spm.yield"() <{values = #spm.values<inr ()>, amplitudes = #spm.amplitudes<(0.7071067811865476, 0.7071067811865475)>}> : () -> ()
    }) : () -> !spm.iso<B <-> B>
    "spm.return"(%0) : (!spm.iso<B <-> B>) -> ()
  }) {qopt.origin = "phase"} : () -> ()
  "spm.iso"() <{sym_name = "turn.2", signature = !spm.iso<B * B <-> B * B>, private}> ({
    %0 = "spm.instance"() <{callee = @id}> : () -> !spm.iso<B <-> B>
    %1 = "spm.instance"() <{callee = @phase.2}> : () -> !spm.iso<B <-> B>
    %2 = "spm.instance"(%0, %1) <{callee = @if}> : (!spm.iso<B <-> B>, !spm.iso<B <-> B>) -> !spm.iso<B * B <-> B * B>
    "spm.return"(%2) : (!spm.iso<B * B <-> B * B>) -> ()
  }) {qopt.origin = "turn"} : () -> ()
  "spm.iso"() <{sym_name = "phase.2", signature = !spm.iso<B <-> B>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<inl (), inr ()>}> ({
      "spm.yield"() <{values = #spm.values<inl ()>, amplitudes = #spm.amplitudes<1>}> : () -> ()
    }, {
      "spm.yield"() <{values = #spm.values<inr ()>, amplitudes = #spm.amplitudes<(0.9238795325112867, 0.3826834323650898)>}> : () -> ()
    }) : () -> !spm.iso<B <-> B>
    "spm.return"(%0) : (!spm.iso<B <-> B>) -> ()
  }) {qopt.origin = "phase"} : () -> ()
}) : () -> ()

