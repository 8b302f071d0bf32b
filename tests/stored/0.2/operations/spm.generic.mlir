"builtin.module"() ({
  "func.func"() <{sym_name = "flip", function_type = (!gate.qubit) -> !gate.qubit, sym_visibility = "private"}> ({
  ^bb0(%q: !gate.qubit):
    "gate.x"(%q) : (!gate.qubit) -> ()
    "func.return"(%q) : (!gate.qubit) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "turn", signature = !spm.iso<B <-> B>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<inl (), inr ()>}> ({
      "spm.yield"() <{values = #spm.values<inl (), inr ()>, amplitudes = #spm.amplitudes<0.6, (0, 0.8)>}> : () -> ()
    }, {
      "spm.yield"() <{values = #spm.values<inl (), inr ()>, amplitudes = #spm.amplitudes<-0.8, (0, 0.6)>}> : () -> ()
    }) : () -> !spm.iso<B <-> B>
    "spm.return"(%0) : (!spm.iso<B <-> B>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "scan", signature = !spm.iso<"a'" * [b] <-> "a'" * [c]>, private}> ({
  ^bb0(%g: !spm.iso<"a'" * b <-> "a'" * c>):
    %0 = "spm.clauses"() <{patterns = #spm.values<(_, inl ()), (_, inr (_, _))>}> ({
    ^bb0(%x: !spm.term<"a'">):
      "spm.yield"(%x) <{values = #spm.values<(_, inl ())>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<"a'">) -> ()
    }, {
    ^bb0(%x_1: !spm.term<"a'">, %h: !spm.term<b>, %t: !spm.term<[b]>):
      %y, %k = "spm.let"(%g, %x_1, %h) <{products = #spm.values<(_, _), (_, _)>}> : (!spm.iso<"a'" * b <-> "a'" * c>, !spm.term<"a'">, !spm.term<b>) -> (!spm.term<"a'">, !spm.term<c>)
      %self = "spm.instance"(%g) <{callee = @scan}> : (!spm.iso<"a'" * b <-> "a'" * c>) -> !spm.iso<"a'" * [b] <-> "a'" * [c]>
      %z, %u = "spm.let"(%self, %y, %t) <{products = #spm.values<(_, _), (_, _)>}> : (!spm.iso<"a'" * [b] <-> "a'" * [c]>, !spm.term<"a'">, !spm.term<[b]>) -> (!spm.term<"a'">, !spm.term<[c]>)
      "spm.yield"(%z, %k, %u) <{values = #spm.values<(_, inr (_, _))>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<"a'">, !spm.term<c>, !spm.term<[c]>) -> ()
    }) : () -> !spm.iso<"a'" * [b] <-> "a'" * [c]>
    "spm.return"(%0) : (!spm.iso<"a'" * [b] <-> "a'" * [c]>) -> ()
  }) : () -> ()
  "spm.iso"() <{sym_name = "main", signature = !spm.iso<B * [1 + B] <-> B * [B + 1]>, bound = #builtin.int<3>}> ({
    %flip = "spm.circuit"() <{callee = @flip}> : () -> !spm.iso<B <-> B>
    %undo = "spm.inv"(%flip) : (!spm.iso<B <-> B>) -> !spm.iso<B <-> B>
    %step = "spm.clauses"() <{patterns = #spm.values<(_, inl ()), (_, inr _)>}> ({
    ^bb0(%a: !spm.term<B>):
      "spm.yield"(%a) <{values = #spm.values<(_, inr ())>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>) -> ()
    }, {
    ^bb0(%a_1: !spm.term<B>, %v: !spm.term<B>):
      %b = "spm.let"(%undo, %v) <{products = #spm.values<_, _>}> : (!spm.iso<B <-> B>, !spm.term<B>) -> !spm.term<B>
      "spm.yield"(%a_1, %b) <{values = #spm.values<(_, inl _)>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>, !spm.term<B>) -> ()
    }) : () -> !spm.iso<B * (1 + B) <-> B * (B + 1)>
    %all = "spm.instance"(%step) <{callee = @scan}> : (!spm.iso<B * (1 + B) <-> B * (B + 1)>) -> !spm.iso<B * [1 + B] <-> B * [B + 1]>
    "spm.return"(%all) : (!spm.iso<B * [1 + B] <-> B * [B + 1]>) -> ()
  }) {qopt.origin = "f"} : () -> ()
  "spm.iso"() <{sym_name = "unfolded", signature = !spm.iso<[B] <-> [B]>, private}> ({
    %0 = "spm.clauses"() <{patterns = #spm.values<inl (), inr (_, _)>}> ({
      "spm.yield"() <{values = #spm.values<inl ()>, amplitudes = #spm.amplitudes<1>}> : () -> ()
    }, {
    ^bb0(%h: !spm.term<B>, %t: !spm.term<[B]>):
      %1 = "spm.instance"() <{callee = @unfolded, cutoff}> : () -> !spm.iso<[B] <-> [B]>
      %u = "spm.let"(%1, %t) <{products = #spm.values<_, _>}> : (!spm.iso<[B] <-> [B]>, !spm.term<[B]>) -> !spm.term<[B]>
      "spm.yield"(%h, %u) <{values = #spm.values<inr (_, _)>, amplitudes = #spm.amplitudes<1>}> : (!spm.term<B>, !spm.term<[B]>) -> ()
    }) : () -> !spm.iso<[B] <-> [B]>
    "spm.return"(%0) : (!spm.iso<[B] <-> [B]>) -> ()
  }) : () -> ()
}) : () -> ()

