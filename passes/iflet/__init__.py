"""Transforms of the `iflet` dialect."""

PASSES: dict[str, str] = {
    "normalize-clauses": "iflet.normalize_clauses:NormalizeClauses",
}
