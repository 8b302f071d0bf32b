// {"input": "1100", "outcomes": {"1000": 0.5, "1100": 0.5}}
"builtin.module"() ({
  "spm.iso"() <{sym_name = "had", signature = !spm.iso<B <-> B>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<inl (), inr ()>}> ({
      "spm.yield"() <{values = #spm.values<inl (), inr ()>, amplitudes = #spm.amplitudes<0.7071067811865475, 0.7071067811865475>}> : () -> ()
    }, {
      "spm.yield"() <{values = #spm.values<inl (), inr ()>, amplitudes = #spm.amplitudes<0.7071067811865475, -0.7071067811865475>}> : () -> ()
    }) : () -> !spm.iso<B <-> B>
    "spm.return"(%0) : (!spm.iso<B <-> B>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "map", signature = !spm.iso<[a] <-> [b]>, private}> ({
  ^bb0(%g: !spm.iso<a <-> b>):
    %0 = "spm.clauses"() <{patterns = #spm.values<inl (), inr (_, _)>}> ({
      "spm.yield"() <{values = #spm.values<inl ()>, amplitudes = #spm.amplitudes<1>}> : () -> ()
    }, {
    ^bb0(%h: !spm.term<a>, %t: !spm.term<[a]>):
      %x = "spm.let"(%g, %h) <{products = #spm.values<_, _>}> : (!spm.iso<a <-> b>, !spm.term<a>) -> !spm.term<b>
      %1 = "spm.instance"(%g) <{callee = @map}> : (!spm.iso<a <-> b>) -> !spm.iso<[a] <-> [b]>
      %y = "spm.let"(%1, %t) <{products = #spm.values<_, _>}> : (!spm.iso<[a] <-> [b]>, !spm.term<[a]>) -> !spm.term<[b]>
      "spm.yield"(%x, %y) <{values = #spm.values<inr (_, _)>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<b>, !spm.term<[b]>) -> ()
    }) : () -> !spm.iso<[a] <-> [b]>
    "spm.return"(%0) : (!spm.iso<[a] <-> [b]>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "main", signature = !spm.iso<[B] <-> [B]>, bound = #builtin.int<2>}> ({
    %0 = "spm.instance"() <{callee = @had}> : () -> !spm.iso<B <-> B>
    %1 = "spm.instance"(%0) <{callee = @map}> : (!spm.iso<B <-> B>) -> !spm.iso<[B] <-> [B]>
    "spm.return"(%1) : (!spm.iso<[B] <-> [B]>) -> ()
  }) : () -> ()
}) : () -> ()

