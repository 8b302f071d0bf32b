"""What the frontends of Π and QuantumΠ share: the parser, inference and the preludes."""
