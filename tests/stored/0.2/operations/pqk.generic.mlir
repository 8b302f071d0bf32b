"builtin.module"() ({
  "pqk.def"() <{sym_name = "peek", private}> ({
    %f = "pqk.lambda"() <{takes = #pqk.type<qubit>}> ({
    ^bb0(%q: !pqk.value):
      %lift = "pqk.primitive"() <{gate = "MeasLift"}> : () -> !pqk.value
      %done = "pqk.apply"(%lift, %q) <{lifts = ["u'"]}> : (!pqk.value, !pqk.value) -> !pqk.value
      %w = "pqk.branch"() <{variable = "u'"}> ({
        "pqk.return"(%done) : (!pqk.value) -> ()
      }, {
        %init = "pqk.primitive"() <{gate = "Init1"}> : () -> !pqk.value
        %one = "pqk.apply"(%init, %done) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
        "pqk.return"(%one) : (!pqk.value) -> ()
      }) : () -> !pqk.value
      "pqk.return"(%w) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    "pqk.return"(%f) : (!pqk.value) -> ()
  }) : () -> ()
  "pqk.def"() <{sym_name = "open", private}> ({
    %f = "pqk.lambda"() <{takes = #pqk.type<bang<qubit -> if u {unit} {qubit}> * circ<(bit * unit) * bit, unit>>}> ({
    ^bb0(%p: !pqk.value):
      %t, %c = "pqk.unpair"(%p) : (!pqk.value) -> (!pqk.value, !pqk.value)
      %g = "pqk.force"(%t) : (!pqk.value) -> !pqk.value
      %h = "pqk.let"(%g) : (!pqk.value) -> !pqk.value
      %r = "pqk.pair"(%h, %c) : (!pqk.value, !pqk.value) -> !pqk.value
      "pqk.return"(%r) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    "pqk.return"(%f) : (!pqk.value) -> ()
  }) : () -> ()
  "pqk.def"() <{sym_name = "turn[2]", private}> ({
    %t = "pqk.primitive"() <{gate = "P", angle = #gate.angle<0.25 pi>}> : () -> !pqk.value
    %c = "pqk.control"(%t) : (!pqk.value) -> !pqk.value
    %r = "pqk.reverse"(%c) : (!pqk.value) -> !pqk.value
    %n = "pqk.repeat"(%r) <{times = #builtin.int<3>}> : (!pqk.value) -> !pqk.value
    %f = "pqk.lambda"() <{takes = #pqk.type<bit * bit>}> ({
    ^bb0(%p: !pqk.value):
      %kept = "pqk.hide"() <{lifts = ["s[0]"]}> ({
        %a, %b = "pqk.unpair"(%p) : (!pqk.value) -> (!pqk.value, !pqk.value)
        %lift = "pqk.primitive"() <{gate = "Lift"}> : () -> !pqk.value
        %first = "pqk.apply"(%lift, %a) <{lifts = ["s[0]"]}> : (!pqk.value, !pqk.value) -> !pqk.value
        %second = "pqk.apply"(%lift, %b) <{lifts = ["u"], again}> : (!pqk.value, !pqk.value) -> !pqk.value
        %picked = "pqk.branch"() <{variable = #pqk.formula<xor("s[0]", and(u, not("s[0]")))>}> ({
          "pqk.return"(%c) : (!pqk.value) -> ()
        }, {
          "pqk.return"(%n) : (!pqk.value) -> ()
        }) : () -> !pqk.value
        "pqk.return"(%picked) : (!pqk.value) -> ()
      }) : () -> !pqk.value
      "pqk.return"(%kept) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    "pqk.return"(%f) : (!pqk.value) -> ()
  }) : () -> ()
  "func.func"() <{sym_name = "fresh", function_type = () -> !gate.qubit, sym_visibility = "private"}> ({
    %q = "gate.alloc"() : () -> !gate.qubit
    "func.return"(%q) : (!gate.qubit) -> ()
  }) : () -> ()
  "pqk.def"() <{sym_name = "main"}> ({
    %t = "pqk.lift"() ({
      %f = "pqk.use"() <{definition = @peek}> : () -> !pqk.value
      "pqk.return"(%f) : (!pqk.value) -> ()
    }) : () -> !pqk.value
    %boxed = "pqk.box"(%t) <{takes = #pqk.type<qubit>}> : (!pqk.value) -> !pqk.value
    %turn = "pqk.primitive"() <{gate = "Ry", angle = #gate.angle<0.5 pi>}> : () -> !pqk.value
    %fresh = "pqk.import"() <{callee = @fresh, circuit_type = #pqk.type<circ<unit, qubit>>}> : () -> !pqk.value
    %unit = "pqk.unit"() : () -> !pqk.value
    %q = "pqk.apply"(%fresh, %unit) <{lifts = []}> : (!pqk.value, !pqk.value) -> !pqk.value
    %g = "pqk.force"(%t) : (!pqk.value) -> !pqk.value
    %w = "pqk.call"(%g, %q) : (!pqk.value, !pqk.value) -> !pqk.value
    "pqk.return"(%w) : (!pqk.value) -> ()
  }) {qopt.measure} : () -> ()
}) : () -> ()

