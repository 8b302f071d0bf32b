// RUN: qopt %s -p lower-direct-sums --split-input-file | filecheck %s

// A cycle on three values is synthesised in place. The unused string 01 is a don't-care.
rig.func @main (%x: unit + bit) {
  %y = rig.direct_sum %x : unit + bit
  case 0 -> right 0 do { rig.yield }
  case right 0 -> right 1 do { rig.yield }
  case right 1 -> 0 do { rig.yield }
  rig.yield %y
}

// CHECK-LABEL: func.func @main
// CHECK-NOT:   gate.alloc
// CHECK:       gate.x %{{.}} ctrl(%{{.}}){{$}}
// CHECK-NOT:   gate.alloc
// CHECK:       func.return

// -----

// A tag that splits both sides alike stays, and what the arms share needs no control.
rig.func @hoisted (%x: bit + bit) {
  %y = rig.direct_sum %x : bit + bit
  case left _ -> left _ do (%a: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %a
    rig.yield %h
  }
  case right _ -> right _ do (%b: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %b
    %n = rig.u3(1 pi, 0, 1 pi) %h
    rig.yield %n
  }
  rig.yield %y
}

// CHECK-LABEL: @hoisted
// CHECK-NEXT:  gate.h %1{{$}}
// CHECK-NEXT:  gate.x %1 ctrl(%0)
// CHECK-NEXT:  func.return %0, %1

// -----

// An inner tag is zero where the outer one is, so the outer control goes.
rig.func @padding (%x: unit + unit + bit) {
  %y = rig.direct_sum %x : unit + unit + bit
  case 0 -> 0 do { rig.yield }
  case right 0 -> right 0 do { rig.yield }
  case right right _ -> right right _ do (%b: bit) {
    %h = rig.u3(0.5 pi, 0, 1 pi) %b
    rig.yield %h
  }
  rig.yield %y
}

// CHECK-LABEL: @padding
// CHECK-NEXT:  gate.h %2 ctrl(%1)
// CHECK-NEXT:  func.return

// -----

// A classical scrutinee needs no copy, and a parity under a half turn is Z gates.
rig.func @parity (%x: bit * bit) {
  rig.control() on {
    %copy = rig.share %x
    %odd = rig.match(%copy) -> (bit) on (%s: bit * bit) { rig.yield %s }
    case (0, _) do (%b: bit) {
      %same = rig.share %b
      rig.yield %same
    }
    case (1, _) do (%b: bit) {
      %same = rig.share %b
      %other = rig.u3(1 pi, 0, 1 pi) %same
      rig.yield %other
    }
    rig.yield %odd
  }
  case 0 do { rig.yield }
  case 1 do {
    rig.phase(1 pi)
    rig.yield
  }
  rig.yield %x
}

// CHECK-LABEL: @parity
// CHECK-NEXT:  gate.phase(1 pi) ctrl(%0)
// CHECK-NEXT:  gate.phase(1 pi) ctrl(%1)
// CHECK-NEXT:  func.return

// -----

// A failure is a flag, and the adjoint of an injection can fail.
rig.func private @some (%x: bit) {
  %y = rig.inject right %x : unit + bit
  rig.yield %y
}
rig.func @partial (%x: unit + bit) {
  %y = rig.call adjoint @some(%x) -> (bit)
  rig.yield %y
}

// CHECK-LABEL: @partial
// CHECK-NEXT:  gate.x %0
// CHECK-NEXT:  gate.release flag %0
// CHECK-NEXT:  func.return %1
