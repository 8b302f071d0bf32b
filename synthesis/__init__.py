"""Algorithms on plain values, free of xDSL. Each module names the paper that it follows."""
