"""QIR 2.0, in the base and the adaptive profile."""
