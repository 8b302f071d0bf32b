"""Passes that simplify `logic` operations, and turn them into gates."""

PASSES: dict[str, str] = {
    "lower-direct-sums": "logic.pipeline:LowerDirectSums",
    "simplify-logic": "logic.simplify_logic:SimplifyLogic",
    "find-tables": "logic.find_tables:FindTables",
    "synthesize-tables": "logic.synthesize_tables:SynthesizeTables",
    "synthesize-logic": "logic.synthesize_logic:SynthesizeLogic",
}

ON_LOGIC = ("simplify-logic", "find-tables", "synthesize-tables", "synthesize-logic")
"""The passes from `logic` to gates, in order."""
