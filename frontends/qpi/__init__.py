"""QuantumΠ, the arrow over two copies of Π."""
