// RUN: qopt %s --split-input-file --verify-diagnostics | filecheck %s

func.func @main(%q: !gate.qubit) {
  gate.h %q
  // CHECK:      errors.mlir:8:3: error: there is no operation gate.hh; did you mean gate.h?
  // CHECK-NEXT: gate.hh %q
  // CHECK-NEXT: ^~~~~~~
  gate.hh %q
  func.return
}

// -----

func.func @main(%q: !gate.qubit) -> i32 {
  // CHECK: errors.mlir:17:3: error: func.return: Expected arguments to have the same types
  // CHECK-NOT: builtin.module
  func.return
}

// -----

func.func @main(%q: !gate.qubit) {
  // CHECK: errors.mlir:24:3: error: Operation gate.h terminates block
  gate.h %q
}

// -----

// CHECK: errors.mlir:30:{{[0-9]+}}: error:
"test.op"() {value = 300 : i8} : () -> ()

// -----

// CHECK: errors.mlir:35:1: error: this string is not closed on its line
"a string that is never closed, and is long enough that backtracking over it would never end
