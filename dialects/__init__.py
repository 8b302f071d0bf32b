"""Types, operations and verifiers."""
