"""What is to be computed on qubits, before anything decides how."""
