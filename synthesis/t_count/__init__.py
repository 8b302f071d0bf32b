"""Fewer T gates in a Clifford+T circuit."""
