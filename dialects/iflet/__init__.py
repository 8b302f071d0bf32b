"""The `iflet` dialect: phases, and unitaries that act on the subspace of a pattern."""
