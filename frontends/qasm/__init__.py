"""OpenQASM 2 and 3 in, straight to the `gate` dialect."""
