"""What the wires of a circuit hold, and what follows from that."""
