// RUN: qopt %s -p remove-resets --split-input-file | filecheck %s

// The qubit that was reset is discarded, and a new one takes its place.
func.func @main(%a: !gate.qubit, %b: !gate.qubit) -> (!gate.qubit, !gate.qubit) {
  gate.x %b ctrl(%a)
  gate.reset %a
  gate.h %a
  func.return %a, %b : !gate.qubit, !gate.qubit
}

// CHECK:      func.func @main(%[[A:.*]]: !gate.qubit, %[[B:.*]]: !gate.qubit) {{.*}} attributes {qopt.no_reset} {
// CHECK-NEXT:   gate.x %[[B]] ctrl(%[[A]])
// CHECK-NEXT:   gate.release discard %[[A]]
// CHECK-NEXT:   %[[NEW:.*]] = gate.alloc
// CHECK-NEXT:   gate.h %[[NEW]]
// CHECK-NEXT:   func.return %[[NEW]], %[[B]]

// -----

// A qubit that nothing has changed is zero already.
func.func @main() -> !gate.qubit {
  %a = gate.alloc
  gate.reset %a
  gate.h %a
  func.return %a : !gate.qubit
}

// CHECK:      %[[Q:.*]] = gate.alloc
// CHECK-NEXT: gate.h %[[Q]]
// CHECK-NEXT: func.return %[[Q]]
