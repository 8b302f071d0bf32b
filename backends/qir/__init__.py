"""QIR 1 and 2, in the base and the adaptive profile."""
