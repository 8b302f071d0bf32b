// RUN: qopt %s -p 'optimize,decompose{gate-set=cx}' | filecheck %s

// The gates in a host's loop are a circuit of their own, and nothing moves across the loop.
func.func @host(%a: !gate.qubit, %b: !gate.qubit, %n: index) -> index {
  %one = arith.constant 1 : index
  gate.h %a
  %sum = scf.for %i = %one to %n step %one iter_args(%total = %one) -> (index) {
    gate.x %a
    %next = arith.addi %total, %i : index
    gate.x %a
    gate.phase(1 pi) ctrl(%a, %b)
    scf.yield %next : index
  }
  gate.h %a
  func.return %sum : index
}

// CHECK:      gate.h %a
// CHECK-NEXT: scf.for
// CHECK-DAG:    %next = arith.addi %total, %i
// CHECK-DAG:    gate.h %[[T:.]]
// CHECK-DAG:    gate.x %[[T]] ctrl(%{{.}})
// CHECK-NOT:    gate.x %a{{$}}
// CHECK:        scf.yield %next
// CHECK-NEXT: }
// CHECK-NEXT: gate.h %a
// CHECK-NEXT: func.return %sum

// A swap that was only a relabelling is put back, in the gate set, since the loop keeps its qubits.
func.func @swaps(%a: !gate.qubit, %b: !gate.qubit, %n: index) {
  scf.for %i = %n to %n step %n {
    gate.swap %a, %b
  }
  func.return
}

// CHECK-LABEL:   @swaps
// CHECK-NEXT:    scf.for
// CHECK-COUNT-3:   gate.x %{{.}} ctrl(%{{.}})
// CHECK-NEXT:    }
