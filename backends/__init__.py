"""From the `gate` dialect to OpenQASM 3, QIR, statistics and drawings."""
