"""Orders of the same steps, for fewer qubits or fewer layers."""
