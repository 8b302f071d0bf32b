"""Gates for one operator: on one or two qubits, under many controls, or as a matrix."""
