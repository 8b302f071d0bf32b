"""From XOR-AND graphs to gates: what is computed where, and when it is uncomputed."""
