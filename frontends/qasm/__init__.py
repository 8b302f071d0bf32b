"""OpenQASM 3 in, straight to the `gate` dialect."""
