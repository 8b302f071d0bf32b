"""Symmetric pattern matching: reversible clauses with amplitudes, and recursion on lists."""
