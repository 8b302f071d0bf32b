"""Transforms of the `pi` and `qpi` dialects."""

PASSES: dict[str, str] = {
    "amalgamate": "pi.amalgamate:Amalgamate",
}
