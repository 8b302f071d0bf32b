"""The `gate` dialect: qubits as references, and gates with any controls."""
