// RUN: qopt %s -p inline-calls --split-input-file | filecheck %s

func.func private @turn(%q: !gate.qubit) {
  gate.rx(0.25 pi) %q
  func.return
}
func.func @main(%a: !gate.qubit, %b: !gate.qubit) {
  gate.call @turn(%a)
  gate.call adjoint @turn(%b)
  func.return
}

// CHECK-NOT:  @turn
// CHECK:      gate.rx(0.25 pi) %a
// CHECK-NEXT: gate.rx(-0.25 pi) %b
// CHECK-NEXT: func.return
